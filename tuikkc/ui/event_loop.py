"""Running a prompt_toolkit application so that it works on /dev/tty and ends cleanly."""

import asyncio
import selectors
import signal
from collections.abc import Callable
from typing import TypeVar

from prompt_toolkit import Application

from tuikkc.ui.terminal import ENDING_SIGNALS

Result = TypeVar("Result")


class Signalled(Exception):
    """A signal or a closed terminal has ended the application."""

    def __init__(self, number: int) -> None:
        self.status = 128 + number  # as a shell reports it


def run_application(app: Application[Result], begin: Callable[[], object] | None = None) -> Result:
    """Raises Signalled, or whatever went wrong inside, after restoring the terminal."""

    def end(error: BaseException | None) -> None:
        if error and app.is_running and not app.is_done:
            app.exit(exception=error)

    def prepare() -> None:
        loop = asyncio.get_running_loop()
        for number in handlers:
            loop.add_signal_handler(number, end, Signalled(number))
        # Left to itself, the loop would print a failure over the screen and go on.
        loop.set_exception_handler(lambda _, report: end(report.get("exception")))
        if begin:
            begin()

    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, *ENDING_SIGNALS)}
    try:
        with asyncio.Runner(loop_factory=_select_loop) as runner:
            running = app.run_async(prepare, set_exception_handler=False, handle_sigint=False)
            return runner.run(running)
    except (EOFError, OSError):
        if app.output.stdout and app.output.stdout.isatty():
            raise
        raise Signalled(signal.SIGHUP) from None
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def _select_loop() -> asyncio.AbstractEventLoop:
    """On macOS asyncio would use kqueue, which refuses /dev/tty (`tuikkc --line </dev/tty`), and
    prompt_toolkit takes that refusal for Ctrl-D. select works everywhere.
    """
    return asyncio.SelectorEventLoop(selectors.SelectSelector())
