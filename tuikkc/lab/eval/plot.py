"""Curves side by side in one picture."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.messages import _


class Panel(NamedTuple):
    title: str
    x_label: str
    curves: Mapping[str, tuple[Sequence[float], Sequence[float]]]  # by name: the xs and the ys
    log_x: bool = False  # linear near zero, so that zero can be shown


def require_plots() -> None:
    """Call before a long measurement that ends in a plot."""
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise TuikkcError(
            _("plots need matplotlib: install tuikkc with its `report` extra")
        ) from None


def plot_curves(path: Path, panels: Sequence[Panel]) -> None:
    """The suffix of `path` gives the format, such as .svg or .png."""
    require_plots()
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    columns = len(panels) if len(panels) <= 3 else -(-len(panels) // 2)
    rows = -(-len(panels) // columns)
    figure = Figure((4.4 * columns, 3.3 * rows), layout="constrained")
    for number, (title, x_label, curves, log_x) in enumerate((Panel(*p) for p in panels), 1):
        axes = figure.add_subplot(rows, columns, number, title=title, xlabel=x_label)
        for name, (xs, ys) in curves.items():
            axes.plot(xs, ys, marker="o", markersize=4, label=name)
        if log_x:
            axes.set_xscale("symlog", linthresh=10)
            axes.xaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")
    path.parent.mkdir(parents=True, exist_ok=True)
    is_svg = path.suffix.lower() == ".svg"
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "tuikkc"}):
        try:
            figure.savefig(path, metadata={"Date": None} if is_svg else None)
        except ValueError as error:
            raise TuikkcError(f"{path}: {error}") from None
