"""Taking the cursor away to draw the band, and putting it back as it was.

A terminal can save one cursor (ESC 7, ESC 8), exactly and at no cost. We use that unless the
program has saved one of its own. Then we ask where the cursor is, and return by address.
"""

from collections.abc import Callable

from tuikkc.ui.wrap.cursor_reports import Question
from tuikkc.ui.wrap.modes import AUTOWRAP, ORIGIN, Modes, set_mode


class BandCursor:
    def __init__(self, ask: Callable[[], Question]) -> None:
        self.position: tuple[int, int] | None = None  # row and column, until the next output
        self._ask = ask
        self._question: Question | None = None

    def locate(self) -> bool:
        """Ask for `position`. False while the answer is still worth waiting for."""
        if not self.position:
            self._question = self._question or self._ask()
            if self._question.pending:
                return False
            self.position, self._question = self._question.answer, None
        return True

    def forget(self) -> None:
        self.position = self._question = None

    def excursion(self, drawing: bytes, modes: Modes, columns: int) -> bytes:
        """`drawing` with absolute addresses, default colours and no wrapping."""
        before, after = b"\x1b[m", b""
        if ORIGIN in modes.changed:
            before, after = before + set_mode(ORIGIN, False), set_mode(ORIGIN, True)
        if AUTOWRAP not in modes.changed:
            before, after = before + set_mode(AUTOWRAP, False), after + set_mode(AUTOWRAP, True)
        # In the last column a wrap may be pending, which an address cannot bring back.
        if self.position and self.position[1] < columns:
            after += b"\x1b[%d;%dH" % self.position + modes.pen()
        else:
            before, after = b"\x1b7\x1b(B\x0f" + before, after + b"\x1b8"
        return before + drawing + after
