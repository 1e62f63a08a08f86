"""One scale for the reading as it stands and for its completions.

After せって the writer may have finished 競って or be on the way to 設定. A row's cost is a
weighted sum of features, fitted so that it stands for -ln P(the writer goes on to write this row).
Only the recurrent model judges how a completion fits its place: the n-grams would double the time
of a key, and add under one point to the first row's accuracy.
"""

import json
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from pathlib import Path as FilePath
from typing import NamedTuple

import numpy as np

from tuikkc.convert.completion_sources import CompletionSources, Finishers, kana_saved
from tuikkc.convert.edge import Path, cached_key
from tuikkc.convert.estimator import strength
from tuikkc.convert.lattice import Lattice
from tuikkc.convert.phrases import Role, role_of
from tuikkc.convert.scorer import Scorer
from tuikkc.lm.collocations import Collocation
from tuikkc.lm.recurrent import UNKNOWN_KINDS
from tuikkc.store.arrays import Array
from tuikkc.text.kana import is_converted

WEIGHTS_FILE = FilePath(__file__).with_name("completion_weights.json")  # `tuikkc eval completion`
WEIGHTS: dict[str, float] = json.loads(WEIGHTS_FILE.read_bytes())
(
    _PATH,  # its cost, less what the user's own data give the completion
    # Of a completion.
    _RECURRENT, _RARITY, _FEW_SOURCES, _READING, _REST, _IS_RARE, _SEVERAL, _SAVED, _GIVEN,
    _ONE_GIVEN, _FIRST_GIVEN, _WHOLE, _COMPLETION,
    _EXACT,  # the first of those of the reading as it stands
) = range(15)  # fmt: skip
_NEXT_WORDS = 24

# The user's own completions of a prefix, each with how much to favour it.
Own = Callable[[str], Iterable[tuple[Collocation, float]]]


class Option(NamedTuple):
    """A row that may be offered: a path, then the words that finish it, if any."""

    cost: float
    features: Array  # in the order of WEIGHTS
    path: Path
    typed: str  # the input that the path covers
    item: Collocation | None
    saved: int  # kana
    surface: str


class _Priced(NamedTuple):
    """`Finishers`, as far as their features do not depend on the path before them."""

    items: list[int | Collocation]
    rows: Array
    features: Array
    own_kind: Array | None  # what each gains more, if the text is like the user's


class _Start(NamedTuple):
    path: Path
    typed: str  # the input that it covers
    priced: _Priced


class CompletionRanking:
    def __init__(self, scorer: Scorer, lattice: Lattice, own: Own) -> None:
        self._scorer, self._lattice, self._own = scorer, lattice, own
        self._sources = CompletionSources(scorer, lattice)
        self._weights = np.array(list(WEIGHTS.values()), np.float32)
        self._general = lru_cache(maxsize=1 << 10)(self._price_general)
        self._personal = scorer.personal

    def exact(self, paths: Sequence[Path], reading: str, first: str) -> list[Option]:
        """Conversions of all the `reading`. `first` is what Space would give."""
        features = np.zeros((len(paths), len(WEIGHTS)), np.float32)
        features[:, _PATH] = [path.cost for path in paths]
        features[:, _EXACT:] = [self._ending(path, first) for path in paths]
        costs = np.dot(features, self._weights).tolist()
        return [
            Option(cost, row, path, reading, None, 0, path.text)
            for cost, row, path in zip(costs, features, paths, strict=True)
        ]

    def _ending(self, path: Path, first: str) -> tuple[float, ...]:
        word, kana = path.edge.word, path.edge.length
        closes = role_of(word.left) in (Role.DEPENDENT, Role.STOP, Role.CLOSING)
        return (
            path.text == first, not self._scorer.lexicon.can_end.item(path.right),
            word.source == "unknown", kana == 1 and not closes,
            kana <= 2 and is_converted(word.surface), closes,
        )  # fmt: skip

    def completions(
        self, starts: dict[int, Path], reading: str, pending: tuple[str, ...], limit: int
    ) -> list[Option]:
        """The best that go on from the `reading` after one of these places."""
        if self._personal is not self._scorer.personal:
            self._personal = self._scorer.personal
            self._general.cache_clear()
        found = []
        for at, path in starts.items():
            prefix = reading[at:]
            for priced in self._general(prefix, pending, not at), self._price_own(prefix, pending):
                if priced:
                    found.append(_Start(path, reading[:at], priced))
        return self._best(found, reading, pending, limit) if found else []

    def next_words(self, start: Path, limit: int) -> list[Option]:
        model, table = self._scorer.models.recurrent, self._scorer.models.collocations
        rows, state = self._openers, self._scorer.states([start])
        # In parts, since all their vectors at once would take 4 MB.
        fits = np.concatenate([model.fits(state, part) for part in np.array_split(rows, 12)])
        costs = np.where(rows < 0, np.inf, -fits - model.bias.take(rows))
        opened = table.opened[costs.argsort()[:_NEXT_WORDS]].ravel()
        if not len(opened := opened[opened >= 0]):
            return []
        priced = self._price(self._sources.listed(opened, 0), whole=True)
        return self._best([_Start(start, "", priced)], "", (), limit)

    @cached_property
    def _openers(self) -> Array:
        return self._scorer.models.recurrent.rows(self._scorer.models.collocations.openers, -1)

    def _best(
        self, starts: list[_Start], reading: str, pending: tuple[str, ...], limit: int
    ) -> list[Option]:
        scorer, model = self._scorer, self._scorer.models.recurrent
        paths, sizes = [each.path for each in starts], [len(each.priced.items) for each in starts]
        owners = np.arange(len(starts)).repeat(sizes)
        features = np.concatenate([each.priced.features for each in starts])
        rows = np.concatenate([each.priced.rows for each in starts])
        queries = scorer.states(paths)[:, -model.width :].take(owners, axis=0)
        features[:, _RECURRENT] -= model.fits(queries, rows)
        features[:, _PATH] += np.array([path.cost for path in paths]).take(owners)
        if scorer.personal:
            own_kind = np.concatenate([each.priced.own_kind for each in starts])
            features[:, _PATH] -= own_kind * np.array(list(map(strength, paths))).take(owners)
        costs, items = np.dot(features, self._weights), [i for e in starts for i in e.priced.items]
        options, favoured = [], scorer.favoured
        for at in costs.argsort()[:limit].tolist():
            (path, typed, _), item = starts[owners.item(at)], self._sources.item(items[at])
            if (saved := kana_saved(item, reading[len(typed) :], pending)) is not None:
                cost, text = costs.item(at), path.text + item.surface
                if favoured:
                    favour = favoured.get(cached_key(item.words[0].surface), 0.0)
                    cost -= favour * self._weights.item(_PATH)
                options.append(Option(cost, features[at], path, typed, item, saved, text))
        return options

    def _price_general(self, prefix: str, pending: tuple[str, ...], whole: bool) -> _Priced | None:
        found = self._sources.starting(prefix, pending, whole)
        return self._price(found, whole) if found else None

    def _price_own(self, prefix: str, pending: tuple[str, ...]) -> _Priced | None:
        found, favours = [], []
        for item, favour in self._own(prefix) if prefix else ():
            if (saved := kana_saved(item, prefix, pending)) is not None:
                found.append((item, self._lattice.edge_of(item.words[0]), saved))
                favours.append(favour)
        if not found:
            return None
        priced = self._price(self._sources.unlisted(found, is_rare=False), whole=False)
        priced.features[:, _PATH] -= favours
        return priced

    def _price(self, found: Finishers, whole: bool) -> _Priced:
        scorer, model = self._scorer, self._scorer.models.recurrent
        items, rows, traits = found
        rarity, ceiling, reading, is_rare, rest, words, first_kana, kana, saved = traits.T
        alone, given = scorer.coster.alone(rows, rarity), np.maximum(kana - saved, 1)
        rarity = np.where(rows < UNKNOWN_KINDS, rarity, -model.log_frequency.take(rows))
        features = np.zeros((len(WEIGHTS), len(items)), np.float32)
        features[_RECURRENT:_WHOLE] = (
            np.minimum(alone, ceiling), np.minimum(rarity, ceiling), model.narrowness[rows, 0],
            reading, rest, is_rare, words > 1, np.log(saved + 0.5), np.log(given), given == 1,
            first_kana <= given,
        )  # fmt: skip
        features[_WHOLE], features[_COMPLETION] = whole, 1
        if not scorer.personal:
            return _Priced(items, rows, features.T, None)
        faint, strong = scorer.personal.by_row(rows)
        features[_PATH] = -faint
        return _Priced(items, rows, features.T, strong - faint)
