"""What JapaneseInput draws in another's application: the panes, messages and a line of hints."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from prompt_toolkit.application import get_app
from prompt_toolkit.filters import Condition, is_done
from prompt_toolkit.layout import ConditionalContainer, Container, HSplit, Window
from prompt_toolkit.layout.mouse_handlers import MouseHandlers
from prompt_toolkit.layout.screen import Screen, WritePosition

from tuikkc.ui import status
from tuikkc.ui.buffer_field import PREEDIT_CLASS, takes_text
from tuikkc.ui.canvas import Canvas, Line, Picture, paint_over
from tuikkc.ui.floating_panes import FloatingPanes, Place
from tuikkc.ui.panes import pane_lines

if TYPE_CHECKING:
    from tuikkc.ime.method import InputMethod

_MESSAGE_ROWS = 3
_ON_TOP = 10**9  # a z-index above prompt_toolkit's own menus
_SHOWN = ~is_done & Condition(takes_text)


class Footer:
    """Below the application: the fixed panes unless they float, then messages and hints."""

    def __init__(
        self,
        method: Callable[[], "InputMethod"],
        messages: status.Messages,
        on_draw: Callable[[], object],
        *,
        with_panes: bool,
    ) -> None:
        self.method, self.settings = method, method().engine.settings
        self._messages, self._on_draw, self._with_panes = messages, on_draw, with_panes
        canvas = Canvas(self._draw, self.settings.ambiguous_width, self.height)
        self.container: Container = ConditionalContainer(canvas, _SHOWN)

    @property
    def has_documents(self) -> bool:
        return bool(self.method().engine.user.documents.names)

    def height(self) -> int:
        return self._pane_rows() + len(self._message_lines(get_app().output.get_size().columns)) + 1

    def _message_lines(self, columns: int) -> list[Line]:
        return self._messages.lines(columns, _MESSAGE_ROWS, self.settings.ambiguous_width)

    def _pane_rows(self) -> int:
        view = self.method().view
        # Without predictions, a conversion still needs its list of candidates.
        shown = view.documents or view.dictionary or (view.spans and self.settings.panes)
        room = get_app().output.get_size().rows // 2
        return min(self.settings.page_size + 1, room) if shown and self._with_panes else 0

    def _draw(self, columns: int, rows: int) -> Picture:
        self._on_draw()
        method, ambiguous = self.method(), self.settings.ambiguous_width
        view = method.view
        panes = pane_lines(
            view,
            columns,
            self._pane_rows(),
            has_documents=self.has_documents,
            both=self.settings.panes,
            ambiguous=ambiguous,
        )
        marks: Line = [
            ("bar", f"{status.mode_mark(view)} {status.indexing(method)}".rstrip()),
            *status.private_mark(view),
        ]
        room = columns - status.line_width(marks, ambiguous)
        hints = status.method_hints(method)
        if not self._with_panes:
            hints = status.with_next_words(hints, method, room // 2, ambiguous)
        last = [*marks, *status.hint_line(hints, room, ambiguous)]
        return Picture([*panes, *self._message_lines(columns), last])


class WithFloatingPanes(HSplit):
    """An application's layout above a footer, with the panes painted over it at the cursor."""

    def __init__(self, body: Container, footer: Footer) -> None:
        room = ConditionalContainer(Window(height=self._rows_to_add), _SHOWN)
        super().__init__([body, room, footer.container])
        self._footer = footer
        self._panes = FloatingPanes(footer.settings)

    def _rows_to_add(self) -> int:
        """A prompt is only as tall as its text, so it grows to have room for the panes."""
        app, settings, view = get_app(), self._footer.settings, self._footer.method().view
        if app.full_screen or not (view.spans and (settings.panes or view.dictionary)):
            return 0
        return min(settings.page_size + 2, app.output.get_size().rows // 2)

    def write_to_screen(
        self,
        screen: Screen,
        mouse_handlers: MouseHandlers,
        write_position: WritePosition,
        parent_style: str,
        erase_bg: bool,
        z_index: int | None,
    ) -> None:
        super().write_to_screen(
            screen, mouse_handlers, write_position, parent_style, erase_bg, z_index
        )
        # Last of all: the field may itself be in a floating dialog.
        screen.draw_with_z_index(_ON_TOP, lambda: self._paint(screen, write_position))

    def _paint(self, screen: Screen, area: WritePosition) -> None:
        footer = self._footer
        view = footer.method().view
        rows = min(area.height, screen.height) - footer.height()
        places = _preedit_places(screen, rows) if view.spans and _SHOWN() else []
        # A field that has scrolled shows only the end of the composition.
        places[:0] = places[:1] * (len(view.preedit) - len(places))
        popup = self._panes.place(
            view, places, area.width, rows, has_documents=footer.has_documents
        )
        if popup:
            paint_over(screen, popup, footer.settings.ambiguous_width)


def _preedit_places(screen: Screen, rows: int) -> list[Place]:
    """Read off the screen, since prompts, margins and wrapping all move the composition."""
    return sorted(
        (row, column)
        for row in range(rows)
        for column, cell in screen.data_buffer[row].items()
        if PREEDIT_CLASS in cell.style and cell.char
    )
