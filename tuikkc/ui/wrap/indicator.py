"""Showing the mode and messages without taking a row: a brief note at the cursor."""

from time import monotonic
from typing import NamedTuple

from tuikkc.ime.key_names import show
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.ui.wrap.keyboard import Keyboard
from tuikkc.ui.wrap.styled_text import Line

_MARK_SECONDS, _NOTICE_SECONDS = 1.0, 3.0
_ONE_LINE = 10_000  # cells: the overlay does its own wrapping


class Status(NamedTuple):
    on: bool = False
    private: bool = False
    at_password: bool = False
    failure: str = ""  # why the input method is out of action
    keyboard: Keyboard | None = None  # once the dictionary is loaded

    def mark(self) -> Line:
        mode = "あ" if self.on and not self.at_password else "A"
        return [("mode", f"[{mode} {_('PRIVATE')}]" if self.private else f"[{mode}]")]

    def notice(self) -> Line:
        """Why keys are not being converted, if there is a reason to tell."""
        if self.failure:
            text = _("Japanese input failed; keys go straight through: {cause}")
            return [("", " "), ("message", text.format(cause=self.failure))]
        if self.on and self.at_password:
            return [("", " "), ("note", _("Password: keys go straight to the program"))]
        if self.on and not self.keyboard:
            return [("", " "), ("note", _("Loading the dictionary"))]
        return []


def how_to_switch_on(settings: Settings) -> Line:
    return [("", " "), ("note", _("{key} Japanese").format(key=show(settings.toggle_key)))]


class Indicator:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._status = Status(private=settings.private)
        self._mark: Line = []
        self._message = ""
        self._mark_until: float | None = None
        self._message_until: float | None = None

    @property
    def deadline(self) -> float | None:
        return min(filter(None, (self._mark_until, self._message_until)), default=None)

    def follow(self, status: Status) -> None:
        last, self._status = self._status, status
        # "Loading the dictionary" gives way to the plain mark when the dictionary is there.
        loaded = self._mark_until and status.keyboard and not last.keyboard
        if loaded or status != last._replace(keyboard=status.keyboard):
            self._set_mark(status.notice())
        lines = status.keyboard.messages.lines(_ONE_LINE, 1, 1) if status.keyboard else []
        message = "".join(text for line in lines for _style, text in line).strip()
        if message != self._message:
            self._message = message
            self._message_until = monotonic() + _NOTICE_SECONDS if message else None

    def greet(self) -> None:
        """Nothing else on the screen says that the wrapper is there."""
        self._set_mark(how_to_switch_on(self._settings))

    def dismiss(self) -> bool:
        """True if there was a mark to take away."""
        shown, self._mark_until = self._mark_until, None
        return shown is not None

    def expire(self, now: float) -> bool:
        """True if something has been shown for long enough."""
        if self._message_until and now >= self._message_until:
            self._message_until = None
            return True
        return bool(self._mark_until and now >= self._mark_until) and self.dismiss()

    def note(self, composing: bool) -> Line:
        """What to show at the cursor, or after the preedit."""
        if self._message_until and self._status.on and not self._status.at_password:
            mark = [*self._status.mark(), ("", " ")] if self._mark_until else []
            return [*mark, ("message", self._message)]
        if composing:
            return [("note", _("PRIVATE"))] if self._status.private else []
        return self._mark if self._mark_until else []

    def _set_mark(self, notice: Line) -> None:
        self._mark = [*self._status.mark(), *notice]
        self._mark_until = monotonic() + (_NOTICE_SECONDS if notice else _MARK_SECONDS)
