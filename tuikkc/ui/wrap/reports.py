"""The terminal's reports, corrected to the size that the program believes in."""

import re

from tuikkc.ui.wrap.cursor_reports import CursorReports
from tuikkc.ui.wrap.raw_terminal import Size
from tuikkc.ui.wrap.split_screen import SplitScreen

_CURSOR = re.compile(rb"\x1b\[(\??)([0-9]{1,9});([0-9]{1,9})((?:;[0-9]*)?)R")
_SIZE = re.compile(rb"\x1b\[(4|8|48)((?:;[0-9]{1,9}){2,4})t")


def is_cursor_report(sequence: bytes, questions: CursorReports) -> bool:
    """`ESC [ 1 ; 2 R` is Shift-F3, unless someone has asked.

    No key is `ESC [ 1 ; 1 R`, and none has a page number after the column.
    """
    found = _CURSOR.fullmatch(sequence)
    return bool(found and (questions.expected or found[4] or sequence == b"\x1b[1;1R"))


def corrected(report: bytes, screen: SplitScreen, questions: CursorReports) -> bytes:
    """Empty for the answer to a question of our own."""
    if found := _CURSOR.fullmatch(report):
        private, row, column, page = found.groups()
        if not private and questions.answered(int(row), int(column)):
            return b""
        if not screen.height:
            return report
        return b"\x1b[%b%d;%b%bR" % (private, min(int(row), screen.rows), column, page)
    if screen.height and (found := _SIZE.fullmatch(report)):
        numbers = [int(number) for number in found[2].split(b";")[1:]]
        if found[1] == b"4":
            numbers[0] = screen.size._replace(height=numbers[0]).less(screen.height).height
        else:
            rows, columns, height, *_ = *numbers, 0
            size = Size(rows, columns, height=height).less(screen.height)
            numbers[:3] = [size.rows, columns, size.height][: len(numbers)]
        return b"\x1b[%b%bt" % (found[1], b"".join(b";%d" % number for number in numbers))
    return report


def resize_report(size: Size) -> bytes:
    """For programs that follow their size by reports (mode 2048) and not by SIGWINCH."""
    return b"\x1b[48;%d;%d;%d;%dt" % (size.rows, size.columns, size.height, size.width)
