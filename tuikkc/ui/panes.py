"""The two panes as styled lines, for any front end to paint.

The frame is ASCII, because terminals disagree on the width of box-drawing characters.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, TypeVar, cast

from tuikkc.messages import N_, _
from tuikkc.text.printable import printable
from tuikkc.text.width import clip, shorten, width

if TYPE_CHECKING:
    from tuikkc.convert.suggestion import Suggestion
    from tuikkc.ime.view import Pane, View

Style = Literal["", "frame", "title", "number", "head", "match", "note", "selected"]
Line = list[tuple[Style, str]]
_S = TypeVar("_S", bound=str)  # a front end may have more styles

DOCUMENTS = N_("Your documents")
DICTIONARY = N_("Dictionary")
NEXT_WORDS = N_("Next words")
HOW_TO_ADD = N_("No documents yet. Add your writing:\ntuikkc docs add PATH")

MARGIN = 3  # the cells of ">1 "


def pane_lines(
    view: "View",
    columns: int,
    rows: int,
    *,
    has_documents: bool,
    both: bool = True,
    ambiguous: int = 1,
    how_to_add: str = HOW_TO_ADD,
) -> list[Line]:
    """A title line and `rows - 1` lines of candidates, none wider than `columns`.

    Without `both`, the dictionary's candidates take the whole width.
    """
    if rows < 1 or columns < 3:
        return [[] for _row in range(rows)]
    if not both:
        alone = one_pane(view, "dictionary", _(DICTIONARY), columns, rows, ambiguous)
        return [fitted(line, columns, ambiguous) for line in alone]
    left_cells = (columns - 1) // 2
    right_cells = columns - 1 - left_cells
    right_title = NEXT_WORDS if view.dictionary and not view.spans else DICTIONARY
    left = one_pane(view, "documents", _(DOCUMENTS), left_cells, rows, ambiguous)
    right = one_pane(view, "dictionary", _(right_title), right_cells, rows, ambiguous)
    if not has_documents and not view.documents:
        for row, advice in zip(range(1, rows), _(how_to_add).split("\n"), strict=False):
            left[row] = [("note", " " + shorten(advice, left_cells - 1, ambiguous))]
    return [
        [
            *fitted(left[row], left_cells, ambiguous),
            ("frame", "|" if row else "+"),
            *fitted(right[row], right_cells, ambiguous),
        ]
        for row in range(rows)
    ]


def one_pane(
    view: "View", pane: "Pane", title: str, cells: int, rows: int, ambiguous: int
) -> list[Line]:
    """A title line and `rows - 1` lines of candidates."""
    page: Sequence[Suggestion] = view.documents if pane == "documents" else view.dictionary
    active = view.pane == pane and view.selected < len(page)
    position = "{}/{}".format(*view.position) if active and view.position[1] else ""
    if active and (locate := page[view.selected].locate) and (place := locate()):
        place = printable(place.rpartition("/")[2])
        fits = width(f"- {title}  {place} - {position} -", ambiguous) <= cells
        title = f"{title}  {place}" if fits else place
    lines = [_title(title, position, cells, ambiguous)]
    # A short terminal shows the part of the page that holds the highlight.
    first = max(view.selected - (rows - 2), 0) if active else 0
    for index in range(first, min(first + rows - 1, len(page))):
        selected = active and index == view.selected
        # Digits pick only in the pane that has the highlight, so only it is numbered.
        number = f"{'>' if selected else ' '}{index + 1} " if active else " " * MARGIN
        line: Line = [("number", number), *_candidate(page[index], pane, cells, ambiguous)]
        lines.append([("selected", text) for _style, text in line] if selected else line)
    return lines + [[] for _row in range(rows - len(lines))]


def _title(title: str, position: str, cells: int, ambiguous: int) -> Line:
    end = f" {position} -" if position else ""
    title = shorten(title, cells - len(end) - 3, ambiguous, keep_end=":" in title)
    rule = "-" * (cells - len(end) - 3 - width(title, ambiguous))
    return [("frame", "- "), ("title", title), ("frame", f" {rule}"), ("note", end)]


def _candidate(suggestion: "Suggestion", pane: "Pane", cells: int, ambiguous: int) -> Line:
    head, tail = printable(suggestion.head), printable(suggestion.tail)
    note, room = _note(suggestion), cells - MARGIN
    # The candidate matters more than its note, and its new part more than its head.
    if width(tail + note, ambiguous) + 2 * bool(head) > room:
        note = " "
    room -= width(note, ambiguous)
    # The dictionary's long rows are whole sentences, which differ at the end.
    if pane == "dictionary" and width(tail, ambiguous) > room - 2 * bool(head):
        head, tail = "", shorten(head + tail, room, ambiguous, keep_end=True)
    tail = shorten(tail, room - 2 * bool(head), ambiguous)
    head = shorten(head, room - width(tail, ambiguous), ambiguous, keep_end=True)
    gap = " " * (room - width(head + tail, ambiguous))
    # Bold as well as the head's grey, so that the documents' own part shows without colour.
    style: Style = "match" if head and pane == "documents" else ""
    return [("head", head), (style, tail), ("", gap), ("note", note)]


def _note(suggestion: "Suggestion") -> str:
    note = printable(suggestion.label) or (f"x{suggestion.count}" if suggestion.count else "")
    return f" {note} " if note else " "


def cells_needed(suggestion: "Suggestion", ambiguous: int) -> int:
    """The width of a pane that shows the row whole."""
    return MARGIN + width(printable(suggestion.surface) + _note(suggestion), ambiguous)


def fitted(line: Sequence[tuple[_S, str]], cells: int, ambiguous: int) -> list[tuple[_S, str]]:
    """`line` cut or padded to exactly `cells`."""
    pieces = []
    for style, text in line:
        if text := clip(text, cells, ambiguous):
            pieces.append((style, text))
            cells -= width(text, ambiguous)
    return [*pieces, (cast(_S, ""), " " * cells)] if cells else pieces
