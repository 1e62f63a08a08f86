"""The cursor's colour: ours while Japanese is on, and the program's own otherwise.

We use the colour and not the shape, because vim and fish show their own modes by the shape.
"""

import os

from tuikkc.ui.wrap.indicator import Status
from tuikkc.ui.wrap.styled_text import coloured

_ON, _PRIVATE = b"\x1b]12;#ff8700\x07", b"\x1b]12;#d75fd7\x07"
_DEFAULT = b"\x1b]112\x07"


class CursorColour:
    """Each colour is kept as the sequence that sets it, and is empty for the terminal's default."""

    def __init__(self) -> None:
        # rxvt can set the colour but not reset it, so its cursor would stay orange.
        self._allowed = coloured() and not os.environ.get("TERM", "").startswith("rxvt")
        self._programs = b""
        self._program_changes = 0
        self._shown: bytes | None = b""  # None if the program may have changed it

    def note_program(self, colour: bytes, changes: int) -> None:
        """The program's latest colour, and how often it has set one."""
        if changes != self._program_changes:
            self._shown = colour if self._shown == self._programs else None
            self._programs, self._program_changes = colour, changes

    def change(self, status: Status) -> bytes:
        """What must be sent for the cursor to show `status`."""
        wanted = self._programs
        if self._allowed and status.on and not status.at_password:
            wanted = _PRIVATE if status.private else _ON
        return self._show(wanted)

    def reset(self) -> bytes:
        """What must be sent on leaving the terminal to the shell."""
        return self._show(b"")

    def _show(self, colour: bytes) -> bytes:
        changed, self._shown = colour != self._shown, colour
        return (colour or _DEFAULT) if changed else b""
