"""Playing the script in the editor, under the presenter's control."""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Iterator
from typing import TextIO

from tuikkc.ime.key_names import show
from tuikkc.ime.method import InputMethod
from tuikkc.lab.demo import captions
from tuikkc.lab.demo.material import Material
from tuikkc.lab.demo.script import Beat, Script
from tuikkc.messages import _
from tuikkc.text.width import shorten, width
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
        open_method: Callable[[bool, bool], InputMethod],
        speed: float,
    ) -> None:
        super().__init__(editor, terminal)
        self._material, self._open_method, self._speed = material, open_method, speed
        self._script = Script(editor, material, open_method)
        self._paused = self._taken_over = False
        self._keys: deque[str] = deque(maxlen=80)
        self._go_to(0)

    def results(self, columns: int) -> list[str]:
        """The measurements of the runs that were played to their end."""
        runs, ambiguous = self._script.runs, self._ambiguous
        if not runs:
            return []
        cells = min(max(width(_(title)) for title in runs), columns - 18)

        def row(title: str, keys: object, errors: object) -> str:
            title = shorten(title, cells, ambiguous)
            figures = (" " * (8 - width(str(figure))) + str(figure) for figure in (keys, errors))
            return title + " " * (cells - width(title, ambiguous)) + "".join(figures)

        lines = [_(captions.RESULTS), "", row("", *map(_, captions.COLUMNS))]
        for title, run in runs.items():
            lines.append(row(_(title), sum(run.keys), sum(run.errors) if run.errors else "-"))
        characters = sum(len(sentence.text) for sentence in self._material.sentences)
        lines += ["", *wrapped(_(captions.NOTE).format(characters), columns - 2, ambiguous)]
        for title, run in runs.items():
            if run.first:
                lines += ["", _(title), *("  " + text for text in run.first)]
        return lines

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
                self.editor.restart(self._open_method(True, True))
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
            lines: list[Line] = [[("", " " + line)] for line in self.results(columns)]
            lines[:1] = [[("title", " " + _(captions.RESULTS))]]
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
        return self._scene == len(self._script.scenes)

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
        self._scene, self._due = min(scene, len(self._script.scenes)), 0.0
        self._beats: Iterator[Beat] = iter(()) if self._ended else self._script.scenes[scene]()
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
        count = f"{self._scene + 1}/{len(self._script.scenes)}"
        caption = _(captions.YOURS) if self._taken_over else self._script.caption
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
        playing = [
            ("space", captions.PLAY if self._paused else captions.PAUSE),
            ("t", captions.TAKE_OVER),
            ("right", captions.STEP),
            ("n", captions.SKIP),
        ]
        hints = [(key, _(text)) for key, text in playing]
        last = [("q", _(captions.QUIT))]
        return hint_line(hints[1:2] if self._ended else hints, columns, self._ambiguous, last)
