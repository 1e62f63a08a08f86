"""Playing the script in the editor, under the presenter's control."""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Iterator
from typing import TextIO

from tuikkc.ime.key_names import show
from tuikkc.ime.method import InputMethod
from tuikkc.lab.demo.material import Material
from tuikkc.lab.demo.results import results
from tuikkc.lab.demo.scenes import SCENES
from tuikkc.lab.demo.script import Beat, Script, Setup
from tuikkc.messages import _
from tuikkc.text.width import shorten
from tuikkc.ui.canvas import Line, Picture
from tuikkc.ui.editor.app import EditorApp
from tuikkc.ui.editor.editor import Editor
from tuikkc.ui.status import hint_line, wrapped
from tuikkc.ui.widget import POLL_SECONDS

_CAPTION_ROWS = 3
_FRAME_SECONDS = 0.02


class Player(EditorApp):
    def __init__(
        self,
        editor: Editor,
        terminal: TextIO,
        material: Material,
        open_method: Callable[[Setup], InputMethod],
        speed: float,
    ) -> None:
        super().__init__(editor, terminal)
        self._speed = speed
        self._script = Script(editor, material, open_method)
        self._paused = self._taken_over = False
        self._keys: deque[str] = deque(maxlen=80)
        self._go_to(0)

    def results(self, columns: int) -> list[list[str]]:
        return results(self._script, columns, self._ambiguous)

    def press(self, key: str) -> None:
        if self._taken_over:
            self._press_for_the_presenter(key)
        elif key in ("q", "c-q", "c-c"):
            self.editor.finish(0)
        elif key == "space":
            self._paused, self._due = not self._paused, 0.0
        elif key in ("right", "enter"):
            self._paused = True
            self._advance()
        elif key == "n":
            self._go_to(self._scene + 1)
            self._due = time.monotonic() + self._advance()
        elif key == "t":
            if self._ended:
                self._script.begin(Setup(documents=True, learning=True))
            self._taken_over = True

    def paste(self, text: str) -> None:
        if self._taken_over:
            super().paste(text)

    async def work(self) -> None:
        while True:
            if self._taken_over:
                if self.editor.tick():
                    self.redraw()
            elif not self._paused:
                shown = 0.0  # beats shorter than a frame share one
                while not self._ended and time.monotonic() >= self._due and shown < _FRAME_SECONDS:
                    shown += self._advance()
                if shown:
                    self._due = time.monotonic() + shown
                    self.redraw()
            await asyncio.sleep(POLL_SECONDS if self._taken_over else _FRAME_SECONDS)

    def draw(self, columns: int, rows: int) -> Picture:
        if self._ended and not self._taken_over:
            lines: list[Line] = [[("message", " " + _("Measured in this demonstration"))]]
            for heading, *body in self.results(columns):
                if len(lines) + len(body) + 2 >= rows and len(lines) > 1:
                    break  # the rest is printed on leaving
                lines += [[], [("title", f" {heading}")], *([("", f" {row}")] for row in body)]
            return Picture([*(lines + [[]] * rows)[: rows - 1], self._controls(columns)], (0, 0))
        band = self._band(columns, rows)
        below = super().draw(columns, rows - len(band))
        row, column = below.cursor or (0, 0)
        lines = [*band, *below.lines]
        if not self._taken_over:
            lines[-1] = self._controls(columns)
        return Picture(lines, (row + len(band), column))

    @property
    def _ended(self) -> bool:
        return self._scene == len(SCENES)

    @property
    def _ambiguous(self) -> int:
        return self.editor.settings.ambiguous_width

    def _press_for_the_presenter(self, key: str) -> None:
        if key == "c-q":
            self.editor.finish(0)
        elif key == "c-n" and not self.editor.input.method.action(key):
            self._taken_over = self._paused = False
            self._go_to(self._scene)  # from its start: the rehearsed keys fit no other state
        else:
            self.editor.press(key)

    def _go_to(self, scene: int) -> None:
        self._scene, self._due = min(scene, len(SCENES)), 0.0
        self._beats: Iterator[Beat] = iter(()) if self._ended else SCENES[scene](self._script)
        self._keys.clear()

    def _advance(self) -> float:
        """Play one beat. Returns how long it is to be shown."""
        while not self._ended:
            if beat := next(self._beats, None):
                if beat.key:
                    self._keys.append(beat.key if len(beat.key) == 1 else f"<{show(beat.key)}>")
                return beat.seconds / self._speed
            self._go_to(self._scene + 1)
        return _FRAME_SECONDS

    def _band(self, columns: int, rows: int) -> list[Line]:
        """The caption, and the keys as they are pressed."""
        height = min(_CAPTION_ROWS, rows // 5)
        count = f"{self._scene + 1}/{len(SCENES)}"
        caption = self._script.caption
        if self._taken_over:
            caption = _(
                "The keyboard is yours. F12 compares with and without documents and learning. "
                "Ctrl-N goes back to the demonstration."
            )
        text = [
            row
            for line in caption.split("\n")
            for row in wrapped(line, columns - 2, self._ambiguous)
        ]
        lines: list[Line] = [[("message", " " + row)] for row in (text + [""] * height)[:height]]
        if not self._taken_over:
            keys = shorten("".join(self._keys), columns - 8, self._ambiguous, keep_end=True)
            lines.append([("title", f" {count}  "), ("note", keys)])
        return lines

    def _controls(self, columns: int) -> Line:
        hints = [
            ("space", _("play") if self._paused else _("pause")),
            ("t", _("take over")),
            ("right", _("step")),
            ("n", _("next scene")),
        ]
        last = [("q", _("quit"))]
        return hint_line(hints[1:2] if self._ended else hints, columns, self._ambiguous, last)
