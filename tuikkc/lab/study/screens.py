"""What a participant sees: pages to read, phrases to copy and questions to answer."""

import time
import unicodedata
from collections.abc import Sequence
from typing import Protocol

from prompt_toolkit.key_binding import KeyPressEvent

from tuikkc.ime.key_names import show
from tuikkc.ime.view import View
from tuikkc.lab.study.apparatus import Apparatus
from tuikkc.lab.study.display import CopyingArea, Display
from tuikkc.lab.study.procedure import Ask, Copy, edit
from tuikkc.messages import _
from tuikkc.text.width import width
from tuikkc.ui.canvas import Line, Picture
from tuikkc.ui.editor.draft import Draft
from tuikkc.ui.status import method_hints, mode_mark
from tuikkc.ui.toolkit_keys import key_name
from tuikkc.ui.widget import JapaneseInput

Hints = Sequence[tuple[str, str]]  # a key, and what it does


def _stop() -> Hints:
    return [("c-c", _("stop"))]


class Screen(Protocol):
    def press(self, event: KeyPressEvent) -> bool:
        """True when the screen is finished with."""

    def draw(self, columns: int, rows: int) -> Picture: ...


class Page:
    """Text to read. Its keys work once the end of it has been on the screen."""

    def __init__(self, display: Display, title: str, text: str, keys: Hints = ()) -> None:
        self.display, self.title, self.text = display, title, text
        self.keys = keys or [("enter", _("go on"))]
        self.pressed = ""
        self._top = self._last_top = 0
        self._rows = 1

    def press(self, event: KeyPressEvent) -> bool:
        key = _plain_key(event)
        if key in dict(self.keys) and self._top >= self._last_top:
            self.pressed = key
            return True
        moves = {"up": -1, "down": 1, "pgup": -self._rows}
        moves |= dict.fromkeys(("pgdn", "space", "enter"), self._rows)
        self._top = max(0, min(self._top + moves.get(key, 0), self._last_top))
        return False

    def draw(self, columns: int, rows: int) -> Picture:
        lines = [[], *self.display.paragraphs(self.text, columns)]
        self._rows = max(rows - 2, 1)
        self._last_top = max(len(lines) - self._rows, 0)
        self._top = min(self._top, self._last_top)
        keys = self.keys if self._top == self._last_top else [("down", _("more"))]
        foot = self.display.hints(keys, columns, _stop() if columns >= 60 else ())
        return self.display.framed(self.title, Picture(lines[self._top :]), foot, columns, rows)


class _Field:
    """A line that is typed through the input method."""

    def __init__(self, display: Display, title: str, method: Apparatus, draft: Draft) -> None:
        self.display, self.title, self.method, self.draft = display, title, method, draft
        self.input = JapaneseInput(method)
        self.input.field = draft
        engine = method.engine
        self.area = CopyingArea(display, engine.settings, has_documents=bool(engine.user.docs))

    def type(self, key: str) -> View:
        view = self.input.handle(key)
        edit(self.draft, key, view)
        return view

    def draw(self, prompt: Sequence[Line], columns: int, rows: int) -> Picture:
        display, view = self.display, self.method.view
        body = self.area.draw(prompt, self.draft, view, (columns, rows - 2))
        messages = self.input.messages.lines(columns, 2, display.ambiguous)
        lines = [*body.lines[: max(rows - 2 - len(messages), 0)], *messages]
        hints = method_hints(self.method)
        if not view.spans:
            hints.insert(0, ("enter", _("done")))
        foot = [("bar", mode_mark(view)), *display.hints(hints, columns - 5, _stop())]
        return display.framed(self.title, Picture(lines, body.cursor), foot, columns, rows)


class Trial:
    def __init__(self, display: Display, title: str, copy: Copy, *, show_reading: bool) -> None:
        self.display, self.copy = display, copy
        self.reading = copy.start.reading if show_reading else ""
        self.field = _Field(display, title, copy.method, copy.draft)
        self._began = time.monotonic()
        self._started = self._warned = False

    def press(self, event: KeyPressEvent) -> bool:
        pressed = time.monotonic()
        key = self.field.input.name_key(event)
        if not key:  # a paste, among others
            return False
        warned, self._warned = self._warned, False
        if warned:
            self.field.input.messages.clear()
        view = self.field.type(key)
        latency, typed = time.monotonic() - pressed, len(self.copy.draft.text)
        # Enter also commits, so one too many is a common slip. It must neither start the clock
        # of the next trial nor cut this one short.
        if key == "enter" and not view.used:
            if not self._started:
                return False
            if warned or 2 * typed >= len(self.copy.start.text):
                self.copy.end(pressed - self._began)
                return True
            self._warned = True
            self.field.input.messages.add(
                _("This is less than half of the phrase. Press Enter again to leave it so.")
            )
        self._started = True
        self.copy.note(key, view, pressed - self._began, latency)
        return False

    def draw(self, columns: int, rows: int) -> Picture:
        prompt = self.display.stimulus(self.copy.start.text, self.reading, columns)
        return self.field.draw(prompt, columns, rows)


class Written:
    """A question that is answered in words. Only the answer is recorded, not its keys."""

    def __init__(self, display: Display, title: str, ask: Ask) -> None:
        self.display, self.ask = display, ask
        self.field = _Field(display, title, ask.method, Draft())

    def press(self, event: KeyPressEvent) -> bool:
        key = self.field.input.name_key(event)
        if not key or self.field.type(key).used or key != "enter":
            return False
        self.ask.answer(self.field.draft.text.strip() or None)
        return True

    def draw(self, columns: int, rows: int) -> Picture:
        display = self.display
        prompt = display.paragraphs(str(self.ask.question.text), columns, "key")
        prompt += display.paragraphs(_("You may leave this empty."), columns)
        return self.field.draw(prompt, columns, rows)


class Rating:
    """A scale. No point is chosen beforehand, since people tend to leave it where it is."""

    def __init__(self, display: Display, title: str, ask: Ask) -> None:
        self.display, self.title, self.ask = display, title, ask
        self.values = ask.question.values
        self.chosen: int | None = None  # an index
        self._digits = ""

    def press(self, event: KeyPressEvent) -> bool:
        key, last = _plain_key(event), len(self.values) - 1
        if key == "tab" or (key == "enter" and self.chosen is not None):
            self.ask.answer(None if key == "tab" else self.values[self.chosen or 0])
            return True
        digits, self._digits = self._digits, ""
        if key in ("left", "right"):
            step = 1 if key == "right" else -1
            self.chosen = (
                last // 2 if self.chosen is None else max(0, min(self.chosen + step, last))
            )
        elif key.isdecimal():
            # A digit continues the number if the scale goes that far: 1, 10, 100.
            self._digits = digits + key if int(digits + key) <= self.values[-1] else key
            number = int(self._digits)
            if self.values[0] <= number <= self.values[-1]:
                self.chosen = round((number - self.values[0]) / self.values.step)
        return False

    def draw(self, columns: int, rows: int) -> Picture:
        display, question = self.display, self.ask.question
        cell = max(min((columns - 4) // len(self.values), 9), 1)
        points: list[tuple[str, str]] = [("", "  ")]
        for index, value in enumerate(self.values):
            chosen = index == self.chosen
            mark = str(value) if len(self.values) <= 11 and cell > 2 else "*" if chosen else "|"
            points.append(("selected" if chosen else "", mark.center(cell)))
        low, high = str(question.low), str(question.high)
        if len(self.values) > 11 or cell <= 2:
            low, high = f"{self.values[0]} {low}", f"{high} {self.values[-1]}"
        gap = cell * len(self.values) - width(low + high, display.ambiguous)
        ends = low + " " * gap + high if gap > 1 else f"< {low}\n{high} >"
        lines = [
            *[[]] * (rows > 12),
            *display.paragraphs(str(question.text), columns, "key"),
            [],
            points,
            *([("", f"  {line}")] for line in ends.split("\n")),
            [],
            [("key", "" if self.chosen is None else f"  > {self.values[self.chosen]}")],
        ]
        keys = f"{self.values[0]}-{self.values[-1]} / {show('left')} / {show('right')}"
        choose = [("key", f" {keys}"), ("", " " + _("choose") + " ")] if columns >= 70 else []
        hints = [("enter", _("go on")), ("tab", _("skip")), *_stop()]
        foot = [*choose, *display.hints(hints, columns - 30 * bool(choose))]
        return display.framed(self.title, Picture(lines), foot, columns, rows)


def _plain_key(event: KeyPressEvent) -> str:
    """Also from a desktop input method that was left on, and sends full-width characters."""
    key = unicodedata.normalize("NFKC", key_name(event.key_sequence[0]) or "").lower()
    return "enter" if key == "c-j" else key
