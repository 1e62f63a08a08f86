"""A text that was never analysed, indexed so that its strings can be found by their readings."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Self

import numpy as np

from tuikkc.documents.index.locations import place, place_arrays
from tuikkc.documents.index.matcher import Matcher
from tuikkc.documents.index.phrase_edges import BARRIERS, find_stops
from tuikkc.documents.index.reading_check import read_on
from tuikkc.documents.index.reading_units import UnitTable
from tuikkc.documents.index.repeats import RepeatFinder
from tuikkc.documents.index.substrings import Substring, SubstringSearch, Vocabulary
from tuikkc.documents.index.suffix_array import SuffixArray, sort_suffixes
from tuikkc.store.arrays import Array
from tuikkc.text.kana import is_converted, is_hiragana, to_hiragana

__all__ = ["DocumentIndex", "Substring", "SubstringSearch"]

_PLACES = 4
_LONGEST_RUBY = 16
_MOST_RUBY = 20_000  # they are sorted when the first key is typed


class DocumentIndex:
    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self._arrays = dict(arrays)
        self.text = arrays["codes"][:-1]
        self.boundary = arrays["boundary"]
        self.suffixes = SuffixArray(arrays["codes"], arrays["order"], arrays["shared"])

    @classmethod
    def build(
        cls,
        text: str,
        boundary: Array,
        ruby: Iterable[tuple[str, str]] = (),
        files: Sequence[tuple[str, Sequence[int]]] = (),
    ) -> Self:
        """`boundary` is the probability of a word boundary at each gap, the two ends included.

        `ruby` has (surface, reading) pairs; `files` is as for `place_arrays`.
        """
        if len(boundary) != len(text) + 1:
            raise ValueError(f"{len(boundary)} boundaries for {len(text)} characters")
        codes = np.frombuffer((text + "\0").encode("utf-32-le", "replace"), np.uint32)
        boundary = np.ascontiguousarray(boundary, np.float32)
        arrays = {"codes": codes, "boundary": boundary, "ruby": _pack(ruby)}
        arrays["order"], arrays["shared"] = sort_suffixes(codes[:-1])
        arrays["begins"], arrays["ahead"] = find_stops(codes, boundary)
        return cls(arrays | (place_arrays(codes, files) if files else {}))

    def arrays(self) -> dict[str, Array]:
        return dict(self._arrays)

    def __len__(self) -> int:
        return len(self.text)

    def substring_search(self) -> SubstringSearch:
        return SubstringSearch(self._vocabulary)

    def count(self, surface: str) -> int:
        low, high = self.suffixes.find(surface)
        return high - low

    def is_term(self, surface: str) -> bool:
        """Whether `surface` is a whole run of kanji and katakana, in one of its first places."""
        if len(surface) < 2 or not all(map(_in_term, surface)):
            return False
        low, high = self.suffixes.find(surface)
        for start in self.suffixes.position[low : min(high, low + _PLACES)]:
            around = self.suffixes.text(max(start - 1, 0), start + len(surface) + 1)
            if not (start and _in_term(around[0])) and not _in_term(around[-1]):
                return True
        return False

    def read_on(self, surface: str, typed: str, pending: tuple[str, ...]) -> str:
        """As much of the reading of a candidate as the documents' words and ruby make sure."""
        start = self.suffixes.position[self.suffixes.find(surface)[0]]
        cuts = (self.boundary[start : start + len(surface)] >= 0.5).tolist()
        words, at = [], 0
        while at < len(surface):
            ends = range(at + 1, len(surface) + 1)
            with_ruby = [end for end in ends if surface[at:end] in self._ruby_readings]
            end = max(with_ruby, default=next(e for e in ends if e == len(surface) or cuts[e]))
            words.append(surface[at:end])
            at = end
        return read_on(words, typed, pending, self._ruby_readings)

    @property
    def has_files(self) -> bool:
        return "file_names" in self._arrays

    def locate(self, surface: str) -> str:
        """FILE:LINE of the first place where `surface` stands, or "" if there is none."""
        low, high = self.suffixes.find(surface)
        if low == high or not self.has_files:
            return ""
        return place(self._arrays, int(self.suffixes.order[low:high].min()))

    @cached_property
    def cutter(self) -> RepeatFinder:
        begins, ahead = self._arrays["begins"], self._arrays["ahead"]
        ruby = self._ruby_readings
        return RepeatFinder(self.suffixes, self._matcher, self.boundary, begins, ahead, ruby)

    @cached_property
    def _vocabulary(self) -> Vocabulary:
        return Vocabulary(self.suffixes, self.boundary, self._matcher)

    @cached_property
    def _matcher(self) -> Matcher:
        general = UnitTable.general()  # shared, so that a new index starts warm
        return Matcher(self.suffixes, UnitTable(self._ruby, general) if self._ruby else general)

    @cached_property
    def _ruby_readings(self) -> dict[str, list[str]]:
        readings: dict[str, list[str]] = {}
        for surface, reading in self._ruby:
            readings.setdefault(surface, []).append(reading)
        return readings

    @cached_property
    def _ruby(self) -> list[tuple[str, str]]:
        fields = self._arrays["ruby"].tobytes().decode().split("\n")[:-1]
        return list(zip(fields[::2], fields[1::2], strict=True))


def _in_term(character: str) -> bool:
    return is_converted(character) or character == "ー"


def _pack(ruby: Iterable[tuple[str, str]]) -> Array:
    """The commonest usable pairs, in order of reading, a field a line."""
    pairs = Counter((to_hiragana(reading), surface) for surface, reading in ruby)
    usable = [
        (reading, surface)
        for (reading, surface), _ in pairs.most_common(_MOST_RUBY)
        if 0 < len(surface) <= _LONGEST_RUBY
        and is_hiragana(reading)
        and BARRIERS.isdisjoint(surface)
    ]
    text = "".join(f"{surface}\n{reading}\n" for reading, surface in sorted(usable))
    return np.frombuffer(text.encode(errors="replace"), np.uint8)
