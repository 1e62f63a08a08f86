"""Questions, prompts, menus and pages. While one is open, the keys are its own."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Protocol

from tuikkc.ime.view import View
from tuikkc.messages import _
from tuikkc.text.printable import printable
from tuikkc.text.width import shorten, width
from tuikkc.ui.canvas import Line, Picture
from tuikkc.ui.editor.draft import Draft
from tuikkc.ui.editor.viewport import Viewport
from tuikkc.ui.status import wrapped

_CANCEL_KEYS = ("esc", "c-c", "c-g", "c-q")


class Choice(NamedTuple):
    label: str
    act: Callable[[], object]


class Room(NamedTuple):
    """What a dialog is drawn with."""

    columns: int
    rows: int
    ambiguous: int
    view: View


class Dialog(Protocol):
    def press(self, key: str) -> Callable[[], object] | None:
        """None to stay open. Otherwise the dialog is closed, and then the result is called."""

    def draw(self, room: Room) -> Picture: ...

    def hints(self) -> list[tuple[str, str]]: ...


def nothing() -> None:
    """What follows a dialog that is merely closed."""


def pass_on() -> None:
    """Like `nothing`, but the key that closed the dialog is then the text's."""


@dataclass
class Question:
    text: str
    answers: Mapping[str, Choice]
    cancel: str  # the label of Esc
    passes_keys: bool = False  # any other key closes the question and goes to the text

    def press(self, key: str) -> Callable[[], object] | None:
        if answer := self.answers.get(key.lower()):
            return answer.act
        if key in ("esc", "c-c", "c-g"):
            return nothing
        return pass_on if self.passes_keys else None

    def draw(self, room: Room) -> Picture:
        rows = wrapped(self.text, room.columns - 2, room.ambiguous)[-room.rows :]
        lines: list[Line] = [[("message", " " + row)] for row in rows]
        return Picture(lines, (len(rows) - 1, width(rows[-1], room.ambiguous) + 2))

    def hints(self) -> list[tuple[str, str]]:
        return [
            *((key, answer.label) for key, answer in self.answers.items()),
            ("esc", self.cancel),
        ]


class Prompt:
    """One line of text, typed through the input method."""

    def __init__(
        self, title: str, done: Callable[[str], object], text: str = "", *, japanese: bool = True
    ) -> None:
        self.draft = Draft(text, len(text))
        self.japanese = japanese  # whether the input method starts switched on
        self._title, self._done = title, done
        self._note = ""

    def press(self, key: str) -> Callable[[], object] | None:
        self._note = ""
        if key in _CANCEL_KEYS:
            return nothing
        if key == "enter" and self.draft.text.strip():
            return lambda: self._done(self.draft.text.strip())
        if key == "c-u":
            self.draft.replace(0, len(self.draft.text), "")
        self.draft.press(key)
        return None

    def draw(self, room: Room) -> Picture:
        field = Viewport(self.draft, room.ambiguous).draw(room.view, room.columns - 1, 2)
        rows = [[("", " "), *line] for line in field.lines if line]
        row, column = field.cursor or (0, 0)
        notes = wrapped(self._note, room.columns - 2, room.ambiguous)[:3]
        lines = [heading(self._title, room), *rows, *([("note", " " + note)] for note in notes)]
        first = max(row + 2 - room.rows, 0)  # the cursor's row matters most
        preedit = [(down + 1 - first, across + 1) for down, across in field.preedit]
        return Picture(lines[first : first + room.rows], (row + 1 - first, column + 1), preedit)

    def hints(self) -> list[tuple[str, str]]:
        return [("enter", _("OK")), ("esc", _("cancel"))]


class PathPrompt(Prompt):
    def __init__(self, title: str, done: Callable[[Path], object], text: str = "") -> None:
        super().__init__(title, lambda typed: done(_path(typed)), text, japanese=False)

    def press(self, key: str) -> Callable[[], object] | None:
        if key != "tab":
            return super().press(key)
        folder, slash, start = self.draft.text.rpartition("/")
        names = _names_in(_path(folder + slash), start)
        if names:
            whole = folder + slash + os.path.commonprefix(names)  # noqa: RUF071
            self.draft.replace(0, len(self.draft.text), whole)
        self._note = "  ".join(names[:100]) if len(names) > 1 else ""
        return None

    def hints(self) -> list[tuple[str, str]]:
        return [("tab", _("complete")), *super().hints()]


def _path(typed: str) -> Path:
    # Terminals put quotes around a file that is dropped on them.
    quoted = len(typed) > 2 and typed[0] == typed[-1] and typed[0] in "'\""
    return Path(os.path.expanduser((typed[1:-1] if quoted else typed).replace("\0", "")))


def _names_in(folder: Path, start: str) -> list[str]:
    try:
        names = sorted(name for name in os.listdir(folder) if name.startswith(start))
    except OSError:
        return []
    shown = [name for name in names if start or not name.startswith(".")]
    return [name + "/" * os.path.isdir(folder / name) for name in shown]


class Item(NamedTuple):
    text: str
    choices: Mapping[str, Choice]  # by key; an item without any is a heading
    mark: str = ""


@dataclass
class Menu:
    title: str
    items: Sequence[Item]
    selected: int = 0

    def __post_init__(self) -> None:
        self._rows = [row for row, item in enumerate(self.items) if item.choices]
        self.selected = next((row for row in self._rows if row >= self.selected), self._rows[-1])

    def press(self, key: str) -> Callable[[], object] | None:
        own = self.items[self.selected].choices
        if choice := own.get({"space": "enter", "bs": "del"}.get(key, key)):
            return choice.act
        if step := {"up": -1, "s-tab": -1, "down": 1, "tab": 1}.get(key):
            self.selected = self._rows[(self._rows.index(self.selected) + step) % len(self._rows)]
        return nothing if key in _CANCEL_KEYS else None

    def draw(self, room: Room) -> Picture:
        first = max(self.selected - max(room.rows - 2, 0), 0)
        lines = [heading(self.title, room)]
        for row, item in enumerate(self.items[first : first + room.rows - 1], first):
            start = f"{'>' if row == self.selected else ' '} {item.mark}" if item.choices else " "
            cells = room.columns - len(start) - 1
            text = shorten(printable(item.text), cells, room.ambiguous, keep_end="/" in item.text)
            style = "selected" if row == self.selected else "" if item.choices else "title"
            lines.append([(style, f"{start}{text} ")])
        return Picture(lines, (self.selected - first + 1, 0))

    def hints(self) -> list[tuple[str, str]]:
        choices = self.items[self.selected].choices
        return [*((key, choice.label) for key, choice in choices.items()), ("esc", _("close"))]


@dataclass
class Page:
    """Lines to read, over the whole screen."""

    title: str
    lines: Callable[[Room], list[Line]]
    _top: int = 0
    _rows: int = 1

    def press(self, key: str) -> Callable[[], object] | None:
        page = self._rows
        self._top += {"up": -1, "down": 1, "pgup": -page, "pgdn": page, "space": page}.get(key, 0)
        self._top = max(self._top, 0)
        return nothing if key in (*_CANCEL_KEYS, "f1", "q", "enter") else None

    def draw(self, room: Room) -> Picture:
        lines = self.lines(room)
        self._rows = rows = max(room.rows - 1, 0)
        self._top = min(self._top, max(len(lines) - rows, 0))
        shown = lines[self._top : self._top + rows]
        title = heading(self.title, room, f" {self._top + len(shown)}/{len(lines)} -")
        return Picture([title, *shown, *[[]] * (rows - len(shown))], (0, 0))

    def hints(self) -> list[tuple[str, str]]:
        return [("down", _("scroll")), ("esc", _("close"))]


def heading(title: str, room: Room, end: str = "") -> Line:
    rule = "-" * (room.columns - width(title + end, room.ambiguous) - 3)
    return [("frame", "- "), ("title", title), ("frame", f" {rule}"), ("note", end)]
