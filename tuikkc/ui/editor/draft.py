"""The text being edited, with its cursor, selection and undo history.

Line ends stay as the file has them, so that a line which was not edited is saved as it was.
prompt_toolkit's Buffer is not used: it splits the whole text at every key and copies it for
every step of undo.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

LINE_END = re.compile(r"\r\n?|\n")

# What the cursor steps over at once: a line end, a flag, or a character with its combining marks,
# variation selectors, skin tone and joined emoji.
_MARKS = (
    "\u0300-\u036f\u20d0-\u20ff\u3099\u309a\ufe00-\ufe0f\U0001f3fb-\U0001f3ff\U000e0020-\U000e01ef"
)
CLUSTER = re.compile(
    f"\r\n?|\n|[\U0001f1e6-\U0001f1ff]{{2}}|.(?:[{_MARKS}]|\u200d[^\r\n]?){{0,15}}", re.DOTALL
)
_NEAR = 200  # characters around the cursor in which to look for a cluster or a word
_SEARCH_STEP = 20_000


@cache
def _word() -> re.Pattern[str]:
    """Late, since patterns with all the kanji in them would hold up the first frame."""
    from tuikkc.text.kana import HIRAGANA, KANJI, KATAKANA

    return re.compile(
        f"[{KANJI}]+[{HIRAGANA}]*|[{KATAKANA}ー]+[{HIRAGANA}]*|[{HIRAGANA}ー]+|[0-z]+"
    )


class _Edit(NamedTuple):
    at: int
    old: str
    new: str
    private: bool


class Draft:
    def __init__(self, text: str = "", cursor: int = 0) -> None:
        self.text = text
        self.cursor = cursor
        self.anchor: int | None = None  # the other end of the selection
        first = LINE_END.search(text)
        self.newline = first[0] if first else "\n"
        self.private = False  # whether the edits now being made hold what private mode has seen
        self.has_private_text = False  # set when such an edit is made, undone or redone
        self._done: list[_Edit] = []
        self._undone: list[_Edit] = []
        self._typing = False  # whether the last edit was a letter, which the next may join

    @property
    def selection(self) -> tuple[int, int]:
        """Its start and end, which are both the cursor if nothing is selected."""
        other = self.cursor if self.anchor is None else self.anchor
        return min(self.cursor, other), max(self.cursor, other)

    def selected(self) -> str:
        start, end = self.selection
        return self.text[start:end]

    def before(self, count: int) -> str:
        start = self.selection[0]
        return LINE_END.sub("\n", self.text[max(start - 2 * count, 0) : start])[-count:]

    def insert(self, text: str, erase: int = 0) -> None:
        """Replace the selection, and `erase` characters before it."""
        start, end = self.selection
        self.replace(max(start - erase, 0), end, LINE_END.sub(self.newline, text))

    def replace(self, start: int, end: int, new: str) -> None:
        edit = _Edit(start, self.text[start:end], new, self.private)
        if not (edit.old or edit.new):
            return
        letter = not edit.old and len(new) == 1 and new.isascii() and new.isalnum()
        joins = letter and self._typing
        self._apply(edit)
        if joins:  # a word typed in Latin letters is undone at once
            last = self._done.pop()
            edit = last._replace(new=last.new + new, private=last.private or edit.private)
        self._done.append(edit)
        self._undone.clear()
        self._typing = letter

    def undo(self) -> None:
        self._revert(self._done, self._undone)

    def redo(self) -> None:
        self._revert(self._undone, self._done)

    def move(self, place: int, *, select: bool = False) -> None:
        if not select:
            self.anchor = None
        elif self.anchor is None:
            self.anchor = self.cursor
        self.cursor = place
        self._typing = False

    def press(self, key: str) -> bool:
        """Type, delete or move within the text, if `key` is a key for that."""
        start, end = self.selection
        select = key.startswith(("s-", "c-s-"))
        motion = _MOTIONS.get(key.replace("s-", "", 1) if select else key)
        if key == "space" or len(key) == 1:
            self.insert(" " if key == "space" else key)
        elif key in ("bs", "del") and start < end:
            self.insert("")
        elif key == "bs":
            self.replace(self.left(), end, "")
        elif key == "del":
            self.replace(start, self.right(), "")
        elif key in ("left", "right") and start < end:
            self.move(start if key == "left" else end)
        elif motion:
            self.move(motion(self), select=select)
        else:
            return False
        return True

    def left(self) -> int:
        return self._last_start(CLUSTER)

    def right(self) -> int:
        cluster = CLUSTER.match(self.text, self.cursor)
        return cluster.end() if cluster else self.cursor

    def word_left(self) -> int:
        return self._last_start(_word())

    def word_right(self) -> int:
        word = _word().search(self.text, self.cursor)
        return word.end() if word else len(self.text)

    def line_start(self) -> int:
        return line_start(self.text, self.cursor)

    def line_end(self) -> int:
        end = LINE_END.search(self.text, self.cursor)
        return end.start() if end else len(self.text)

    def _last_start(self, pattern: re.Pattern[str]) -> int:
        near = max(self.cursor - _NEAR, 0)
        starts = [match.start() for match in pattern.finditer(self.text, near, self.cursor)]
        return starts[-1] if starts else near

    def _apply(self, edit: _Edit) -> None:
        self.text = "".join((self.text[: edit.at], edit.new, self.text[edit.at + len(edit.old) :]))
        self.has_private_text |= edit.private
        self.move(edit.at + len(edit.new))

    def _revert(self, source: list[_Edit], target: list[_Edit]) -> None:
        if source:
            at, old, new, private = source.pop()
            target.append(_Edit(at, new, old, private))
            self._apply(target[-1])


def line_start(text: str, place: int) -> int:
    # Step by step, or the kind of line end that the text lacks is sought through all of it.
    for end in range(place, 0, -_SEARCH_STEP):
        start = max(end - _SEARCH_STEP, 0)
        found = max(text.rfind("\n", start, end), text.rfind("\r", start, end))
        if found >= 0:
            return found + 1
    return 0


_MOTIONS: dict[str, Callable[[Draft], int]] = {
    "left": Draft.left,
    "right": Draft.right,
    "c-left": Draft.word_left,
    "c-right": Draft.word_right,
    "home": Draft.line_start,
    "end": Draft.line_end,
    "c-home": lambda draft: 0,
    "c-end": lambda draft: len(draft.text),
}
