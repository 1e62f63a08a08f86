"""Sharing the terminal: the program has the rows above, in a scroll region, and we the band.

While there is no band, the program's output passes unchanged.
"""

import re
from collections import deque
from collections.abc import Callable
from time import monotonic
from typing import NamedTuple

from tuikkc.ui.wrap.band_cursor import BandCursor
from tuikkc.ui.wrap.cursor_reports import Question
from tuikkc.ui.wrap.model.mirror import Lasting, lasts
from tuikkc.ui.wrap.modes import (
    COLUMN_MODE,
    PASTE,
    SAVE_CURSOR,
    SCREENS,
    SYNCHRONIZED,
    Modes,
    set_mode,
)
from tuikkc.ui.wrap.output_scanner import Control, OutputScanner
from tuikkc.ui.wrap.raw_terminal import Size

# How long our drawing waits for a silent program to finish a string, a character or a frame.
_PATIENCE = 1.0
_ENDS_AT_HOME = re.compile(rb"\x1b\[[01]?(?:;[01]?)?[Hf]\Z")

Step = Callable[[], bool]  # false if it must wait for a cursor report


class _Saved(NamedTuple):
    """What we remember of a cursor that the program saved."""

    recent: bytes
    height: int


class SplitScreen:
    """Sends the program's output, kept off the band, and the band itself."""

    def __init__(
        self,
        size: Size,
        send: Callable[[bytes], None],
        ask: Callable[[], Question],
        program_asked: Callable[[], None],
        on_request: Callable[[Control], None],
    ) -> None:
        self.size = size
        self.height = 0  # of the band
        self.modes = Modes()
        self.last_output = 0.0
        self._cursor = BandCursor(ask)
        self._send, self._program_asked, self._on_request = send, program_asked, on_request
        self._scanner = OutputScanner(size.rows)
        self._queue: deque[bytes | Control | Step] = deque()
        self._band: list[bytes] = []
        self._shown: list[bytes] = []  # empty when the band's rows are blank
        self._margins: tuple[int, int] | None = None  # the program's own scroll region
        self._saved: dict[bool, _Saved] = {}  # by screen: is it the alternate one?
        self._recent_on_primary = b""
        self._wants_pastes = self._marks_pastes = False
        self._resized = False
        self._last_bytes = b""

    @property
    def rows(self) -> int:
        """The program's."""
        return max(self.size.rows - self.height, 1)

    @property
    def waiting(self) -> bool:
        """Whether output is held up until the terminal reports the cursor."""
        return bool(self._queue)

    @property
    def settled(self) -> bool:
        """Whether the band is where it should be, and so `rows` is right."""
        return not self._resized and len(self._band) == self.height

    @property
    def busy_until(self) -> float | None:
        """Set while bytes of ours would land inside a frame, a string or a character."""
        busy = SYNCHRONIZED in self.modes.changed or not self._scanner.at_rest
        until = self.last_output + _PATIENCE
        return until if busy and monotonic() < until else None

    def write(self, data: bytes) -> None:
        self.last_output = monotonic()
        self._queue.extend(self._scanner.feed(data))
        self._advance()

    def show(self, band: list[bytes], *, mark_pastes: bool) -> None:
        """With `mark_pastes`, the terminal brackets pastes even if the program did not ask."""
        self._band, self._wants_pastes = band, mark_pastes

    def resize(self, size: Size) -> None:
        if size[:2] != self.size[:2]:
            self._resized, self._margins = bool(self.height), None
        self.size, self._cursor.position = size, None

    def update(self) -> float | None:
        """Bring the band up to date if that is safe now. Gives the time to try again."""
        self._advance()
        drawn = self._shown == self._band and self.settled
        if not self._queue and not (drawn and self._marks_pastes == self._wants_pastes):
            if due := self.busy_until:
                return due
            self._queue.append(self._paint)
            self._advance()
        return None

    def release(self) -> None:
        """Give the whole terminal back."""
        for piece in self._queue:
            if isinstance(piece, bytes | Control):
                self._send(piece if isinstance(piece, bytes) else Lasting(piece.raw))
                self._cursor.forget()
        self._queue.clear()
        if not self._scanner.at_rest:  # the terminal would take what follows for more of the string
            self._send(b"\x1b\\")
        if self.height or self._margins not in (None, (1, self.rows)):
            self._excursion(self._erasure() + b"\x1b[r")
        if self._marks_pastes and PASTE not in self.modes.changed:
            self._send(set_mode(PASTE, False))
        self.reclaim()

    def reclaim(self) -> None:
        """Others have had the terminal: the next update reserves and paints the band afresh."""
        self.height, self._shown = 0, []
        self._cursor.forget()
        self._resized = self._marks_pastes = False
        self._saved.clear()

    def unfinished(self) -> bytes:
        """Output that has not been passed on, because it ends inside a sequence."""
        return self._scanner.held

    def _advance(self) -> None:
        queue = self._queue
        while queue:
            piece = queue.popleft()
            if isinstance(piece, bytes):
                self._pass(piece)
            elif not (self._obey(piece) if isinstance(piece, Control) else piece()):
                queue.appendleft(piece)
                return

    def _pass(self, data: bytes) -> None:
        self._send(data)
        self.modes.note_output(data)
        self._last_bytes = (self._last_bytes + data[-8:])[-8:]
        self._cursor.position = None

    def _obey(self, control: Control) -> bool:
        raw, name, numbers = control
        if self._would_keep_band(control) and not self._erase():
            return False
        if name == b"[r":
            margins = self._set_margins(*(*numbers, 0)[:2])
            raw = margins if self.height else raw
        elif name in (b"[H", b"[f", b"[d") and self.height:
            raw = b"\x1b[%d%b" % (min(numbers[0], self.rows), raw[2:].lstrip(b"0123456789"))
        elif name in (b"[J", b"[?J") and numbers[0] in (0, 2):
            self._shown = []
        elif name == b"[n" and numbers[0] == 6:
            self._program_asked()
        elif name == b"7" or raw == b"\x1b[s":
            self._save()
        elif name in (b"8", b"[u"):
            self._restore()
        elif name in (b"c", b"#8", b"[!p"):
            self._reset(name)
        elif name in (b"[?h", b"[?l"):
            raw += self._switch(numbers, on=name == b"[?h")
        elif name in (b"[<t", b"[<s", b"[<r"):
            self._on_request(control)
            return True
        self.modes.note(control)
        self._send(Lasting(raw) if lasts(control) else raw)
        self._last_bytes, self._cursor.position = b"", None
        return True

    def _would_keep_band(self, control: Control) -> bool:
        """Terminals put away the screen that they leave, and many the one that they clear."""
        if control.name in (b"[?h", b"[?l"):
            return any(mode in SCREENS for mode in control.numbers)
        if control.name == b"[J" and not self.modes.alternate:
            how = control.numbers[0]
            return how == 2 or (how == 0 and _ENDS_AT_HOME.search(self._last_bytes) is not None)
        return control.name == b"c"

    def _set_margins(self, top: int, bottom: int) -> bytes:
        top, bottom = top or 1, min(bottom or self.rows, self.rows)
        if top < bottom:  # terminals ignore any other
            self._margins = top, bottom
        return b"\x1b[%d;%dr" % (top, bottom)

    def _region(self) -> bytes:
        return b"\x1b[%d;%dr" % (self._margins or (1, self.rows))

    def _save(self) -> None:
        self._saved[self.modes.alternate] = _Saved(self.modes.recent, self.height)

    def _restore(self) -> None:
        if saved := self._saved.get(self.modes.alternate):
            self.modes.recent = saved.recent
            if saved.height < self.height:  # the band has grown, perhaps over that place
                self._queue.appendleft(self._reserve)

    def _reset(self, name: bytes) -> None:
        if name == b"c":
            self.modes, self._marks_pastes = Modes(), False
        if name != b"#8":
            self._saved.clear()
        self._margins, self._shown = None, [b""] * self.height
        self._queue.appendleft(self._reserve)

    def _switch(self, numbers: tuple[int, ...], on: bool) -> bytes:
        """Follow private modes. Gives what must be sent after them."""
        if SAVE_CURSOR in numbers:
            self._save() if on else self._restore()
        if 1049 in numbers:  # saves and restores the cursor itself
            self._saved.clear()
            if on:
                self._recent_on_primary = self.modes.recent
            else:
                self.modes.recent = self._recent_on_primary
        if COLUMN_MODE in numbers:
            self._margins, self._shown = None, [b""] * self.height
        if any(mode in (COLUMN_MODE, *SCREENS) for mode in numbers):
            self._queue.appendleft(self._reserve)
        if SYNCHRONIZED in numbers and not on:  # the next frame may start in the same read
            self._queue.appendleft(self._paint)
        keep_marking = PASTE in numbers and not on and self._marks_pastes
        return set_mode(PASTE, True) if keep_marking else b""

    def _may_leave(self) -> bool:
        return self.modes.alternate not in self._saved or self._cursor.locate()

    def _excursion(self, drawing: bytes) -> None:
        self._send(Lasting(self._cursor.excursion(drawing, self.modes, self.size.columns)))

    def _erasure(self) -> bytes:
        return b"\x1b[%dH\x1b[J" % (self.rows + 1) if self._shown else b""

    def _erase(self) -> bool:
        if self._shown:
            if not self._may_leave():
                return False
            self._excursion(self._erasure())
            self._shown = []
        return True

    def _reserve(self) -> bool:
        """Fence off the band's rows, scrolling just enough to keep the cursor's line in view."""
        if not (self.height or self._band):
            return True
        if not self._may_leave():
            return False
        self._excursion((b"" if self._resized else self._erasure()) + b"\x1b[r")
        if not self.settled:
            self._margins = None
        self.height, self._shown = len(self._band), []
        self._scanner.set_rows(self.rows)
        if self.height:
            self._send(b"\x1bD" * self.height + b"\x1b[%dA" % self.height)
        if position := self._cursor.position:
            self._cursor.position = min(position[0], self.rows), position[1]
        # After a resize we know only that the old band is somewhere below the cursor.
        top = b"\x1b[B\r" if self._resized else b"\x1b[%dH" % (self.rows + 1)
        self._excursion((top + b"\x1b[J" if self.height else b"") + self._region())
        self._resized = False
        return True

    def _paint(self) -> bool:
        if self._marks_pastes != self._wants_pastes and PASTE not in self.modes.changed:
            self._send(Lasting(set_mode(PASTE, self._wants_pastes)))
        self._marks_pastes = self._wants_pastes
        if self._shown == self._band and self.settled:
            return True
        if not self._may_leave():
            return False
        if not self.settled:
            self._reserve()
        shown = self._shown or [b""] * self.height
        self._excursion(
            b"".join(
                b"\x1b[%dH\x1b[2K%b" % (self.rows + 1 + row, line)
                for row, line in enumerate(self._band)
                if line != shown[row]
            )
        )
        self._shown = self._band
        return True
