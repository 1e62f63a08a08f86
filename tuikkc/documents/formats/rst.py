"""reStructuredText, with Sphinx's roles and directives.

docutils is of no use here: it drops the text of every directive that Sphinx adds, and it opens the
files that a document names.
"""

import re
from collections.abc import Iterator

from tuikkc.documents.formats.prose import (
    GAP,
    SEAM,
    URL,
    Prose,
    has_japanese,
    is_sentence,
    without_seams,
)

_DIRECTIVE = re.compile(r"\.\. ++(?:\|[^|]++\| ++)?([\w.+-]++(?::[\w.+-]++)*+) ?::(.*)")
_CODE_DIRECTIVES = {
    *("code", "code-block", "sourcecode", "literalinclude", "include", "parsed-literal", "raw"),
    *("math", "toctree", "index", "meta", "highlight", "productionlist", "autosummary"),
    *("doctest", "testcode", "testoutput", "testsetup", "ipython", "jupyter-execute", "plot"),
    *("graphviz", "digraph", "graph", "uml", "mermaid", "blockdiag", "seqdiag", "image"),
}
_FOOTNOTE = re.compile(r"\.\. ++\[[^\]]++\]")
_FIELD = re.compile(r":([^:`]{1,100}+):(?: |$)")
_MARKERS = re.compile(r"(?:(?:[-+*•|]|\(?(?:\d{1,9}|[A-Za-z#])[.)]) ++)++")
_GRID_ROW = re.compile(r"\|.*\|$|\+[-=]")
_CODE_ROLES = {"code", "math", "file", "command", "samp", "kbd", "option", "envvar", "literal"}
_PLAIN_ROLES = {"ref", "doc", "numref", "eq", "download"}  # prose only if they have a title
_INLINE = re.compile(
    r"``.{1,500}?``"
    r"|(?::(?P<role>[\w.+:-]{1,40}):|_)?`(?P<interpreted>[^`]{1,500}+)`(?::[\w-]{1,40}+:|__?)?"
    r"|(?P<stars>\*\*?+)(?!\s)(?P<stressed>[^*]{1,500}+)(?<!\s)(?P=stars)"
    r"|\[[\w#*.-]{1,50}+\]_|\|[^|\s][^|]{0,50}+\|_{0,2}"
    rf"|\\(?P<escaped>.?)|{URL}|(?<=[^\W_])(?P<reference>__?)(?![A-Za-z0-9_])"
)
_LONGEST_MARKUP = 10  # lines


def read_rst(text: str, prose: Prose) -> None:
    prose.add_wrapped(_without_inline_markup(_lines(text)))


def _lines(text: str) -> Iterator[tuple[str, int]]:
    hide_below: int | None = None  # lines that are indented further than this are code
    commented = in_doctest = False
    csv_below: int | None = None
    for number, whole in enumerate(text.split("\n"), 1):
        line = whole.expandtabs().rstrip(" ")
        indent = len(line) - len(line := line.lstrip(" "))
        in_doctest = bool(line) and (in_doctest or line.startswith(">>>"))
        if not line or in_doctest or (hide_below is not None and indent > hide_below):
            # A directive with one colon too few is a comment, but its writer meant it to be read.
            yield line if commented and is_sentence(line) else "", number
            continue
        hide_below, commented = None, False
        if csv_below is not None and indent <= csv_below:
            csv_below = None
        if markers := _MARKERS.match(line) if not _GRID_ROW.match(line) else None:
            indent, line = indent + markers.end(), line[markers.end() :]
            yield "", number
        if directive := _DIRECTIVE.match(line):
            kind, argument = directive[1].lower(), directive[2]
            hide_below = indent if kind in _CODE_DIRECTIVES else None
            csv_below = indent if kind == "csv-table" else csv_below
            titled = hide_below is None and kind != "figure" and has_japanese(argument)
            line = argument + GAP if titled else ""
        elif footnote := _FOOTNOTE.match(line):
            line = GAP + line[footnote.end() :]
        elif line == ".." or line.startswith((".. ", "__ ")):
            hide_below, commented, line = indent, bool(re.match(r"\.\. [a-z]+:", line)), ""
        elif field := _FIELD.match(line):
            parts = field[1], line[field.end() :]
            line = GAP + GAP.join(filter(has_japanese, parts))
        elif _GRID_ROW.match(line):
            line = line.replace("|", GAP)
        elif line.endswith("::") and not line.endswith(":::"):  # which underlines a heading
            hide_below, line = indent, line.rstrip(": ")
        if csv_below is not None:
            line = re.sub('[",]', GAP, line)
        yield re.sub("  +", GAP, line), number  # the columns of a simple table


def _without_inline_markup(lines: Iterator[tuple[str, int]]) -> Iterator[tuple[str, int]]:
    """Lines are taken together where markup opens in one and closes in another."""
    held: list[str] = []
    for line, number in lines:
        held.append(line)
        text = "".join(held)
        is_open = any(text.count(mark) % 2 for mark in ("`", "``", "**"))
        if not (line and is_open and len(held) < _LONGEST_MARKUP):
            yield without_seams(_INLINE.sub(_words, text)), number - len(held) + 1
            held = []
        elif line[-1].isascii():
            held[-1] += " "
    yield without_seams(_INLINE.sub(_words, "".join(held))), number - len(held) + 1


def _words(markup: re.Match[str]) -> str:
    if markup["escaped"] is not None:
        return markup["escaped"].strip()
    if markup["stressed"] or markup["reference"]:
        return SEAM + (markup["stressed"] or "") + SEAM
    role = markup["role"]
    title, target, _ = (markup["interpreted"] or "").partition("<")
    if role in _CODE_ROLES or not (target or (has_japanese(title) and role not in _PLAIN_ROLES)):
        return GAP
    return SEAM + (title.strip() or GAP) + SEAM
