"""The report as one HTML page, with nothing to fetch and no script."""

from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import TYPE_CHECKING

from tuikkc import __version__
from tuikkc.lab.study.measures import MEASURES
from tuikkc.lab.study.tables import Row, Tables
from tuikkc.messages import N_, _, language
from tuikkc.text.printable import printable

if TYPE_CHECKING:
    from tuikkc.lab.study.plots import Plots

SIMULATED = N_(
    "Simulated: no person took part. The keys are a simulated typist's, who makes no slips and"
    " answers no questions, and the times come from a fixed cost for each key."
)

_SECTIONS = {
    N_("Speed and effort"): ["cpm", "kspc", "conversions"],
    N_("Errors"): ["corrected_error_rate", "uncorrected_error_rate", "total_error_rate"],
    N_("Choices"): [
        "first_right_share",
        "personal_share",
        "mean_rank",
        "documents_share",
        "choice_seconds",
    ],
}
_CURVES = ["cpm", "kspc", "total_error_rate"]
_COMPARED = ["cpm", "kspc", "total_error_rate", "first_right_share", "choice_seconds", "sus", "tlx"]
_TITLES = MEASURES | {
    "sus": N_("SUS-style score (0-100)"),
    "tlx": N_("Raw TLX-style workload (0-100)"),
    "tlx_mental": N_("Workload: mental"),
    "tlx_physical": N_("Workload: physical"),
    "tlx_temporal": N_("Workload: temporal"),
    "tlx_performance": N_("Workload: performance"),
    "tlx_effort": N_("Workload: effort"),
    "tlx_frustration": N_("Workload: frustration"),
}
_HEADINGS = {
    "participant": N_("Participant"),
    "condition": N_("Condition"),
    "question": N_("Question"),
    "answer": N_("Answer"),
    "trial": N_("Trial"),
    "presented": N_("Presented"),
    "transcribed": N_("Transcribed"),
}
_LISTED = 200  # trials with errors; trials.csv has all

_HEAD = """<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1c1c1c; background: white;
       max-width: 70rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
h2 { margin-top: 2.2rem; border-bottom: 1px solid #ddd; break-after: avoid }
.warning { background: #fff3cd; border-left: 5px solid #d55e00; padding: .6rem 1rem }
.note { color: #555 }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(18rem, 1fr)); gap: 1rem }
img { width: 100%; max-width: 30rem }
.table { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .25rem .8rem; border-bottom: 1px solid #e4e4e4; text-align: left }
th { border-bottom-color: #888 }
</style>"""


def page(tables: Tables, title: str, warnings: Sequence[str], plots: "Plots | None") -> str:
    title = title or _("Study report")
    if tables.simulated:
        title = _("[Simulated] {title}").format(title=title)
    parts = [
        f'<!doctype html>\n<html lang="{language()}">',
        _HEAD,
        _tag("title", title),
        _tag("h1", title),
    ]
    parts += [_tag("p", warning, "warning") for warning in warnings]
    for section in (_summary, _measures, _ratings, _differences, _sessions):
        parts += section(tables, plots)
    maker = _("Made by tuikkc {version}; its docs/studies.md defines the measures.")
    parts.append(_note(maker.format(version=__version__)))
    return "\n".join(parts) + "\n</html>\n"


def _summary(tables: Tables, _plots: "Plots | None") -> Iterator[str]:
    count = len({row["participant"] for row in tables.participants})
    measured = sum(row["trials"] for row in tables.participants)
    size = _("Participants: {count}. Measured trials: {trials}.")
    if tables.simulated:
        size = _("Simulated typists: {count}. Measured trials: {trials}.")
    yield _tag("p", size.format(count=count, trials=measured))
    yield _tag("h2", _("Summary"))
    yield _note(
        _(
            "Means over participants, each counted once, with 95% confidence intervals from"
            " Student's t. Practice is left out. To compare conditions, read the paired differences"
            " below: these intervals can overlap although every participant differs the same way."
        )
    )
    cells = {
        (row["measure"], row["condition"]): _interval(row)
        + (f", n = {row['n']}" if row["n"] != count else "")
        for row in tables.summary
    }
    yield _table(
        [_("Measure"), *tables.conditions],
        (
            [_title(name), *(cells.get((name, c), "–") for c in tables.conditions)]
            for name in tables.measures
        ),
    )


def _measures(tables: Tables, plots: "Plots | None") -> Iterator[str]:
    if not plots:
        return
    for number, (heading, names) in enumerate(_SECTIONS.items()):
        yield _tag("h2", _(heading))
        if number == 0:
            yield _note(
                _("A grey line is a participant; a coloured mark is a mean and its interval.")
            )
        known = [name for name in names if any(row["measure"] == name for row in tables.summary)]
        images = [_image(plots.means(name, _title(name)), _title(name)) for name in known]
        if heading == "Choices":
            yield _note(
                _(
                    "Personalization means the documents and learning. A lower candidate that was"
                    " picked is not first without them either, so compare with a condition that has"
                    " neither."
                )
            )
            ranks, sources = _("Choices by rank (%)"), _("Choices by pane (%)")
            images += [_image(plots.ranks(ranks), ranks), _image(plots.sources(sources), sources)]
        yield _gallery(images)
    yield _tag("h2", _("Learning curves"))
    yield _note(
        _("The mean at each trial, with its interval. The typist and the system both learn.")
    )
    yield _gallery(_image(plots.curve(name, _title(name)), _title(name)) for name in _CURVES)


def _ratings(tables: Tables, plots: "Plots | None") -> Iterator[str]:
    if not tables.answers:
        return
    yield _tag("h2", _("Questionnaires"))
    if any(row["question"].startswith(("sus_", "tlx_")) for row in tables.answers):
        yield _note(
            _(
                "The SUS-style and TLX-style items are in tuikkc's own wording, which is not"
                " validated: compare the scores between conditions, not with published norms."
                " Higher means more usable for the first, and more workload for the second."
            )
        )
    if plots:
        names = [name for name in tables.ratings if not name.startswith("tlx_")]
        yield _gallery(_image(plots.means(name, _title(name)), _title(name)) for name in names)
    if written := [row for row in tables.answers if isinstance(row["answer"], str)]:
        yield _columns(written, ["participant", "condition", "question", "answer"])


def _differences(tables: Tables, plots: "Plots | None") -> Iterator[str]:
    if not tables.differences:
        return
    yield _tag("h2", _("Paired differences"))
    yield _note(
        _(
            "Within each participant who has both conditions. p is from a two-sided paired t test."
            " With more than two conditions it is adjusted by Holm's method for the pairs of one"
            " measure. Neither it nor the intervals are adjusted for the number of measures."
        )
    )
    if plots:
        names = [n for n in _COMPARED if any(row["measure"] == n for row in tables.differences)]
        yield _gallery(_image(plots.differences(n, _title(n)), _title(n)) for n in names)
    yield _table(
        [_("Measure"), _("Pair"), "n", _("Difference [95% CI]"), _("Effect size dz"), "p"],
        (
            [
                _title(row["measure"]),
                f"{row['condition']} − {row['baseline']}",
                row["n"],
                _interval(row),
                _number(row["dz"]),
                _p(row["p_holm"]),
            ]
            for row in tables.differences
        ),
    )


def _sessions(tables: Tables, _plots: "Plots | None") -> Iterator[str]:
    yield _tag("h2", _("Sessions"))
    yield _table(
        [
            "ID",
            _("Slot"),
            _("Began"),
            _("Order"),
            _("Measured trials"),
            _("Trials begun again"),
            _("Finished"),
        ],
        (
            [
                record.header.participant,
                record.header.slot,
                record.header.started[:16].replace("T", " "),
                " → ".join(dict.fromkeys(trial.start.condition for trial in record.trials)),
                sum(trial.start.round > 0 for trial in record.trials),
                sum(trial.attempt > 1 for trial in record.trials),
                _("yes") if record.finished else _("no"),
            ]
            for record in tables.records
        ),
    )
    wrong = [row for row in tables.trials if row["round"] and row["incorrect_not_fixed"]]
    if wrong:
        yield _tag("h2", _("Trials with errors left in"))
        yield _note(
            _(
                "{listed} of {count}, the worst first. None is left out of the"
                " figures above, so look here for trials that an early Enter cut short."
            ).format(listed=min(len(wrong), _LISTED), count=len(wrong))
        )
        wrong.sort(key=lambda row: -row["msd_error_rate"])
        columns = ["participant", "condition", "trial", "presented", "transcribed"]
        yield _columns(wrong[:_LISTED], columns)


def _title(name: str) -> str:
    if name in _TITLES:
        return _(_TITLES[name])
    return _("Question: {name}").format(name=name.removeprefix("q_"))


def _number(value: float | None) -> str:
    if value is None:
        return "–"
    return f"{value:z.{2 if abs(value) < 10 else 1}f}".replace("-", "−")


def _interval(row: Row) -> str:
    if row["low"] is None:
        return _number(row["mean"])
    return f"{_number(row['mean'])} [{_number(row['low'])}, {_number(row['high'])}]"


def _p(value: float | None) -> str:
    return "–" if value is None else "< 0.001" if value < 0.001 else f"{value:.3f}"


def _tag(name: str, text: object, kind: str = "") -> str:
    """All text reaches the page through here. Japanese is marked, to get Japanese glyphs."""
    content = printable(str(text))
    japanese = any("ぁ" <= char <= "鿿" for char in content)
    attributes = (f' class="{kind}"' if kind else "") + (' lang="ja"' if japanese else "")
    return f"<{name}{attributes}>{escape(content)}</{name}>"


def _note(text: str) -> str:
    return _tag("p", text, "note")


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["".join(_tag("th", heading) for heading in headings)]
    lines += ["".join(_tag("td", value) for value in row) for row in rows]
    body = "\n".join(f"<tr>{line}</tr>" for line in lines)
    return f'<div class="table"><table>\n{body}\n</table></div>'


def _columns(rows: Sequence[Row], names: Sequence[str]) -> str:
    return _table([_(_HEADINGS[name]) for name in names], ([r[n] for n in names] for r in rows))


def _image(svg: str, title: str) -> str:
    source = f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"
    description = _("Plot: {title}").format(title=title)
    return f'<img alt="{escape(description)}" src="{source}">'


def _gallery(images: Iterable[str]) -> str:
    return '<div class="plots">\n' + "\n".join(images) + "\n</div>"
