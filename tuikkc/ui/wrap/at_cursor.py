"""Laying out the preedit at the program's cursor, and the panes beside it, on rows that we know."""

from collections.abc import Collection
from typing import TYPE_CHECKING, NamedTuple

from tuikkc.settings.schema import Settings
from tuikkc.text.printable import printable
from tuikkc.text.width import char_width
from tuikkc.ui.floating_panes import FloatingPanes
from tuikkc.ui.panes import fitted
from tuikkc.ui.status import line_width, wrapped
from tuikkc.ui.wrap.overlay import Patch, Picture, Place
from tuikkc.ui.wrap.styled_text import Line, encode, preedit_characters

if TYPE_CHECKING:
    from tuikkc.ime.view import View
    from tuikkc.ui.wrap.model.grid import Grid

_FEWEST_PANE_ROWS = 4  # with fewer than a title and three candidates, the band is better


class Content(NamedTuple):
    view: "View | None"  # while composing
    note: Line  # the mode, or a message
    has_documents: bool = False


class Room(NamedTuple):
    """The run of known rows around the cursor."""

    top: int
    bottom: int
    lacking: int  # rows that would have to be added below for a full page of candidates
    usable: bool  # whether a shorter page fits as it is


class AtCursor:
    def __init__(self, settings: Settings) -> None:
        self._panes = FloatingPanes(settings)
        self._ambiguous = settings.ambiguous_width
        self._pane_rows = settings.page_size + 2

    def room(self, content: Content, grid: "Grid") -> Room | None:
        """None if what stands at the cursor is not known."""
        y, x = grid.cursor.y, grid.cursor.x
        if not grid.buffer[y].known(x - grid.wrap_pending) or grid.columns < 2:
            return None
        top = bottom = y
        while top > 0 and grid.buffer[top - 1].known():
            top -= 1
        while bottom < grid.lines - 1 and grid.buffer[bottom + 1].known():
            bottom += 1
        if not content.view:
            return Room(top, bottom, 0, usable=True)
        last = self._flow(preedit_characters(content.view), grid)[-1][0]
        if last > bottom and not grid.buffer[y].known():  # the text cannot be moved up
            return Room(top, bottom, last - bottom + min(self._pane_rows, y), usable=False)
        wanted = min(self._pane_rows, (grid.lines - 1 - (last - y)) // 2)
        free = max(y - top - max(last - bottom, 0), bottom - last)
        if free >= wanted or bottom - top == grid.lines - 1:
            return Room(top, bottom, 0, usable=True)
        return Room(top, bottom, wanted - (bottom - last), usable=free >= _FEWEST_PANE_ROWS)

    def picture(self, content: Content, grid: "Grid", room: Room) -> Picture:
        view, cursor = content.view, (grid.cursor.y, grid.cursor.x)
        if not view:
            note = self._note(content.note, cursor, [cursor[0]], grid.columns, room)
            return Picture({y: [patch] for y, patch in note.items()}, None)
        characters = preedit_characters(view)
        places = self._flow(characters, grid)
        caret = places[min(view.cursor, len(places) - 1)]
        # Past the last row, the line is drawn higher up, as if the screen had scrolled.
        rise = min(max(places[-1][0] - room.bottom, 0), caret[0] - room.top)
        if not grid.buffer[grid.cursor.y].known():
            rise = 0
        places = [(y - rise, x) for y, x in places]
        rows = self._text(characters, places, grid, room, rise)
        inside = [(min(max(y, room.top), room.bottom) - room.top, x) for y, x in places[:-1]]
        height = room.bottom - room.top + 1
        popup = self._panes.place(
            view, inside, grid.columns, height, has_documents=content.has_documents
        )
        if popup:
            for y, line in enumerate(popup.lines, room.top + popup.row):
                if grid.buffer[y].known():
                    rows.setdefault(y, []).append(self._patch(popup.column, line))
        spaced = [("", " "), *content.note] if content.note else []
        taken = [*rows, cursor[0] - rise]
        for y, patch in self._note(spaced, places[-1], taken, grid.columns, room).items():
            rows.setdefault(y, []).insert(0, patch)  # the preedit is painted last, to stay whole
        return Picture(rows, (min(caret[0] - rise, room.bottom), caret[1]))

    def end_composition(self, view: "View") -> None:
        """The next composition's panes start afresh, even if it is in the same place."""
        self._panes.place(view, [], 0, 0, has_documents=False)

    def _note(
        self, note: Line, at: Place, taken: Collection[int], columns: int, room: Room
    ) -> dict[int, Patch]:
        """From `at` if it fits there. Otherwise it gets rows of its own, next to those `taken`."""
        y, x = at
        if not note or y > room.bottom:
            return {}
        if x + line_width(note, self._ambiguous) > columns:
            lines = self._wrapped(note, columns)
            left = max(min(x, columns - max(line_width(n, self._ambiguous) for n in lines)), 0)
            below, above = max(y, *taken) + 1, min(taken) - len(lines)
            for top in sorted((below, above), key=lambda top: abs(top - y)):
                if room.top <= top <= room.bottom + 1 - len(lines):
                    return {row: self._patch(left, line) for row, line in enumerate(lines, top)}
            if x >= columns:
                return {}
            note = fitted(note, columns - x, self._ambiguous)  # no other row is known
        return {y: self._patch(x, note)}

    def _wrapped(self, note: Line, columns: int) -> list[Line]:
        characters = [(style, char) for style, text in note for char in printable(text)]
        text, end = "".join(char for _style, char in characters), 0
        lines: list[Line] = []
        for row in wrapped(text, columns, self._ambiguous):
            end = text.index(row, end) + len(row)
            lines.append(characters[end - len(row) : end])
        return lines

    def _flow(self, characters: list[tuple[str, str]], grid: "Grid") -> list[Place]:
        """Where each character starts, and last where the next one would."""
        y, x, places = grid.cursor.y, grid.cursor.x, []
        for _, char in [*characters, ("", " ")]:
            cells = char_width(char, self._ambiguous)
            if x + cells > grid.columns:
                y, x = y + 1, 0
            places.append((y, x))
            x += cells
        return places

    def _text(
        self,
        characters: list[tuple[str, str]],
        places: list[Place],
        grid: "Grid",
        room: Room,
        rise: int,
    ) -> dict[int, list[Patch]]:
        lines: dict[int, tuple[int, list[tuple[str, str]]]] = {}
        for character, (y, x) in zip(characters, places, strict=False):
            lines.setdefault(y, (x, []))[1].append(character)
        rows = {y: [self._patch(x, line)] for y, (x, line) in lines.items()}
        if rise:  # the start of the program's line goes up too, and nothing of it stays behind
            y, row = grid.cursor.y, grid.buffer[grid.cursor.y]
            end = row.whole(grid.cursor.x, grid.cursor.x)[0]
            blank = b" " * grid.columns + b"\r"  # erasing could cut a long line in two
            for risen in range(y - rise, places[-1][0] + 1):
                start = row.redrawn(0, end) if risen == y - rise else b""
                rows[risen] = [Patch(0, grid.columns, blank + start), *rows.get(risen, [])]
        return {y: patches for y, patches in rows.items() if room.top <= y <= room.bottom}

    def _patch(self, x: int, line: Line) -> Patch:
        cells = line_width(line, self._ambiguous)
        return Patch(x, x + cells, encode(line, cells, self._ambiguous))
