"""The wrapped program, on a pty of its own.

It runs as a job under a small monitor process that leads the pty's session. Were it the leader
itself, the kernel would discard its stop signals, and Ctrl-Z in `wrap -- vim` would do nothing.
"""

import errno
import fcntl
import os
import signal
import struct
import sys
import termios
import tty
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NoReturn

from tuikkc.errors import TuikkcError
from tuikkc.messages import _
from tuikkc.messages.standard_library import strerror
from tuikkc.ui.wrap.raw_terminal import Size

ENDING_SIGNALS = (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM)
# With it, the kernel's line editor erases whole characters. termios names it from Python 3.13.
_IUTF8: int = getattr(termios, "IUTF8", 0x4000 if sys.platform in ("linux", "darwin") else 0)


class CannotRun(TuikkcError):
    def __init__(self, name: str, number: int) -> None:
        missing, error = number == errno.ENOENT, OSError(number, os.strerror(number))
        cause = _("command not found") if missing else strerror(error)
        super().__init__(f"{name}: {cause}")
        self.status = 127 if missing else 126  # as shells have it


class Program:
    def __init__(
        self, command: Sequence[str], environment: Mapping[str, str], modes: list[Any], size: Size
    ) -> None:
        self.status: int | None = None
        self.fd, slave = os.openpty()
        termios.tcsetattr(slave, termios.TCSANOW, [modes[tty.IFLAG] | _IUTF8, *modes[1:]])
        self.resize(size)
        failure, report = os.pipe()
        self._monitor = os.fork()
        if not self._monitor:
            try:
                os.close(self.fd)
                os.login_tty(slave)
                _monitor(command, environment, report)
            finally:
                os._exit(126)
        os.close(slave)
        os.close(report)
        with open(failure, "rb") as pipe:
            if number := pipe.read():
                os.waitpid(self._monitor, 0)
                raise CannotRun(command[0], int(number))
        os.set_blocking(self.fd, False)

    def resize(self, size: Size) -> None:
        self.size = size
        fcntl.ioctl(self.fd, termios.TIOCSWINSZ, struct.pack("4H", *size))

    def has_stopped(self) -> bool:
        """Whether the program has just been suspended. Sets `status` if it has ended."""
        if self.status is not None:
            return False
        pid, status = os.waitpid(self._monitor, os.WNOHANG | os.WUNTRACED)
        if pid and not os.WIFSTOPPED(status):
            self.status = _exit_status(status)
        return bool(pid) and self.status is None

    def send_signal(self, number: int) -> None:
        if self.status is None:
            os.kill(self._monitor, number)

    def foreground(self) -> int:
        """The process group that reads the keys."""
        with suppress(OSError):
            return os.tcgetpgrp(self.fd)
        return 0

    def ask_to_redraw(self) -> None:
        if group := self.foreground():
            with suppress(OSError):
                os.killpg(group, signal.SIGWINCH)

    def local_modes(self) -> int:
        """The pty's termios flags, which tell whether it echoes and whether it edits lines."""
        return int(termios.tcgetattr(self.fd)[tty.LFLAG])

    def erase_key(self) -> bytes:
        key = termios.tcgetattr(self.fd)[tty.CC][termios.VERASE]
        return b"\x08" if key == b"\x08" else b"\x7f"


def _exit_status(status: int) -> int:
    return 128 + os.WTERMSIG(status) if os.WIFSIGNALED(status) else os.WEXITSTATUS(status)


def _monitor(command: Sequence[str], environment: Mapping[str, str], report: int) -> NoReturn:
    """Stop when the program stops, and end as it ends."""
    signal.pthread_sigmask(signal.SIG_BLOCK, [*ENDING_SIGNALS, signal.SIGTTOU])
    pid = os.fork()
    if not pid:
        _execute(command, environment, report)

    def forward(number: int, frame: object = None) -> None:
        with suppress(OSError):
            os.killpg(pid, number)

    with suppress(OSError):  # whichever of the two runs first makes the group
        os.setpgid(pid, pid)
    for number in ENDING_SIGNALS:
        signal.signal(number, forward)
    signal.pthread_sigmask(signal.SIG_SETMASK, [])
    os.close(report)
    while os.WIFSTOPPED(status := os.waitpid(pid, os.WUNTRACED)[1]):
        os.kill(os.getpid(), signal.SIGSTOP)
        forward(signal.SIGCONT)
    os._exit(_exit_status(status))


def _execute(command: Sequence[str], environment: Mapping[str, str], report: int) -> NoReturn:
    os.setpgid(0, 0)
    os.tcsetpgrp(0, os.getpid())
    for number in (signal.SIGPIPE, signal.SIGXFSZ, signal.SIGINT):  # Python changed these
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, [])
    try:
        os.execvpe(command[0], list(command), environment)
    except (OSError, ValueError) as error:  # ValueError for an empty name
        os.write(report, b"%d" % getattr(error, "errno", errno.ENOENT))
    os._exit(127)
