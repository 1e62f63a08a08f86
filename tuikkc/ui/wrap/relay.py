"""The loop that moves bytes between the terminal and the program, and answers signals."""

import os
import select
import signal
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from time import monotonic

from tuikkc.messages import _
from tuikkc.text.printable import printable
from tuikkc.ui.wrap.program import ENDING_SIGNALS, Program
from tuikkc.ui.wrap.raw_terminal import Terminal
from tuikkc.ui.wrap.router import Router, describe

_READ = 65536
# Reading pauses above these backlogs. Input gets far more room, as a terminal that is busy
# sending a paste may not read the echo until it has finished.
_OUTPUT_BACKLOG = 65536
_INPUT_BACKLOG = 64 << 20
_LAST_OUTPUT = 1 << 20  # more than a pty holds; jobs left in the background could write for ever
_FLUSH_TIME = 5.0
_SIGNALS = (*ENDING_SIGNALS, signal.SIGCHLD, signal.SIGWINCH, signal.SIGTSTP, signal.SIGCONT)


class Relay:
    """Never blocks on a write, and sleeps until there is something to do."""

    def __init__(self, terminal: Terminal, program: Program, router: Router) -> None:
        self._terminal, self._program = terminal, program
        self._router: Router | None = router  # None once it has failed
        self._to_terminal, self._to_program = router.to_terminal, router.to_program
        self._deadline: float | None = None
        self._ended_by = 0  # a signal
        self._program_open = True
        self._owns_terminal = False

    def run(self) -> int:
        """Until the program ends. Gives the exit status."""
        self._signals, wake = os.pipe()
        os.set_blocking(wake, False)
        signal.set_wakeup_fd(wake, warn_on_full_buffer=False)
        for number in _SIGNALS:
            signal.signal(number, _wake)
        try:
            self._take_terminal()
            self._on_signal(signal.SIGCHLD)  # it may have come before the handler
            self._serve()
        finally:
            self._give_terminal_back()
        if self._ended_by:
            self._program.send_signal(self._ended_by)
            return 128 + self._ended_by
        return self._program.status or 0

    def _serve(self) -> None:
        terminal, program = self._terminal.fd, self._program.fd
        left = _LAST_OUTPUT
        while not self._ended_by:
            self._tell(self._update)
            self._write(program, self._to_program)
            self._write(terminal, self._to_terminal)
            readers = [self._signals]
            if len(self._to_program) < _INPUT_BACKLOG:
                readers.append(terminal)
            waiting = self._router is not None and self._router.waiting
            if len(self._to_terminal) < _OUTPUT_BACKLOG and not waiting:
                if self._program.status is not None:
                    left -= (count := self._read_program())
                    if not count or left < 0:
                        return
                    continue
                if self._program_open:
                    readers.append(program)
            writers = [terminal] if self._to_terminal else []
            if self._to_program:
                writers.append(program)
            timeout = None if self._deadline is None else max(self._deadline - monotonic(), 0)
            ready = select.select(readers, writers, [], timeout)[0]
            if self._signals in ready:
                for number in dict.fromkeys(os.read(self._signals, _READ)):
                    self._on_signal(number)
            if program in ready:
                self._read_program()
            if terminal in ready:
                self._read_terminal()

    def _update(self, router: Router) -> None:
        self._deadline = router.update()

    def _read_program(self) -> int:
        data = _read(self._program.fd)
        if data is None:
            self._program_open = False
        elif data and not self._tell(lambda router: router.output(data)):
            self._to_terminal += data
        return len(data or b"")

    def _read_terminal(self) -> None:
        data = _read(self._terminal.fd)
        if data is None:
            self._ended_by = self._ended_by or signal.SIGHUP
        elif data and not self._tell(lambda router: router.input(data)):
            self._to_program += data

    def _write(self, fd: int, backlog: bytearray) -> None:
        if backlog:
            try:
                del backlog[: os.write(fd, backlog[:_READ])]
            except BlockingIOError:
                pass
            except OSError:  # that side has gone, which reading from it will show
                backlog.clear()

    def _tell(self, action: Callable[[Router], None]) -> bool:
        """False if there is no router any more: our bug must not end the user's program."""
        if not (router := self._router):
            return False
        try:
            action(router)
        except Exception as error:
            self._router = self._deadline = None
            with suppress(Exception):
                router.abandon()
            # Sent here as well, since the router has just proved unreliable.
            self._to_terminal += b"\x18\x1b7\x1b[r\x1b8"
            message = _("wrap failed and now only relays: {cause}")
            message = "tuikkc: " + message.format(cause=printable(describe(error)))
            self._to_terminal += f"\r\n{message}\r\n".encode()
            self._resize()
        return self._router is not None

    def _on_signal(self, number: int) -> None:
        if number in ENDING_SIGNALS:
            self._ended_by = number
        elif number == signal.SIGWINCH:
            self._resize()
        elif number == signal.SIGCHLD and self._program.has_stopped():
            self._suspend(os.getpgrp())
        elif number == signal.SIGTSTP:
            self._suspend(None)
        elif number == signal.SIGCONT:  # after SIGSTOP, which gives no warning
            self._take_terminal()
            self._program.ask_to_redraw()

    def _resize(self) -> None:
        with suppress(OSError):  # the terminal has gone
            size = self._terminal.size()
            if not self._tell(lambda router: router.resize(size)):
                self._program.resize(size)

    def _suspend(self, job: int | None) -> None:
        """Stop, with our whole job if it is the program that stopped, as Ctrl-Z would have."""
        for _read_number in range(_LAST_OUTPUT // _READ):  # what it wrote to tidy the screen
            self._read_program()
        self._give_terminal_back()
        # The shell's SIGCONT needs no second answer. Where no shell could send one, the kernel
        # ignores the stop and we go straight on.
        for number in (signal.SIGTSTP, signal.SIGCONT):
            signal.signal(number, signal.SIG_DFL)
        os.kill(-job if job else os.getpid(), signal.SIGTSTP)
        self._take_terminal()
        for number in (signal.SIGTSTP, signal.SIGCONT):
            signal.signal(number, _wake)
        if job:
            self._program.send_signal(signal.SIGCONT)
        else:
            self._program.ask_to_redraw()

    def _take_terminal(self) -> None:
        self._terminal.make_raw()
        self._owns_terminal = True
        self._resize()  # read again, now that no change can go unnoticed
        self._tell(Router.take_terminal)

    def _await_answer(self) -> None:
        """The terminal's answer to our last question would otherwise be typed at the shell."""
        fd = self._terminal.fd
        while self._router and (due := self._router.answer_due):
            self._write(fd, self._to_terminal)
            writers = [fd] if self._to_terminal else []
            if select.select([fd], writers, [], max(due - monotonic(), 0))[0]:
                if (data := _read(fd)) is None:
                    return
                self._tell(partial(Router.input, data=data))

    def _give_terminal_back(self) -> None:
        if not self._owns_terminal:
            return
        self._owns_terminal = False
        self._await_answer()
        self._tell(Router.give_terminal_back)
        self._write(self._terminal.fd, self._to_terminal)
        while self._to_terminal and select.select([], [self._terminal.fd], [], _FLUSH_TIME)[1]:
            self._write(self._terminal.fd, self._to_terminal)
        self._terminal.restore()


def _wake(*arguments: object) -> None:
    """The signal's number arrives on the wake-up pipe."""


def _read(fd: int) -> bytes | None:
    """None once the other side has gone."""
    try:
        return os.read(fd, _READ) or None
    except BlockingIOError:
        return b""
    except OSError:
        return None
