"""The words and runs of words that may finish what is typed, each described by a few numbers."""

from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from tuikkc.convert.edge import Edge
from tuikkc.convert.lattice import Lattice
from tuikkc.convert.obscene import is_obscene
from tuikkc.convert.scorer import Scorer
from tuikkc.lm.collocations import Collocation
from tuikkc.lm.recurrent import UNKNOWN_KINDS
from tuikkc.store.arrays import Array
from tuikkc.text.kana import has_kanji, is_hiragana, to_hiragana

# Collocations for one prefix. Inside a phrase a few particles and endings are all that can follow.
# At its start anything can, and the context knows far better than the counts what will.
_INSIDE_PHRASE, _OPENING_PHRASE = 32, 400
_RARE = 3  # rows from the dictionary
_FEW = 16  # collocations; with fewer, the dictionary is asked too
_UNKNOWN_RARITY = 16.0  # of a collocation's first word, if the recurrent model lacks it
_NONE = np.zeros(0, np.intp)


class Traits(NamedTuple):
    """Of a completion, whatever is typed and whatever stands before it. Each may be an array.

    The first four are of its first word, in nats.
    """

    recurrent: Any  # the part of that model's cost that does not depend on the context
    rarity: Any
    few_sources: Any
    reading: Any
    rest: Any  # -ln P(the other words | the first)
    is_rare: Any  # it comes from the dictionary, and is none of the collocations
    is_several: Any


class Finisher(NamedTuple):
    item: Collocation
    row: int  # of its first word, in the recurrent model
    traits: Traits


class CompletionSources:
    """The collocations go by their numbers, since few of those that fit are ever shown."""

    def __init__(self, scorer: Scorer, lattice: Lattice) -> None:
        self._scorer, self._lattice = scorer, lattice
        self.table = scorer.models.collocations
        self.item = lru_cache(maxsize=1 << 11)(self.table.get)
        self._rare = lru_cache(maxsize=1 << 9)(self._read_rare)

    def starting(
        self, prefix: str, pending: tuple[str, ...], whole: bool, opens: bool
    ) -> tuple[Array, list[Finisher]]:
        """Collocations, and rarer words. `whole` says that the prefix is all the input, and
        `opens` that a phrase may begin with it.
        """
        common, entries = _NONE, list[int]()
        if not prefix or is_hiragana(prefix):
            common = self.table.starting(
                prefix, pending, _OPENING_PHRASE if opens else _INSIDE_PHRASE
            )
            if len(common) < _FEW and (whole or len(prefix) > 2):
                entries = self._scorer.lexicon.commonest(prefix, pending, _RARE + _RARE * whole)
        elif has_kanji(prefix) or is_hiragana(to_hiragana(prefix)):
            from tuikkc.lexicon.mixed import MixedLexicon

            entries = MixedLexicon.open().starting(prefix, _FEW)
        return common, list(filter(None, map(self._rare, entries)))

    def _read_rare(self, entry: int) -> Finisher | None:
        edge = self._lattice.edge(entry, 0)
        if is_obscene(edge.word.surface):
            return None
        return self.unlisted(Collocation.of([edge.word]), edge, is_rare=True)

    def unlisted(self, item: Collocation, first: Edge, is_rare: bool) -> Finisher:
        row = self._scorer.coster.row(first.word, first.key)
        recurrent, rarity, few_sources = map(float, self._by_model(row, first.rarity))
        traits = Traits(
            min(recurrent, first.ceiling), min(rarity, first.ceiling), few_sources,
            first.reading_cost, item.rest, is_rare, len(item.words) > 1,
        )  # fmt: skip
        return Finisher(item, row, traits)

    def listed(self, numbers: Array | slice | int) -> Traits:
        by_model = self._by_model(self.rows[numbers], np.float32(_UNKNOWN_RARITY))
        return Traits(*by_model, 0, self.table.rests(numbers), False, self.sizes[0][numbers] > 1)

    def _by_model(self, rows: Array | int, rarity: Any) -> tuple[Any, Any, Any]:
        """The model knows 鷺杜 only as "an unknown name", so it pays for its share of those."""
        model = self._scorer.models.recurrent
        frequency = model.log_frequency[rows]
        share = (rows < UNKNOWN_KINDS) * (rarity + frequency)
        return share * (share > 0) - model.bias[rows], share - frequency, model.narrowness[rows, 0]

    @cached_property
    def rows(self) -> Array:
        """By collocation: `Finisher.row`."""
        return self.table.first_rows(self._scorer.models.recurrent)

    @cached_property
    def sizes(self) -> list[Array]:
        return [sizes.astype(np.uint8) for sizes in self.table.sizes()]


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
