"""What the band says: a status line while off; the composition, panes and hints while on."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.text.width import clip, width
from tuikkc.ui.panes import pane_lines
from tuikkc.ui.status import action_label, hint_line, indexing
from tuikkc.ui.wrap.indicator import Status, how_to_switch_on
from tuikkc.ui.wrap.keyboard import Keyboard
from tuikkc.ui.wrap.raw_terminal import Size
from tuikkc.ui.wrap.styled_text import Line, encode, preedit_characters

if TYPE_CHECKING:
    from tuikkc.ime.view import View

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
    def __init__(self, settings: Settings, size: Size) -> None:
        self.size = size
        self._settings = settings
        self._ambiguous = settings.ambiguous_width

    def rows(self, status: Status) -> list[bytes]:
        """Ready to be sent. Their number changes only when Japanese is switched."""
        if self.size.rows < _FEWEST_ROWS:
            return []
        mode = status.mark()
        if not status.on:
            lines: list[Line] = [[*mode, *(status.notice() or how_to_switch_on(self._settings))]]
        elif status.keyboard and not status.at_password:
            lines = self._composition(status.keyboard, [*mode, ("", " ")])
        else:
            lines = [[*mode, *status.notice()], *[[]] * (self._height() - 1)]
        # Trailing blanks would become extra lines when the terminal is made narrower.
        return [encode(line, self.size.columns, self._ambiguous).rstrip(b" ") for line in lines]

    def _composition(self, keyboard: Keyboard, mode: Line) -> list[Line]:
        method = keyboard.method
        view = method.view
        room = self.size.columns - sum(width(text) for _style, text in mode)
        first = [*mode, *self._preedit(view, room)]
        if not view.spans:
            first.append(("note", indexing(method)))
        rows = pane_rows(self._settings, self.size)
        panes: Sequence[Line] = [[]] * rows
        if self._settings.panes or view.state == "converting":
            panes = pane_lines(
                view,
                self.size.columns,
                rows,
                has_documents=bool(method.engine.user.documents.names),
                both=self._settings.panes,
                ambiguous=self._ambiguous,
            )
        below = [*panes, self._hints(keyboard)]
        if messages := keyboard.messages.lines(self.size.columns, rows // 2 + 1, self._ambiguous):
            below[-len(messages) :] = messages
        return [first, *below][: self._height()]

    def _height(self) -> int:
        return min(pane_rows(self._settings, self.size) + 2, max(self.size.rows // 2 - 1, 1))

    def _preedit(self, view: "View", cells: int) -> Line:
        """The composition, scrolled to keep the cursor or the focused phrase in sight."""
        chars = preedit_characters(view)
        focused = [index for index, char in enumerate(chars) if "focused" in char[0]]
        if chars and not focused:
            chars.append(("", " "))
            focused = [min(view.cursor, len(chars) - 1)]
            chars[focused[0]] = ("cursor", chars[focused[0]][1])
        before = "".join(char for _style, char in chars[: focused[-1] + 1]) if chars else ""
        if width(before, self._ambiguous) <= cells:
            return chars[:cells]
        hidden = len(before) - len(clip(before[::-1], cells - 2, self._ambiguous))
        return [("note", ".."), *chars[hidden : hidden + cells]]

    def _hints(self, keyboard: Keyboard) -> Line:
        hints = [(key, action_label(action)) for key, action in keyboard.hints()]
        if not keyboard.composing:
            hints.insert(0, (self._settings.toggle_key, _("off")))
        return hint_line(hints, self.size.columns, self._ambiguous)
