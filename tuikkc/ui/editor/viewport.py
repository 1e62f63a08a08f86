"""The part of a draft that is on the screen: wrapped rows, with the composition inline.

Only the rows near the cursor are ever laid out, so a key costs the same in a long file.
"""

from bisect import bisect_right
from functools import lru_cache
from itertools import accumulate, groupby
from typing import NamedTuple

from tuikkc.ime.view import View
from tuikkc.text.printable import printable
from tuikkc.text.width import width
from tuikkc.ui.canvas import Line, Picture
from tuikkc.ui.editor.draft import CLUSTER, LINE_END, Draft, line_start
from tuikkc.ui.status import span_styles

_TAB = 4
_NOT_FIRST = frozenset("、。，．？！）」』】")  # in a row, by the rules of kinsoku
_PIECE = 2048  # a longer line is wrapped piece by piece, each starting on a new row


class _Piece(NamedTuple):
    """A line of `text`, or a piece of a very long one."""

    text: str
    start: int
    following: int  # where the next one starts
    content: str


class Viewport:
    def __init__(self, draft: Draft, ambiguous: int) -> None:
        self.draft = draft
        self._ambiguous = ambiguous
        self._piece = _piece_at("", 0)  # the last one used
        self._top = 0  # a place in the first row
        self._columns, self._rows = 80, 1
        self._goal = (-1, 0)  # after a move up or down: where it ended, and the column it aims at

    def press(self, key: str) -> bool:
        """Move by rows of the screen, if `key` is a key for that."""
        page = max(self._rows - 1, 1)
        steps = {"up": -1, "down": 1, "pgup": -page, "pgdn": page}.get(key.removeprefix("s-"))
        if not steps:
            return False
        text, cursor = self.draft.text, self.draft.cursor
        start = self._row(text, cursor)[0]
        column = self._goal[1] if self._goal[0] == cursor else self._width(text[start:cursor])
        target = self._step(text, start, steps)
        if target == start:
            place = 0 if steps < 0 else len(text)
        else:
            place = self._place_at(text, target, column)
        if key in ("pgup", "pgdn"):
            self._top = self._step(text, self._top, steps)
        self.draft.move(place, select=key.startswith("s-"))
        self._goal = (place, column)
        return True

    def draw(self, view: View, columns: int, rows: int) -> Picture:
        grown = columns > self._columns or rows > self._rows
        self._columns, self._rows = columns, rows
        text, at = self.draft.text, self.draft.cursor
        styled = [(*self.draft.selection, "selected")]
        cursor = at + view.cursor if view.spans else at
        if view.spans:
            text = "".join((text[:at], view.preedit, text[at:]))
            for span, style in zip(view.spans, span_styles(view), strict=True):
                if span.style == "focused":  # keep it in sight, also in a long composition
                    cursor = at + len(span.text)
                styled.append((at, at + len(span.text), style))
                at += len(span.text)
        cursor_row = self._row(text, cursor)[0]
        self._top = self._row(text, min(self._top, cursor_row))[0]
        self._top = max(self._top, self._step(text, cursor_row, 1 - rows))
        if grown:  # what had scrolled off comes back, rather than empty rows below
            self._top = self._step(text, self._step(text, self._top, rows - 1), 1 - rows)
        lines: list[Line] = []
        start, position = self._top, None
        composition = range(self.draft.cursor, at)
        preedit = [(0, 0)] * len(composition[: max(start - composition.start, 0)])  # scrolled off
        while len(lines) < rows and start <= len(text):
            end = self._row(text, start)[1]
            if start == cursor_row:
                position = (len(lines), self._width(text[start:cursor]))
            if shown := range(max(start, composition.start), min(end, composition.stop)):
                widths = (self._width(text[place]) for place in shown[:-1])
                first = self._width(text[start : shown.start])
                preedit += [(len(lines), column) for column in accumulate(widths, initial=first)]
            lines.append(self._line(text, start, end, styled))
            start = end
        return Picture(lines + [[]] * (rows - len(lines)), position, preedit)

    def _line(self, text: str, start: int, end: int, styled: list[tuple[int, int, str]]) -> Line:
        near = [span for span in styled if span[0] < min(span[1], end) and span[1] > start]
        if not near:
            return [("", _shown(text[start:end].rstrip("\r\n")))]

        def style_at(place: int) -> str:
            return next((style for first, last, style in near if first <= place < last), "")

        return [
            (style, _shown(LINE_END.sub(" ", "".join(text[place] for place in places))))
            for style, places in groupby(range(start, min(end, len(text))), style_at)
        ]

    def _row(self, text: str, place: int) -> tuple[int, int]:
        """The start of the row that holds `place`, and of the next (past the text, if none)."""
        piece = self._piece
        if piece.text is not text or not piece.start <= place < piece.following:
            piece = self._piece = _piece_at(text, place)
        # The last column is kept free for the cursor at the end of a full row.
        starts = _wrap(piece.content, self._columns - 1, self._ambiguous)
        row = bisect_right(starts, place - piece.start)
        following = piece.start + starts[row] if row < len(starts) else piece.following
        return piece.start + starts[row - 1], following

    def _step(self, text: str, place: int, rows: int) -> int:
        """The start of the row that is `rows` below the one at `place`, or of the nearest one."""
        start, end = self._row(text, min(place, len(text)))
        for _ in range(abs(rows)):
            neighbour = start - 1 if rows < 0 else end
            if not 0 <= neighbour <= len(text):
                break
            start, end = self._row(text, neighbour)
        return start

    def _place_at(self, text: str, start: int, column: int) -> int:
        end = self._row(text, start)[1]
        for cluster in CLUSTER.finditer(text, start, end):
            column -= self._width(cluster[0])
            if column < 0 or cluster.end() == end:
                return cluster.start()
        return len(text)

    def _width(self, text: str) -> int:
        return width(_shown(text), self._ambiguous)


def _piece_at(text: str, place: int) -> _Piece:
    if place and text.startswith("\r\n", place - 1):
        place -= 1
    start = place - (place - line_start(text, place)) % _PIECE
    end = start + _PIECE
    line_end = LINE_END.search(text, start, end + 1)
    if line_end and line_end.start() < end:
        return _Piece(text, start, line_end.end(), text[start : line_end.start()])
    return _Piece(text, start, min(end, len(text) + 1), text[start:end])


def _shown(text: str) -> str:
    return printable(text.replace("\t", " " * _TAB))


@lru_cache(maxsize=256)
def _wrap(line: str, cells: int, ambiguous: int) -> tuple[int, ...]:
    """Where each row of `line` starts. A 。 takes the character before it to the next row."""
    starts, used = [0], 0
    last, since_last = 0, 0  # the last character that may start a row, and the cells from there on
    for cluster in CLUSTER.finditer(line):
        needed = _cluster_width(cluster[0], ambiguous)
        if cluster[0] not in _NOT_FIRST:
            last, since_last = cluster.start(), 0
        if used and used + needed > cells:
            if last == starts[-1] or since_last + needed > cells:  # a whole row of 。
                last, since_last = cluster.start(), 0
            starts.append(last)
            used = since_last
        used += needed
        since_last += needed
    return tuple(starts)


@lru_cache(maxsize=20_000)
def _cluster_width(cluster: str, ambiguous: int) -> int:
    return width(_shown(cluster), ambiguous)
