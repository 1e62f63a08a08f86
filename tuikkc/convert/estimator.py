"""Rough costs of every word after every path of a column, by one matrix product.

The recurrent model stands in for the n-grams, which would need a look-up for each pair.
"""

from collections import OrderedDict
from collections.abc import Iterable, Sequence, Set
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from tuikkc.convert import weights as f
from tuikkc.convert.edge import Edge, Path, cached_key
from tuikkc.convert.lattice import Entries
from tuikkc.convert.scorer import Scorer
from tuikkc.convert.word_cost import PATH_RECORD, WordCost
from tuikkc.lexicon.system import NAT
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


def strength(path: Path) -> float:
    """From 0 to 1: how far the strong estimate of the user's words holds after this path."""
    likeness: float = PATH_RECORD.unpack(path.record)[-1]
    return min(max((likeness - _UNLIKE) / (_ALIKE - _UNLIKE), 0.0), 1.0)


class Estimator:
    """Holds on to the personal scores: make a new one when they change."""

    def __init__(self, scorer: Scorer) -> None:
        self._scorer, weights = scorer, scorer.weights
        self._weight = weights[f.WORD_NGRAM] + weights[f.CHARACTER_NGRAM] + weights[f.RECURRENT]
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
        costs = np.concatenate([np.dot(b.vectors, c.queries) for b, c in pairs], axis=None)
        cells = np.concatenate([b.left + c.links for b, c in pairs], axis=None)
        costs += self._scorer.connection(cells)
        return costs

    def blocks(self, groups: Sequence[Group]) -> list[Block]:
        """The more are asked for at once, the less each new one takes."""
        known = self._blocks
        if new := dict.fromkeys([group for group in groups if group not in known]):
            if entries := [group for group in new if isinstance(group, Entries)]:
                self._add_entries(entries)
            if others := [group for group in new if isinstance(group, Others)]:
                self._add_others(others)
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

    def _add_entries(self, groups: list[Entries]) -> None:
        lexicon, weights = self._scorer.lexicon, self._scorer.weights
        entries = [entry for group in groups for entry in group.entries]
        keys = [cached_key(text) for group in groups for text in lexicon.surfaces(group.entries)]
        at, sizes = np.array(entries), [len(group.entries) for group in groups]
        left = lexicon.left.take(at).astype(np.intp)
        costs = lexicon.cost.take(at) * (weights[f.DICTIONARY] / NAT)
        costs += lexicon.reading_cost.take(at) * (weights[f.READING] / 8)
        costs += np.array([group.penalty for group in groups]).repeat(sizes)
        unknown = self._scorer.coster.unknown_rows.take(left)
        self._add(groups, sizes, keys, left, unknown, lexicon.rarity.take(at) / 8, costs)

    def _add_others(self, groups: list[Others]) -> None:
        words, _, keys, *numbers = zip(*[e for group in groups for e in group.edges], strict=True)
        costs, rarity, reading_cost, penalty, expected, ceiling = np.array(numbers)
        weights = self._scorer.weights
        self._add(
            groups,
            [len(group.edges) for group in groups],
            list(keys),
            np.array([word.left for word in words]),
            np.array(list(map(self._scorer.coster.unknown_row, words))),
            rarity,
            costs * weights[f.DICTIONARY] + reading_cost * weights[f.READING] + penalty,
            expected,
            ceiling + penalty,
        )

    def _add(
        self, groups: Sequence[Group], sizes: list[int], keys: list[int],
        left: Array, unknown: Array, rarity: Array, costs: Array,
        expected: Array | float = 0.0, ceiling: Array | float = np.inf,
    ) -> None:  # fmt: skip
        scorer, key_array = self._scorer, np.array(keys, np.uint64)
        model = scorer.models.recurrent
        rows = model.rows(key_array, unknown)
        alone = scorer.coster.alone(rows, rarity)
        costs = np.minimum(costs + alone * self._weight, ceiling)
        if not scorer.favoured.keys().isdisjoint(keys):
            costs -= [scorer.favoured.get(key, 0.0) for key in keys]
        vectors = np.zeros((len(keys), model.width + 3), np.float32)
        np.multiply(model.vectors(rows), -self._weight, out=vectors[:, :-3])
        if scorer.personal:
            faint, strong = scorer.personal.roughly(key_array, rows, alone, expected)
            costs -= faint
            vectors[:, -1] = faint - strong
        vectors[:, -3], vectors[:, -2] = 1, costs
        left, row_list = left[:, None], rows.tolist()
        for group, (a, b) in zip(groups, pairwise(accumulate(sizes, initial=0)), strict=True):
            # Copies, or one block that stays would keep the whole batch in memory.
            arrays = vectors[a:b].copy(), left[a:b].copy()
            self._blocks[group] = Block(group, *arrays, keys[a:b], row_list[a:b], [None] * (b - a))
        self._size += len(keys)
