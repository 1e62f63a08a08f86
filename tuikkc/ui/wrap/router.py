"""Whether Japanese is on, where each piece of input goes, and what is to be shown."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from time import monotonic

from tuikkc.errors import TuikkcError
from tuikkc.ime.key_names import key_named
from tuikkc.settings.schema import Settings
from tuikkc.ui.wrap import reports
from tuikkc.ui.wrap.indicator import Status
from tuikkc.ui.wrap.input_parser import InputParser, Token
from tuikkc.ui.wrap.key_sequences import character_name
from tuikkc.ui.wrap.keyboard import Keyboard
from tuikkc.ui.wrap.loader import Loader
from tuikkc.ui.wrap.modes import PASTE, RESIZE_REPORTS
from tuikkc.ui.wrap.output_scanner import ESC, Control
from tuikkc.ui.wrap.password import PasswordWatch
from tuikkc.ui.wrap.prefix import PrefixWatch
from tuikkc.ui.wrap.program import Program
from tuikkc.ui.wrap.raw_terminal import Size
from tuikkc.ui.wrap.terminal_display import Display

_LOAD_DELAY = 0.3  # lets the program show its prompt first
_PROGRESS_INTERVAL = 0.1
# How long an Esc may prove to be the start of a sequence. While off, it does not wait at all.
_ESCAPE_WAIT_IDLE, _ESCAPE_WAIT_COMPOSING, _ESCAPE_WAIT_REPORT = 0.01, 0.05, 0.5
# Where the terminal cannot bracket a paste, this much at once is one, until the next pause.
_BURST_BYTES, _BURST_PAUSE = 1000, 0.1


def describe(error: Exception) -> str:
    return str(error) if isinstance(error, TuikkcError) else f"{type(error).__name__}: {error}"


class Router:
    """Takes bytes from both sides, and appends to `to_terminal` and `to_program`."""

    def __init__(self, program: Program, size: Size, settings: Settings, loader: Loader) -> None:
        self.to_terminal, self.to_program = bytearray(), bytearray()
        self.failure = ""  # why the input method is out of action
        self._program, self._settings, self._loader = program, settings, loader
        self._display = Display(
            size, settings, self.to_terminal, self._on_request, program.ask_to_redraw
        )
        self._screen = self._display.screen
        self._toggle_keys = {settings.toggle_key, key_named(settings.keys.get("toggle", ""))}
        self._parser = InputParser()
        self._password = PasswordWatch(program, self._display.mirror)
        self._prefix = PrefixWatch(self._display.mirror)
        self._keyboard: Keyboard | None = None
        self._on = self._saved_on = False
        self._stale = True  # the display must be given a new status
        self._at_password = self._new_output = False
        self._to_greet = True
        self._strip_paste_marks = False
        self._burst_until = 0.0
        self._load_at = monotonic() + _LOAD_DELAY
        self._progress_at: float | None = None
        self._to_redo = b""

    @property
    def waiting(self) -> bool:
        return self._display.waiting

    @property
    def answer_due(self) -> float | None:
        """Set while the terminal owes us a report, which must not be left for the shell to read."""
        return self._display.reports.deadline

    @property
    def _composing(self) -> bool:
        return self._keyboard is not None and self._keyboard.composing

    def output(self, data: bytes) -> None:
        self._password.note_output(data)
        self._screen.write(data)
        self._new_output = True

    def input(self, data: bytes) -> None:
        tokens = self._parser.feed(data)
        if self._on:
            typed = sum(len(token.raw) for token in tokens if token.kind in ("text", "key"))
            if typed >= _BURST_BYTES or (typed and monotonic() < self._burst_until):
                self._burst_until = monotonic() + _BURST_PAUSE
        burst = monotonic() < self._burst_until
        for token in tokens:
            self._route(token, burst)

    def update(self) -> float | None:
        """Do what is due. Gives the time at which to be called again, if nothing happens."""
        now = monotonic()
        key_due = self._parser.deadline(self._escape_wait())
        if key_due is not None and now >= key_due:
            key_due = None
            for token in self._parser.release():
                if self._route(token) and token.raw == ESC:
                    self._parser.escape_passed()
        if now >= self._load_at:
            self._loader.start()
        if self._on:
            self._watch_program(now)
        if self._stale:
            self._show()
        if self._to_greet and self._loader.done:
            self._to_greet = False
            self._display.greet()
        paint_due = self._display.update(read_on=self._loader.done)
        self._fit_program()
        load_due = None if self._loader.done else max(self._load_at, now + _PROGRESS_INTERVAL)
        progress_due = self._progress_at if self._on else None
        look_due = (
            self._display.pause_at
            if self._on and self._new_output and not self.answer_due
            else None
        )
        dues = (key_due, paint_due, load_due, progress_due, look_due)
        return min(filter(None, dues), default=None)

    def resize(self, size: Size) -> None:
        self._display.resize(size)
        self._stale = True

    def take_terminal(self) -> None:
        self._display.take_terminal(self._to_redo)
        self._to_redo = b""

    def give_terminal_back(self) -> None:
        self._display.release()
        self.to_terminal += self._screen.modes.undo()
        self._to_redo = self._screen.modes.redo()

    def abandon(self) -> None:
        """Pass on what is held back, before the relay goes on without us."""
        self.to_program += self._parser.held()
        self._display.release()
        self.to_terminal += self._screen.unfinished()

    def close(self) -> None:
        if self._loader.started:
            with suppress(Exception):  # the exit status is the program's, whatever happens here
                self._loader.result().close()

    def _route(self, token: Token, burst: bool = False) -> bool:
        """True if the token went to the program as it came."""
        kind, raw, name, sent = token
        if kind == "report" or reports.is_cursor_report(raw, self._display.reports):
            self.to_program += reports.corrected(raw, self._screen, self._display.reports)[sent:]
            if raw.endswith(b"M") or raw.startswith(b"\x1b[M"):  # a click moves the cursor
                self._with_keyboard(Keyboard.lose_place)
            return False
        self._to_greet = False
        self._display.key_pressed()
        if kind == "paste start":
            self._strip_paste_marks = self._on and PASTE not in self._screen.modes.changed
        if name in self._toggle_keys and not self.failure and not sent:
            self._switch(not self._on)
            return False
        if self._on and kind == "text" and not self._composing:
            self._password.find_pane(self._screen.modes.alternate)
        if self._on and not self._asks_password():
            if kind == "paste start" or burst or sent:
                self._with_keyboard(Keyboard.interrupt)
            elif kind == "text":
                self._type(raw)
                return False
            elif kind == "key" and self._press(name):
                return False
        if not (self._strip_paste_marks and kind in ("paste start", "paste end")):
            self._send(raw[sent:])
        return True

    def _type(self, raw: bytes) -> None:
        text = raw.decode(errors="surrogateescape")
        for char in text:
            if not self._press(character_name(char), as_text=not char.isascii()):
                self._send(char.encode(errors="surrogateescape"))

    def _press(self, key: str, as_text: bool = False) -> bool:
        """False if the key is the program's."""
        self._stale = True
        # A key can start indexing (another set, a changed file), whose progress is then shown.
        self._progress_at = self._progress_at or monotonic() + _PROGRESS_INTERVAL
        full_screen = self._screen.modes.alternate
        with self._guard():
            if self._on and not self._prefix.claims(key, full_screen):
                keyboard = self._open_keyboard()
                if keyboard.insert(key) if as_text else keyboard.press(key):
                    return True
                self._prefix.passed(key, full_screen)
                # To vim, Alt-x and an Esc that is quickly followed by x are the same thing.
                escape = key == "esc" or (key[:2] == "m-" and full_screen)
                if escape and self._settings.escape_switches_off:
                    self._switch(False)
        return False

    def _send(self, data: bytes) -> None:
        self._password.note_input(data)
        self.to_program += data

    def _switch(self, on: bool) -> None:
        if on != self._on and not self.failure:
            self._with_keyboard(Keyboard.interrupt)
            self._on, self._stale = on and not self.failure, True
            self._progress_at, self._new_output, self._to_greet = monotonic(), True, False
            self._at_password = False
            self._prefix.forget()
            self._loader.start()

    def _on_request(self, request: Control) -> None:
        """The sequences by which programs set the input method in Tera Term."""
        if request.name == b"[<s":
            self._saved_on = self._on
            return
        on = self._saved_on if request.name == b"[<r" else request.numbers[0] == 1
        # Output must not be able to commit what the user is still composing.
        if not self._composing:
            self._switch(on)

    def _asks_password(self) -> bool:
        asked = self._password.asked(self._screen.modes.alternate)
        if asked != self._at_password:
            self._at_password, self._stale = asked, True
            self._with_keyboard(Keyboard.lose_place)
        return asked

    def _escape_wait(self) -> float:
        if self._display.reports.imminent:
            return _ESCAPE_WAIT_REPORT
        if not self._on:
            return 0.0
        return _ESCAPE_WAIT_COMPOSING if self._composing else _ESCAPE_WAIT_IDLE

    def _watch_program(self, now: float) -> None:
        if self._new_output and now >= self._display.pause_at and not self.answer_due:
            self._new_output = False
            self._asks_password()
        if self._progress_at is not None and now >= self._progress_at:
            with self._guard():
                busy = not self._loader.done or self._open_keyboard().poll()
                self._progress_at, self._stale = now + _PROGRESS_INTERVAL if busy else None, True

    def _fit_program(self) -> None:
        size = self._screen.size.less(self._screen.height)
        if self._display.settled and size != self._program.size:
            self._program.resize(size)
            if RESIZE_REPORTS in self._screen.modes.changed:
                self.to_program += reports.resize_report(size)

    def _show(self) -> None:
        self._stale = False
        with self._guard():
            self._display.show(self._status())
        if self._stale:  # the input method has failed in that
            self._display.show(self._status())

    def _status(self) -> Status:
        keyboard = self._keyboard
        private = keyboard.method.engine.private if keyboard else self._settings.private
        return Status(self._on, private, self._at_password, self.failure, keyboard)

    def _open_keyboard(self) -> Keyboard:
        if not self._keyboard:
            self._keyboard = Keyboard(self._loader.result(), self._program, self._send)
        return self._keyboard

    def _with_keyboard(self, action: Callable[[Keyboard], None]) -> None:
        if self._keyboard and self._on:
            self._stale = True
            with self._guard():
                action(self._keyboard)

    @contextmanager
    def _guard(self) -> Iterator[None]:
        """If the input method fails, say so, and leave every key to the program."""
        try:
            yield
        except Exception as error:
            self.failure = describe(error)
            self._keyboard, self._on, self._stale = None, False, True
