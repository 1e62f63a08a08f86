"""The parts of a confirmation that teach something, less those that were undone or forgotten."""

from collections.abc import Iterable, Iterator, Reversible, Sequence
from itertools import accumulate, islice
from typing import NamedTuple

from tuikkc.learning.lemmas import entries, lemma_of, parts
from tuikkc.learning.log.records import Confirmation, Forget, Record, Undo
from tuikkc.lexicon.word import Phrase, Word, surface_of
from tuikkc.text.kana import has_kanji

DAY = 24 * 3600
HALF_LIFE = 60 * DAY
LIFETIME = 365 * DAY  # of a correction that is not made or used again
RECENT = 20  # so many of the latest corrections and new words reach further than the others


def among_latest(key: str, table: Reversible[str], count: int = RECENT) -> bool:
    """`table` has the latest last."""
    return key in islice(reversed(table), count)


class Stretch(NamedTuple):
    """Some phrases of a confirmation, between two boundaries that the offer had too."""

    at: int  # the number of the first among the confirmed phrases
    phrases: tuple[Phrase, ...]
    after: str  # the reading of the phrase after them in the same input, if any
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
    first = offered_first = 0
    for last, end in enumerate(ends, 1):
        final = last == len(confirmed)  # a prediction is longer than its offer
        if not final and (end not in offered_ends or end == offered_ends[-1]):
            continue
        offered_last = len(offered) if final else offered_ends.index(end) + 1
        phrases, others = confirmed[first:last], offered[offered_first:offered_last]
        after = "" if final else confirmed[last].reading
        changed = _cut(phrases) != _cut(others)
        yield Stretch(first, phrases, after, others if changed else None)
        first, offered_first = last, offered_last


def _cut(phrases: Sequence[Phrase]) -> list[tuple[str, str]]:
    return [(phrase.reading, phrase.surface) for phrase in phrases]


def is_learnable(word: Word) -> bool:
    """Digits may be secrets, and dates and sums are right only once."""
    return word.source != "special" and not word.surface.isdecimal()


def guessed_words(confirmation: Confirmation) -> set[Word]:
    """The words whose reading neither the user nor the dictionary gave: the untyped end of a row
    from the documents, or kanji that were typed as kanji.
    """
    guessed = set()
    typed = confirmation.input.replace("n", "ん")
    for phrase in confirmation.confirmed:
        given = typed if confirmation.how == "prediction" else phrase.reading
        for word in phrase.words:
            made_up = word.source in ("substring", "unknown") and has_kanji(word.surface)
            untyped = confirmation.how == "typed" or word.reading not in given
            if made_up and untyped and not any(entries(word.surface, word.reading)):
                guessed.add(word)
    return guessed


def is_forgotten(stretch: Stretch, record: Forget) -> bool:
    text = surface_of(stretch.phrases)
    if record.surface in text and record.reading in stretch.reading:
        return True
    if stretch.replaced is None:
        return False
    if text in record.surface and stretch.reading in record.reading:
        return True
    # The forget key on 計った takes back the correction to 計る that it came from.
    offered = surface_of(stretch.replaced)
    chosen = [lemma_of(part) for word in stretch.words for part in parts(word)]
    return any(
        surface not in offered and surface in record.surface and reading in record.reading
        for surface, reading, _inflection in chosen
        if len(surface) > 1 or has_kanji(surface)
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
                kept = [
                    stretch
                    for stretch in stretches(record)
                    if not any(is_forgotten(stretch, forget) for forget in forgotten)
                ]
                yield record, kept


def faded(age: float) -> float:
    return float(0.5 ** (max(age, 0) / HALF_LIFE))
