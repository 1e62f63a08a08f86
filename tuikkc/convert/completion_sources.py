"""The words and runs of words that may finish what is typed, each described by a few numbers."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from tuikkc.convert.edge import Edge
from tuikkc.convert.lattice import Lattice
from tuikkc.convert.obscene import is_obscene
from tuikkc.convert.scorer import Scorer
from tuikkc.lm.collocations import Collocation
from tuikkc.store.arrays import Array
from tuikkc.text.kana import has_kanji, is_hiragana, to_hiragana

_COMMON, _RARE = 32, 3  # rows from the collocations and from the dictionary, for one prefix
_UNKNOWN_RARITY = 16.0  # of a collocation's first word, if the recurrent model lacks it

# The columns of `Finishers.traits`. The first three are of the first word, in nats.
RARITY, CEILING, READING, IS_RARE, REST, WORDS, FIRST_KANA, KANA, SAVED = range(9)


class Finishers(NamedTuple):
    """What goes on from one prefix."""

    items: list[int | Collocation]  # a number is a row of the collocations
    rows: Array  # of their first words, in the recurrent model
    traits: Array


class CompletionSources:
    def __init__(self, scorer: Scorer, lattice: Lattice) -> None:
        self._scorer, self._lattice = scorer, lattice
        self._table = scorer.models.collocations
        self._listed = lru_cache(maxsize=1 << 11)(self._table.get)

    def item(self, item: int | Collocation) -> Collocation:
        return self._listed(item) if isinstance(item, int) else item

    def starting(self, prefix: str, pending: tuple[str, ...], whole: bool) -> Finishers | None:
        """`whole` says that the prefix is all the input."""
        lexicon, found, entries = self._scorer.lexicon, None, []
        if not prefix or is_hiragana(prefix):
            if len(common := self._table.starting(prefix, pending, _COMMON)):
                found = self.listed(common, len(prefix))
            if len(common) < _COMMON // 2 and (whole or len(prefix) > 2):
                entries = lexicon.commonest(prefix, pending, _RARE + _RARE * whole)
        elif has_kanji(prefix) or is_hiragana(to_hiragana(prefix)):
            from tuikkc.lexicon.mixed import MixedLexicon

            entries = MixedLexicon.open().starting(prefix, _COMMON // 2)
        if not entries:
            return found
        rare = [
            (item, edge, saved)
            for edge in [self._lattice.edge(entry, 0) for entry in entries]
            if (saved := kana_saved(item := Collocation.of([edge.word]), prefix, pending))
            and not is_obscene(item.surface)
        ]
        if not rare:
            return found
        more = self.unlisted(rare, is_rare=True)
        if not found:
            return more
        arrays = map(np.concatenate, zip(found[1:], more[1:], strict=True))
        return Finishers(found.items + more.items, *arrays)

    def listed(self, numbers: Array, typed: int) -> Finishers:
        """These rows of the collocations, after that many of their kana."""
        rows = self._rows.take(numbers)
        traits = np.empty((len(rows), SAVED + 1), np.float32)
        traits[:, :REST] = _UNKNOWN_RARITY, np.inf, 0, False
        traits[:, REST:SAVED] = self._sizes.take(numbers, axis=0)
        traits[:, SAVED] = np.maximum(traits[:, KANA] - typed, 0)
        return Finishers(numbers.tolist(), rows, traits)

    def unlisted(self, found: Sequence[tuple[Collocation, Edge, int]], is_rare: bool) -> Finishers:
        """Each comes with the edge of its first word, and the kana that it saves."""
        traits = [
            (edge.rarity, edge.ceiling, edge.reading_cost, is_rare, item.rest, len(item.words),
             len(edge.word.reading), len(item.reading), saved)
            for item, edge, saved in found
        ]  # fmt: skip
        keys = np.array([edge.key for _, edge, _ in found], np.uint64)
        unknown = [self._scorer.coster.unknown_row(edge.word) for _, edge, _ in found]
        rows = self._scorer.models.recurrent.rows(keys, np.array(unknown))
        return Finishers([item for item, _, _ in found], rows, np.array(traits, np.float32))

    @cached_property
    def _rows(self) -> Array:
        return self._table.first_rows(self._scorer.models.recurrent)

    @cached_property
    def _sizes(self) -> Array:
        return np.stack(
            [self._table.rests(), *self._table.sizes()], 1, dtype=np.float16, casting="unsafe"
        )


def kana_saved(item: Collocation, prefix: str, pending: tuple[str, ...]) -> int | None:
    """How many characters it adds to `prefix`, or None if it does not go on from there."""
    if item.reading.startswith(prefix):
        goes_on = not pending or item.reading.startswith(pending, len(prefix))
        return len(item.reading) - len(prefix) if goes_on else None
    if is_hiragana(prefix):
        return None
    from tuikkc.lexicon.align import begins

    if any(begins(prefix + kana, item.surface, item.reading) for kana in pending or [""]):
        return max(len(item.surface) - len(prefix), 1)
    return None
