"""Painting styled lines in a prompt_toolkit layout, at the widths the user's terminal has."""

import sys
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from prompt_toolkit.data_structures import Point
from prompt_toolkit.layout import Window
from prompt_toolkit.layout.dimension import AnyDimension
from prompt_toolkit.layout.mouse_handlers import MouseHandlers
from prompt_toolkit.layout.screen import Char, Screen, WritePosition

from tuikkc.text.printable import printable
from tuikkc.text.width import char_width
from tuikkc.ui.floating_panes import Place, Popup

Line = Sequence[tuple[str, str]]  # pieces of (style, text)

# No meaning rests on colour alone, and only the terminal's own palette is used.
STYLES = {
    "": "",
    "frame": "ansibrightblack",
    "title": "bold ansicyan",
    "number": "ansicyan",
    "head": "ansibrightblack",
    "match": "bold",
    "note": "ansigreen",
    "selected": "reverse",
    "typed": "underline",
    "converted": "underline ansicyan",
    "focused": "reverse ansicyan",
    "repaired": "underline italic ansiyellow",
    "repaired-focused": "reverse italic ansiyellow",
    "bar": "reverse",
    "private": "bold reverse ansimagenta",
    "key": "bold",
    "message": "bold ansiyellow",
}
_SECOND_HALF = Char("")  # of a wide character


class Picture(NamedTuple):
    lines: Sequence[Line]
    cursor: tuple[int, int] | None = None  # row and column
    preedit: Sequence[Place] = ()  # where each character of the composition is


class Canvas(Window):
    """A window that shows what `draw(columns, rows)` returns.

    prompt_toolkit's own windows take every ambiguous character to be narrow.
    """

    def __init__(
        self, draw: Callable[[int, int], Picture], ambiguous: int, height: AnyDimension = None
    ) -> None:
        super().__init__(height=height)
        self._draw = draw
        self._ambiguous = ambiguous

    def write_to_screen(
        self,
        screen: Screen,
        mouse_handlers: MouseHandlers,
        write_position: WritePosition,
        parent_style: str,
        erase_bg: bool,
        z_index: int | None,
    ) -> None:
        left, top = write_position.xpos, write_position.ypos
        columns, rows = write_position.width, write_position.height
        if columns <= 0 or rows <= 0:
            return
        picture = self._draw(columns, rows)
        for y, line in enumerate(picture.lines[:rows], top):
            cells = _cells(tuple(line), columns, self._ambiguous)
            screen.data_buffer[y].update(enumerate(cells, left))
        screen.height = max(screen.height, top + rows)
        if picture.cursor:
            row, column = picture.cursor
            place = Point(left + min(column, columns - 1), top + min(row, rows - 1))
            screen.set_cursor_position(self, place)


def paint_over(screen: Screen, popup: Popup, ambiguous: int) -> None:
    """A wide character that the popup cuts in half becomes a blank."""
    for y, line in enumerate(popup.lines, popup.row):
        row, cells = screen.data_buffer[y], _cells(tuple(line), sys.maxsize, ambiguous)
        left, right = popup.column - 1, popup.column + len(cells)
        if left >= 0 and row[left].width == 2:
            row[left] = Char(" ", row[left].style)
        if not row[right].char:
            row[right] = Char(" ", row[right - 1].style)
        row.update(enumerate(cells, popup.column))


@lru_cache(maxsize=512)
def _cells(line: tuple[tuple[str, str], ...], columns: int, ambiguous: int) -> list[Char]:
    """One for each column. Most lines are as they were before the key, hence the cache."""
    cells: list[Char] = []
    for style, text in line:
        for char in printable(text):
            cell = _cell(char, style, ambiguous)
            if len(cells) + cell.width > columns:
                return cells
            if cell.width:
                cells += (cell, _SECOND_HALF)[: cell.width]
            elif cells:  # a combining mark shares the cell before it
                last = -2 if cells[-1] is _SECOND_HALF else -1
                cells[last] = _cell(cells[last].char + char, style, ambiguous)
    return cells


@lru_cache(maxsize=20_000)
def _cell(chars: str, style: str, ambiguous: int) -> Char:
    cell = Char(chars, STYLES[style])
    cell.width = char_width(chars[0], ambiguous)
    return cell
