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
from tuikkc.settings.language import Text
from tuikkc.ui.toolkit_keys import key_name

CONSENT = Text("Consent", "実験への同意")
AGREE = Text("I agree", "同意する")
DECLINE = Text("I do not agree", "同意しない")
INSTRUCTIONS = Text("Instructions", "説明")
WELCOME_BACK = Text(
    "Welcome back. We go on from where you stopped.", "前回中断したところから再開します。"
)
PART = Text("Part {} of {}", "パート {} / {}")
PART_LENGTH = Text("Phrases to copy in this part: {}.", "このパートでは {} 個の文を書き写します。")
WITH_PRACTICE = Text(" Practice phrases before them: {}.", "その前に練習が {} 回あります。")
PRACTICE = Text("Practice {} of {}", "練習 {} / {}")
PHRASE = Text("Phrase {} of {}", "課題 {} / {}")
QUESTION = Text("Question {} of {}", "質問 {} / {}")
BREAK = Text("Break", "休憩")
REST = Text("Rest for as long as you like.", "好きなだけ休んでから、次へ進んでください。")
PRACTICE_OVER = Text(
    "That was the practice. The next phrases count.", "練習は終わりです。次の文から本番です。"
)
BEFORE_QUESTIONS = Text(
    "Now some questions. Answer for the part that you have just typed.",
    "続いて質問です。いま入力したパートについて答えてください。",
)
END = Text("The end", "終了")
THANKS = Text(
    "That is all. Thank you for taking part. Please call the researcher.",
    "以上で終わりです。ご協力ありがとうございました。実験者をお呼びください。",
)
CLOSE = Text("close", "閉じる")


class LiveSession:
    """From the consent, or from where the record stops, to the end or to Ctrl-C."""

    def __init__(self, roster: Roster, participant: str, design: Design, display: Display) -> None:
        self.roster, self.participant = roster, participant
        self.design, self.display = design, display
        self.session = Session(roster.path(participant), design, display.language)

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

            self.display.application(terminal, lambda *size: screen.draw(*size), on_key).run()

    def _screens(self) -> Generator[Screen, None, None]:
        design, say = self.design, self._say
        instructions = design.instructions.of(self.display.language)
        if self.session.path.exists():
            instructions = f"{say(WELCOME_BACK)}\n\n{instructions}"
        else:
            text = design.consent.of(self.display.language)
            consent = Page(self.display, say(CONSENT), text, [("y", AGREE), ("n", DECLINE)])
            yield consent
            if consent.pressed != "y":
                return
            self.roster.enrol(self.participant, design)
        with self.session.alone(), closing(self.session.steps()) as steps:
            if instructions:
                yield Page(self.display, say(INSTRUCTIONS), instructions)
            previous = None
            for step in steps:
                yield from self._screens_of(step, previous)
                previous = step
        yield Page(self.display, say(END), say(THANKS), [("enter", CLOSE)])

    def _screens_of(self, step: Step, previous: Step | None) -> Iterator[Screen]:
        design, display, say = self.design, self.display, self._say
        measured = design.trials * design.rounds
        match step:
            case Part(block):
                length = say(PART_LENGTH, measured)
                length += say(WITH_PRACTICE, design.practice) if design.practice else ""
                text = f"{length}\n\n{block.condition.instructions.of(display.language)}"
                yield Page(display, self._part(block.position), text.strip())
            case Break(block, after_practice):
                title = f"{self._part(block.position)}   {say(BREAK)}"
                yield Page(display, title, say(PRACTICE_OVER if after_practice else REST))
            case Copy(start=start):
                kind, total = (PHRASE, measured) if start.round else (PRACTICE, design.practice)
                title = f"{self._part(start.position)}   {say(kind, start.number, total)}"
                yield Trial(display, title, step, show_reading=design.show_reading)
            case Ask(block=block):
                part = self._part(block.position)
                if not isinstance(previous, Ask) or previous.block is not block:
                    yield Page(display, part, say(BEFORE_QUESTIONS))
                title = f"{part}   {say(QUESTION, step.number, len(design.questions))}"
                yield (Rating if step.question.values else Written)(display, title, step)

    def _part(self, position: int) -> str:
        return self._say(PART, position, len(self.design.conditions))

    def _say(self, text: Text, *values: object) -> str:
        return text.of(self.display.language).format(*values)
