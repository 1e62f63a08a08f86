"""The report's plots, as SVG. This is the only module of a study that needs matplotlib."""

import io
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from tuikkc.lab.study.statistics import Estimate, estimate
from tuikkc.lab.study.tables import Row, Tables
from tuikkc.messages import N_, _
from tuikkc.text.width import width

# Okabe and Ito's colours, which stay apart for colour-blind readers.
_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"]
_MARKERS = "osD^vPX*"
_RANKS = ["1", "2", "3", "4", "5+"]
_SOURCES = {
    ("conversion", False): N_("Converted"),
    ("conversion", True): N_("Converted,\ndocuments"),
    ("prediction", False): N_("Dictionary\npane"),
    ("prediction", True): N_("Documents\npane"),
}


class Plots:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.conditions = tables.conditions

    def means(self, name: str, title: str) -> str:
        """Each participant as a grey line across the conditions, and the means beside them."""

        def draw(axes: Axes) -> None:
            values = [self.tables.values(name, condition) for condition in self.conditions]
            for who in dict.fromkeys(who for column in values for who in column):
                places = [at for at, column in enumerate(values) if who in column]
                heights = [values[at][who] for at in places]
                axes.plot(places, heights, ".-", color="#b5b5b5", linewidth=0.7, clip_on=False)
            for at, column in enumerate(values):
                if column:
                    found = estimate(list(column.values()))
                    axes.errorbar(at + 0.1, found.mean, _half(found), capsize=3, **_style(at))
            crowded = max(map(width, self.conditions)) * len(values) > 48
            turned: dict[str, Any] = {"rotation": 30, "ha": "right"} if crowded else {}
            axes.set_xticks(range(len(values)), self.conditions, **turned)
            axes.set_xlim(-0.5, len(values) - 0.5)
            # No measure is negative, though the interval of a mean near zero can be.
            axes.set_ylim(0, 105 if name.endswith("_share") else max(axes.get_ylim()[1] * 1.05, 1))

        return self._svg(title, draw)

    def differences(self, name: str, title: str) -> str:
        def draw(axes: Axes) -> None:
            rows = [row for row in self.tables.differences if row["measure"] == name]
            axes.axvline(0, color="black", linewidth=0.8)
            for at, row in enumerate(rows):
                old, new = (self.tables.values(name, row[c]) for c in ("baseline", "condition"))
                paired = [new[who] - old[who] for who in old if who in new]
                axes.plot(paired, [at + 0.2] * len(paired), ".", color="#b5b5b5")
                found = estimate(paired)
                axes.errorbar(found.mean, at, xerr=_half(found), capsize=3, **_style(0))
            pairs = [f"{row['condition']}\n− {row['baseline']}" for row in rows]
            axes.set_yticks(range(len(rows)), pairs)
            axes.set_ylim(len(rows) - 0.4, -0.5)
            axes.grid(False, axis="y")

        pairs = sum(row["measure"] == name for row in self.tables.differences)
        return self._svg(title, draw, height=1.0 + 0.45 * pairs)

    def curve(self, name: str, title: str) -> str:
        """The mean over participants at each measured trial."""

        def draw(axes: Axes) -> None:
            for at, condition in enumerate(self.conditions):
                by_trial: dict[int, list[float]] = {}
                for row in self.tables.trials:
                    if row["condition"] == condition and row["round"] and row[name] is not None:
                        by_trial.setdefault(row["trial"], []).append(row[name])
                numbers = sorted(by_trial)
                found = [estimate(by_trial[number]) for number in numbers]
                style: dict[str, Any] = _style(at) | {"markersize": 3.5}
                axes.plot(numbers, [one.mean for one in found], label=f" {condition}", **style)
                lows = [one.mean - (_half(one) or 0) for one in found]
                highs = [one.mean + (_half(one) or 0) for one in found]
                axes.fill_between(numbers, lows, highs, color=style["color"], alpha=0.12, lw=0)
            axes.set_xlabel(_("Trial within the condition"))
            axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
            axes.set_ylim(0, max(axes.get_ylim()[1], 1))
            _legend(axes)

        return self._svg(title, draw)

    def ranks(self, title: str) -> str:
        return self._shares(title, _RANKS, lambda row: _RANKS[min(row["rank"], len(_RANKS)) - 1])

    def sources(self, title: str) -> str:
        labels = [_(label) for label in _SOURCES.values()]
        return self._shares(
            title, labels, lambda row: _(_SOURCES[row["how"], row["pane"] == "documents"])
        )

    def _shares(self, title: str, labels: list[str], label_of: Callable[[Row], str]) -> str:
        def draw(axes: Axes) -> None:
            bar = 0.8 / len(self.conditions)
            for at, condition in enumerate(self.conditions):
                counts = Counter(
                    label_of(row)
                    for row in self.tables.choices
                    if row["condition"] == condition and row["round"]
                )
                shares = [100 * counts[label] / max(counts.total(), 1) for label in labels]
                places = [place - 0.4 + (at + 0.5) * bar for place in range(len(labels))]
                # A legend leaves out a label that starts with an underscore.
                axes.bar(places, shares, bar, color=_style(at)["color"], label=f" {condition}")
            axes.set_xticks(range(len(labels)), labels, fontsize="small")
            axes.set_ylim(0, 100)
            _legend(axes)

        return self._svg(title, draw)

    def _svg(self, title: str, draw: Callable[[Axes], None], height: float = 2.8) -> str:
        with _drawing():
            figure = Figure(figsize=(3.7, height), layout="constrained")
            axes = figure.subplots()
            # The mark goes with a plot that is copied out of the page.
            figure.suptitle(title + "\n" + _("(simulated)") if self.tables.simulated else title)
            draw(axes)
            svg = io.StringIO()
            figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
        # Without this a browser may draw kanji in their Chinese forms.
        return svg.getvalue().replace("<svg ", '<svg xml:lang="ja" ', 1)


@contextmanager
def _drawing() -> Iterator[None]:
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rc("font", size=9)
        matplotlib.rc("figure", titlesize=10)
        matplotlib.rc("axes", axisbelow=True, grid=True)
        matplotlib.rc("axes.grid", axis="y")
        matplotlib.rc("axes.spines", top=False, right=False)
        matplotlib.rc("grid", color="#e8e8e8")
        matplotlib.rc("text", parse_math=False)
        # Text stays text, so the browser's fonts draw the Japanese that matplotlib's lack.
        matplotlib.rc("svg", fonttype="none", hashsalt="tuikkc")
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")
        yield


def _legend(axes: Axes) -> None:
    """Under the plot, where it can hide nothing."""
    axes.figure.legend(loc="outside lower center", ncols=2, frameon=False, fontsize="small")


def _half(found: Estimate) -> float | None:
    return None if found.high is None else found.high - found.mean


def _style(at: int) -> dict[str, Any]:
    return {"color": _COLOURS[at % len(_COLOURS)], "marker": _MARKERS[at % len(_MARKERS)]}
