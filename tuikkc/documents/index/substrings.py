"""Every substring of the documents as a word for the decoder (Mori's infinite vocabulary).

A substring with kanji or katakana has two figures. P(reading | word) is summed over the ways to
read it, each weighted by the dictionary. Its expected frequency is the sum, over its occurrences,
of the probability of a word boundary at both ends and none inside.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tuikkc.documents.index.matcher import CROWD, Matcher
from tuikkc.documents.index.suffix_array import SuffixArray
from tuikkc.store.arrays import Array
from tuikkc.text.kana import is_converted

LONGEST_READING = 16
_FEW = 12  # up to this many occurrences, a Python loop is quicker than numpy
_SAMPLE = 256  # of more occurrences than this, an evenly spaced sample stands for all


class Substring(NamedTuple):
    length: int  # of the input that it covers
    surface: str
    log_reading: float  # ln P(reading | surface)
    frequency: float  # how often it is expected to be a word of the documents


class Vocabulary:
    def __init__(self, suffixes: SuffixArray, boundary: Array, matcher: Matcher) -> None:
        self._suffixes = suffixes
        self._boundary = boundary
        self._gap: memoryview[float] = boundary.data.cast("B").cast("f")
        self._matcher = matcher

    def words(self, typed: str, hiragana: bool = False) -> Iterator[Substring]:
        """The substrings that are read as `typed` and hold kanji or katakana, or else all."""
        for surface, (low, high, chance) in self._matcher.progress(typed).complete(CROWD).items():
            wanted = hiragana or is_converted(surface)
            if wanted and (frequency := self._frequency(low, high, len(surface))):
                yield Substring(len(typed), surface, math.log(min(chance, 1)), frequency)

    def _frequency(self, low: int, high: int, length: int) -> float:
        """Formula 7: over the occurrences, P(a boundary at both ends and none inside)."""
        if high - low <= _FEW:
            gap, total = self._gap, 0.0
            for start in self._suffixes.position[low:high]:
                probability = gap[start] * gap[start + length]
                for inside in range(start + 1, start + length):
                    probability *= 1 - gap[inside]
                total += probability
            return total
        starts = self._suffixes.order[low : high : -((low - high) // _SAMPLE)].astype(np.intp)
        each = self._boundary[starts].astype(np.float64)
        for inside in range(1, length):
            each *= 1 - self._boundary[inside:][starts]
        return float(each.dot(self._boundary[length:][starts])) * (high - low) / len(starts)


class SubstringSearch:
    """Follows the input as it grows and shrinks."""

    def __init__(self, matcher: Matcher) -> None:
        self._matcher = matcher
        self._alive: list[list[str]] = [[]]  # after each character, the suffixes that may go on

    def push(self, char: str) -> list[str]:
        """The ends of the input, now `char` longer, that are the reading of some string."""
        alive, whole = [], []
        for before in (*self._alive[-1], ""):
            progress = self._matcher.progress(typed := before + char)
            if progress.fronts and len(typed) < LONGEST_READING:
                alive.append(typed)
            if progress.is_complete:
                whole.append(typed)
        self._alive.append(alive)
        return whole

    def pop(self) -> None:
        self._alive.pop()
