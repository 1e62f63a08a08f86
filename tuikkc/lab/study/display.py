"""What running and replaying share: a full screen that takes named keys, and a trial's picture."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TextIO

from prompt_toolkit import Application
from prompt_toolkit.filters import to_filter
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import Layout
from prompt_toolkit.output import create_output

from tuikkc.ime.view import View
from tuikkc.messages import language
from tuikkc.text.width import clip, width
from tuikkc.ui.canvas import Canvas, Line, Picture
from tuikkc.ui.editor.draft import Draft
from tuikkc.ui.editor.viewport import Viewport
from tuikkc.ui.panes import pane_lines
from tuikkc.ui.status import hint_line, wrapped
from tuikkc.ui.toolkit_keys import ESCAPE_SECONDS, read_modern_keys

_MARGIN = "  "
_FIELD_ROWS = 2


class Display(NamedTuple):
    ambiguous: int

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

    def copying(
        self,
        prompt: Sequence[Line],
        draft: Draft,
        view: View,
        pane_rows: int,
        size: tuple[int, int],
    ) -> Picture:
        """The field under `prompt` and the panes under it. Nothing moves while one types."""
        columns, rows = size
        gap: list[Line] = [[]] if rows >= len(prompt) + _FIELD_ROWS + pane_rows + 2 else []
        above = [*gap, *prompt, *gap]
        field = Viewport(draft, self.ambiguous).draw(view, max(columns - 4, 3), _FIELD_ROWS)
        lines = [[("key", _MARGIN if n else "> "), *line] for n, line in enumerate(field.lines)]
        room = min(pane_rows, rows - len(above) - _FIELD_ROWS)
        # A condition without documents is not the participant's to mend: no advice on adding some.
        panes = pane_lines(
            view, columns, room, language(), has_documents=True, ambiguous=self.ambiguous
        )
        row, column = field.cursor or (0, 0)
        return Picture([*above, *lines, *panes], (len(above) + row, len(_MARGIN) + column))

    def stimulus(self, text: str, reading: str, columns: int) -> list[Line]:
        lines = self.paragraphs(text, columns, "key")
        return lines + self.paragraphs(reading, columns, "note") if reading else lines


def pane_rows(view: View, *, panes: bool, page_size: int) -> int:
    """Without predictions, a conversion still needs its list of candidates."""
    return page_size + 1 if panes or view.dictionary else 0
