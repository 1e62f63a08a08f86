"""Telling when the program waits for the second key of a command, as tmux does after Ctrl-B.

No program says so, and in a shell the same Ctrl-B moves the cursor. So we go by what the key did:
a prefix leaves the cursor and its line as they were.
"""

from typing import NamedTuple

from tuikkc.ui.wrap.model.mirror import Mirror

_IN_LINE_EDITORS = ("c-x", "c-v")
# tmux, screen, Emacs and vim may answer these with a sign elsewhere on the screen.
_USUAL = ("c-a", "c-b", "c-o", "c-r", "c-v", "c-w", "c-x")
# People also choose these for tmux. They count only if the program wrote nothing at all, since
# Ctrl-S is "save" in nano. The keys left out often do nothing: Ctrl-E at the end of a line.
_CHOSEN = ("c-f", "c-g", "c-j", "c-q", "c-s", "c-t", "c-z", "c-\\", "c-]", "c-_", "c-space")
_LONGER_AFTER_CTRL_X = tuple("4568anprtv")  # Emacs's Ctrl-X 4 f and Ctrl-X r t


class _Look(NamedTuple):
    cursor: tuple[int, int]
    line: str
    written: int


class PrefixWatch:
    def __init__(self, mirror: Mirror) -> None:
        self._mirror = mirror
        self._prefix = ""
        self._before = _Look((0, 0), "", 0)

    def passed(self, key: str, full_screen: bool) -> None:
        """`key` has gone to the program."""
        if key in ((*_USUAL, *_CHOSEN) if full_screen else _IN_LINE_EDITORS):
            self._prefix, self._before = key, self._look()

    def forget(self) -> None:
        self._prefix = ""

    def claims(self, key: str, full_screen: bool) -> bool:
        """Whether `key`, the next one typed, belongs to the program's command."""
        prefix, self._prefix = self._prefix, ""
        if not prefix:
            return False
        now = self._look()
        waits = now == self._before if prefix in _CHOSEN else now[:2] == self._before[:2]
        if waits and full_screen and prefix == "c-x" and key in _LONGER_AFTER_CTRL_X:
            self._prefix = key
        return waits

    def _look(self) -> _Look:
        grid = self._mirror.current().grid
        return _Look((grid.cursor.y, grid.cursor.x), grid.line_at_cursor()[0], grid.written)
