"""Asking the terminal where its cursor is, while the program may be asking too."""

from collections import deque
from dataclasses import dataclass
from time import monotonic

_ANSWER_TIME = 1.0
_MOST_OPEN = 4096  # a terminal that never answers must not make the list grow


@dataclass(eq=False)
class Question:
    ours: bool
    deadline: float
    answer: tuple[int, int] | None = None  # row and column, from 1

    @property
    def pending(self) -> bool:
        """Whether the answer is still worth waiting for."""
        return self.answer is None and monotonic() < self.deadline


class CursorReports:
    """Answers come in the order of the questions, and that is all that tells whose they are."""

    def __init__(self, out: bytearray) -> None:
        self._out = out
        self._open: deque[Question] = deque(maxlen=_MOST_OPEN)
        self._latest: Question | None = None  # of ours

    @property
    def expected(self) -> bool:
        """Whether a report may still come, however late."""
        return bool(self._open)

    @property
    def imminent(self) -> bool:
        return bool(self._open) and self._open[-1].pending

    @property
    def deadline(self) -> float | None:
        """Until when we wait for an answer of our own."""
        return self._latest.deadline if self._latest and self._latest.pending else None

    def ask(self) -> Question:
        """A terminal that has left our last question unanswered is not asked again."""
        if self._latest and not (self._latest.answer or self._latest.pending):
            return Question(ours=True, deadline=0.0)
        self._out += b"\x1b[6n"
        self._latest = Question(ours=True, deadline=monotonic() + _ANSWER_TIME)
        self._open.append(self._latest)
        return self._latest

    def program_asked(self) -> None:
        self._open.append(Question(ours=False, deadline=monotonic() + _ANSWER_TIME))

    def forget(self) -> None:
        """The shell has had the terminal, and has read any answers that were still to come."""
        self._open.clear()
        self._latest = None

    def answered(self, row: int, column: int) -> bool:
        """Take a report. False if it is for the program."""
        if not self._open:
            return False
        question = self._open.popleft()
        question.answer = row, column
        return question.ours
