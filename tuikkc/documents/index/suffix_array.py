"""A suffix array, walked like a trie: a string is the range of the suffixes that begin with it."""

import os
from bisect import bisect_left, bisect_right
from codecs import utf_32_le_decode
from functools import cache
from types import ModuleType

import numpy as np

from tuikkc.documents.index.bounded_cache import BoundedCache
from tuikkc.store.arrays import Array

Range = tuple[int, int]

LONGEST = 255  # shared prefixes are measured up to this length, so that each fits a byte
SPAN = 1 << 30
_FEW = 24  # up to this many suffixes, a Python loop is quicker than numpy


@cache
def _sorter() -> ModuleType:
    """pydivsufsort on one thread: more save little, and spin on the core that the user types on.

    OpenMP reads the variable when it is loaded. Programs that we start must not inherit it.
    """
    chosen = "OMP_NUM_THREADS" in os.environ
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    try:
        import pydivsufsort
    finally:
        if not chosen:
            del os.environ["OMP_NUM_THREADS"]
    module: ModuleType = pydivsufsort
    return module


def sort_suffixes(codes: Array) -> tuple[Array, Array]:
    """The suffixes in order, and how many characters each shares with the one before it."""
    shared = np.zeros(len(codes) + 1, np.uint8)
    if not len(codes):
        return np.zeros(0, np.int32), shared
    # Numbering the characters keeps them two bytes wide when an emoji is among them.
    present = np.zeros(int(codes.max()) + 1, np.bool_)
    present[codes] = True
    alphabet = np.flatnonzero(present)
    numbers = np.zeros(len(present), np.uint16 if len(alphabet) <= 1 << 16 else np.uint32)
    numbers[alphabet] = np.arange(len(alphabet))
    letters = numbers[codes]
    # The copy drops a byte-order mark that a memoryview would refuse.
    order = _sorter().divsufsort(letters).astype(np.int32)
    shared[1:-1] = np.minimum(_sorter().kasai(letters, order)[:-1], LONGEST)
    return order, shared


class SuffixArray:
    def __init__(self, codes: Array, order: Array, shared: Array) -> None:
        """`codes` ends with a 0 that is no part of the text, so every suffix has a next letter."""
        self.codes, self.order, self.shared = codes, order, shared
        # Taking one item from a memoryview is several times quicker than from an array.
        self.position = order.data
        self.overlap = shared.data
        self._code = codes.data
        self._branches: BoundedCache[int, dict[int, int]] = BoundedCache(640)
        self._ranges: BoundedCache[str, Range] = BoundedCache(1024)

    def text(self, start: int, end: int) -> str:
        return utf_32_le_decode(self._code[start:end], "replace")[0]

    def branches(self, low: int, high: int, depth: int) -> dict[int, int]:
        """The code points that follow a string of `depth` characters, each with its range.

        A range is packed as `low * SPAN + high`: a common kanji has thousands, the commonest first.
        """
        code, position = self._code, self.position
        if high - low == 1:
            return {code[position[low] + depth]: low * SPAN + high}
        if high - low <= _FEW:
            few, first = {}, low
            for rank, shared in enumerate(self.overlap[low + 1 : high + 1], low + 1):
                if shared <= depth:
                    few[code[position[first] + depth]] = first * SPAN + rank
                    first = rank
            return few
        found = self._branches.get(low * LONGEST + depth)
        if found is None:
            edges = (self.shared[low : high + 1] <= depth).nonzero()[0] + low
            commonest = (edges[:-1] - edges[1:]).argsort(kind="stable")
            firsts, ends = edges.take(commonest), edges[1:].take(commonest)
            letters = self.codes[depth:].take(self.order.take(firsts))
            found = dict(zip(letters.tolist(), (firsts * SPAN + ends).tolist(), strict=True))
            self._branches.keep(low * LONGEST + depth, found)
        return found

    def descend(self, low: int, high: int, depth: int, more: str) -> Range:
        """The range of a string of `depth` characters, narrowed to where `more` follows it."""
        code, position = self._code, self.position

        def letter(start: int) -> int:
            return code[start + depth]

        for wanted in map(ord, more):
            if known := self._branches.get(low * LONGEST + depth):
                low, high = divmod(known.get(wanted, 0), SPAN)
            elif high - low > 1:
                low = bisect_left(position, wanted, low, high, key=letter)
                if low == high or letter(position[low]) != wanted:
                    return 0, 0
                high = bisect_right(position, wanted, low, high, key=letter)
            elif low == high or code[position[low] + depth] != wanted:
                return 0, 0
            if low == high:
                break
            depth += 1
        return low, high

    def find(self, string: str) -> Range:
        """The range of `string`, which is empty if it is not in the text or is over-long."""
        found = self._ranges.get(string)
        if found is None:
            usable = len(string) < LONGEST and "\0" not in string
            found = self.descend(0, len(self.order), 0, string) if usable else (0, 0)
            self._ranges.keep(string, found)
        return found
