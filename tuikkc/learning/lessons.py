"""What a confirmation teaches."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from tuikkc.learning.log.records import Confirmation, Forget, Record, Undo
from tuikkc.lexicon.word import Phrase, Word, surface_of

DAY = 24 * 3600
HALF_LIFE = 60 * DAY


class Stretch(NamedTuple):
    """Some phrases of a confirmation, between two boundaries that the offer had too."""

    before: str  # the surface of the word before them
    phrases: tuple[Phrase, ...]
    after: str  # the reading of the word after them in the same input, if any
    opens: bool  # whether they began the input
    replaced: tuple[Phrase, ...] | None  # what was offered there, if the user changed it

    @property
    def reading(self) -> str:
        return "".join([phrase.reading for phrase in self.phrases])

    @property
    def words(self) -> list[Word]:
        return [word for phrase in self.phrases for word in phrase.words]


def stretches(confirmation: Confirmation) -> Iterator[Stretch]:
    confirmed, offered = confirmation.confirmed, confirmation.offered or confirmation.confirmed
    ends, offered_ends = (list(accumulate(len(p.reading) for p in s)) for s in (confirmed, offered))
    before = confirmation.before[-1] if confirmation.before else ""
    first = offered_first = 0
    for last, end in enumerate(ends, 1):
        final = last == len(confirmed)  # a prediction is longer than its offer
        if not final and (end not in offered_ends or end == offered_ends[-1]):
            continue
        offered_last = len(offered) if final else offered_ends.index(end) + 1
        phrases, others = confirmed[first:last], offered[offered_first:offered_last]
        after = "" if final else confirmed[last].words[0].reading
        changed = _cut(phrases) != _cut(others)
        yield Stretch(before, phrases, after, first == 0, others if changed else None)
        before, first, offered_first = phrases[-1].words[-1].surface, last, offered_last


def _cut(phrases: Sequence[Phrase]) -> list[tuple[str, str]]:
    return [(phrase.reading, phrase.surface) for phrase in phrases]


def is_learnable(word: Word) -> bool:
    """Digits may be secrets, and dates and sums are right only once."""
    return word.source != "special" and not word.surface.isdecimal()


def is_forgotten(stretch: Stretch, forgotten: Sequence[Forget]) -> bool:
    text = surface_of(stretch.phrases)
    return any(
        (record.surface in text and record.reading in stretch.reading)
        or (
            stretch.replaced is not None
            and text in record.surface
            and stretch.reading in record.reading
        )
        for record in forgotten
    )


def lessons(
    records: Iterable[Record], withdrawals: Sequence[Record]
) -> Iterator[tuple[Confirmation, list[Stretch]]]:
    """Each confirmation that stands, with its stretches that were not forgotten later.

    `withdrawals` holds at least the undo and forget records among `records`.
    """
    undone = {record.target for record in withdrawals if isinstance(record, Undo)}
    forgotten = [record for record in withdrawals if isinstance(record, Forget)]
    for record in records:
        if isinstance(record, Forget):
            forgotten = forgotten[1:]
        elif isinstance(record, Confirmation):
            whole = all(phrase.words for phrase in record.confirmed)
            if whole and record.id not in undone:
                yield record, [s for s in stretches(record) if not is_forgotten(s, forgotten)]


def faded(age: float) -> float:
    return float(0.5 ** (max(age, 0) / HALF_LIFE))
