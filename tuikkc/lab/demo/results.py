"""The last screen: what the scenes that were played to their end have shown."""

from tuikkc.lab.demo.script import Script
from tuikkc.messages import _
from tuikkc.text.printable import printable
from tuikkc.text.width import shorten, width
from tuikkc.ui.status import wrapped


def results(script: Script, columns: int, ambiguous: int) -> list[list[str]]:
    """Blocks of lines, the most important first. The first line of each is its heading."""
    cells = columns - 2

    def block(heading: str, lines: list[str]) -> list[str]:
        return [heading, *(shorten(printable(f"  {line}"), cells, ambiguous) for line in lines)]

    blocks = [block(heading, lines) for heading, lines in script.findings.items()]
    if script.runs:
        blocks.append(_table(script, cells, ambiguous))
    return blocks + [block(title, run.first) for title, run in script.runs.items() if run.first]


def _table(script: Script, cells: int, ambiguous: int) -> list[str]:
    rows: list[tuple[str, object, object]] = [(_("Counted here"), _("keys"), _("errors"))]
    for title, run in script.runs.items():
        rows.append((f"  {title}", sum(run.keys), sum(run.errors) if run.errors else "-"))
    first = min(max(width(row[0], ambiguous) for row in rows), cells - 16)
    lines = []
    for title, *figures in rows:
        title = shorten(title, first, ambiguous)
        aligned = (" " * (8 - width(str(figure))) + str(figure) for figure in figures)
        lines.append(title + " " * (first - width(title, ambiguous)) + "".join(aligned))
    note = _(
        "Keys include every correction. Errors are wrong characters at the first conversion, of "
        "{count}. The typist is simulated, and the sentences were chosen for the documents' terms."
    ).format(count=sum(len(sentence.text) for sentence in script.material.sentences))
    return lines + [f"  {line}" for line in wrapped(note, cells - 2, ambiguous)]
