"""One scale for the reading as it stands and for its completions.

After せって the writer may have finished 競って or be on the way to 設定. A row's cost is a
weighted sum of features, fitted so that it stands for -ln P(the writer goes on to write this row).
Only the recurrent model judges how a completion fits its place: the n-grams would double the time
of a key, and add under one point to the first row's accuracy.
"""

import json
import math
from bisect import bisect
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate
from operator import mul
from pathlib import Path as FilePath
from typing import Any, NamedTuple

import numpy as np

from tuikkc.convert.completion_sources import CompletionSources, Finisher, Traits, kana_saved
from tuikkc.convert.edge import Path, cached_key
from tuikkc.convert.estimator import strength
from tuikkc.convert.lattice import Lattice
from tuikkc.convert.phrases import Role, role_of
from tuikkc.convert.scorer import Scorer
from tuikkc.lm.collocations import Collocation
from tuikkc.store.arrays import Array
from tuikkc.text.kana import is_converted

WEIGHTS_FILE = FilePath(__file__).with_name("completion_weights.json")  # `tuikkc eval completion`
WEIGHTS: dict[str, float] = json.loads(WEIGHTS_FILE.read_bytes())
# In the order of WEIGHTS: the path's cost, a completion's `Traits` and `_progress`, and `_ending`.
_TRAITS = slice(1, 1 + len(Traits._fields))
_PROGRESS = slice(_TRAITS.stop, _TRAITS.stop + 7)
_ENDING = slice(_PROGRESS.stop, None)
_NEXT_WORDS = 48
_CLOSING = (Role.DEPENDENT, Role.STOP, Role.CLOSING)

# The user's own completions of a prefix, each with how much to favour it.
Favoured = Sequence[tuple[Collocation, float]]
Own = Callable[[str], Favoured]


class Option(NamedTuple):
    """A row that may be offered: a path, then the words that finish it, if any."""

    cost: float
    path: Path
    typed: str  # the input that the path covers
    item: Collocation | None
    saved: int  # kana
    surface: str
    source: int | Finisher | None = None  # of `item`: a collocation's number, or an unlisted one


class _Priced(NamedTuple):
    """Completions of one prefix, as far as their costs do not depend on the path before them."""

    sources: Sequence[int | Finisher]
    rows: Array
    costs: Array


_Start = tuple[Path, str, _Priced]  # with the input that the path covers


def _progress(first_kana: int, kana: int, saved: int, whole: bool) -> tuple[float, ...]:
    """How much of a completion is typed, and whether it starts the input."""
    given = max(kana - saved, 0)
    logs = math.log(saved + 0.5), math.log(max(given, 1))
    return *logs, given == 0, given == 1, first_kana <= given, whole, 1


def _closes(path: Path) -> bool:
    """Whether it ends in a particle, an ending or a stop."""
    return role_of(path.edge.word.left) in _CLOSING


def _weighed(features: Iterable[Any], weights: Sequence[float]) -> Any:
    return sum(map(mul, features, weights))


class CompletionRanking:
    def __init__(self, scorer: Scorer, lattice: Lattice, own: Own) -> None:
        self._scorer, self._lattice, self._own = scorer, lattice, own
        self._sources = CompletionSources(scorer, lattice)
        weights = list(WEIGHTS.values())
        self._path, self._traits = weights[0], weights[_TRAITS]
        self._progress, self._endings = weights[_PROGRESS], weights[_ENDING]
        self._general = lru_cache(maxsize=1 << 10)(self._price_general)
        self._by_shape = lru_cache(maxsize=64)(self._price_shapes)

    def exact(self, paths: Sequence[Path], reading: str, first: str) -> list[Option]:
        """Conversions of all the `reading`. `first` is what Space would give."""
        return [
            Option(
                self._path * path.cost + _weighed(self._ending(path, first), self._endings),
                path, reading, None, 0, path.text,
            )
            for path in paths
        ]  # fmt: skip

    def _ending(self, path: Path, first: str) -> tuple[float, ...]:
        word, kana, closes = path.edge.word, path.edge.length, _closes(path)
        return (
            path.text == first, not self._scorer.lexicon.can_end.item(path.right),
            word.source == "unknown", kana == 1 and not closes,
            kana <= 2 and is_converted(word.surface), closes,
        )  # fmt: skip

    def features(self, option: Option, first: str) -> Array:
        """What its cost weighs, for someone with no data of their own."""
        features, (_, path, typed, item, saved, _, source) = np.zeros(len(WEIGHTS)), option
        features[0] = path.cost
        if item is None or source is None:
            features[_ENDING] = self._ending(path, first)
            return features
        if isinstance(source, int):
            source = Finisher(item, self._sources.rows.item(source), self._sources.listed(source))
        sizes = len(item.words[0].reading), len(item.reading)
        features[_TRAITS], features[_PROGRESS] = source.traits, _progress(*sizes, saved, not typed)
        state, model = self._scorer.states([path]), self._scorer.models.recurrent
        features[_TRAITS.start] -= model.fits(state, np.array([source.row])).item()
        return features

    def completions(
        self, starts: dict[int, Path], reading: str, pending: tuple[str, ...], limit: int
    ) -> list[Option]:
        """The best that go on from the `reading` after one of these places, in no order."""
        found = []
        for at, path in starts.items():
            prefix, opens = reading[at:], not at or _closes(path)
            general = self._general(prefix, pending, not at, opens)
            if own := self._own(prefix) if prefix else ():
                general += self._price_own(own, prefix, pending)
            for priced in general:
                found.append((path, reading[:at], priced))
        return self._best(found, reading, pending, limit) if found else []

    def next_words(self, start: Path, limit: int) -> list[Option]:
        model, table = self._scorer.models.recurrent, self._sources.table
        rows, state = self._openers, self._scorer.states([start])
        # In parts, since all their vectors at once would take 4 MB.
        fits = np.concatenate([model.fits(state, part) for part in np.array_split(rows, 12)])
        costs = np.where(rows < 0, np.inf, -fits - model.bias.take(rows))
        opened = table.opened[costs.argsort()[:_NEXT_WORDS]].ravel()
        if not len(opened := opened[opened >= 0]):
            return []
        return self._best([(start, "", self._price_listed(opened, 0, True))], "", (), limit)

    @cached_property
    def _openers(self) -> Array:
        return self._scorer.models.recurrent.rows(self._sources.table.openers, -1)

    def _best(
        self, starts: list[_Start], reading: str, pending: tuple[str, ...], limit: int
    ) -> list[Option]:
        scorer, model = self._scorer, self._scorer.models.recurrent
        paths, typed, priced = zip(*starts, strict=True)
        sources, rows, alone = zip(*priced, strict=True)
        sizes, all_rows = list(map(len, sources)), np.concatenate(rows)
        firsts = list(accumulate(sizes, initial=0))
        costs = model.fits_each(scorer.states(paths), all_rows, firsts)
        costs *= -self._traits[0]
        costs += np.concatenate(alone)
        costs += np.array([self._path * path.cost for path in paths], np.float32).repeat(sizes)
        if scorer.personal:
            costs -= self._path * scorer.personal.by_row(
                all_rows, list(map(strength, paths)), sizes
            )
        options, favoured = [], scorer.favoured
        best = costs.argpartition(min(limit, len(costs) - 1))[:limit]
        for at, cost in zip(best.tolist(), costs.take(best).tolist(), strict=True):
            start = bisect(firsts, at) - 1
            path, given, source = paths[start], typed[start], sources[start][at - firsts[start]]
            item = self._sources.item(source) if isinstance(source, int) else source.item
            if (saved := kana_saved(item, reading[len(given) :], pending)) is not None:
                if favoured:
                    cost -= self._path * favoured.get(cached_key(item.words[0].surface), 0.0)
                surface = path.text + item.surface
                options.append(Option(cost, path, given, item, saved, surface, source))
        return options

    def _price_general(
        self, prefix: str, pending: tuple[str, ...], whole: bool, opens: bool
    ) -> tuple[_Priced, ...]:
        numbers, rare = self._sources.starting(prefix, pending, whole, opens)
        listed = (self._price_listed(numbers, len(prefix), whole),) if len(numbers) else ()
        going_on = [
            (each, saved, 0.0) for each in rare if (saved := kana_saved(each.item, prefix, pending))
        ]
        return listed + self._price_unlisted(going_on, whole)

    def _price_own(
        self, own: Favoured, prefix: str, pending: tuple[str, ...]
    ) -> tuple[_Priced, ...]:
        found = []
        for item, favour in own:
            if (saved := kana_saved(item, prefix, pending)) is not None:
                first = self._lattice.edge_of(item.words[0])
                found.append((self._sources.unlisted(item, first, is_rare=False), saved, favour))
        return self._price_unlisted(found, whole=False)

    def _price_unlisted(
        self, found: list[tuple[Finisher, int, float]], whole: bool
    ) -> tuple[_Priced, ...]:
        """Each comes with the kana that it saves, and how much to favour it."""
        if not found:
            return ()
        costs = []
        for (item, _, traits), saved, favour in found:
            progress = _progress(len(item.words[0].reading), len(item.reading), saved, whole)
            cost = _weighed(traits, self._traits) + _weighed(progress, self._progress)
            costs.append(cost - self._path * favour)
        finishers = [finisher for finisher, _, _ in found]
        rows = np.array([finisher.row for finisher in finishers], np.int32)
        return (_Priced(finishers, rows, np.array(costs, np.float32)),)

    def _price_listed(self, numbers: Array, typed: int, whole: bool) -> _Priced:
        costs = self._by_shape(typed, whole).take(self._shapes[1].take(numbers))
        costs += self._listed_costs.take(numbers)
        return _Priced(numbers.astype(np.int32).data, self._sources.rows.take(numbers), costs)

    @cached_property
    def _listed_costs(self) -> Array:
        """By collocation, of its `Traits`."""
        costs: Array = _weighed(self._sources.listed(slice(None)), self._traits)
        return costs.astype(np.float32)

    @cached_property
    def _shapes(self) -> tuple[list[tuple[int, int]], Array]:
        """The few hundred pairs of (kana of the first word, all kana), and each collocation's."""
        _, first_kana, kana = self._sources.sizes
        packed = first_kana.astype(np.uint16) << 8 | kana
        present = np.bincount(packed) > 0
        shapes = [divmod(shape, 256) for shape in present.nonzero()[0].tolist()]
        return shapes, (present.cumsum(dtype=np.int16) - 1).take(packed)

    def _price_shapes(self, typed: int, whole: bool) -> Array:
        features = [_progress(a, b, max(b - typed, 0), whole) for a, b in self._shapes[0]]
        return np.dot(features, self._progress).astype(np.float32)  # type: ignore[no-any-return]
