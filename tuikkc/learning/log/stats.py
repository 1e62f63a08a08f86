"""How typing has gone, period by period."""

import time
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import NamedTuple

from tuikkc.learning.log.records import Confirmation, Record, Undo
from tuikkc.lexicon.word import surface_of

PERIODS = {"day": "%Y-%m-%d", "week": "%G-W%V", "month": "%Y-%m"}

_MOST_ROWS = 31


@dataclass
class Period:
    name: str
    confirmations: int = 0
    characters: int = 0
    keys: int = 0
    conversions: int = 0
    first_candidates: int = 0  # conversions that were confirmed as they were offered
    words: int = 0  # confirmed for the first time
    new_words: int = 0  # those of them that no dictionary has

    @property
    def first_candidate_rate(self) -> float | None:
        return self.first_candidates / self.conversions if self.conversions else None

    @property
    def keys_per_character(self) -> float | None:
        return self.keys / self.characters if self.characters else None


class _Summary(NamedTuple):
    """What is kept of a confirmation: a long log would not fit in memory."""

    time: float
    characters: int
    keys: int
    converted: bool
    first: bool
    words: list[int]


def by_period(records: Iterable[Record], period: str | None = None) -> list[Period]:
    """The periods in which something was confirmed, oldest first, and last their total.

    What was undone does not count, nor do forgotten words. Without `period`, it is the shortest
    that gives a screenful.
    """
    summaries: dict[str, _Summary] = {}
    numbers: dict[tuple[str, str], int] = {}  # of the words that are remembered
    new: list[bool] = []
    for record in records:
        if isinstance(record, Confirmation):
            summaries[record.id] = _summary(record, numbers, new)
        elif isinstance(record, Undo):
            summaries.pop(record.target, None)
        else:
            numbers.pop((record.surface, record.reading), None)
    ordered = sorted(summaries.values())
    for form in [PERIODS[period]] if period else PERIODS.values():
        names = [time.strftime(form, time.localtime(summary.time)) for summary in ordered]
        if len(set(names)) <= _MOST_ROWS:
            break
    periods = {name: Period(name) for name in dict.fromkeys(names)}
    unseen = set(numbers.values())
    for name, summary in zip(names, ordered, strict=True):
        learned = unseen.intersection(summary.words)
        unseen -= learned
        row = periods[name]
        row.confirmations += 1
        row.characters += summary.characters
        row.keys += summary.keys
        row.conversions += summary.converted
        row.first_candidates += summary.first
        row.words += len(learned)
        row.new_words += sum(new[number] for number in learned)
    sums = [sum(getattr(row, f.name) for row in periods.values()) for f in fields(Period)[1:]]
    return [*periods.values(), Period("total", *sums)]


def _summary(
    record: Confirmation, numbers: dict[tuple[str, str], int], new: list[bool]
) -> _Summary:
    words = []
    for word in (word for phrase in record.confirmed for word in phrase.words):
        if record.how != "typed" and word.source != "special" and word.surface[:1].isalpha():
            if word[:2] not in numbers:
                numbers[word[:2]] = len(new)
                new.append(word.source not in ("dictionary", "user"))
            words.append(numbers[word[:2]])
    text, converted = surface_of(record.confirmed), record.how == "conversion"
    first = converted and text == surface_of(record.offered)
    return _Summary(record.time, len(text), record.keys, converted, first, words)
