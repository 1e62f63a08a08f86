"""The words and runs of words that may finish what is typed, and a quick first choice of them."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tuikkc.convert import weights as f
from tuikkc.convert.edge import Path, cached_key
from tuikkc.convert.obscene import is_obscene
from tuikkc.convert.scorer import Scorer
from tuikkc.lm.collocations import Collocation
from tuikkc.store.arrays import Array
from tuikkc.text.kana import has_kanji, is_hiragana, to_hiragana

_COMMON, _RARE = 40, 4  # rows from the collocations and from the dictionary, for one prefix
_UNKNOWN_RARITY = 16.0  # of a collocation's first word, if the recurrent model lacks it


class Finishers(NamedTuple):
    """What starts with one prefix. An id is a row of the collocations, or ~entry."""

    ids: list[int]
    rows: Array  # of their first words, in the recurrent model
    left: Array
    costs: Array  # weighted, without the part that depends on the words before


class CompletionSources:
    def __init__(self, scorer: Scorer) -> None:
        self._scorer = scorer
        self._weight = scorer.cost_per_nat - scorer.weights[f.DICTIONARY]
        self._starting = lru_cache(maxsize=1024)(self._find)
        self.item = lru_cache(maxsize=1024)(self._make_item)

    def likeliest(
        self, starts: Sequence[tuple[Path, str]], pending: tuple[str, ...], limit: int
    ) -> list[tuple[int, int]]:
        """Each start is a path and the input after it. Gives (start, id), the likeliest first.

        The recurrent model alone ranks them, as in the decoder's estimate.
        """
        found = [self._starting(prefix, pending, path.previous is None) for path, prefix in starts]
        if not (ids := [number for each in found if each for number in each.ids]):
            return []
        scorer, model = self._scorer, self._scorer.models.recurrent
        owners = np.arange(len(starts)).repeat([len(each.ids) if each else 0 for each in found])
        columns = list(zip(*filter(None, found), strict=True))[1:]
        rows, left, costs = map(np.concatenate, columns)
        queries = np.array([path.state[-model.width :] for path, _ in starts])
        costs += np.array([path.cost for path, _ in starts]).take(owners)
        costs -= self._weight * model.fits(queries.take(owners, axis=0), rows)
        links = np.array([path.right * scorer.classes for path, _ in starts])
        costs += scorer.connection(links.take(owners) + left)
        return [(owners.item(at), ids[at]) for at in costs.argsort()[:limit].tolist()]

    def _find(self, prefix: str, pending: tuple[str, ...], whole: bool) -> Finishers | None:
        scorer = self._scorer
        lexicon, table, model = scorer.lexicon, scorer.models.collocations, scorer.models.recurrent
        common, entries = np.zeros(0, np.intp), []
        if not prefix or is_hiragana(prefix):
            common = table.starting(prefix, pending, _COMMON)
            if len(common) < _COMMON // 2 and (whole or len(prefix) > 2):
                entries = lexicon.commonest(prefix, pending, _RARE + _RARE * whole)
        elif has_kanji(prefix) or is_hiragana(to_hiragana(prefix)):
            from tuikkc.lexicon.mixed import MixedLexicon

            entries = MixedLexicon.open().starting(prefix, _COMMON // 2)
        if not (len(common) or entries):
            return None
        rows, left, rest = table.first_words(common, model)
        rarity = np.full(len(common), _UNKNOWN_RARITY)
        if entries:
            keys = np.array([cached_key(lexicon.surface(entry)) for entry in entries], np.uint64)
            classes = lexicon.left.take(entries)
            rows = np.append(rows, model.rows(keys, scorer.coster.unknown_rows.take(classes)))
            left, rest = np.append(left, classes), np.append(rest, np.zeros(len(entries)))
            rarity = np.append(rarity, lexicon.rarity.take(entries) / 8)
        costs = self._weight * (scorer.coster.alone(rows, rarity) + rest)
        return Finishers([*common.tolist(), *(~entry for entry in entries)], rows, left, costs)

    def _make_item(self, number: int) -> Collocation | None:
        if number >= 0:
            return self._scorer.models.collocations.get(number)
        item = Collocation.of([self._scorer.lexicon.word(~number)])
        return None if is_obscene(item.surface) else item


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
