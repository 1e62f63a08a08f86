"""A participant's way through the study, from wherever the record stops. It knows no terminal."""

from collections.abc import Generator, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from tuikkc.errors import TuikkcError
from tuikkc.ime.view import View
from tuikkc.lab.study import record
from tuikkc.lab.study.apparatus import Apparatus, log_size, unlearn
from tuikkc.lab.study.design import Design
from tuikkc.lab.study.folder import now
from tuikkc.lab.study.questionnaire import Question
from tuikkc.lab.study.record import Answer, End, Finish, Key, Record, Start
from tuikkc.lab.study.schedule import Block, Task, schedule
from tuikkc.messages import _
from tuikkc.store.files import locked
from tuikkc.store.paths import Home
from tuikkc.ui.editor.draft import Draft

# No selection, clipboard or undo: every character then has its keys in the record.
_FIELD_KEYS = ("space", "bs", "del", "left", "right", "home", "end")


def edit(draft: Draft, key: str, view: View) -> None:
    """Give the field a key that the input method left."""
    if not view.used and (len(key) == 1 or key in _FIELD_KEYS):
        draft.press(key)


@dataclass
class Part:
    """A condition begins."""

    block: Block


@dataclass
class Break:
    block: Block
    after_practice: bool


@dataclass
class Copy:
    """A trial. Times are in seconds since it began."""

    path: Path
    start: Start
    method: Apparatus
    draft: Draft

    def note(self, key: str, view: View, time: float, latency: float) -> None:
        method, draft = self.method, self.draft
        times = round(time, 6), round(latency, 6)
        event = Key(
            *times, key, method.last_action, draft.text, draft.cursor, view, method.last_commits
        )
        record.append(self.path, event)

    def end(self, time: float) -> None:
        record.append(self.path, End(round(time, 6), self.method.general_firsts()))


@dataclass
class Ask:
    path: Path
    block: Block
    question: Question
    number: int
    method: Apparatus  # for an answer in words

    def answer(self, value: int | str | None) -> None:
        record.append(self.path, Answer(self.block.condition.name, self.question.name, value))


Step = Part | Break | Copy | Ask


class Session:
    def __init__(self, path: Path, design: Design) -> None:
        self.path = path
        self.design = design
        self.notices: list[str] = []  # for the researcher, not the participant

    @contextmanager
    def alone(self) -> Iterator[None]:
        with ExitStack() as stack:
            try:
                stack.enter_context(locked(self.path, wait=False))
            except BlockingIOError:
                name = self.path.parent.name
                raise TuikkcError(
                    _("{name} is running in another terminal").format(name=name)
                ) from None
            yield

    def steps(self) -> Generator[Step, None, None]:
        """What is still to be done. The caller finishes each step before asking for the next."""
        so_far = record.read(self.path)
        self.notices += so_far.notices
        for block in schedule(self.design, so_far.header.slot):
            yield from self._block(block, so_far)
        record.append(self.path, Finish(now()))

    def _block(self, block: Block, so_far: Record) -> Iterator[Step]:
        every = self.design.break_every
        tried = [trial for trial in so_far.attempts if trial.start.position == block.position]
        done = {(trial.start.round, trial.start.number) for trial in tried if trial.end}
        tasks = [task for task in block.tasks if (task.round, task.number) not in done]
        answered = so_far.answers.get(block.condition.name, {})
        questions = [
            (n, q) for n, q in enumerate(self.design.questions, 1) if q.name not in answered
        ]
        if not (tasks or questions):
            return
        if tasks:
            yield Part(block)
        home = Home.under(self.path.parent / f"home-{block.position}")
        if tried and not tried[-1].end:
            # What the interrupted attempt taught would make the second one easier.
            unlearn(home, tried[-1].start.log_size)
        with Apparatus(block.condition, home) as method:
            self.notices += method.engine.user.notices()
            for task in tasks:
                due = task.number == 1 or (every and (task.number - 1) % every == 0)
                if due and task.round and task is not tasks[0]:
                    yield Break(block, after_practice=task.number == 1)
                yield self._copy(block, task, method)
            method.engine.private = True
            for number, question in questions:
                yield Ask(self.path, block, question, number, method)

    def _copy(self, block: Block, task: Task, method: Apparatus) -> Copy:
        method.enabled, method.context = True, ""
        start = Start(
            block.condition.name,
            block.position,
            task.round,
            task.number,
            *task.stimulus,
            shown_at=now(),
            log_size=log_size(method.engine.home),
            view=method.view,
        )
        record.append(self.path, start)
        return Copy(self.path, start, method, Draft())
