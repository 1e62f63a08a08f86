"""A pyte screen that can be restored from, and that never guesses.

pyte gives the cursor, margins, tab stops and the moving of rows. It lacks the alternate screen,
erasing in colour, wide characters at the edge, and SU, SD, REP and CBT, so those are here. So is
ignorance: a cell can be unknown, and the cursor can be lost.

While the cursor's row is lost, we write from the top row. The real cursor is there or lower, so
once ours has scrolled the screen, the two are in the same place again.
"""

import re
from collections.abc import Callable
from typing import NamedTuple
from unicodedata import category

import pyte
from pyte.charsets import VT100_MAP
from pyte.modes import DECAWM, IRM

from tuikkc.text.width import char_width
from tuikkc.ui.wrap.model.cells import (
    BLANK_CELL,
    ERASED,
    LINE_DRAWING,
    PLAIN,
    RIGHT_HALF,
    UNKNOWN,
    UNKNOWN_CELL,
    Cell,
    Row,
    erased_with,
)

# Variation selectors, Hangul jamo, undecodable bytes, flags and skin tones.
_DOUBTFUL = re.compile("[\ufe0e\ufe0f\u1160-\u11ff\ufffd🇦-🇿\U0001f3fb-\U0001f3ff]")
_DOUBTFUL_CATEGORIES = ("Cc", "Cf", "Cn", "Mc", "Zl", "Zp")
_WIDTH_ERROR = 8  # how many cells a row with such characters may be out
_LONGEST_CLUSTER = 8


class Charsets(NamedTuple):
    line_drawing: tuple[bool, bool] = (False, False)  # in G0 and G1
    shifted: bool = False  # to G1


class Grid(pyte.Screen):
    buffer: dict[int, Row]  # type: ignore[assignment]

    def __init__(self, columns: int, rows: int, ambiguous: int) -> None:
        self._ambiguous = ambiguous
        self.row_lost = self.column_lost = False
        self.adrift = False  # rows have been changed while the cursor's row was lost
        self.written = 0  # a count of characters, to tell whether the program has answered a key
        super().__init__(columns, rows)

    def reset(self) -> None:
        super().reset()
        self.pen, self.charsets, self.last_char = PLAIN, Charsets(), ""
        self.fill(BLANK_CELL)

    # What is known

    @property
    def lost(self) -> bool:
        return self.row_lost or self.column_lost

    @property
    def wrap_pending(self) -> bool:
        """The last column has just been written, and the next character starts a row."""
        return self.cursor.x >= self.columns

    def blank_ahead(self) -> bool:
        """Whether there is nothing from the cursor to the end of the screen."""
        x, y = self.cursor.x, self.cursor.y
        below = (self.buffer[row].blank() for row in range(y + 1, self.lines))
        return self.buffer[y].blank(x) and all(below)

    def fill(self, cell: Cell) -> None:
        self.buffer = {y: Row.of(cell, self.columns) for y in range(self.lines)}
        self.adrift = False

    def lose(self, *, blank_ahead: bool = False) -> None:
        """Forget the screen and the cursor, except perhaps that nothing follows the cursor."""
        self.fill(BLANK_CELL if blank_ahead else UNKNOWN_CELL)
        self.cursor.x = self.cursor.y = 0
        self.row_lost = self.column_lost = self.adrift = True

    def locate(self, y: int, x: int) -> None:
        """Take the terminal's word for the cursor. If ours was elsewhere, the rows are wrong."""
        y, x = min(max(y, 0), self.lines - 1), min(max(x, 0), self.columns - 1)
        if not self.lost and (y, x) == (self.cursor.y, min(self.cursor.x, self.columns - 1)):
            return
        blank_ahead = self.blank_ahead()
        if self.adrift or not self.lost:
            self.fill(UNKNOWN_CELL)
        self.cursor.y, self.cursor.x = y, x
        # A report from the last column does not tell whether a wrap is pending.
        self.row_lost, self.column_lost = False, x == self.columns - 1
        if blank_ahead and self.buffer[y][x] == UNKNOWN_CELL:
            self.buffer[y][x + self.column_lost :] = [BLANK_CELL] * (
                self.columns - x - self.column_lost
            )
            self.buffer[y].joined = x > 0
            for row in range(y + 1, self.lines):
                self.buffer[row] = Row.of(BLANK_CELL, self.columns)

    def line_at_cursor(self) -> tuple[str, str]:
        """The text before and after the cursor. A row that runs on into this one is included."""
        y, row = self.cursor.y, self.buffer[self.cursor.y]
        above = self.buffer[y - 1] if y and row.joined and self.buffer[y - 1].joined else []
        return _text([*above, *row[: self.cursor.x]]), _text(row[self.cursor.x :])

    # Writing

    def draw(self, data: str) -> None:
        self.written += len(data)
        self.last_char = data[-1:]
        cells, doubtful = self._cells(data)
        at = 0
        while at < len(cells):
            end = min(at + self.columns - self.cursor.x, len(cells))
            end -= end < len(cells) and cells[end][0] == RIGHT_HALF
            if end > at:
                self._put(cells[at:end], doubtful)
                at = end
            elif DECAWM in self.mode and self.cursor.x:
                self._wrap()
            else:  # terminals differ in what they leave at the edge
                self._row()[-2:] = [UNKNOWN_CELL] * min(2, self.columns)
                break
        if self.wrap_pending and DECAWM not in self.mode:
            self.cursor.x, self.column_lost = self.columns - 1, True

    def _cells(self, text: str) -> tuple[list[Cell], bool]:
        """The cells that `text` takes, and whether terminals differ on their number."""
        pen, line_drawing = self.pen, self.charsets.line_drawing[self.charsets.shifted]
        if text.isascii() and not line_drawing:
            return [(char, pen) for char in text], False
        cells: list[Cell] = []
        doubtful = bool(_DOUBTFUL.search(text))
        for char in text:
            width = char_width(char, self._ambiguous)
            doubtful = doubtful or (width < 2 and category(char) in _DOUBTFUL_CATEGORIES)
            if width == 2:
                cells += (char, pen), (RIGHT_HALF, pen)
            elif width:
                drawn = line_drawing and char.isascii()
                cells.append((LINE_DRAWING.format(char) if drawn else char, pen))
            elif cells:
                doubtful |= not _combine(cells, len(cells), char)
            else:
                row = self._row()
                row.doubtful |= not _combine(row, self.cursor.x, char) or doubtful
        return cells, doubtful

    def _put(self, cells: list[Cell], doubtful: bool) -> None:
        if IRM in self.mode:
            self.insert_characters(len(cells))
        row = self._row()
        start, end = self.cursor.x, self.cursor.x + len(cells)
        first, last = row.whole(start, end)
        # Terminals differ in what they leave of a wide character that is half overwritten.
        if first < start:
            row[first] = UNKNOWN_CELL
        if last > end:
            row[end] = (" ", PLAIN) if row[end][1] == PLAIN else UNKNOWN_CELL
        row[start:end] = cells
        self.cursor.x = end
        if doubtful or row.doubtful:
            row.doubtful = True
            if end > self.columns - _WIDTH_ERROR and not self.lost and self.blank_ahead():
                self.lose(blank_ahead=True)  # the terminal may have wrapped where we did not

    def _wrap(self) -> None:
        self.buffer[self.cursor.y].joined = True
        self.cursor.x, bottom = 0, self.cursor.y == self.region[1]
        self.index()
        # Terminals differ in the colour of a new row, and in where they insert this character.
        if (bottom and erased_with(self.pen) != BLANK_CELL) or IRM in self.mode:
            self.buffer[self.cursor.y] = Row.of(UNKNOWN_CELL, self.columns)
        self.buffer[self.cursor.y].joined = True

    def _row(self) -> Row:
        """The cursor's row, which is about to change."""
        if self.column_lost and not self.row_lost:
            self.lose()
        self.adrift |= self.row_lost
        row = self.buffer[self.cursor.y]
        row.doubtful |= self.column_lost
        return row

    # Erasing and shifting

    def _replace(self, start: int, end: int, cells: list[Cell]) -> None:
        """Put `cells` in place of a span of the cursor's row, and shift the rest to fit."""
        row = self._row()
        if self.wrap_pending:  # xterm acts on the last column, and tmux after it
            start, end, cells = self.columns - 1, self.columns, [UNKNOWN_CELL]
            self.column_lost = True
        for cut in (start, end):
            _split(row, cut)
        row[start:end] = cells
        _split(row, self.columns)
        row[:] = [*row, *self._blanks(self.columns)][: self.columns]

    def _blanks(self, count: int) -> list[Cell]:
        return [erased_with(self.pen)] * min(count, self.columns)

    def erase_characters(self, count: int | None = None) -> None:
        end = min(self.cursor.x + (count or 1), self.columns)
        self._replace(self.cursor.x, end, self._blanks(end - self.cursor.x))

    def insert_characters(self, count: int | None = None) -> None:
        self._replace(self.cursor.x, self.cursor.x, self._blanks(count or 1))

    def delete_characters(self, count: int | None = None) -> None:
        self._replace(self.cursor.x, self.cursor.x + (count or 1), [])

    def erase_in_line(self, how: int = 0, private: bool = False) -> None:
        if how == 2 or (how == 0 and self.cursor.x == 0 and not self.column_lost):
            self.adrift |= self.row_lost
            self.buffer[self.cursor.y] = Row(self._blanks(self.columns))
        elif how == 0:
            self.erase_characters(self.columns)
        elif how == 1:
            end = min(self.cursor.x + 1, self.columns)
            self._row()[:end] = self._blanks(end)
            if end < self.columns and self.buffer[self.cursor.y][end][0] == RIGHT_HALF:
                self.buffer[self.cursor.y][end] = UNKNOWN_CELL

    def erase_in_display(self, how: int = 0, *args: object, **kwargs: object) -> None:
        if how == 2:
            self.fill(erased_with(self.pen))
        elif how < 2:  # 3 erases only the scrollback
            self.erase_in_line(how)
            for y in range(self.cursor.y) if how else range(self.cursor.y + 1, self.lines):
                self.buffer[y] = Row(self._blanks(self.columns))

    # Scrolling. pyte moves the rows, and leaves a gap for each new one.

    @property
    def region(self) -> tuple[int, int]:
        return self.margins or (0, self.lines - 1)

    def _fill_gaps(self) -> None:
        if len(self.buffer) < self.lines:
            for y in set(range(self.lines)).difference(self.buffer):
                self.buffer[y] = Row(self._blanks(self.columns))

    def index(self) -> None:
        if self.cursor.y == self.region[1] and not self.column_lost:
            self.row_lost = self.adrift = False
        super().index()
        self._fill_gaps()

    def reverse_index(self) -> None:
        if self.row_lost and self.cursor.y <= self.region[0]:
            self.lose()
        else:
            super().reverse_index()
            self._fill_gaps()

    def insert_lines(self, count: int | None = None) -> None:
        self._shift_lines(super().insert_lines, count)

    def delete_lines(self, count: int | None = None) -> None:
        self._shift_lines(super().delete_lines, count)

    def _shift_lines(self, shift: Callable[[int | None], None], count: int | None) -> None:
        if self.row_lost or not self.region[0] <= self.cursor.y <= self.region[1]:
            self.lose()
            return
        x, lost = self.cursor.x, self.column_lost
        shift(count)
        self._fill_gaps()
        self.column_lost = lost or x > 0  # xterm returns the carriage, and tmux does not

    def scroll(self, count: int) -> None:
        """Move the scroll region's rows up, or down if `count` is negative."""
        if self.adrift:
            self.lose()
            return
        place = self.cursor.x, self.cursor.y, self.column_lost
        self.cursor.y = self.region[0]
        (super().delete_lines if count > 0 else super().insert_lines)(abs(count))
        self._fill_gaps()
        self.cursor.x, self.cursor.y, self.column_lost = place

    # Moving. pyte's CUU and CUD jump into the scroll region from outside it.

    def carriage_return(self) -> None:
        self.cursor.x, self.column_lost = 0, False

    def cursor_to_column(self, column: int | None = None) -> None:
        super().cursor_to_column(column)
        self.column_lost = False

    def cursor_to_line(self, line: int | None = None) -> None:
        if self.adrift:
            self.fill(UNKNOWN_CELL)
        super().cursor_to_line(line)
        self.row_lost = False

    def cursor_position(self, line: int | None = None, column: int | None = None) -> None:
        self.cursor_to_line(line)
        self.cursor_to_column(column)

    def cursor_up(self, count: int | None = None) -> None:
        top = self.region[0] if self.cursor.y >= self.region[0] else 0
        if self.row_lost and self.cursor.y - (count or 1) < top:
            self.lose()
        else:
            self.cursor.y = max(self.cursor.y - (count or 1), top)

    def cursor_down(self, count: int | None = None) -> None:
        bottom = self.region[1] if self.cursor.y <= self.region[1] else self.lines - 1
        if self.row_lost and self.adrift and (count or 1) > 1:  # the real one may stop sooner
            self.lose()
        self.cursor.y = min(self.cursor.y + (count or 1), bottom)

    def tab_back(self, count: int) -> None:
        stops = [0, *sorted(stop for stop in self.tabstops if stop < self.cursor.x)]
        self.cursor.x = stops[max(len(stops) - (count or 1), 0)]


def _split(row: Row, at: int) -> None:
    """Terminals differ in what they leave of a wide character that is cut at this column."""
    if 0 < at < len(row) and row[at][0] == RIGHT_HALF:
        row[at - 1] = row[at] = UNKNOWN_CELL


def _combine(cells: list[Cell], end: int, mark: str) -> bool:
    """Add a combining mark to the character before `end`: か and U+3099 make が."""
    at = end - 1 - (end > 0 and cells[end - 1][0] == RIGHT_HALF)
    if at < 0 or cells[at][0] < " " or len(cells[at][0]) >= _LONGEST_CLUSTER:
        return False
    cells[at] = (cells[at][0] + mark, cells[at][1])
    return True


def _text(cells: list[Cell]) -> str:
    plain = {ERASED: " ", UNKNOWN: "?"}
    return "".join(
        VT100_MAP[ord(text[3])] if text[:1] == "\x1b" else plain.get(text, text)
        for text, _ in cells
    )
