"""A suffix array, walked like a trie: a string is the range of the suffixes that begin with it."""

import os
from array import array
from bisect import bisect_left, bisect_right
from codecs import utf_32_le_decode
from functools import cache
from types import ModuleType

import numpy as np

from tuikkc.documents.index.bounded_cache import BoundedCache
from tuikkc.store.arrays import Array

Range = tuple[int, int]
# The code points that follow a string, in order, and the range of each as `low * SPAN + high`.
# In arrays, since a common kanji has hundreds.
Branches = tuple["array[int]", "array[int]"]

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
    # As bytes: given an array, it leaves a ctypes type behind for each new length, at every commit.
    order = _sorter().divsufsort(letters.astype(letters.dtype.newbyteorder(">")).tobytes())
    # The copy drops a byte-order mark that a memoryview would refuse.
    order = (order[order % letters.itemsize == 0] // letters.itemsize).astype(np.int32)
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
        self.highest: int = codes.item(order[-1]) if len(order) else 0
        self._branches: BoundedCache[int, Branches] = BoundedCache(2048)
        self._ranges: BoundedCache[str, Range] = BoundedCache(1024)

    def text(self, start: int, end: int) -> str:
        return utf_32_le_decode(self._code[start:end], "replace")[0]

    def add_branches(self, low: int, high: int, depth: int, into: Branches) -> None:
        """Those of a string of `depth` characters."""
        code, position, (letters, spans) = self._code, self.position, into
        if high - low == 1:
            letters.append(code[position[low] + depth])
            spans.append(low * SPAN + high)
        elif high - low <= _FEW:
            for rank, shared in enumerate(self.overlap[low + 1 : high + 1], low + 1):
                if shared <= depth:
                    letters.append(code[position[low] + depth])
                    spans.append(low * SPAN + rank)
                    low = rank
        else:
            found = self._branches.get(low * LONGEST + depth) or self._branch(low, high, depth)
            letters += found[0]
            spans += found[1]

    def _branch(self, low: int, high: int, depth: int) -> Branches:
        edges = (self.shared[low : high + 1] <= depth).nonzero()[0] + low
        letters = self.codes[depth:].take(self.order.take(edges[:-1]))
        spans = edges[:-1] * SPAN + edges[1:]
        found = array("i", letters.tobytes()), array("q", spans.tobytes())
        return self._branches.keep(low * LONGEST + depth, found)

    def descend(self, low: int, high: int, depth: int, more: str) -> Range:
        """The range of a string of `depth` characters, narrowed to where `more` follows it."""
        code, position = self._code, self.position

        def letter(start: int) -> int:
            return code[start + depth]

        for wanted in map(ord, more):
            if known := self._branches.get(low * LONGEST + depth):
                at = bisect_right(known[0], wanted) - 1
                low, high = divmod(known[1][at], SPAN) if known[0][at] == wanted else (0, 0)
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
