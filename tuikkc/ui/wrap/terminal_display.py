"""Showing the input method on the program's screen: at the cursor if we can, else in the band."""

import re
from collections.abc import Callable
from time import monotonic

from tuikkc.settings.schema import Settings
from tuikkc.ui.wrap.at_cursor import AtCursor, Content
from tuikkc.ui.wrap.band import Band
from tuikkc.ui.wrap.cursor_colour import CursorColour
from tuikkc.ui.wrap.cursor_reports import CursorReports, Question
from tuikkc.ui.wrap.indicator import Indicator, Status
from tuikkc.ui.wrap.model.mirror import Lasting, Mirror
from tuikkc.ui.wrap.output_scanner import Control
from tuikkc.ui.wrap.overlay import Overlay, leave_cursor, move_to, return_cursor
from tuikkc.ui.wrap.raw_terminal import Size
from tuikkc.ui.wrap.split_screen import SplitScreen
from tuikkc.ui.wrap.tmux import pane_as_output

_PAUSE = 0.03  # output that stops for this long has finished a frame
_LONGEST_UNSEEN = 0.3  # a composition waits no longer for such a pause
_REDRAW_TIME = 0.2  # for a program to start on a redraw that we have asked for
# REP repeats the character just before it, which after an interruption would be one of ours.
_REPEAT = re.compile(rb"\x1b\[([0-9]{0,4})b")


class Display:
    """All that goes to the terminal passes here, so that the mirror misses none of it."""

    def __init__(
        self,
        size: Size,
        settings: Settings,
        out: bytearray,
        on_request: Callable[[Control], None],
        ask_to_redraw: Callable[[], None],
    ) -> None:
        self.mirror = Mirror(size, settings.ambiguous_width)
        self.reports = CursorReports(out)
        self.screen = SplitScreen(
            size, self._send, self._ask, self.reports.program_asked, on_request
        )
        self._out, self._ask_to_redraw = out, ask_to_redraw
        self._fixed = self._banded = settings.layout == "fixed"
        self._band = Band(settings, size)
        self._at_cursor = AtCursor(settings)
        self._overlay = Overlay(out)
        self._indicator = Indicator(settings)
        self._colour = CursorColour()
        self._status = Status(private=settings.private)
        self._content = Content(None, [])
        self._interrupted = False  # bytes of ours have followed the program's last
        self._stale = False  # the overlay must be painted again
        self._check: Question | None = None  # confirms the model before we paint by it
        self._resize_check: Question | None = None  # finds the overlay after a resize
        self._unseen_since: float | None = None
        self._asked_again = False  # since the composition was last on show
        self._redraw_asked_at: float | None = None  # likewise

    @property
    def waiting(self) -> bool:
        """Whether the program's output must wait for an answer from the terminal."""
        return self.screen.waiting or self._resize_check is not None

    @property
    def settled(self) -> bool:
        """Whether the program may be told its size."""
        return self.screen.settled and self._resize_check is None

    @property
    def pause_at(self) -> float:
        """When the program will have paused, if it writes no more."""
        return self.screen.last_output + _PAUSE

    def show(self, status: Status) -> None:
        if not status.on:
            self._banded = self._fixed
        self._status = status
        self._indicator.follow(status)
        band = self._band.rows(status) if self._banded else []
        self.screen.show(band, mark_pastes=status.on)
        self._set_content()

    def greet(self) -> None:
        self._indicator.greet()
        self._set_content()

    def key_pressed(self) -> None:
        if self._indicator.dismiss():
            self._set_content()

    def update(self, read_on: bool) -> float | None:
        """Do what is due, and give the time to do more. `read_on` lets the mirror use a pause."""
        now = monotonic()
        if self._resize_check:
            if self._resize_check.pending:
                return self._resize_check.deadline
            self._finish_resize()
        if self._indicator.expire(now):
            self._set_content()
        due = [self._indicator.deadline, self.screen.update()]
        if self._stale:
            due.append(self._draw(now))
        if self.mirror.behind and read_on and not (self._stale or self.reports.deadline):
            if now >= self.pause_at:
                self.mirror.read_a_little()
            due.append(self.pause_at)
        self._colour_cursor()
        return min(filter(None, (*due, self.reports.deadline)), default=None)

    def resize(self, size: Size) -> None:
        changed = size[:2] != self.screen.size[:2]
        self.screen.resize(size)
        self._band.size = size
        if changed and self._overlay.picture:
            self._resize_check = self.reports.ask()
        elif changed:
            self._finish_resize()

    def take_terminal(self, redo: bytes) -> None:
        self.reports.forget()
        self.mirror.note_takeover()
        if screen := pane_as_output():
            self.mirror.note(screen)
        self._ask()
        self._send(Lasting(redo))
        self.screen.reclaim()
        self._stale = True

    def release(self) -> None:
        """Leave the screen as the program drew it."""
        if self._resize_check:
            self._finish_resize()
        self._overlay.lift()
        self.screen.release()
        self._out += self._colour.reset()

    def _send(self, data: bytes) -> None:
        if self._overlay.picture:
            if self._resize_check:  # only on leaving: otherwise the output waits
                self._finish_resize()
            self._overlay.lift()
        if self._interrupted and (repeat := _REPEAT.match(data)):
            text = self.mirror.current().grid.last_char * int(repeat[1] or 1)
            data = text.encode() + data[repeat.end() :]
        self._interrupted = isinstance(data, Lasting)
        self._out += data
        self.mirror.note(data)
        self._stale |= bool(self._content.view or self._content.note)

    def _ask(self) -> Question:
        self._overlay.lift()
        question, self._interrupted = self.reports.ask(), True
        self.mirror.note_question(question)
        return question

    def _finish_resize(self) -> None:
        size, check, self._resize_check = self.screen.size, self._resize_check, None
        answer = check.answer if check else None
        now_at = (answer[0] - 1, answer[1] - 1) if answer else None
        self._overlay.lift_after_resize(now_at, size.rows, size.columns)
        self.mirror.note_size(size)
        self._check, self._stale = self._ask(), True

    def _set_content(self) -> None:
        keyboard = self._status.keyboard if self._status.on else None
        view = keyboard.method.view if keyboard and not self._status.at_password else None
        if view and not view.spans:
            self._at_cursor.end_composition(view)
        if self._banded:
            content = Content(None, [])
        elif keyboard and view and view.spans:
            has_documents = bool(keyboard.method.engine.user.documents.names)
            content = Content(view, self._indicator.note(composing=True), has_documents)
        else:
            content = Content(None, self._indicator.note(composing=False))
        self._stale |= content != self._content
        self._content = content

    def _draw(self, now: float) -> float | None:
        """Bring the overlay up to date. Gives the time to try again, if it must wait."""
        content = self._content
        if not (content.view or content.note):
            self._overlay.lift()
            self._drawn()
            self._check = None
            return None
        if self.screen.waiting or not self.screen.settled:
            return None
        if due := self.screen.busy_until:
            return due
        if not content.view and now < self.pause_at:  # a mark is not worth slowing a flood
            return self.pause_at
        # Others may have written to the terminal, or the user cleared it, unknown to the mirror.
        self._check = self._check or self._ask()
        if self._check.pending:
            return None
        emulator = self.mirror.current()
        room = self._at_cursor.room(content, emulator.grid) if emulator.trusted else None
        if room is None or (room.lacking and content.view):
            self._unseen_since = self._unseen_since or now
            if now < min(self.pause_at, self._unseen_since + _LONGEST_UNSEEN):
                return self.pause_at  # the program may be in mid-frame
            if emulator.grid.lost and not self._asked_again:
                self._check, self._asked_again = None, True
                return now
            if emulator.alternate and content.view and (due := self._await_redraw(now)):
                return due
            if room and self._make_room(room.lacking):
                return now
            if not (room and room.usable):
                return self._fall_back(now)
        picture = self._at_cursor.picture(content, emulator.grid, room)
        self._overlay.paint(picture, emulator.grid, self.screen.modes)
        self._interrupted = True
        self._drawn()
        return None

    def _drawn(self) -> None:
        self._stale = self._asked_again = False
        self._unseen_since = self._redraw_asked_at = None

    def _await_redraw(self, now: float) -> float | None:
        """A full-screen program draws every row again on SIGWINCH, which makes them known.

        tmux needs this after a flood in one of its panes. Gives the time until which to wait.
        """
        if self._redraw_asked_at is None:
            self._ask_to_redraw()
            self._redraw_asked_at = self._unseen_since = now
        due = self._redraw_asked_at + _REDRAW_TIME
        return due if now < due else None

    def _make_room(self, rows: int) -> bool:
        """Scroll a shell's screen up, as more output would. Its top goes to the scrollback."""
        self._overlay.lift()
        emulator, modes = self.mirror.current(), self.screen.modes
        grid = emulator.grid
        whole = grid.region == (0, grid.lines - 1)
        if emulator.alternate or not whole or rows > grid.cursor.y or not grid.blank_ahead():
            return False
        scroll = move_to(grid.lines - 1, 0) + b"\x1bD" * rows
        self._send(leave_cursor(grid, modes) + scroll + return_cursor(grid, modes, rows))
        return True

    def _fall_back(self, now: float) -> float | None:
        """The band stays until Japanese is switched off. A mere mark is not worth it."""
        self._overlay.lift()
        self._drawn()
        if not self._content.view:
            return None
        self._banded = True
        self.show(self._status)
        return now

    def _colour_cursor(self) -> None:
        if self._fixed:
            return
        if not self.mirror.behind:
            emulator = self.mirror.current()
            self._colour.note_program(emulator.cursor_colour, emulator.cursor_colour_changes)
        if not self.screen.busy_until and (change := self._colour.change(self._status)):
            self._out += change
            self._interrupted = True
