"""Running the editor on a terminal."""

import asyncio
from typing import TextIO

from prompt_toolkit import Application
from prompt_toolkit.input import create_input
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import Layout
from prompt_toolkit.output import create_output

from tuikkc.ui.canvas import Canvas, Picture
from tuikkc.ui.editor import screen
from tuikkc.ui.editor.editor import Editor
from tuikkc.ui.event_loop import Signalled, run_application
from tuikkc.ui.toolkit_keys import ESCAPE_SECONDS, read_modern_keys
from tuikkc.ui.widget import POLL_SECONDS


class EditorApp:
    """A subclass can put itself between the user and the editor, as the demonstration does."""

    def __init__(self, editor: Editor, terminal: TextIO) -> None:
        self.editor = editor
        self._cursor: tuple[int, int] | None = None
        keys = KeyBindings()
        keys.add(Keys.Any, eager=True)(self._on_key)
        self._app: Application[int] = Application(
            Layout(Canvas(self._draw, editor.settings.ambiguous_width)),
            key_bindings=keys,
            full_screen=True,
            include_default_pygments_style=False,
            max_render_postpone_time=None,
            after_render=self._place_cursor,
            input=create_input(),
            output=create_output(terminal),
        )
        self._app.ttimeoutlen = ESCAPE_SECONDS
        read_modern_keys(self._app.input)

    def run(self) -> int:
        """The exit status. Unless it is `editor.status`, the user did not choose to leave."""
        try:
            return run_application(
                self._app, lambda: self._app.create_background_task(self._start())
            )
        except Signalled as signalled:
            return signalled.status

    def press(self, key: str) -> None:
        self.editor.press(key)

    def paste(self, text: str) -> None:
        self.editor.paste(text)

    def draw(self, columns: int, rows: int) -> Picture:
        return screen.draw(self.editor, columns, rows)

    async def work(self) -> None:
        """What goes on between keys."""
        while True:
            await asyncio.sleep(POLL_SECONDS)
            if self.editor.tick():
                self.redraw()

    def redraw(self) -> None:
        self._app.invalidate()
        if self.editor.status is not None and self._app.is_running and not self._app.is_done:
            self._app.exit(result=self.editor.status)

    async def _start(self) -> None:
        self.editor.start()  # the first frame is drawn by now, and keys wait in the terminal
        self.redraw()
        await self.work()

    def _on_key(self, event: KeyPressEvent) -> None:
        if event.key_sequence[0].key is Keys.BracketedPaste:
            self.paste(event.data)
        elif key := self.editor.input.name_key(event):
            self.press(key)
        self.redraw()

    def _draw(self, columns: int, rows: int) -> Picture:
        picture = self.draw(columns, rows)
        self._cursor = picture.cursor
        return picture

    def _place_cursor(self, app: Application[int]) -> None:
        """prompt_toolkit moves by offsets, which drift where a terminal draws an emoji wider."""
        if self._cursor and not app.is_done:
            app.output.cursor_goto(self._cursor[0] + 1, self._cursor[1] + 1)
            app.output.flush()
