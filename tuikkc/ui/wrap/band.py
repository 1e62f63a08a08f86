"""What the band says: a status line while off; the composition, panes and hints while on."""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from tuikkc.ime.key_names import show
from tuikkc.ime.labels import ACTIONS
from tuikkc.settings.language import Text, pick
from tuikkc.settings.schema import Settings
from tuikkc.text.printable import printable
from tuikkc.text.width import clip, shorten, width
from tuikkc.ui.panes import pane_lines
from tuikkc.ui.status import PRIVATE, hint_line, indexing
from tuikkc.ui.wrap.keyboard import Keyboard
from tuikkc.ui.wrap.raw_terminal import Size

if TYPE_CHECKING:
    from tuikkc.ime.view import View

SWITCH_ON = Text("{key} Japanese", "{key} 日本語入力")
SWITCH_OFF = Text("off", "オフ")
PASSWORD = Text(
    "Password: keys go straight to the program", "パスワード入力中: キーはそのまま渡します"
)
LOADING = Text("Loading the dictionary", "辞書を読み込んでいます")
FAILED = Text(
    "Japanese input failed; keys go straight through: {cause}",
    "日本語入力が停止しました。キーはそのまま渡します: {cause}",
)

Line = Sequence[tuple[str, str]]  # (style, text)

_SGR = {
    **dict.fromkeys(("key", "message", "title"), "1"),
    **dict.fromkeys(("frame", "head", "note"), "2"),
    **dict.fromkeys(("typed", "converted"), "4"),
    **dict.fromkeys(("mode", "cursor", "focused", "selected"), "7"),
}
_COLOURS = {"number": "36", "key": "36", "message": "33"}
_SHORTEST_PAGE = 5
_FEWEST_ROWS = 3  # a scroll region needs two


def pane_rows(settings: Settings, size: Size) -> int:
    """A title and a page of candidates, but the program keeps three fifths of the screen."""
    rows = min(settings.page_size + 1, size.rows * 2 // 5 - 2)
    return rows if rows >= 2 else 0


def with_visible_pages(settings: Settings, size: Size) -> Settings:
    """Shorten a page to what the band shows, but not so far that a larger window is wasted."""
    visible = max(pane_rows(settings, size) - 1, _SHORTEST_PAGE)
    return replace(settings, page_size=min(settings.page_size, visible))


class Band:
    """Each method gives the band's rows, ready to be sent."""

    def __init__(self, settings: Settings, size: Size) -> None:
        self.size = size
        self.language = pick(settings)
        self._settings = settings
        self._ambiguous = settings.ambiguous_width
        self._sgr = _SGR if os.environ.get("NO_COLOR") else _SGR | _COLOURS

    def off(self, private: bool) -> list[bytes]:
        words = SWITCH_ON.of(self.language).format(key=show(self._settings.toggle_key))
        return self._rows([[*self._mode("A", private), ("note", words)]])

    def failed(self, cause: str) -> list[bytes]:
        message = FAILED.of(self.language).format(cause=cause)
        return self._rows([[*self._mode("A", False), ("message", message)]])

    def notice(self, text: Text, mode: str) -> list[bytes]:
        """As tall as `on`, so that the program keeps its size."""
        first = [*self._mode(mode, False), ("note", text.of(self.language))]
        return self._rows([first, *[[]] * (self._height() - 1)])

    def on(self, keyboard: Keyboard) -> list[bytes]:
        method = keyboard.method
        view = method.view
        mode = self._mode("あ", view.private)
        room = self.size.columns - sum(width(text) for _, text in mode)
        first = [*mode, *self._preedit(view, room)]
        if not view.spans:
            first.append(("note", indexing(method, self.language)))
        rows = pane_rows(self._settings, self.size)
        panes: Sequence[Line] = [[]] * rows
        if self._settings.panes or view.state == "converting":
            panes = pane_lines(
                view,
                self.size.columns,
                rows,
                self.language,
                has_documents=bool(method.engine.user.documents.names),
                both=self._settings.panes,
                ambiguous=self._ambiguous,
            )
        below = [*panes, self._hints(keyboard)]
        if messages := keyboard.messages.lines(self.size.columns, rows // 2 + 1, self._ambiguous):
            below[-len(messages) :] = messages
        return self._rows([first, *below][: self._height()])

    def _height(self) -> int:
        return min(pane_rows(self._settings, self.size) + 2, max(self.size.rows // 2 - 1, 1))

    def _mode(self, mode: str, private: bool) -> Line:
        label = f"[{mode} {PRIVATE.of(self.language)}]" if private else f"[{mode}]"
        return [("mode", label), ("", " ")]

    def _preedit(self, view: "View", cells: int) -> Line:
        """The composition, scrolled to keep the cursor or the focused phrase in sight."""
        chars: list[tuple[str, str]] = [(s.style, c) for s in view.spans for c in s.text]
        focused = [index for index, (style, _) in enumerate(chars) if style == "focused"]
        if chars and not focused:
            chars.append(("", " "))
            focused = [min(view.cursor, len(chars) - 1)]
            chars[focused[0]] = ("cursor", chars[focused[0]][1])
        before = "".join(char for _, char in chars[: focused[-1] + 1]) if chars else ""
        if width(before, self._ambiguous) <= cells:
            return chars[:cells]
        hidden = len(before) - len(clip(before[::-1], cells - 2, self._ambiguous))
        return [("note", ".."), *chars[hidden : hidden + cells]]

    def _hints(self, keyboard: Keyboard) -> Line:
        hints = [(key, ACTIONS[action].of(self.language)) for key, action in keyboard.hints()]
        if not keyboard.composing:
            hints.insert(0, (self._settings.toggle_key, SWITCH_OFF.of(self.language)))
        return hint_line(hints, self.size.columns, self._ambiguous)

    def _rows(self, lines: Sequence[Line]) -> list[bytes]:
        return [self._encode(line) for line in lines] if self.size.rows >= _FEWEST_ROWS else []

    def _encode(self, line: Line) -> bytes:
        parts, room, last = [], self.size.columns, ""
        for style, text in line:
            cut = shorten if style == "message" else clip
            shown = cut(printable(text), room, self._ambiguous)
            room -= width(shown, self._ambiguous)
            if (sgr := self._sgr.get(style, "")) != last:
                parts.append(f"\x1b[0;{sgr}m" if sgr else "\x1b[m")
            parts.append(shown)
            last = sgr
            if len(shown) < len(text):
                break
        # Trailing blanks would become extra lines when the terminal is made narrower.
        return ("".join(parts) if last == "7" else "".join(parts).rstrip(" ")).encode()
