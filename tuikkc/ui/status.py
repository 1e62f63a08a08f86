"""The small parts of the screen: marks, hints and messages."""

from __future__ import annotations

import re
import time
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from tuikkc.ime.key_names import show
from tuikkc.ime.labels import ACTIONS
from tuikkc.ime.view import View
from tuikkc.messages import _
from tuikkc.text.printable import printable
from tuikkc.text.width import clip, shorten, width

if TYPE_CHECKING:
    from tuikkc.ime.method import InputMethod

Line = Sequence[tuple[str, str]]  # pieces of (style, text)
Hint = tuple[str, str]  # a key's name, and what it does

_READING_SECONDS = 3
# A row may end between words and between Japanese characters, but not after 「 or before 。 or っ.
_UNBREAKABLE = re.compile(
    r" *[(（「]*(?:[!-~]+|[^ ])[、。，．？！)）」ーァィゥェォッャュョっゃゅょ]*"
)


def mode_mark(view: View) -> str:
    return "[A]" if view.state == "off" else "[あ]"


def span_styles(view: View) -> list[str]:
    """The style of each span of the preedit. A phrase whose keys were repaired has its own."""
    return [
        ("repaired-focused" if span.style == "focused" else "repaired")
        if at in view.repaired
        else span.style
        for at, span in enumerate(view.spans)
    ]


def private_mark(view: View) -> Line:
    return [("private", f" {_('PRIVATE')} ")] if view.private else []


def indexing(method: InputMethod) -> str:
    progress = method.engine.user.documents.progress
    return "" if progress is None else _("indexing {:.0%}").format(progress)


def action_label(action: str) -> str:
    return _(ACTIONS[action])


def method_hints(method: InputMethod) -> list[Hint]:
    return [(key, action_label(action)) for key, action in method.hints()]


def next_words(method: InputMethod, cells: int, ambiguous: int) -> Hint | None:
    """After a commit: the key that opens the likely next words, and those that fit in `cells`."""
    key = next((key for key, action in method.hints() if action == "next-words"), None)
    words = ""
    for row in method.view.dictionary if key else ():
        longer = f"{words} {printable(row.surface)}".lstrip()
        if width(longer, ambiguous) > cells:
            break
        words = longer
    return (key, words) if key and words else None


def with_next_words(
    hints: list[Hint], method: InputMethod, cells: int, ambiguous: int
) -> list[Hint]:
    """`hints`, led by the next words themselves, for a screen that has no pane to show them."""
    words = next_words(method, cells, ambiguous)
    return [words, *(hint for hint in hints if hint[0] != words[0])] if words else hints


def hint_line(hints: Iterable[Hint], cells: int, ambiguous: int, last: Iterable[Hint] = ()) -> Line:
    """As many of `hints` as fit before `last`, which is always shown."""

    def pieces(hint: Hint) -> Line:
        key, label = hint
        return [("key", " " + (key if key[0].isdigit() else show(key))), ("", f" {label} ")]

    line: list[tuple[str, str]] = []
    ending = [piece for hint in last for piece in pieces(hint)]
    room = cells + 1 - line_width(ending, ambiguous)  # the last blank need not fit
    for hint in hints:
        room -= line_width(pieces(hint), ambiguous)
        if room < 0:
            break
        line += pieces(hint)
    return line + ending


def line_width(line: Line, ambiguous: int) -> int:
    return sum(width(text, ambiguous) for _style, text in line)


def wrapped(text: str, cells: int, ambiguous: int) -> list[str]:
    """`text` in rows. A word or a path is cut only if it is wider than a row."""
    rows = [""]
    for piece in _UNBREAKABLE.findall(printable(text)):
        if rows[-1] and width(rows[-1] + piece, ambiguous) > cells:
            rows.append("")
            piece = piece.lstrip(" ")
        rows[-1] += piece
        while (fitting := clip(rows[-1], cells, ambiguous) or rows[-1][:1]) != rows[-1]:
            rows[-1:] = fitting, rows[-1][len(fitting) :]
    return rows if rows[0] else []


class Messages:
    """What the user is being told. A fast typist's next key does not wipe it unread."""

    def __init__(self) -> None:
        self._shown: dict[str, tuple[str, float]] = {}  # topic -> text, and when it came

    def add(self, text: str, topic: str | None = None) -> None:
        """A message replaces an earlier one on its `topic`."""
        if text:
            self._shown.pop(topic or text, None)
            self._shown[topic or text] = text, time.monotonic()

    def drop_read(self) -> None:
        oldest = time.monotonic() - _READING_SECONDS
        self._shown = {topic: shown for topic, shown in self._shown.items() if shown[1] > oldest}

    def clear(self) -> None:
        self._shown.clear()

    def lines(self, columns: int, rows: int, ambiguous: int) -> list[Line]:
        """The newest messages that fit."""
        shown: list[str] = []
        for text, _since in reversed(self._shown.values()):
            message = wrapped(text, columns - 2, ambiguous)
            if shown and len(shown) + len(message) > rows:
                break
            shown[:0] = message
        if 0 < rows < len(shown):  # the dots say that there was more
            shown[rows - 1] = shorten("".join(shown[rows - 1 :]), columns - 2, ambiguous)
        return [[("message", " " + row)] for row in shown[:rows]]
