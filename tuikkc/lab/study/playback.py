"""Playing recorded trials back. All comes from the record, so it shows what was on the screen."""

import asyncio
from collections.abc import Iterator, Sequence
from typing import TextIO

from prompt_toolkit.application import get_app
from prompt_toolkit.key_binding import KeyPressEvent

from tuikkc.errors import TuikkcError
from tuikkc.ime.key_names import show
from tuikkc.lab.study.display import CopyingArea, Display
from tuikkc.lab.study.record import Header, Record, Trial
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.text.printable import printable
from tuikkc.ui.canvas import Picture
from tuikkc.ui.editor.draft import Draft
from tuikkc.ui.event_loop import run_application
from tuikkc.ui.toolkit_keys import key_name

_BETWEEN_TRIALS = 1.5  # seconds


def select(record: Record, condition: str | None, number: int | None) -> list[Trial]:
    """The attempts that have keys. A number is that of a measured trial."""
    header = record.header
    if condition is not None and condition not in header.conditions:
        known = ", ".join(header.conditions)
        problem = _("{who} has no condition {condition}, only {known}")
        raise TuikkcError(problem.format(who=header.participant, condition=condition, known=known))
    trials = [
        trial
        for trial in record.attempts
        if trial.keys
        and condition in (None, trial.start.condition)
        and (number is None or (trial.start.round and trial.start.number == number))
    ]
    if not trials:
        problem = _("{who} has typed no trial {number}")
        if number is None:
            problem = _("{who} has typed no trial yet")
        raise TuikkcError(problem.format(who=header.participant, number=number))
    return trials


def title(header: Header, trial: Trial) -> str:
    start = trial.start
    parts = [
        _("SIMULATED") if header.simulated else "",
        header.participant,
        start.condition,
        (_("trial {}") if start.round else _("practice {}")).format(start.number),
        "" if trial.end else _("interrupted"),
    ]
    return "  ".join(filter(None, parts))


def transcript(header: Header, trials: Sequence[Trial]) -> Iterator[str]:
    """A line for each key, with what is not committed in brackets."""
    for trial in trials:
        yield printable(f"{title(header, trial)}: {trial.start.text}")
        for key in trial.keys:
            preedit = f"[{key.view.preedit}]" if key.view.spans else ""
            text = key.text[: key.cursor] + preedit + key.text[key.cursor :]
            yield printable(f"{key.time:8.3f}  {key.key:<8}{text}")


class Player:
    def __init__(
        self, header: Header, trials: Sequence[Trial], display: Display, speed: float
    ) -> None:
        self.header, self.trials, self.display, self.speed = header, trials, display, speed
        self.at = 0  # the trial
        self.shown = 0  # how many of its keys have been played
        self.playing = True
        self._areas: dict[str, CopyingArea] = {}
        self._timer: asyncio.TimerHandle | None = None

    def run(self, terminal: TextIO) -> None:
        run_application(self.display.application(terminal, self.draw, self._on_key), self._schedule)

    def draw(self, columns: int, rows: int) -> Picture:
        display, trial, design = self.display, self.trials[self.at], self.header.design
        played = trial.keys[: self.shown]
        view = played[-1].view if played else trial.start.view
        draft = Draft(played[-1].text, played[-1].cursor) if played else Draft()
        reading = trial.start.reading if design.get("show_reading") else ""
        prompt = display.stimulus(trial.start.text, reading, columns)
        body = self._area(trial.start.condition).draw(prompt, draft, view, (columns, rows - 3))
        clock = f" {played[-1].time if played else 0:6.2f} s  {self.shown}/{len(trial.keys)}  "
        keys = " ".join(show(key.key) for key in played[-8:])
        lines = [*body.lines, *[[]] * rows][: max(rows - 3, 0)]
        lines.append([("note", clock), ("key", keys)])
        hints = [
            ("space", _("pause") if self.playing else _("play")),
            ("right", _("step")),
            ("left", _("back")),
            ("n", _("next trial")),
            ("p", _("previous trial")),
        ]
        foot = display.hints(hints, columns, [("q", _("quit"))])
        heading = title(self.header, trial)
        return display.framed(heading, Picture(lines, body.cursor), foot, columns, rows)

    def _area(self, condition: str) -> CopyingArea:
        if condition not in self._areas:
            design, known = self.header.design, vars(Settings())
            given = self.header.defaults | design.get(f"settings of {condition}", {})
            settings = Settings(**{name: value for name, value in given.items() if name in known})
            documents = bool(design.get(f"documents of {condition}"))
            self._areas[condition] = CopyingArea(self.display, settings, has_documents=documents)
        return self._areas[condition]

    def _on_key(self, event: KeyPressEvent) -> None:
        key, count = key_name(event.key_sequence[0]), len(self.trials[self.at].keys)
        if key in ("q", "esc", "c-c", "c-q"):
            event.app.exit()
        elif key == "space":
            self.playing = not self.playing
            if self.playing and self._at_the_end():
                self.shown = 0
        elif key in ("left", "right"):
            self.playing = False
            self.shown = max(0, min(self.shown + (1 if key == "right" else -1), count))
        elif key in ("n", "p"):
            self.at = max(0, min(self.at + (1 if key == "n" else -1), len(self.trials) - 1))
            self.shown = 0
        self._schedule()

    def _at_the_end(self) -> bool:
        return self.at == len(self.trials) - 1 and self.shown == len(self.trials[-1].keys)

    def _schedule(self) -> None:
        if self._timer:
            self._timer.cancel()
        self.playing &= not self._at_the_end()
        if self.playing:
            times = [0.0, *(key.time for key in self.trials[self.at].keys)]
            times.append(times[-1] + _BETWEEN_TRIALS)
            wait = (times[self.shown + 1] - times[self.shown]) / self.speed
            self._timer = asyncio.get_running_loop().call_later(wait, self._advance)

    def _advance(self) -> None:
        if self.shown < len(self.trials[self.at].keys):
            self.shown += 1
        else:
            self.at, self.shown = self.at + 1, 0
        self._schedule()
        get_app().invalidate()
