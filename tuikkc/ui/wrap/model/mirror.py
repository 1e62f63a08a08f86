"""The output that has gone to the terminal, kept until there is time to work out its screen.

The emulator reads a few megabytes a second, and the relay passes a hundred. So the emulator runs
in pauses, or when we are about to draw, and skips all but the end of a flood.
"""

from collections import deque
from functools import cached_property
from typing import TYPE_CHECKING

from tuikkc.ui.wrap.cursor_reports import Question
from tuikkc.ui.wrap.modes import AUTOWRAP, ORIGIN, SAVE_CURSOR, SCREENS, SIDE_MARGINS
from tuikkc.ui.wrap.output_scanner import Control
from tuikkc.ui.wrap.raw_terminal import Size

if TYPE_CHECKING:
    from tuikkc.ui.wrap.model.emulator import Emulator

_KEPT = 32 << 10  # bytes of a flood; more for a large screen, which takes more to draw
_KEPT_PER_CELL = 6
_SLACK = 8  # skipping is done in batches, when this many times as much has gathered
_SLICE = 2048  # read at a time in a pause: a key that comes meanwhile waits about a millisecond
_LASTING = {b"[r", b"[s", b"[u", b"[h", b"[l", b"[g", b"[!p", b"7", b"8", b"c", b"H"}
_LASTING |= {b"(0", b")0", b")B"}
_LASTING_MODES = {ORIGIN, AUTOWRAP, SIDE_MARGINS, SAVE_CURSOR, *SCREENS}


class Lasting(bytes):
    """Output whose effect outlasts a flood, such as a scroll region. It is never skipped."""


def lasts(control: Control) -> bool:
    if control.name in (b"[?h", b"[?l"):
        return not _LASTING_MODES.isdisjoint(control.numbers)
    return control.name in _LASTING


class Mirror:
    def __init__(self, size: Size, ambiguous: int) -> None:
        self._first_size, self._ambiguous = size, ambiguous
        self._backlog: deque[bytes | Question | Size | None] = deque()
        self._bytes = 0
        self._kept = _kept(size)

    @cached_property
    def _emulator(self) -> "Emulator":
        from tuikkc.ui.wrap.model.emulator import Emulator  # pyte would delay the first prompt

        return Emulator(self._first_size.columns, self._first_size.rows, self._ambiguous)

    @property
    def behind(self) -> bool:
        return bool(self._backlog)

    def note(self, output: bytes) -> None:
        self._backlog.append(output)
        self._bytes += len(output)
        if self._bytes > self._kept * _SLACK:
            self._skip()

    def note_question(self, question: Question) -> None:
        """The answer will tell where the cursor was at this point of the output."""
        self._backlog.append(question)

    def note_size(self, size: Size) -> None:
        self._backlog.append(size)
        self._kept = _kept(size)

    def note_takeover(self) -> None:
        """The terminal comes from a shell, which leaves nothing after its cursor."""
        self._backlog.append(None)

    def read_a_little(self) -> None:
        self._read(_SLICE)

    def current(self) -> "Emulator":
        """The screen as it is now."""
        if self._bytes > self._kept:
            self._skip()
        self._read(self._kept + 1)
        return self._emulator

    def _read(self, most: int) -> None:
        while self._backlog and most > 0:
            entry = self._backlog[0]
            if isinstance(entry, Question) and entry.pending and len(self._backlog) == 1:
                return  # nothing is held up by waiting for its answer
            self._backlog.popleft()
            if type(entry) is bytes and len(entry) > most:
                self._backlog.appendleft(entry[most:])
                entry = entry[:most]
            most -= len(entry) if isinstance(entry, bytes) else 0
            self._apply(entry)

    def _skip(self) -> None:
        backlog, run = self._backlog, []
        while self._bytes > self._kept:
            entry = backlog.popleft()
            if type(entry) is bytes:
                if len(entry) > (excess := self._bytes - self._kept):
                    backlog.appendleft(entry[excess:])
                    entry = entry[:excess]
                run.append(entry)
                self._bytes -= len(entry)
            else:
                self._pass_over(run)
                self._apply(entry)
        self._pass_over(run)

    def _pass_over(self, run: list[bytes]) -> None:
        if run:
            self._emulator.skip(b"".join(run))
            run.clear()

    def _apply(self, entry: bytes | Question | Size | None) -> None:
        emulator = self._emulator
        if isinstance(entry, bytes):
            self._bytes -= len(entry)
            emulator.feed(entry)
        elif isinstance(entry, Size):
            emulator.resize(entry.columns, entry.rows)
        elif entry is None:
            emulator.grid.lose(blank_ahead=True)
        elif entry.answer:
            emulator.grid.locate(entry.answer[0] - 1, entry.answer[1] - 1)


def _kept(size: Size) -> int:
    return max(_KEPT, _KEPT_PER_CELL * size.rows * size.columns)
