"""Finding the few sequences in a program's output that must be followed as they pass."""

import re
from typing import NamedTuple

ESC = b"\x1b"

# ESC ], P, X, ^, _ and k open a string (a title, an image), whose contents are not commands.
_OPENERS = b"]PX^_k"
# tmux's passthrough string doubles the ESCs that it carries.
_STRING_END = re.compile(rb"\x1b\x1b|\x1b|[\x07\x18\x1a]")
_UNFINISHED = re.compile(rb"\x1b(?:\[[0-?]{0,250})?[ -/]{0,2}")
UNFINISHED_UTF8 = re.compile(rb"(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})\Z")
_PARAMETERS = b"0123456789;:"
_INTERMEDIATES = bytes(range(0x20, 0x30))


class Control(NamedTuple):
    """An escape sequence. Its name is the sequence without ESC and numbers, such as `[?h`."""

    raw: bytes
    name: bytes
    numbers: tuple[int, ...]  # one left out is 0

    @classmethod
    def parse(cls, raw: bytes) -> "Control":
        if raw[1:2] != b"[":
            return cls(raw, raw[1:], ())
        fields = raw[2:].strip(b"?<>=")[:-1].rstrip(_INTERMEDIATES).split(b";")
        return cls(raw, raw[1:].translate(None, _PARAMETERS), tuple(int(f or 0) for f in fields))


def _above(limit: int) -> bytes:
    """A pattern for the numbers above `limit`, so that ordinary cursor moves cost no Python."""
    digits = str(limit)
    choices = [f"[1-9][0-9]{{{len(digits)},9}}"] + [
        f"{digits[:at]}[{int(digit) + 1}-9][0-9]{{{len(digits) - at - 1}}}"
        for at, digit in enumerate(digits)
        if digit != "9"
    ]
    return f"0{{0,9}}(?:{'|'.join(choices)})".encode()


class OutputScanner:
    """Cuts output into plain bytes and `Control`s, the same wherever the reads are split."""

    def __init__(self, rows: int) -> None:
        self.held = b""  # the start of a sequence, kept until it is whole
        self._string = b""  # the opener of the string that the output is in
        self._last = b""
        self.set_rows(rows)

    def set_rows(self, rows: int) -> None:
        """Report cursor moves to below this row."""
        self._wanted = re.compile(
            rb"\x1b(?!\[[0-9;]*+[mK])"  # most are colours, and are quickest rejected first
            rb"(?:\[(?:[0-9;]{0,32}[rJsunhltg]|[?<>=][0-9;]{0,99}[hlJmutsr]|!p|[0-9]? q|"
            + _above(rows)
            + rb"(?:;[0-9]{0,9})?[Hfd])|[78cH=>\]PX^_k]|#8|\(0|\)[0B])"
        )

    @property
    def at_rest(self) -> bool:
        """Whether bytes of our own can follow without landing inside a string or a character."""
        return not self._string and not UNFINISHED_UTF8.search(self._last)

    def feed(self, data: bytes) -> list[bytes | Control]:
        data = self.held + data
        pieces: list[bytes | Control] = []
        start = at = 0
        end = len(data)
        while True:
            if self._string:
                at = self._skip_string(data, at)
            if self._string or not (found := self._wanted.search(data, at)):
                break
            at = found.end()
            if found[0][1] in _OPENERS:
                self._string = found[0][1:]
                continue
            if start < found.start():
                pieces.append(data[start : found.start()])
            pieces.append(Control.parse(found[0]))
            start = at
        last = data.rfind(ESC, at)
        if last >= 0 and _UNFINISHED.fullmatch(data, last):
            end = last
        if start < end:
            pieces.append(data[start:end])
        self.held = data[end:]
        self._last = (self._last + data[max(end - 3, 0) : end])[-3:]
        return pieces

    def _skip_string(self, data: bytes, at: int) -> int:
        for found in _STRING_END.finditer(data, at):
            if found[0] == ESC and found.end() == len(data):
                return found.start()  # it may be the first of two
            if found[0] != ESC + ESC and (found[0] != b"\x07" or self._string == b"]"):
                self._string = b""
                return found.start()
        return len(data)
