"""The state in which a program has put the terminal, as far as we must give it back."""

import re

from tuikkc.ui.wrap.output_scanner import ESC, Control

COLUMN_MODE, ORIGIN, AUTOWRAP, CURSOR_VISIBLE, SIDE_MARGINS, SAVE_CURSOR = 3, 6, 7, 25, 69, 1048
PASTE, SYNCHRONIZED, RESIZE_REPORTS = 2004, 2026, 2048
SCREENS = (47, 1047, 1049)
_ON_BY_DEFAULT = (AUTOWRAP, CURSOR_VISIBLE)
_TRACKED = {
    *(ORIGIN, SIDE_MARGINS, PASTE, SYNCHRONIZED, RESIZE_REPORTS, *SCREENS, *_ON_BY_DEFAULT),
    *(1, 5, 66),  # cursor keys, reverse video and the keypad
    *(9, 1000, 1001, 1002, 1003, 1005, 1006, 1015, 1016),  # the mouse and its encodings
    *(1004, 2031),  # reports of focus and of the colour scheme
}
_INSERT, _NEW_LINE = 4, 20  # ANSI modes, set without "?"
_MOST_TITLES = 10  # the depth of xterm's stack

_SGR = re.compile(rb"\x1b\[[0-9;:]*m")
_PEN_MEMORY = 16384


def set_mode(mode: int, on: bool) -> bytes:
    return b"\x1b[?%d%b" % (mode, b"h" if on else b"l")


def latest_sgr(output: bytes, last_escape: int) -> list[bytes]:
    """The SGR sequences that decide the pen at the end of `output`, each once."""
    start = max(last_escape - _PEN_MEMORY, 0)
    since = max(output.rfind(b"\x1b[0m", start, last_escape + 4), start)
    since = max(output.rfind(b"\x1b[m", since, last_escape + 3), since)
    latest_first = dict.fromkeys(reversed(_SGR.findall(output, since, last_escape + 256)))
    return list(reversed(latest_first))


class Modes:
    def __init__(self) -> None:
        self.changed: set[int] = set()  # the private modes that differ from a fresh terminal's
        self._ansi_modes: set[int] = set()
        self._application_keypad = False
        self._cursor_shape = 0
        self._pushed_titles = 0
        self._modify_other_keys = 0
        # The kitty keyboard protocol keeps a stack of flags for each screen.
        self._key_flags: dict[bool, list[int]] = {False: [], True: []}
        # The latest output that holds sequences. Colours are looked up in it only when needed,
        # which is rare, rather than followed through every byte.
        self.recent = b""

    @property
    def alternate(self) -> bool:
        return not self.changed.isdisjoint(SCREENS)

    @property
    def inserting(self) -> bool:
        return _INSERT in self._ansi_modes

    def note_output(self, data: bytes) -> None:
        if (last := data.rfind(ESC)) >= 0:
            self.recent = (self.recent + data[: last + 256])[-_PEN_MEMORY:]

    def note(self, control: Control) -> None:
        name, numbers = control.name, control.numbers
        if name in (b"[?h", b"[?l"):
            for mode in _TRACKED.intersection(numbers):
                self.changed.difference_update(SCREENS if mode in SCREENS else [mode])
                if (name == b"[?h") != (mode in _ON_BY_DEFAULT):
                    self.changed.add(mode)
        elif name == b"[h":
            self._ansi_modes |= {_INSERT, _NEW_LINE}.intersection(numbers)
        elif name == b"[l":
            self._ansi_modes.difference_update(numbers)
        elif name in (b"=", b">"):
            self._application_keypad = name == b"="
        elif name == b"[ q":
            self._cursor_shape = numbers[0]
        elif name == b"[t":
            change = {22: 1, 23: -1}.get(numbers[0], 0)
            self._pushed_titles = min(max(self._pushed_titles + change, 0), _MOST_TITLES)
        elif name == b"[!p":
            self.changed -= {1, 66, ORIGIN, SIDE_MARGINS, *_ON_BY_DEFAULT}
            self._ansi_modes.discard(_INSERT)
            self.recent, self._application_keypad = b"", False
        else:
            self._note_keyboard(name, numbers)

    def _note_keyboard(self, name: bytes, numbers: tuple[int, ...]) -> None:
        flags = self._key_flags[self.alternate]
        if name == b"[>m" and numbers[0] in (0, 4):
            self._modify_other_keys = (*numbers, 0)[1]
        elif name == b"[>u":
            flags[:] = [*flags[-15:], numbers[0]]
        elif name == b"[<u":
            del flags[-(numbers[0] or 1) :]
        elif name == b"[=u":
            flags[-1:] = numbers[:1]

    def pen(self) -> bytes:
        """Sequences that bring back the present colours and attributes."""
        return b"\x1b[m" + b"".join(latest_sgr(self.recent, self.recent.rfind(ESC)))

    def undo(self) -> bytes:
        """Sequences that clear up after a program that was stopped or killed."""
        steps = [set_mode(m, m in _ON_BY_DEFAULT) for m in self.changed if m not in SCREENS]
        steps += [b"\x1b[%dl" % mode for mode in self._ansi_modes]
        steps += [b"\x1b>" * self._application_keypad, b"\x1b[0 q" * bool(self._cursor_shape)]
        steps += [b"\x1b[23;0t" * self._pushed_titles, b"\x1b[>4m" * bool(self._modify_other_keys)]
        for alternate in (True, False):
            if alternate <= self.alternate and (flags := self._key_flags[alternate]):
                steps.append(b"\x1b[<%du" % len(flags))
            if alternate:
                steps += [set_mode(mode, False) for mode in SCREENS if mode in self.changed]
        return b"".join(steps) + b"\x1b[m\x1b(B\x0f"

    def redo(self) -> bytes:
        steps = [b"\x1b[>%du" % flags for flags in self._key_flags[False]]
        steps += [set_mode(mode, mode not in _ON_BY_DEFAULT) for mode in self.changed]
        steps += [b"\x1b[%dh" % mode for mode in self._ansi_modes]
        steps += [b"\x1b=" * self._application_keypad, b"\x1b[22;0t" * self._pushed_titles]
        if self._cursor_shape:
            steps.append(b"\x1b[%d q" % self._cursor_shape)
        if self.alternate:
            steps += [b"\x1b[>%du" % flags for flags in self._key_flags[True]]
        if self._modify_other_keys:
            steps.append(b"\x1b[>4;%dm" % self._modify_other_keys)
        return b"".join(steps) + self.pen()
