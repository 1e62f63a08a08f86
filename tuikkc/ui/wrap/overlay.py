"""Painting over the program's screen, and putting back exactly what was there.

The screen is the mirror's. Its own saved cursor (ESC 7) is the program's, so we never use it: the
cursor, the pen and the modes are all set again from the model.
"""

from typing import TYPE_CHECKING, NamedTuple

from tuikkc.ui.wrap.model.cells import PLAIN, Row
from tuikkc.ui.wrap.modes import AUTOWRAP, CURSOR_VISIBLE, Modes, set_mode

if TYPE_CHECKING:
    from tuikkc.ui.wrap.model.grid import Grid

Place = tuple[int, int]  # a row and a column, from 0


class Patch(NamedTuple):
    start: int  # the columns that it covers
    end: int
    text: bytes  # with its colours; it starts and ends plain


class Picture(NamedTuple):
    rows: dict[int, list[Patch]]
    caret: Place | None  # where the cursor shows; None leaves it at the program's


def move_to(y: int, x: int) -> bytes:
    return b"\x1b[%d;%dH" % (y + 1, x + 1)


class Overlay:
    """While a picture is up, nothing else may be sent to the terminal: `lift` it first."""

    def __init__(self, out: bytearray) -> None:
        self.picture: Picture | None = None
        self._out = out

    def paint(self, picture: Picture, grid: "Grid", modes: Modes) -> None:
        """Only the rows that differ from the last picture's are sent."""
        if picture == self.picture:
            return
        old = self.picture.rows if self.picture else {}
        if not self.picture:
            self._grid, self._modes = grid, modes
            self._out += leave_cursor(grid, modes)
        for y in sorted({*old, *picture.rows}):
            before, now = old.get(y, []), picture.rows.get(y, [])
            if before == now:
                continue
            if not all(any(n.start <= b.start and b.end <= n.end for n in now) for b in before):
                self._out += _restored(grid.buffer[y], y, before)
            for patch in now:
                # Blank the other half of a wide character: not every terminal does that itself.
                start, end = grid.buffer[y].whole(patch.start, patch.end)
                self._out += move_to(y, start) + b" " * (patch.start - start)
                self._out += patch.text + b" " * (end - patch.end)
        self._out += move_to(*(picture.caret or (grid.cursor.y, grid.cursor.x)))
        if picture.caret and CURSOR_VISIBLE in modes.changed:
            self._out += set_mode(CURSOR_VISIBLE, True)
        self.picture = picture

    def lift(self) -> None:
        if self.picture:
            for y, patches in self.picture.rows.items():
                self._out += _restored(self._grid.buffer[y], y, patches)
            self._out += return_cursor(self._grid, self._modes)
            self.picture = None

    def lift_after_resize(self, now_at: Place | None, rows: int, columns: int) -> None:
        """The terminal has moved its rows, ours among them, and its cursor is `now_at`.

        Rows are found by their distance from the cursor, as far as the first that may have been
        reflowed.
        """
        if not self.picture:
            return
        grid, picture, self.picture = self._grid, self.picture, None
        caret = picture.caret or (grid.cursor.y, grid.cursor.x)
        shift = now_at[0] - caret[0] if now_at else 0

        def in_place(y: int) -> bool:
            row, end = grid.buffer[y], max((p.end for p in picture.rows.get(y, [])), default=0)
            fits = not row.joined and end <= columns and row.blank(columns)
            return 0 <= y + shift < rows and (columns == grid.columns or fits)

        for way in (range(caret[0], -1, -1), range(caret[0] + 1, grid.lines)):
            for y in way:
                if not in_place(y):
                    break
                if y in picture.rows:
                    row = Row(grid.buffer[y][:columns])
                    row.joined, row.doubtful = grid.buffer[y].joined, grid.buffer[y].doubtful
                    self._out += _restored(row, y + shift, picture.rows[y])
        if now_at and not in_place(caret[0]):  # count back along the reflowed line
            back = (caret[0] - grid.cursor.y) * grid.columns + caret[1] - grid.cursor.x
            place = divmod(max(now_at[0] * columns + now_at[1] - back, 0), columns)
        else:
            place = max(grid.cursor.y + shift, 0), grid.cursor.x
        if grid.blank_ahead():
            self._out += move_to(*place) + b"\x1b[J"
        self._out += move_to(*place) + _program_modes(grid, self._modes)


def leave_cursor(grid: "Grid", modes: Modes) -> bytes:
    """A plain pen, ASCII, no insertion, and no wrapping, which could scroll the screen."""
    steps = PLAIN.after(grid.pen) + set_mode(AUTOWRAP, False)
    steps += b"\x1b(B" * grid.charsets.line_drawing[0] + b"\x0f" * grid.charsets.shifted
    return steps + b"\x1b[4l" * modes.inserting


def return_cursor(grid: "Grid", modes: Modes, scrolled: int = 0) -> bytes:
    """Undo `leave_cursor`, after the screen has `scrolled` up by so many rows."""
    y, x = grid.cursor.y, grid.cursor.x
    if not grid.wrap_pending:
        return move_to(y - scrolled, x) + _program_modes(grid, modes)
    # No sequence asks for a pending wrap. Writing the last character again brings it about.
    row = grid.buffer[y]
    start, end = row.whole(x - 1, x)
    steps = move_to(y - scrolled, start) + set_mode(AUTOWRAP, True) + row.redrawn(start, end)
    return steps + _program_modes(grid, modes)


def _program_modes(grid: "Grid", modes: Modes) -> bytes:
    steps = grid.pen.after(PLAIN) + set_mode(AUTOWRAP, AUTOWRAP not in modes.changed)
    steps += b"\x1b(0" * grid.charsets.line_drawing[0] + b"\x0e" * grid.charsets.shifted
    steps += set_mode(CURSOR_VISIBLE, False) * (CURSOR_VISIBLE in modes.changed)
    return steps + b"\x1b[4h" * modes.inserting


def _restored(row: Row, y: int, patches: list[Patch]) -> bytes:
    """The whole row if it is known, since an emoji of ours may have been wider than we thought."""
    if row.known():
        # tmux remembers how far a row was ever written, until the row is erased whole.
        return move_to(y, 0) + (b"" if row.joined else b"\x1b[2K") + row.redrawn(0, len(row))
    start = row.whole(min(patch.start for patch in patches), len(row))[0]
    return move_to(y, start) + row.redrawn(start, len(row))
