"""Parsing a program's output for the grid. A sequence that is not listed here loses the screen.

pyte's own parser passes over what it does not know, prints the contents of an image as text, and
reads vim's `CSI > 4;2 m` as a change of colour.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from pyte.modes import DECAWM, IRM, LNM

from tuikkc.ui.wrap.model.cells import BLANK_CELL, PLAIN, UNKNOWN_CELL, Pen, Row, with_sgr
from tuikkc.ui.wrap.model.grid import Charsets, Grid
from tuikkc.ui.wrap.modes import (
    AUTOWRAP,
    COLUMN_MODE,
    ORIGIN,
    SAVE_CURSOR,
    SCREENS,
    SIDE_MARGINS,
    latest_sgr,
)
from tuikkc.ui.wrap.output_scanner import ESC, UNFINISHED_UTF8, Control

_STRING = rb"(?:[\]k][^\x07\x1b\x18\x1a]*+|[PX^_](?:[^\x1b\x18\x1a]++|\x1b\x1b)*+)"
_UNFINISHED = re.compile(rb"\x1b(?:\[[0-?]{0,250}[ -/]{0,2}|[ -/]{0,2}|%b\x1b?)\Z" % _STRING)
_TOKEN = re.compile(
    rb"(?P<text>[^\x00-\x1f\x7f]+)"
    rb"|\x1b\[(?P<sgr>[0-9;:]{0,250})m"
    rb"|(?P<unfinished>%b)"
    rb"|\x1b(?P<string>%b)(?:[\x07\x18\x1a]|\x1b\\|(?=\x1b))"
    rb"|(?P<sequence>\x1b(?:\[[<-?]?[0-9;]{0,250}[ -/]{0,2}[@-~]|[ -/]{0,2}[0-~]))"
    rb"|(?P<control>[\x00-\x1f\x7f])" % (_UNFINISHED.pattern, _STRING)
)
_LONGEST_STRING = 4096  # only the start of a longer one is kept

# These leave the cells and the cursor alone: questions, keyboard modes, titles, the cursor's shape.
_HARMLESS = {
    *(b"[c", b"[>c", b"[=c", b"[?c", b"[n", b"[?n", b"[>n", b"[>q", b"[$p", b"[?$p", b"[?S", b"[x"),
    *(b"[>m", b"[?m", b"[%m", b"[>u", b"[<u", b"[=u", b"[?u", b"[>s", b"[?s", b"[?r", b"=", b">"),
    *(b"[t", b"[>t", b"[>T", b"[ q", b"[q", b"%G", b"g", b"*B", b"+B"),
}
_HARMLESS_STRING = re.compile(
    rb"(?:Ptmux;\x1b\x1b)?(?:"
    rb"\](?:[0-79]|1[0-9]|2[12]|5[012]|99|10[45]|11[0-9]|133|633|777|3008|[lLI])(?![0-9])"
    rb"|\]1337;(?!File|Multipart|Clear)|k|P(?:[$+]q|=[12]s|zz)|_G[^;]*a=q)"
)

_CONTROLS: dict[bytes, Callable[[Grid], None]] = {
    b"\r": Grid.carriage_return,
    **dict.fromkeys((b"\n", b"\x0b", b"\x0c"), Grid.linefeed),
    b"\b": Grid.backspace,
    b"\t": Grid.tab,
}
# Sequences that take at most one number, which is 0 where it is left out.
_COMMANDS: dict[bytes, Callable[[Grid, int], object]] = {
    b"[@": Grid.insert_characters,
    b"[A": Grid.cursor_up,
    **dict.fromkeys((b"[B", b"[e"), Grid.cursor_down),
    **dict.fromkeys((b"[C", b"[a"), Grid.cursor_forward),
    b"[D": Grid.cursor_back,
    b"[E": Grid.cursor_down1,
    b"[F": Grid.cursor_up1,
    **dict.fromkeys((b"[G", b"[`"), Grid.cursor_to_column),
    b"[J": Grid.erase_in_display,
    b"[K": Grid.erase_in_line,
    b"[L": Grid.insert_lines,
    b"[M": Grid.delete_lines,
    b"[P": Grid.delete_characters,
    b"[S": lambda grid, count: grid.scroll(count or 1),
    b"[T": lambda grid, count: grid.scroll(-(count or 1)),
    b"[X": Grid.erase_characters,
    b"[Z": Grid.tab_back,
    b"[b": lambda grid, count: grid.draw(grid.last_char * (count or 1)),
    b"[d": Grid.cursor_to_line,
    b"[g": Grid.clear_tab_stop,
    b"D": lambda grid, _: grid.index(),
    b"E": lambda grid, _: (grid.carriage_return(), grid.index()),  # type: ignore[func-returns-value]
    b"H": lambda grid, _: grid.set_tab_stop(),
    b"M": lambda grid, _: grid.reverse_index(),
}
# While a wrap is pending, xterm counts these from the last column and tmux from beyond it.
_RELATIVE = {b"\n", b"\x0b", b"\x0c", b"\b", b"\t", b"D", b"M"}
_RELATIVE |= {b"[A", b"[B", b"[C", b"[D", b"[Z", b"[a", b"[d", b"[e"}


class _SavedCursor(NamedTuple):
    x: int
    y: int
    row_lost: bool
    column_lost: bool
    pen: Pen
    charsets: Charsets


class _PrimaryScreen(NamedTuple):
    """What waits behind the alternate screen."""

    rows: dict[int, Row]
    adrift: bool
    cursor: _SavedCursor


class Emulator:
    def __init__(self, columns: int, rows: int, ambiguous: int) -> None:
        self.grid = Grid(columns, rows, ambiguous)
        self.cursor_colour = b""  # the program's own OSC 12, if it has set one
        self.cursor_colour_changes = 0
        self._held = b""
        self._saved: _SavedCursor | None = None
        self._primary: _PrimaryScreen | None = None
        self._primary_pen = PLAIN  # outlives the switch back
        self._side_margins_allowed = False
        self._unmodelled: set[int] = set()  # origin mode and side margins, while they are in use

    @property
    def alternate(self) -> bool:
        return self._primary is not None

    @property
    def trusted(self) -> bool:
        """Whether the cursor is known, and can be taken away and put back."""
        return not (self.grid.lost or self._unmodelled)

    def feed(self, data: bytes) -> None:
        data, self._held = self._held + data, b""
        grid = self.grid
        for found in _TOKEN.finditer(data):
            kind = found.lastgroup
            token = found[kind or 0]
            if kind == "text":
                if found.end() == len(data) and (cut := UNFINISHED_UTF8.search(token[-3:])):
                    token, self._held = token[: -len(cut[0])], cut[0]
                if token:
                    grid.draw(token.decode(errors="replace"))
            elif kind == "sgr":
                grid.pen = with_sgr(grid.pen, token)
            elif kind == "control":
                self._control(token)
            elif kind == "sequence":
                self._sequence(Control.parse(token))
            elif kind == "string":
                self._string(token)
            else:
                self._hold(token)

    def skip(self, data: bytes) -> None:
        """Pass over output unread, following only what outlasts it: the pen and the charsets."""
        data, self._held = self._held + data, b""
        grid = self.grid
        grid.lose()
        if (last := data.rfind(ESC)) >= 0:
            for sgr in latest_sgr(data, last):
                grid.pen = with_sgr(grid.pen, sgr[2:-1])
            if grid.charsets.line_drawing[0] and b"\x1b(B" in data:
                self._designate(b"(B")
            if _UNFINISHED.match(data, last):
                self._hold(data[last:])
        grid.pen = grid.pen._replace(link=b"")
        if (shift := max(data.rfind(b"\x0e"), data.rfind(b"\x0f"))) >= 0:
            self._control(data[shift : shift + 1])

    def resize(self, columns: int, rows: int) -> None:
        """Terminals reflow their rows or do not, but none puts text after the last of it."""
        grid, alternate = self.grid, self.alternate
        if alternate:
            self._switch_screen(1049, on=False)
        blank_ahead = grid.blank_ahead()
        if columns != grid.columns:
            grid.tabstops = set(range(8, columns, 8))
        grid.columns, grid.lines, grid.margins, self._saved = columns, rows, None, None
        grid.lose(blank_ahead=blank_ahead)
        if alternate:
            self._switch_screen(1049, on=True)
            grid.lose()

    def _hold(self, start: bytes) -> None:
        if len(start) > _LONGEST_STRING:
            open_escape = (len(start) - len(start.rstrip(ESC))) % 2
            start = start[:_LONGEST_STRING].rstrip(ESC) + ESC * open_escape
        self._held = start

    def _control(self, byte: bytes) -> None:
        grid = self.grid
        if action := _CONTROLS.get(byte):
            grid.column_lost |= grid.wrap_pending and byte in _RELATIVE
            # After a row that has run on, tmux's Backspace goes back to it and xterm's does not.
            if byte == b"\b" and grid.cursor.x == 0 and grid.buffer[grid.cursor.y].joined:
                grid.lose()
            action(grid)
        elif byte in b"\x0e\x0f":
            grid.charsets = grid.charsets._replace(shifted=byte == b"\x0e")
        elif byte == ESC:
            grid.lose()

    def _sequence(self, control: Control) -> None:
        grid, name = self.grid, control.name
        first, second, *_ = (min(number, 9999) for number in (*control.numbers, 0, 0))
        if command := _COMMANDS.get(name):
            grid.column_lost |= grid.wrap_pending and name in _RELATIVE
            command(grid, first)
        elif name in (b"[H", b"[f"):
            grid.cursor_position(first, second)
        elif name == b"[r":
            grid.set_margins(first or 1, second or grid.lines)
        elif name in (b"[?h", b"[?l"):
            for mode in control.numbers:
                self._private_mode(mode, on=name == b"[?h")
        elif name in (b"[h", b"[l"):
            modes = {IRM, LNM}.intersection(control.numbers)
            grid.mode = grid.mode | modes if name == b"[h" else grid.mode - modes
        elif name == b"[s" and self._side_margins_allowed:
            self._set_unmodelled(SIDE_MARGINS, first > 1 or 0 < second < grid.columns)
        elif name in (b"7", b"[s"):
            self._saved = self._cursor()
        elif name in (b"8", b"[u"):
            self._restore_cursor()
        elif name in (b"(0", b"(B", b")0", b")B"):
            self._designate(name)
        elif name in (b"c", b"[!p"):
            self._reset(hard=name == b"c")
        elif name not in _HARMLESS:
            grid.lose()

    def _string(self, body: bytes) -> None:
        if body.startswith(b"]8;") and len(body) < _LONGEST_STRING - 1:
            link = body[3:] if body[3:].partition(b";")[2] else b""
            self.grid.pen = self.grid.pen._replace(link=link)
        elif re.match(rb"\]12;[^?]|\]112", body):
            self.cursor_colour = b"" if body.startswith(b"]112") else b"\x1b%b\x07" % body
            self.cursor_colour_changes += 1
        elif not _HARMLESS_STRING.match(body):  # an image, most likely
            self.grid.lose()

    def _designate(self, name: bytes) -> None:
        g0, g1 = self.grid.charsets.line_drawing
        drawing = name.endswith(b"0")
        sets = (drawing, g1) if name.startswith(b"(") else (g0, drawing)
        self.grid.charsets = self.grid.charsets._replace(line_drawing=sets)

    def _private_mode(self, mode: int, on: bool) -> None:
        grid = self.grid
        if mode == AUTOWRAP:
            grid.mode = grid.mode | {DECAWM} if on else grid.mode - {DECAWM}
        elif mode in SCREENS:
            self._switch_screen(mode, on)
        elif mode == SAVE_CURSOR:
            self._sequence(Control.parse(b"\x1b7" if on else b"\x1b8"))
        elif mode == ORIGIN:
            self._set_unmodelled(ORIGIN, on)
        elif mode == SIDE_MARGINS:
            self._side_margins_allowed = on
            if SIDE_MARGINS in self._unmodelled and not on:
                self._set_unmodelled(SIDE_MARGINS, False)
        elif mode == COLUMN_MODE:
            grid.lose()

    def _set_unmodelled(self, mode: int, on: bool) -> None:
        if self._unmodelled:
            self.grid.lose()  # what was written meanwhile went elsewhere than we thought
        (self._unmodelled.add if on else self._unmodelled.discard)(mode)
        self.grid.cursor_position()

    def _cursor(self) -> _SavedCursor:
        grid = self.grid
        column_lost = grid.column_lost or grid.wrap_pending
        return _SavedCursor(
            grid.cursor.x, grid.cursor.y, grid.row_lost, column_lost, grid.pen, grid.charsets
        )

    def _move_to(self, saved: _SavedCursor) -> None:
        grid = self.grid
        grid.cursor.x, grid.cursor.y, grid.row_lost, grid.column_lost = saved[:4]
        grid.pen, grid.charsets = saved.pen, saved.charsets

    def _restore_cursor(self) -> None:
        grid, saved = self.grid, self._saved
        if saved and not saved.row_lost:
            grid.cursor_to_line(saved.y + 1)
            self._move_to(saved)
        else:
            grid.lose()
            grid.pen, grid.charsets = saved[4:] if saved else (PLAIN, Charsets())

    def _switch_screen(self, mode: int, on: bool) -> None:
        """1049 saves the cursor and starts blank. After 47 and 1047, terminals differ."""
        grid, primary = self.grid, self._primary
        if on and not primary:
            self._primary = _PrimaryScreen(grid.buffer, grid.adrift, self._cursor())
            self._primary_pen = grid.pen
            grid.fill(BLANK_CELL if mode == 1049 else UNKNOWN_CELL)
        elif primary and not on:
            grid.buffer, grid.adrift, self._primary = primary.rows, primary.adrift, None
            if mode == 1049:
                self._move_to(primary.cursor)
            elif primary.adrift:
                grid.lose()
        elif mode == 1049:  # for the screen that is already on show
            grid.lose()
            grid.pen = grid.pen if on else self._primary_pen
        if mode == 1049:  # xterm saves in the same place as for ESC 7, and tmux in another
            self._saved = None

    def _reset(self, hard: bool) -> None:
        grid, self._saved = self.grid, None
        if self._unmodelled:
            grid.lose()
        self._unmodelled, self._side_margins_allowed = set(), False
        if hard:
            grid.reset()
            if self._primary:  # some terminals leave the alternate screen, and some do not
                rows = {y: Row.of(UNKNOWN_CELL, grid.columns) for y in range(grid.lines)}
                self._primary = self._primary._replace(rows=rows)
            self.cursor_colour_changes += 1
        else:
            grid.pen, grid.charsets, grid.margins = PLAIN, Charsets(), None
            grid.mode = (grid.mode - {IRM}) | {DECAWM}
