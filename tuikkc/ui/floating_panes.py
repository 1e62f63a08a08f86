"""The panes as a window that floats at the phrase being typed, like a desktop IME's.

                 きょうはげん
    +- Your documents -+- Dictionary -+
    |   今日は源氏 x12 |   今日は現   |
    +------------------+--------------+

The eye rests on the dictionary's candidates, so the bar between the panes is what stays still: the
left pane grows to the left and the right pane to the right. Neither narrows within one phrase.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from tuikkc.convert.suggestion import Suggestion
from tuikkc.ime.view import Pane, View
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.text.width import char_width, clip, shorten, width
from tuikkc.ui import panes
from tuikkc.ui.panes import MARGIN, Line

Place = tuple[int, int]  # a row and a column of the screen, from 0

_USUAL_CELLS = 24  # kept free for each pane from the start, so that it can grow without moving
_WIDE_CELLS = 40  # kept free once a pane has outgrown that, so that it moves only once
_MOST_CELLS = 60
_STEP = 4  # panes widen by this much, not by a cell at every key
_HEAD_CELLS = 8  # of the text before a match, which the line being typed shows already
_POSITION_CELLS = len(" 10/20 ")
_FEWEST_ROWS = 2  # a title and a candidate


class Popup(NamedTuple):
    """Lines of one width, to be painted from `row` and `column`."""

    row: int
    column: int
    lines: list[Line]


@dataclass
class _Shape:
    """What the window has come to for one phrase."""

    phrase: object  # a new phrase or screen size starts a new shape
    top: int  # the first and last row that the composition has taken
    bottom: int
    divider: int = -1  # the column of the bar before the dictionary's pane
    left: int = 0  # the width of each pane
    right: int = 0
    height: int = 0


class FloatingPanes:
    """Keep one for a screen and call `place` for every frame: it remembers the last one."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._ambiguous = settings.ambiguous_width
        self._shape = _Shape(None, 0, 0)

    def place(
        self, view: View, preedit: Sequence[Place], columns: int, rows: int, *, has_documents: bool
    ) -> Popup | None:
        """The window within `columns` and `rows`, or None if there is nothing to show or no room.

        `preedit` is where each character of `view.preedit` stands. Its rows are not covered.
        """
        if not (view.spans and preedit):
            self._shape = _Shape(None, 0, 0)
            return None
        # While typing, the left pane's rows come and go, so it keeps its place even when empty.
        expected = has_documents and view.state != "converting"
        both = self._settings.panes and (expected or bool(view.documents))
        if not (view.dictionary or (both and view.documents)) or columns < 4 * MARGIN:
            return None
        view = replace(
            view, documents=self._brief(view.documents), dictionary=self._brief(view.dictionary)
        )
        row, column = self._follow(view, preedit, (columns, rows, both))
        needed = 1 + max(len(view.dictionary), len(view.documents) if both else 0)
        top, height = self._rows(row, needed + 1, rows)
        if height < _FEWEST_ROWS:
            return None
        self._widen(view, column, columns, both)
        lines = self._framed(view, height, closed=height > needed)
        shape = self._shape
        return Popup(top, shape.divider - (shape.left + 1 if both else 0), lines)

    def _brief(self, page: Sequence[Suggestion]) -> list[Suggestion]:
        return [
            replace(row, head=shorten(row.head, _HEAD_CELLS, self._ambiguous, keep_end=True))
            for row in page
        ]

    def _follow(self, view: View, preedit: Sequence[Place], screen: object) -> Place:
        """Where the phrase starts: the focused one in a conversion, else the preedit's last row."""
        focus = start = 0
        if converting := view.state == "converting":
            focus = next((at for at, span in enumerate(view.spans) if span.style == "focused"), 0)
            start = min(sum(len(span.text) for span in view.spans[:focus]), len(preedit) - 1)
        phrase, top, bottom = (converting, focus, preedit[0], screen), preedit[0][0], preedit[-1][0]
        if phrase != self._shape.phrase:
            self._shape = _Shape(phrase, top, bottom)
        elif bottom > self._shape.bottom and view.state == "composing":
            self._shape = _Shape(phrase, top, bottom)  # the typing has wrapped to another row
        self._shape.bottom = max(self._shape.bottom, bottom)
        if converting:
            return preedit[start]
        return next(place for place in preedit if place[0] == bottom)

    def _rows(self, phrase_row: int, height: int, rows: int) -> tuple[int, int]:
        """The window's first row and its height."""
        shape = self._shape
        above, below = shape.top, rows - 1 - shape.bottom
        if max(above, below) < _FEWEST_ROWS:  # the composition fills the screen: spare the phrase
            above, below = phrase_row, rows - 1 - phrase_row
        # The side depends on a full page, not on this one, so that it does not flip between keys.
        if below > self._settings.page_size or below >= above:
            return rows - below, min(height, below)
        # Above, a lower window would move the first candidate down.
        shape.height = min(max(shape.height, height), above)
        return above - shape.height, shape.height

    def _widen(self, view: View, column: int, columns: int, both: bool) -> None:
        shape = self._shape
        left = max(shape.left, self._cells(view, "documents")) if both else 0
        right = max(shape.right, self._cells(view, "dictionary"))
        share = (columns - 3) // 2 if both else columns - 2

        def reserve(cells: int) -> int:
            return min(_USUAL_CELLS if cells <= _USUAL_CELLS else _WIDE_CELLS, share)

        if shape.divider < 0:
            shape.divider = column - MARGIN - 1  # candidates start in the phrase's column
        shape.divider = max(shape.divider, reserve(left) + 1 if both else 0)
        shape.divider = min(shape.divider, columns - 2 - reserve(right))
        # Where the screen's edge has pushed the window aside, it still reaches the phrase.
        shape.left = min(max(left, shape.divider - 1 - column), shape.divider - 1) if both else 0
        shape.right = min(max(right, column - shape.divider), columns - 2 - shape.divider)

    def _cells(self, view: View, pane: Pane) -> int:
        page = view.documents if pane == "documents" else view.dictionary
        title = width(f"- {self._title(pane)} -", self._ambiguous)
        # The left pane has room for "2/9" beforehand, since widening would move its rows.
        if pane in (view.pane, "documents"):
            title = min(title + _POSITION_CELLS, _USUAL_CELLS)
        cells = max([title, *(panes.cells_needed(row, self._ambiguous) for row in page)])
        return min(cells + -cells % _STEP, _MOST_CELLS)

    def _title(self, pane: Pane) -> str:
        return _(panes.DOCUMENTS if pane == "documents" else panes.DICTIONARY)

    def _framed(self, view: View, height: int, *, closed: bool) -> list[Line]:
        """The bottom rule is the first thing to go when rows are short."""
        rows = height - closed
        lines: list[Line] = [[("frame", "|" if 0 < row < rows else "+")] for row in range(height)]
        sides: list[tuple[Pane, int]] = [
            ("documents", self._shape.left),
            ("dictionary", self._shape.right),
        ]
        for pane, cells in sides:
            if cells:
                title = self._title(pane)
                body = panes.one_pane(view, pane, title, cells, rows, self._ambiguous)
                body.append([("frame", "-" * cells)])
                for line, part in zip(lines, body, strict=False):
                    line += [*panes.fitted(part, cells, self._ambiguous), line[0]]
        return lines


def overlaid(
    lines: Sequence[Sequence[tuple[str, str]]], popup: Popup | None, ambiguous: int
) -> list[Sequence[tuple[str, str]]]:
    """`lines` with `popup` over them. A wide character that it cuts in half becomes a blank."""
    result = list(lines)
    if popup:
        for row, cover in enumerate(popup.lines, popup.row):
            end = popup.column + sum(width(text, ambiguous) for _style, text in cover)
            before, after = _before(result[row], popup.column, ambiguous), []
            at = 0
            for style, text in result[row]:
                hidden = clip(text, end - at, ambiguous) if at <= end else ""
                at += width(hidden, ambiguous)
                if rest := text[len(hidden) :]:
                    cut = at < end
                    after.append((style, " " + rest[1:] if cut else rest))
                    at += char_width(rest[0], ambiguous)
            result[row] = [*before, *cover, *after]
    return result


def _before(line: Sequence[tuple[str, str]], cells: int, ambiguous: int) -> list[tuple[str, str]]:
    pieces = []
    for style, text in line:
        kept = clip(text, cells, ambiguous)
        pieces.append((style, kept))
        cells -= width(kept, ambiguous)
        if kept != text:
            break
    return [*pieces, ("", " " * cells)]
