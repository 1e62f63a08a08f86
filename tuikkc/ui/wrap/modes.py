"""The state in which a program has put the terminal, as far as we must give it back."""

import re

from tuikkc.ui.wrap.output_scanner import ESC, Control

ORIGIN, AUTOWRAP, PASTE, SYNCHRONIZED, RESIZE_REPORTS = 6, 7, 2004, 2026, 2048
SCREENS = (47, 1047, 1049)
_ON_BY_DEFAULT = (AUTOWRAP, 25)
# Besides these: cursor keys, the mouse and its encodings, and focus events.
_TRACKED = {
    *(ORIGIN, PASTE, SYNCHRONIZED, RESIZE_REPORTS, *SCREENS, *_ON_BY_DEFAULT),
    *(1, 9, 1000, 1002, 1003, 1005, 1006, 1015, 1016, 1004),
}

_SGR = re.compile(rb"\x1b\[[0-9;:]*m")
_PEN_MEMORY = 16384


def set_mode(mode: int, on: bool) -> bytes:
    return b"\x1b[?%d%b" % (mode, b"h" if on else b"l")


class Modes:
    def __init__(self) -> None:
        self.changed: set[int] = set()  # the private modes that differ from a fresh terminal's
        self._modify_other_keys = 0
        # The kitty keyboard protocol keeps a stack of flags for each screen.
        self._key_flags: dict[bool, list[int]] = {False: [], True: []}
        # The latest output that holds sequences. Colours are looked up in it only when needed,
        # which is rare, rather than followed through every byte.
        self.recent = b""

    @property
    def alternate(self) -> bool:
        return not self.changed.isdisjoint(SCREENS)

    def note_output(self, data: bytes) -> None:
        if (last := data.rfind(ESC)) >= 0:
            self.recent = (self.recent + data[: last + 256])[-_PEN_MEMORY:]

    def note(self, control: Control) -> None:
        name, numbers = control.name, control.numbers
        flags = self._key_flags[self.alternate]
        if name in (b"[?h", b"[?l"):
            for mode in _TRACKED.intersection(numbers):
                self.changed.difference_update(SCREENS if mode in SCREENS else [mode])
                if (name == b"[?h") != (mode in _ON_BY_DEFAULT):
                    self.changed.add(mode)
        elif name == b"[>m" and numbers[0] in (0, 4):
            self._modify_other_keys = (*numbers, 0)[1]
        elif name == b"[>u":
            flags[:] = [*flags[-15:], numbers[0]]
        elif name == b"[<u":
            del flags[-(numbers[0] or 1) :]
        elif name == b"[=u":
            flags[-1:] = numbers[:1]
        elif name == b"[!p":
            self.changed -= {1, ORIGIN, *_ON_BY_DEFAULT}
            self.recent = b""

    def pen(self) -> bytes:
        """Sequences that bring back the present colours and attributes."""
        since = max(self.recent.rfind(b"\x1b[m"), self.recent.rfind(b"\x1b[0m"), 0)
        latest_first = dict.fromkeys(reversed(_SGR.findall(self.recent, since)))
        return b"\x1b[m" + b"".join(reversed(latest_first))

    def undo(self) -> bytes:
        """Sequences that clear up after a program that was stopped or killed."""
        steps = [set_mode(m, m in _ON_BY_DEFAULT) for m in self.changed if m not in SCREENS]
        if self._modify_other_keys:
            steps.append(b"\x1b[>4m")
        for alternate in (True, False):
            if alternate <= self.alternate and (flags := self._key_flags[alternate]):
                steps.append(b"\x1b[<%du" % len(flags))
            if alternate:
                steps += [set_mode(mode, False) for mode in SCREENS if mode in self.changed]
        return b"".join(steps) + b"\x1b[m"

    def redo(self) -> bytes:
        steps = [b"\x1b[>%du" % flags for flags in self._key_flags[False]]
        steps += [set_mode(mode, mode not in _ON_BY_DEFAULT) for mode in self.changed]
        if self.alternate:
            steps += [b"\x1b[>%du" % flags for flags in self._key_flags[True]]
        if self._modify_other_keys:
            steps.append(b"\x1b[>4;%dm" % self._modify_other_keys)
        return b"".join(steps) + self.pen()
