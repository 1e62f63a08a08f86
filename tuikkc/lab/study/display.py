"""What running and replaying share: a full screen that takes named keys, and a trial's picture."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple, TextIO

from prompt_toolkit import Application
from prompt_toolkit.filters import to_filter
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import Layout
from prompt_toolkit.output import create_output

from tuikkc.ime.view import View
from tuikkc.settings.schema import Settings
from tuikkc.text.printable import printable
from tuikkc.text.width import clip, width
from tuikkc.ui.canvas import Canvas, Line, Picture
from tuikkc.ui.editor.draft import Draft
from tuikkc.ui.editor.viewport import Viewport
from tuikkc.ui.floating_panes import FloatingPanes, overlaid
from tuikkc.ui.panes import pane_lines
from tuikkc.ui.status import hint_line, line_width, wrapped
from tuikkc.ui.toolkit_keys import ESCAPE_SECONDS, read_modern_keys

_MARGIN = "  "
_FIELD_ROWS = 2


class Display(NamedTuple):
    ambiguous: Literal[1, 2]

    def application(
        self,
        terminal: TextIO,
        draw: Callable[[int, int], Picture],
        on_key: Callable[[KeyPressEvent], None],
    ) -> Application[None]:
        bindings = KeyBindings()

        @bindings.add(Keys.Any, eager=True)
        def _(event: KeyPressEvent) -> None:
            if event.app.is_done:
                return
            try:
                on_key(event)
            except Exception as error:  # prompt_toolkit would print it and carry on
                event.app.exit(exception=error)

        def paint(columns: int, rows: int) -> Picture:
            picture = draw(columns, rows)
            canvas.always_hide_cursor = to_filter(picture.cursor is None)
            return picture

        canvas = Canvas(paint, self.ambiguous)
        app: Application[None] = Application(
            Layout(canvas), key_bindings=bindings, full_screen=True, output=create_output(terminal)
        )
        app.ttimeoutlen = ESCAPE_SECONDS
        read_modern_keys(app.input)
        return app

    def paragraphs(self, text: str, columns: int, style: str = "") -> list[Line]:
        cells = min(columns, 100) - 2 * len(_MARGIN)
        return [
            [("", _MARGIN), (style, row)]
            for paragraph in text.split("\n")
            for row in wrapped(paragraph, cells, self.ambiguous) or [""]
        ]

    def hints(
        self,
        hints: Sequence[tuple[str, str]],
        columns: int,
        last: Sequence[tuple[str, str]] = (),
    ) -> Line:
        return hint_line(hints, columns, self.ambiguous, last)

    def framed(self, title: str, body: Picture, foot: Line, columns: int, rows: int) -> Picture:
        """`body`, of up to `rows - 2` lines, between a title bar and a line of hints."""
        title = clip(f" {title}", columns, self.ambiguous)
        bar = [("bar", title + " " * (columns - width(title, self.ambiguous)))]
        lines = [*body.lines, *[[]] * rows][: max(rows - 2, 0)]
        cursor = body.cursor and (body.cursor[0] + 1, body.cursor[1])
        return Picture([bar, *lines, foot], cursor)

    def stimulus(self, text: str, reading: str, columns: int) -> list[Line]:
        lines = self.paragraphs(text, columns, "key")
        return lines + self.paragraphs(reading, columns, "note") if reading else lines


class CopyingArea:
    """A field under a prompt, with the panes of the condition's layout. Keep one for a trial."""

    def __init__(self, display: Display, settings: Settings, *, has_documents: bool) -> None:
        self._ambiguous, self._settings = display.ambiguous, settings
        self._has_documents = has_documents
        self._floating = FloatingPanes(replace(settings, ambiguous_width=self._ambiguous))

    def draw(
        self, prompt: Sequence[Line], draft: Draft, view: View, size: tuple[int, int]
    ) -> Picture:
        """The prompt and the field never move while one types, and no pane covers the prompt."""
        columns, rows = size
        pane_rows = self._settings.page_size + 1
        gap: list[Line] = [[]] if rows >= len(prompt) + _FIELD_ROWS + pane_rows + 2 else []
        above = [*gap, *prompt, *gap]
        rows -= len(above)
        field = Viewport(draft, self._ambiguous).draw(view, max(columns - 4, 3), _FIELD_ROWS)
        lines: list[Line] = [
            [("key", _MARGIN if n else "> "), *line] for n, line in enumerate(field.lines)
        ]
        row, column = field.cursor or (0, 0)
        if self._settings.layout == "cursor":
            lines += [[]] * (rows - len(lines))
            places = [(at, len(_MARGIN) + cell) for at, cell in field.preedit]
            popup = self._floating.place(
                view, places, columns, rows, has_documents=self._has_documents
            )
            lines = overlaid(lines, popup, self._ambiguous)
            free = row + 1 < len(lines) and line_width(lines[row + 1], 1) <= len(_MARGIN)
            if free and not view.spans:  # the likely next words, as the editor shows them
                words = "  ".join(word.surface for word in view.dictionary)
                indented = " " * (len(_MARGIN) + column) + printable(words)
                lines[row + 1] = [("head", clip(indented, columns, self._ambiguous))]
        elif self._settings.panes or view.dictionary:  # a conversion always has its candidates
            # A condition without documents is not the participant's to mend: no advice on it.
            room = min(pane_rows, rows - _FIELD_ROWS)
            lines += pane_lines(view, columns, room, has_documents=True, ambiguous=self._ambiguous)
        return Picture([*above, *lines], (len(above) + row, len(_MARGIN) + column))
