"""A session with a person at the keyboard."""

from collections.abc import Generator, Iterator
from contextlib import closing
from typing import TextIO

from prompt_toolkit.key_binding import KeyPressEvent

from tuikkc.lab.study.design import Design
from tuikkc.lab.study.display import Display
from tuikkc.lab.study.folder import Roster
from tuikkc.lab.study.procedure import Ask, Break, Copy, Part, Session, Step
from tuikkc.lab.study.screens import Page, Rating, Screen, Trial, Written
from tuikkc.messages import _
from tuikkc.ui.event_loop import run_application
from tuikkc.ui.toolkit_keys import key_name


class LiveSession:
    """From the consent, or from where the record stops, to the end or to Ctrl-C."""

    def __init__(self, roster: Roster, participant: str, design: Design, display: Display) -> None:
        self.roster, self.participant = roster, participant
        self.design, self.display = design, display
        self.session = Session(roster.path(participant), design)

    def run(self, terminal: TextIO) -> None:
        with closing(self._screens()) as screens:
            screen = next(screens)

            def on_key(event: KeyPressEvent) -> None:
                nonlocal screen
                if key_name(event.key_sequence[0]) == "c-c":
                    event.app.exit()
                elif screen.press(event):
                    if following := next(screens, None):
                        screen = following
                    else:
                        event.app.exit()

            app = self.display.application(terminal, lambda *size: screen.draw(*size), on_key)
            run_application(app)

    def _screens(self) -> Generator[Screen, None, None]:
        design, display = self.design, self.display
        instructions = str(design.instructions)
        if self.session.path.exists():
            welcome = _("Welcome back. We go on from where you stopped.")
            instructions = f"{welcome}\n\n{instructions}"
        else:
            keys = [("y", _("I agree")), ("n", _("I do not agree"))]
            consent = Page(display, _("Consent"), str(design.consent), keys)
            yield consent
            if consent.pressed != "y":
                return
            self.roster.enrol(self.participant, design)
        with self.session.alone(), closing(self.session.steps()) as steps:
            if instructions:
                yield Page(display, _("Instructions"), instructions)
            previous = None
            for step in steps:
                yield from self._screens_of(step, previous)
                previous = step
        thanks = _("That is all. Thank you for taking part. Please call the researcher.")
        yield Page(display, _("The end"), thanks, [("enter", _("close"))])

    def _screens_of(self, step: Step, previous: Step | None) -> Iterator[Screen]:
        design, display = self.design, self.display
        measured = design.trials * design.rounds
        match step:
            case Part(block):
                length = (
                    _(
                        "Phrases to copy in this part: {count}. Practice phrases before them:"
                        " {practice}."
                    )
                    if design.practice
                    else _("Phrases to copy in this part: {count}.")
                ).format(count=measured, practice=design.practice)
                text = f"{length}\n\n{block.condition.instructions}"
                yield Page(display, self._title(block.position), text.strip())
            case Break(block, after_practice):
                text = (
                    _("That was the practice. The next phrases count.")
                    if after_practice
                    else _("Rest for as long as you like.")
                )
                yield Page(display, self._title(block.position, _("Break")), text)
            case Copy(start=start):
                if start.round:
                    which, total = _("Phrase {number} of {total}"), measured
                else:
                    which, total = _("Practice {number} of {total}"), design.practice
                title = self._title(start.position, which.format(number=start.number, total=total))
                yield Trial(display, title, step, show_reading=design.show_reading)
            case Ask(block=block):
                if not isinstance(previous, Ask) or previous.block is not block:
                    text = _("Now some questions. Answer for the part that you have just typed.")
                    yield Page(display, self._title(block.position), text)
                which = _("Question {number} of {total}")
                which = which.format(number=step.number, total=len(design.questions))
                screen = Rating if step.question.values else Written
                yield screen(display, self._title(block.position, which), step)

    def _title(self, position: int, detail: str = "") -> str:
        part = _("Part {number} of {total}")
        part = part.format(number=position, total=len(self.design.conditions))
        return f"{part}   {detail}".rstrip()
