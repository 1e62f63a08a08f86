"""Completing the last words of the input, and predicting the words after a commit."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache, partial
from operator import itemgetter

from tuikkc.convert.edge import Path
from tuikkc.convert.obscene import is_obscene
from tuikkc.convert.sentence_converter import SentenceConverter, phrases_of
from tuikkc.convert.suggestion import Suggestion
from tuikkc.convert.word_cost import WordCost
from tuikkc.lexicon.word import Phrase, Word
from tuikkc.lm.collocations import Collocation
from tuikkc.store.arrays import Array
from tuikkc.text.kana import has_kanji, is_hiragana, to_hiragana

_SCORED = 14
_COMMON, _RARE = 12, 4  # rows from the collocations and from the dictionary, for one prefix
_MARGIN = 8.0  # over the best row's cost
_NEXT_WORDS = 24
_OWN_RARITY = 12.0
_SAVING_WEIGHT = 1.5  # of the log of the kana that a row saves, against its log probability

# The user's own completions of a prefix, each with how much to favour it.
Own = Callable[[str], Iterable[tuple[Collocation, float]]]
# A path, the input that it covers, what follows it, and the cost of that beyond its first word.
Option = tuple[Path, str, Collocation, float]


class Completer:
    def __init__(self, converter: SentenceConverter, own: Own) -> None:
        self._converter, self._own = converter, own
        self._scorer, self._lattice = converter.scorer, converter.lattice
        self._general = lru_cache(maxsize=2048)(self._general_rows)
        self._item = lru_cache(maxsize=2048)(self._make_item)
        self._word_cost = lru_cache(maxsize=2048)(self._make_word_cost)

    def completions(
        self, reading: str, pending: tuple[str, ...], context: str, best: str, limit: int
    ) -> list[Suggestion]:
        """Rows that differ from `best`. `pending` has the kana that may come next."""
        scale = self._scorer.cost_per_nat
        found: list[tuple[float, int, Path, int | Collocation, float]] = []
        for at, path in self._converter.word_starts(reading, context, bool(pending)).items():
            prefix = reading[at:]
            for rarity, row in self._general(prefix, pending, at == 0):
                found.append((path.cost + scale * rarity, at, path, row, 0.0))
            for own, favour in self._own(prefix) if prefix else ():
                found.append((path.cost + scale * _OWN_RARITY - 2 * favour, at, path, own, favour))
        found.sort(key=itemgetter(0))
        options: list[Option] = []
        for estimate, at, path, source, favour in found:
            if len(options) == _SCORED or estimate > found[0][0] + 2 * _MARGIN:
                break
            item = self._item(source) if isinstance(source, int) else source
            if item and (saved := _saved(item, reading[at:], pending)) is not None:
                options.append((path, reading[:at], item, self._extra(item, saved) - favour))
        return self._rows(options, best, limit)

    def next_words(self, context: str, limit: int) -> list[Suggestion]:
        start, table = self._converter.start(context), self._scorer.models.collocations
        vectors, bias = self._openers
        costs = vectors @ -start.state[-vectors.shape[1] :] - bias
        rows = table.opened[costs.argsort()[:_NEXT_WORDS]].ravel().tolist()
        items = [item for row in rows if row >= 0 and (item := self._item(row))]
        return self._rows(
            [(start, "", i, self._extra(i, len(i.reading))) for i in items], "", limit
        )

    @cached_property
    def _openers(self) -> tuple[Array, Array]:
        model = self._scorer.models.recurrent
        rows = model.rows(self._scorer.models.collocations.openers, -1)
        return model.vectors(rows), model.bias[rows] - 100 * (rows < 0).astype("f")

    def _general_rows(
        self, prefix: str, pending: tuple[str, ...], whole: bool
    ) -> list[tuple[float, int]]:
        """Rows of the collocations, and ~entries of the dictionary, each after its rarity."""
        lexicon, found, entries = self._scorer.lexicon, [], []
        if not prefix or is_hiragana(prefix):
            found = self._scorer.models.collocations.starting(prefix, pending, _COMMON)
            if len(found) < _COMMON and (whole or len(prefix) > 2):
                entries = lexicon.commonest(prefix, pending, _RARE + _RARE * whole)
        elif has_kanji(prefix) or is_hiragana(to_hiragana(prefix)):
            from tuikkc.lexicon.mixed import MixedLexicon

            entries = MixedLexicon.open().starting(prefix, 2 * _COMMON)
        return found + [(lexicon.rarity.item(entry) / 8, ~entry) for entry in entries]

    def _make_item(self, row: int) -> Collocation | None:
        if row >= 0:
            item = self._scorer.models.collocations.get(row)
        else:
            item = Collocation.of([self._scorer.lexicon.word(~row)])
        return None if is_obscene(item.surface) else item

    def _make_word_cost(self, word: Word) -> WordCost:
        return self._scorer.coster.word_cost(self._lattice.edge_of(word))

    def _extra(self, item: Collocation, saved: int) -> float:
        return self._scorer.cost_per_nat * (item.rest - _SAVING_WEIGHT * math.log(saved + 0.5))

    def _rows(self, options: list[Option], best: str, limit: int) -> list[Suggestion]:
        if not options:
            return []
        word_costs = [self._word_cost(option[2].words[0]) for option in options]
        firsts = self._scorer.quick_costs([option[0] for option in options], word_costs)
        costs = [cost + option[3] for cost, option in zip(firsts, options, strict=True)]
        rows: list[Suggestion] = []
        openings: list[str] = []
        readings, suppressed = set(), self._lattice.suppressed
        surfaces, worst = {best}, min(costs) + _MARGIN
        for at in sorted(range(len(costs)), key=costs.__getitem__):
            if costs[at] > worst or len(rows) == limit:
                break
            path, typed, item, _ = options[at]
            # One spelling of each completion, and at most three that open with the same word.
            surface, opening = path.text + item.surface, path.text + item.words[0].surface
            if surface in surfaces or typed + item.reading in readings:
                continue
            if openings.count(opening) == 3:
                continue
            if suppressed and any(word[1::-1] in suppressed for word in item.words):
                continue
            surfaces.add(surface)
            readings.add(typed + item.reading)
            openings.append(opening)
            rows.append(
                Suggestion(path.text, item.surface, partial(self._phrases, path, typed, item))
            )
        return rows

    def _phrases(self, path: Path, typed: str, item: Collocation) -> Sequence[Phrase]:
        edges = [*path.edges(), *map(self._lattice.edge_of, item.words)]
        return phrases_of(edges, typed + item.reading)


def _saved(item: Collocation, prefix: str, pending: tuple[str, ...]) -> int | None:
    """How many characters it adds to `prefix`, or None if it does not go on from there."""
    if item.reading.startswith(prefix):
        goes_on = not pending or item.reading.startswith(pending, len(prefix))
        return len(item.reading) - len(prefix) if goes_on else None
    if is_hiragana(prefix):
        return None
    from tuikkc.lexicon.align import begins

    if any(begins(prefix + kana, item.surface, item.reading) for kana in pending or [""]):
        return max(len(item.surface) - len(prefix), 0)
    return None
