"""Taking the user's terminal, also when standard output is a pipe."""

import os
import signal
import sys
import termios
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from tuikkc.errors import TuikkcError
from tuikkc.messages import _

ENDING_SIGNALS = (signal.SIGHUP, signal.SIGQUIT, signal.SIGTERM)


@contextmanager
def open_terminal() -> Iterator[TextIO]:
    """Yield a stream to draw on, with the keyboard already raw.

    Call this before the slow imports: keys typed meanwhile then wait as they are, where the
    terminal would echo them, turn Enter into Ctrl-J and freeze on Ctrl-S.
    """
    if not os.isatty(0):
        raise TuikkcError(_("this needs a terminal; to convert piped text, use `tuikkc convert`"))
    if os.environ.get("TERM") == "dumb":
        raise TuikkcError(_("this needs a terminal that can move the cursor, and TERM is dumb"))
    # After su, the terminal's device may not be opened by name.
    inherited = next(filter(os.isatty, (1, 2)), None)
    descriptor = os.dup(inherited) if inherited else os.open("/dev/tty", os.O_WRONLY)
    screen = open(descriptor, "w", encoding="utf-8", errors="replace")  # noqa: SIM115
    sys.stdin.reconfigure(encoding="utf-8")  # type: ignore[union-attr]
    modes, raw = termios.tcgetattr(0), termios.tcgetattr(0)
    raw[0] &= ~(termios.IXON | termios.ICRNL)
    raw[3] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN)
    # By default these signals end the process at once, and would leave the terminal raw.
    handlers = {number: signal.signal(number, _exit) for number in ENDING_SIGNALS}
    try:
        termios.tcsetattr(0, termios.TCSANOW, raw)
        yield screen
    except TuikkcError:
        termios.tcflush(0, termios.TCIFLUSH)  # what was typed ahead is not for the shell to run
        raise
    finally:
        with suppress(OSError, termios.error):  # the terminal may have been closed
            termios.tcsetattr(0, termios.TCSANOW, modes)
        with suppress(OSError):
            screen.close()
        for number, handler in handlers.items():
            signal.signal(number, handler)


def _exit(number: int, frame: object) -> None:
    raise SystemExit(128 + number)
