"""The cells of a screen, with their colours kept in the words that the program used.

pyte turns every colour into RGB and has no dim text, curly underlines or links. A cell that was
restored from it would no longer follow the user's palette.
"""

import re
from functools import lru_cache
from typing import NamedTuple

_CODE = re.compile(r"0*[345]8;0*5;\d*|0*[345]8;0*2;\d*;\d*;\d*|[\d:]+|(?<![\d:])(?=;|\Z)")
# Codes in one slot replace each other. Any other code has a slot of its own.
_SLOTS = {
    **dict.fromkeys((*range(30, 39), *range(90, 98)), 38),
    **dict.fromkeys((*range(40, 49), *range(100, 108)), 48),
    21: 4,
}
_ENDS = {22: (1, 2), 23: (3,), 24: (4,), 25: (5, 6), 27: (7,), 28: (8,), 29: (9,), 55: (53,)}
_ENDS |= {39: (38,), 49: (48,), 59: (58,)}
_BACKGROUND = 48
_MOST_CODES = 32


class Pen(NamedTuple):
    """The attributes that text is written with: SGR codes by slot, and an OSC 8 link."""

    codes: tuple[tuple[int, str], ...] = ()
    link: bytes = b""

    def after(self, previous: "Pen | None") -> bytes:
        """The sequences that change to this pen. None stands for any pen without a link."""
        sgr = "".join(f";{code}" for _, code in self.codes)
        change = b"" if previous and previous.codes == self.codes else b"\x1b[0%bm" % sgr.encode()
        if self.link != (previous.link if previous else b""):
            change += b"\x1b]8;%b\x1b\\" % (self.link or b";")
        return change


PLAIN = Pen()

# A cell holds a character with its combining marks, or one of the three values below. A
# line-drawing character is kept with the sequences that select its character set.
Cell = tuple[str, Pen]
RIGHT_HALF, ERASED, UNKNOWN = "", "\0", "\1"
LINE_DRAWING = "\x1b(0{}\x1b(B"
BLANK_CELL: Cell = (ERASED, PLAIN)
UNKNOWN_CELL: Cell = (UNKNOWN, PLAIN)


@lru_cache(maxsize=1024)
def with_sgr(pen: Pen, parameters: bytes) -> Pen:
    """The pen after `CSI parameters m`."""
    codes = dict(pen.codes)
    for code in _CODE.findall(parameters.decode()):
        number = int(re.split("[;:]", code)[0][:9] or 0)
        slot = _SLOTS.get(number, number)
        # A code left out, as in "1;;4", is a reset to xterm and nothing to tmux: it stays as it is.
        reset = not number and bool(code or not parameters)
        for ended in list(codes) if reset else _ENDS.get(number, (slot,)):
            codes.pop(ended, None)
        if not reset and number not in _ENDS and code != "4:0":
            codes[slot] = code
    return Pen(tuple(codes.items())[-_MOST_CODES:], pen.link)


@lru_cache(maxsize=256)
def erased_with(pen: Pen) -> Cell:
    """Erasing leaves the background colour, and nothing else of the pen."""
    codes = tuple(code for code in pen.codes if code[0] in (0, _BACKGROUND))
    return (ERASED, Pen(codes)) if _BACKGROUND in dict(codes) else BLANK_CELL


class Row(list[Cell]):
    # A long line may run on into or out of this row. Erasing the row would cut that line in two
    # for the terminal's selection and reflow.
    joined = False
    # The row has a character such as ❤️, whose width differs between terminals, so the text may
    # not be in the columns where we have it.
    doubtful = False

    @classmethod
    def of(cls, cell: Cell, columns: int) -> "Row":
        row = cls([cell] * columns)
        row.joined = cell is UNKNOWN_CELL
        return row

    def known(self, start: int = 0) -> bool:
        """Whether the cells from `start` to the end can be written again as they are."""
        if self.doubtful:
            return start > 0 and self.blank(start)
        return UNKNOWN_CELL not in self[start:]

    def blank(self, start: int = 0) -> bool:
        return all(text in (ERASED, " ") and pen == PLAIN for text, pen in self[start:])

    def whole(self, start: int, end: int) -> tuple[int, int]:
        """The span, widened so that it cuts no wide character in half."""
        start -= 0 < start < len(self) and self[start][0] == RIGHT_HALF
        return start, end + (end < len(self) and self[end][0] == RIGHT_HALF)

    def redrawn(self, start: int, end: int) -> bytes:
        """What writes these cells again. The cursor is at `start`, and the pen starts and ends
        plain.
        """
        parts, last, at = [], PLAIN, start
        while at < end:
            cell = text, pen = self[at]
            parts.append(pen.after(last))
            last, first, at = pen, at, at + 1
            if text != ERASED:
                parts.append(text.encode())
                continue
            # Blanks that were erased are erased again: spaces would be copied with a selection.
            # A joined row is erased in two parts, which tmux does not take for erasing it whole.
            while at < end and self[at] == cell and not (self.joined and at == 1):
                at += 1
            to_the_end = at == len(self) and not self.joined
            parts.append(b"\x1b[K" if to_the_end else b"\x1b[%dX" % (at - first))
            parts.append(b"\x1b[%dG" % (at + 1) if at < end else b"")
        return b"".join(parts) + PLAIN.after(last)
