"""The user's terminal: its size, and raw mode."""

import errno
import fcntl
import os
import struct
import termios
import tty
from typing import Any, NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.messages import _


class Size(NamedTuple):
    rows: int
    columns: int
    width: int = 0  # in pixels, where the terminal tells
    height: int = 0

    def less(self, rows: int) -> "Size":
        left = max(self.rows - rows, 1)
        return self._replace(rows=left, height=self.height * left // max(self.rows, 1))


class Terminal:
    def __init__(self) -> None:
        if not (os.isatty(0) and os.isatty(1)):
            raise TuikkcError(_("wrap needs a terminal for both its input and its output"))
        if os.environ.get("TERM") == "dumb":
            raise TuikkcError(_("wrap needs a terminal that can move the cursor, and TERM is dumb"))
        # Opened anew: making the inherited descriptor non-blocking would do so for the shell too.
        flags = os.O_RDWR | os.O_NONBLOCK | os.O_NOCTTY
        try:
            self.fd = os.open(os.ttyname(0), flags)
        except OSError:  # after su, the device is still the other user's
            self.fd = os.open("/dev/tty", flags)
        self.modes = termios.tcgetattr(self.fd)

    def size(self) -> Size:
        size = Size(*struct.unpack("4H", fcntl.ioctl(self.fd, termios.TIOCGWINSZ, bytes(8))))
        return size if size.rows and size.columns else Size(24, 80)  # a serial line tells none

    def make_raw(self) -> None:
        modes: list[Any] = [*self.modes[: tty.CC], list(self.modes[tty.CC])]
        modes[tty.IFLAG] &= ~(termios.ICRNL | termios.INLCR | termios.IGNCR | termios.IXON)
        modes[tty.IFLAG] &= ~(termios.BRKINT | termios.ISTRIP | termios.PARMRK)
        modes[tty.OFLAG] &= ~termios.OPOST
        modes[tty.LFLAG] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN | termios.ISIG)
        modes[tty.CC][termios.VMIN], modes[tty.CC][termios.VTIME] = 1, 0
        self._set(modes)

    def restore(self) -> None:
        self._set(self.modes)

    def _set(self, modes: list[Any]) -> None:
        while True:
            try:
                return termios.tcsetattr(self.fd, termios.TCSANOW, modes)
            except termios.error as error:
                # In the background this stops us, and `fg` interrupts it. Any other error
                # means that the terminal is gone.
                if error.args[0] != errno.EINTR:
                    return None
