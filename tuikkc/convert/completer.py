"""The right pane: the reading as it stands and its completions, ranked on one scale.

After せって the writer may have finished 競って or be on the way to 設定. Each row costs what the
scorer charges for its text, and then what was fitted for its kind, so that the cost stands for
-ln P(the writer goes on to write this row).
"""

import json
import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache, partial
from operator import attrgetter, mul
from pathlib import Path as FilePath
from typing import NamedTuple

from tuikkc.convert.completion_sources import CompletionSources, kana_saved
from tuikkc.convert.edge import Path
from tuikkc.convert.sentence_converter import SentenceConverter, path_phrases, phrases_of
from tuikkc.convert.suggestion import Suggestion
from tuikkc.convert.word_cost import WordCost
from tuikkc.lexicon.word import Phrase, Word, surface_of
from tuikkc.lm.collocations import Collocation
from tuikkc.store.arrays import Array
from tuikkc.text.kana import is_converted, is_hiragana

WEIGHTS_FILE = FilePath(__file__).with_name("completion_weights.json")  # `tuikkc eval completion`
WEIGHTS: dict[str, float] = json.loads(WEIGHTS_FILE.read_bytes())

_SCORED = 14  # completions that get the full score
_EXACT = 3  # conversions of the reading as it stands
_MARGIN, _EXACT_MARGIN = 9.0, 5.0  # over the first row's cost; beyond it a row is junk
_SAVING = 1.2  # from the fourth row on, this times ln(kana saved) favours the longer rows
_SURE = 3  # the rows before that, which go by their chance alone
_NEXT_WORDS = 24
_SET_PHRASES, _SET_PHRASE_KANA = 2, 3  # rows, and the kana that call for them

# The user's own completions of a prefix, each with how much to favour it.
Own = Callable[[str], Iterable[tuple[Collocation, float]]]


class Option(NamedTuple):
    """A row that may be offered: a path, then the words that finish it, if any."""

    cost: float
    features: tuple[float, ...]  # in the order of WEIGHTS
    path: Path
    typed: str  # the input that the path covers
    item: Collocation | None
    saved: int  # kana

    @property
    def surface(self) -> str:
        return self.path.text + self.item.surface if self.item else self.path.text


class _Wanted(NamedTuple):
    """A completion before it is scored."""

    path: Path
    typed: str
    item: Collocation
    saved: int
    favour: float = 0.0
    is_rare: bool = False


class Completer:
    def __init__(self, converter: SentenceConverter, own: Own) -> None:
        self._converter, self._own = converter, own
        self._scorer, self._lattice = converter.scorer, converter.lattice
        self._sources, self._weights = CompletionSources(self._scorer), list(WEIGHTS.values())
        self._word_cost = lru_cache(maxsize=1024)(self._make_word_cost)

    def rows(
        self, reading: str, pending: tuple[str, ...], context: str,
        conversion: Sequence[Phrase], limit: int,
    ) -> list[Suggestion]:  # fmt: skip
        """`pending` has the kana that may come next. `conversion` is what Space would give, and is
        empty if the keys do not end in a kana.
        """
        options = self.options(reading, pending, context, conversion)
        rows = [self._row(option) for option in self._choose(options, limit)]
        if conversion:
            self._place(conversion, rows, options)
        shown = {row.surface for row in rows[:_SURE]}
        phrases = [
            row for row in self._set_phrases(reading, pending, context) if row.surface not in shown
        ]
        rows[_SURE:_SURE] = phrases
        return list({row.surface: row for row in rows}.values())[:limit]

    def options(
        self, reading: str, pending: tuple[str, ...], context: str, conversion: Sequence[Phrase]
    ) -> list[Option]:
        """Cheapest first."""
        exact = self._exact(conversion, context) if conversion else []
        starts = self._converter.word_starts(reading, context, bool(pending))
        places = [(path, reading[at:]) for at, path in starts.items()]
        wanted = []
        for place, number in self._sources.likeliest(places, pending, 2 * _SCORED):
            (path, prefix), item = places[place], self._sources.item(number)
            if item and (saved := kana_saved(item, prefix, pending)):
                wanted.append(
                    _Wanted(
                        path, reading[: len(reading) - len(prefix)], item, saved, 0.0, number < 0
                    )
                )
                if len(wanted) == _SCORED:
                    break
        for at, path in starts.items():
            for item, favour in self._own(reading[at:]) if at < len(reading) else ():
                if (saved := kana_saved(item, reading[at:], pending)) is not None:
                    wanted.append(_Wanted(path, reading[:at], item, saved, favour))
        return sorted(exact + self._score(wanted), key=attrgetter("cost"))

    def _score(self, wanted: Sequence[_Wanted]) -> list[Option]:
        if not wanted:
            return []
        word_costs = [self._word_cost(each.item.words[0]) for each in wanted]
        costs = self._scorer.extend([each.path for each in wanted], word_costs).costs
        options = []
        for cost, (path, typed, item, saved, favour, is_rare) in zip(costs, wanted, strict=True):
            given = max(len(item.reading) - saved, 1)
            features = (
                cost - favour, 1, item.rest, math.log(saved + 0.5), math.log(given), given == 1,
                len(item.words[0].reading) <= given, len(item.words) > 1, is_rare, not typed,
                0, 0, 0, 0, 0,
            )  # fmt: skip
            options.append(Option(self._weigh(features), features, path, typed, item, saved))
        return options

    def _exact(self, conversion: Sequence[Phrase], context: str) -> list[Option]:
        options, first = [], surface_of(conversion)
        reading = "".join([phrase.reading for phrase in conversion])
        paths = self._converter.decode(reading, context).paths(len(reading))
        for path in [p for at, p in enumerate(paths) if at < _EXACT or p.text == first]:
            word = path.edge.word
            features = (
                path.cost, 0, 0, 0, 0, 0, 0, 0, 0, 0,
                path.text == first, not self._scorer.lexicon.can_end.item(path.right),
                word.source == "unknown", path.edge.length == 1,
                path.edge.length <= 2 and is_converted(word.surface),
            )  # fmt: skip
            options.append(Option(self._weigh(features), features, path, reading, None, 0))
        return options

    def _weigh(self, features: tuple[float, ...]) -> float:
        return float(sum(map(mul, features, self._weights)))

    def _choose(self, options: list[Option], limit: int) -> list[Option]:
        """The likeliest few, and then those that save most keys for their chance."""
        chosen: list[Option] = []
        later: list[Option] = []
        readings, suppressed = set(), self._lattice.suppressed
        for option in options:
            item, surface = option.item, option.surface
            if option.cost > options[0].cost + (_MARGIN if item else _EXACT_MARGIN):
                continue
            if item and suppressed and any(word[1::-1] in suppressed for word in item.words):
                continue
            # One spelling of each completion: the others are in its list.
            if (reading := option.typed + item.reading if item else surface) in readings:
                continue
            readings.add(reading)
            # 設定する adds nothing to the chance that 設定 is right.
            is_new = not any(above.item and surface.startswith(above.surface) for above in chosen)
            if len(chosen) < _SURE and is_new:
                chosen.append(option)
            elif item:
                later.append(option)
        later.sort(key=lambda option: option.cost - _SAVING * math.log(option.saved + 0.5))
        return (chosen + later)[:limit]

    def _place(
        self, conversion: Sequence[Phrase], rows: list[Suggestion], options: list[Option]
    ) -> None:
        """Put Space's row among the top three, unless it is junk such as 入呂 for にゅうりょ."""
        row = Suggestion("", surface_of(conversion), lambda: conversion)
        own = next((o for o in options if not o.item and o.surface == row.surface), None)
        at = next((at for at, each in enumerate(rows) if each.surface == row.surface), None)
        if own is None:  # the search did not find it, so the user chose or registered it
            rows.insert(0, row)
        elif at is not None and at < _SURE:
            rows[at] = row
        elif own.cost < options[0].cost + _EXACT_MARGIN or _is_one_word(conversion):
            rows.insert(_SURE - 1, row)

    def _set_phrases(
        self, reading: str, pending: tuple[str, ...], context: str
    ) -> list[Suggestion]:
        """For the input since its last comma or full stop."""
        at = max(map(reading.rfind, "、。！？")) + 1
        table, prefix = self._scorer.models.set_phrases, reading[at:]
        if not (table and len(prefix) + bool(pending) >= _SET_PHRASE_KANA and is_hiragana(prefix)):
            return []
        items = map(table.get, table.starting(prefix, pending, 2 * _SET_PHRASES).tolist())
        fitting = {i.reading: i for i in reversed(list(items)) if kana_saved(i, prefix, pending)}
        if not fitting:
            return []
        path, suppressed = (
            self._converter.decode(reading, context).paths(at)[0],
            self._lattice.suppressed,
        )
        return [
            self._row(Option(0.0, (), path, reading[:at], item, 0))
            for item in list(reversed(fitting.values()))[:_SET_PHRASES]
            if not any(word[1::-1] in suppressed for word in item.words)
        ]

    def next_words(self, context: str, limit: int) -> list[Suggestion]:
        start, table = self._converter.start(context), self._scorer.models.collocations
        vectors, bias = self._openers
        costs = vectors @ -start.state[-vectors.shape[1] :] - bias
        opened = table.opened[costs.argsort()[:_NEXT_WORDS]].ravel().tolist()
        items = [table.get(row) for row in opened if row >= 0]
        options = self._score([_Wanted(start, "", item, len(item.reading)) for item in items])
        options.sort(key=lambda option: option.cost - _SAVING * math.log(option.saved + 0.5))
        return [self._row(option) for option in self._choose(options, limit)]

    @cached_property
    def _openers(self) -> tuple[Array, Array]:
        model = self._scorer.models.recurrent
        rows = model.rows(self._scorer.models.collocations.openers, -1)
        return model.vectors(rows), model.bias[rows] - 100 * (rows < 0).astype("f")

    def _make_word_cost(self, word: Word) -> WordCost:
        return self._scorer.coster.word_cost(self._lattice.edge_of(word))

    def _row(self, option: Option) -> Suggestion:
        _, _, path, typed, item, _ = option
        if item:
            return Suggestion(path.text, item.surface, partial(self._phrases, path, typed, item))
        return Suggestion("", path.text, partial(path_phrases, path, typed))

    def _phrases(self, path: Path, typed: str, item: Collocation) -> Sequence[Phrase]:
        edges = [*path.edges(), *map(self._lattice.edge_of, item.words)]
        return phrases_of(edges, typed + item.reading)


def _is_one_word(conversion: Sequence[Phrase]) -> bool:
    """One word of a dictionary with only kana after it, as 競って is."""
    rest = conversion[0].words[1:]
    is_known = all(word.source != "unknown" for word in conversion[0].words)
    return len(conversion) == 1 and is_known and all(is_hiragana(w.surface) for w in rest)
