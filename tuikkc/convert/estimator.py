"""Rough costs of every word after every path of a column, by one matrix product.

The n-grams would need a look-up for each pair, so a regression on the rest stands in for them. It
must be fair to every kind of word: if ネルマモオシンデ looks too cheap, 寝る間も惜しんで is never
scored.
"""

from collections import OrderedDict
from collections.abc import Iterable, Sequence, Set
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from tuikkc.convert import weights as f
from tuikkc.convert.beam import ESTIMATE
from tuikkc.convert.edge import Edge, Path, cached_key
from tuikkc.convert.lattice import Entries
from tuikkc.convert.scorer import Scorer
from tuikkc.convert.word_cost import WordCost, likeness_of
from tuikkc.lexicon.system import NAT
from tuikkc.lm.recurrent import UNKNOWN_KINDS, UNKNOWN_LATIN
from tuikkc.store.arrays import Array

_CACHED = 4000  # words; a few short readings make most of any text
_UNLIKE, _ALIKE = -5.0, 0.0  # between these likenesses, the user's words go from faint to strong


class Others(NamedTuple):
    """Words of the same length that are not the dictionary's."""

    length: int
    edges: tuple[Edge, ...]


Group = Entries | Others


class Column:
    """The best paths up to one position, cheapest first. `Estimator.prepare` adds the arrays."""

    __slots__ = ("links", "paths", "prepared", "queries", "ranked")

    queries: Array  # a column a path: its query, its cost, 1, and how like the user's text it is
    links: Array  # where each path's row of connection costs starts

    def __init__(self, paths: list[Path]) -> None:
        self.paths, self.prepared = paths, False
        self.ranked: list[tuple[float, Path]] = []  # by their cost if the text ends here


class Block(NamedTuple):
    """The words of a group."""

    group: Group
    vectors: Array  # a row a word: what to multiply each part of a query by
    left: Array
    keys: list[int]
    rows: list[int]  # in the recurrent model
    word_costs: list[WordCost | None]  # filled in as the words are needed
    faint: list[float]  # what each gains in text that is not the user's kind; none without a user

    def gains(self, word: int) -> tuple[float, float]:
        """`Personal.roughly`."""
        faint = self.faint[word] if self.faint else 0.0
        return faint, faint - self.vectors.item(word, -1)


class _Words(NamedTuple):
    """Some words, field by field. From `cost` on, the fields are an `Edge`'s."""

    surfaces: list[str]
    keys: list[int]
    general_keys: list[int]
    left: Array
    unknown: Array  # the row for each, should the recurrent model not know it
    made_up: Array | bool  # it is in no dictionary
    cost: Array
    rarity: Array
    reading_cost: Array
    penalty: Array
    expected: Array | float = 0.0
    ceiling: Array | float = np.inf


def strength(path: Path) -> float:
    """From 0 to 1: how far the strong estimate of the user's words holds after this path."""
    return min(max((likeness_of(path) - _UNLIKE) / (_ALIKE - _UNLIKE), 0.0), 1.0)


class Estimator:
    """Holds on to the personal scores: make a new one when they change."""

    def __init__(self, scorer: Scorer) -> None:
        self._scorer, self.weights = scorer, np.array(list(ESTIMATE.values()), np.float32)
        self._class_costs = np.take(
            scorer.weights, list(map(f.class_feature, range(scorer.classes)))
        )
        self._blocks: OrderedDict[Group, Block] = OrderedDict()  # the latest used last
        self._size = 0

    def prepare(self, columns: Iterable[Column]) -> None:
        """Call before words are put after these columns."""
        if not (new := list(dict.fromkeys([each for each in columns if not each.prepared]))):
            return
        paths = [path for column in new for path in column.paths]
        width = self._scorer.models.recurrent.width
        queries = np.ones((len(paths), width + 3), np.float32)
        queries[:, :width] = self._scorer.states(paths)[:, -width:]
        queries[:, width] = [path.cost for path in paths]
        if self._scorer.personal:
            queries[:, -1] = list(map(strength, paths))
        links, end = np.array([path.right * self._scorer.classes for path in paths]), 0
        for column in new:
            own = slice(end, end := end + len(column.paths))
            column.queries, column.links, column.prepared = queries[own].T, links[own], True

    def costs(self, blocks: Sequence[Block], columns: Sequence[Column]) -> Array:
        """Of each block after its column: word by word, and within a word path by path."""
        pairs = list(zip(blocks, columns, strict=True))
        costs = np.concatenate([b.vectors.dot(c.queries) for b, c in pairs], axis=None)
        cells = np.concatenate([b.left + c.links for b, c in pairs], axis=None)
        costs += self._scorer.connection(cells)
        return costs

    def blocks(self, groups: Sequence[Group]) -> list[Block]:
        """The more are asked for at once, the less each new one takes."""
        known = self._blocks
        if new := dict.fromkeys([group for group in groups if group not in known]):
            if entries := [group for group in new if isinstance(group, Entries)]:
                self._add(entries, [len(g.entries) for g in entries], self._entry_words(entries))
            if others := [group for group in new if isinstance(group, Others)]:
                edges = [edge for group in others for edge in group.edges]
                self._add(others, [len(g.edges) for g in others], self._edge_words(edges))
        for group in groups:
            known.move_to_end(group)
        found = [known[group] for group in groups]
        while self._size > _CACHED:
            self._size -= len(known.popitem(last=False)[1].keys)
        return found

    def drop(self, keys: Set[int]) -> None:
        """Forget the blocks that hold one of these words."""
        for block in [b for b in self._blocks.values() if not keys.isdisjoint(b.keys)]:
            self._size -= len(self._blocks.pop(block.group).keys)

    def _entry_words(self, groups: list[Entries]) -> _Words:
        lexicon = self._scorer.lexicon
        surfaces = [text for group in groups for text in lexicon.surfaces(group.entries)]
        at = np.array([entry for group in groups for entry in group.entries])
        left = lexicon.left.take(at).astype(np.intp)
        unknown = self._scorer.coster.unknown_rows.take(left)
        costs = lexicon.cost.take(at) / NAT, lexicon.rarity.take(at) / 8
        penalties = [group.penalty for group in groups for _ in group.entries]
        keys, reading = list(map(cached_key, surfaces)), lexicon.reading_cost.take(at) / 8
        numbers = *costs, reading, np.array(penalties)
        return _Words(surfaces, keys, keys, left, unknown, False, *numbers)

    def _edge_words(self, edges: Sequence[Edge]) -> _Words:
        words, _, keys, *numbers, _ = zip(*edges, strict=True)
        return _Words(
            [word.surface for word in words],
            list(keys),
            [edge.general_key for edge in edges],
            np.array([word.left for word in words]),
            np.array(list(map(self._scorer.coster.unknown_row, words))),
            np.array([word.source == "unknown" for word in words]),
            *np.array(numbers),
        )

    def features(self, edges: Sequence[Edge]) -> Array:
        """What `ESTIMATE` weighs, a row an edge. The first lacks the part of the context."""
        words = self._edge_words(edges)
        return self._features(words, self._rows(words)).T

    def _rows(self, words: _Words) -> Array:
        keys = np.array(words.general_keys, np.uint64)
        return self._scorer.models.recurrent.rows(keys, words.unknown)

    def _features(self, words: _Words, rows: Array) -> Array:
        model, rare = self._scorer.models.recurrent, rows < UNKNOWN_KINDS
        frequency = model.log_frequency.take(rows)
        share = np.maximum(words.rarity + frequency, 0) * rare
        narrowness = model.narrowness.take(rows, axis=0)
        spelled = rows != UNKNOWN_LATIN  # a Latin word's rarity has priced its letters
        features = np.ones((len(ESTIMATE), len(rows)), np.float32)
        features[:-1] = (
            share - model.bias.take(rows), share - frequency, words.cost, words.reading_cost,
            self._class_costs.take(words.left), narrowness[:, 0], narrowness[:, 1],
            spelled * list(map(len, words.surfaces)), rare, share,
            share * (spelled & words.made_up),
        )  # fmt: skip
        return features

    def _add(self, groups: Sequence[Group], sizes: list[int], words: _Words) -> None:
        scorer, keys, rows = self._scorer, words.keys, self._rows(words)
        model = scorer.models.recurrent
        features = self._features(words, rows)
        costs = np.minimum(self.weights.dot(features), words.ceiling) + words.penalty
        if not scorer.favoured.keys().isdisjoint(keys):
            costs -= [scorer.favoured.get(key, 0.0) for key in keys]
        vectors = np.zeros((len(keys), model.width + 3), np.float32)
        np.multiply(model.vectors(rows), -self.weights[0], out=vectors[:, :-3])
        faint_list = []
        if scorer.personal:
            key_array = np.array(keys, np.uint64)
            faint, strong = scorer.personal.roughly(key_array, rows, features[1], words.expected)
            costs -= faint
            vectors[:, -1], faint_list = faint - strong, faint.tolist()
        vectors[:, -3], vectors[:, -2] = 1, costs
        left, row_list = words.left[:, None], rows.tolist()
        for group, (a, b) in zip(groups, pairwise(accumulate(sizes, initial=0)), strict=True):
            # Copies, or one block that stays would keep the whole batch in memory.
            arrays = vectors[a:b].copy(), left[a:b].copy()
            self._blocks[group] = Block(
                group, *arrays, keys[a:b], row_list[a:b], [None] * (b - a), faint_list[a:b]
            )
        self._size += len(keys)
