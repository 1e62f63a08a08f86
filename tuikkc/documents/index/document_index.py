"""A text that was never analysed, indexed so that its strings can be found by their readings."""

import re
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
from tuikkc.learning.vocabulary import LATIN_WORD
from tuikkc.store.arrays import Array
from tuikkc.text.kana import SENTENCE_ENDS, is_converted, is_hiragana, to_hiragana
from tuikkc.text.printable import printable

__all__ = ["DocumentIndex", "Substring", "SubstringSearch"]

_PLACES = 4  # where a string stands that `is_term` looks at
_QUOTED = 24  # characters on each side of a row
_SENTENCE_END = re.compile(f"(?<=[{SENTENCE_ENDS}])")
_MOST_LATIN = 20_000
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
        latin = dict(Counter(LATIN_WORD.findall(text)).most_common(_MOST_LATIN))
        arrays["latin"] = np.frombuffer(" ".join(latin).encode(), np.uint8)
        arrays["latin_counts"] = np.array(list(latin.values()), np.int32)
        return cls(arrays | (place_arrays(codes, files) if files else {}))

    def arrays(self) -> dict[str, Array]:
        return dict(self._arrays)

    def __len__(self) -> int:
        return len(self.text)

    def substring_search(self) -> SubstringSearch:
        return SubstringSearch(self._matcher)

    def begins_any(self, typed: str) -> bool:
        """Whether some string's reading begins with `typed`."""
        return bool(self._matcher.progress(typed).fronts)

    def count(self, surface: str) -> int:
        low, high = self.suffixes.find(surface)
        return high - low

    def count_beginning(self, surface: str) -> int:
        """How often a word begins with it."""
        low, high = self.suffixes.find(surface)
        if low == high:
            return 0
        return int(np.count_nonzero(self.boundary.take(self.suffixes.order[low:high]) >= 0.5))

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

    def has_ruby(self, surface: str, reading: str) -> bool:
        return reading in self._ruby_readings.get(surface, ())

    def read_on(self, surface: str, typed: str, pending: tuple[str, ...]) -> str:
        """As much of the reading of a candidate as the documents' words and ruby make sure."""
        start = self.suffixes.position[self.suffixes.find(surface)[0]]
        ends = [*(self.boundary[start : start + len(surface)] >= 0.5).tolist(), True]
        return read_on(surface, ends, typed, pending, self._ruby_readings)

    @property
    def has_files(self) -> bool:
        return "file_names" in self._arrays

    def locate(self, surface: str, before: str = "") -> str:
        """FILE:LINE of a place where `surface` stands, or "" if there is none."""
        start = self._place(surface, before)
        return "" if start is None or not self.has_files else place(self._arrays, start)

    def quote(self, surface: str, before: str = "") -> str:
        """The sentence at the place that `locate` names, shortened if it is long."""
        if (start := self._place(surface, before)) is None:
            return ""
        end = start + len(surface)
        left = _SENTENCE_END.split(self.suffixes.text(max(start - _QUOTED - 1, 0), start))[-1]
        right = self.suffixes.text(end, min(end + _QUOTED + 1, len(self)))
        right = _SENTENCE_END.split(right)[0].rstrip("\n")
        left = left if len(left) <= _QUOTED else "…" + left[-_QUOTED:]
        right = right if len(right) <= _QUOTED else right[:_QUOTED] + "…"
        return printable((left + surface + right).strip())

    def _place(self, surface: str, before: str) -> int | None:
        """The first place where it is whole words, after as much of `before` as can be."""
        begins, fallback = self._arrays["begins"], None
        for size in range(len(before), -1, -1):
            low, high = self.suffixes.find(before[len(before) - size :] + surface)
            if len(starts := self.suffixes.order[low:high] + size):
                whole = (begins[starts] > 0) & (self.boundary[starts + len(surface)] >= 0.5)
                if whole.any():
                    return int(starts[whole].min())
                fallback = int(starts.min())
        return fallback

    @cached_property
    def latin_words(self) -> dict[str, int]:
        """The commonest words in Latin letters, as they are written, with their counts."""
        words = self._arrays["latin"].tobytes().decode().split()
        return dict(zip(words, self._arrays["latin_counts"].tolist(), strict=True))

    @cached_property
    def cutter(self) -> RepeatFinder:
        begins, ahead = self._arrays["begins"], self._arrays["ahead"]
        ruby = self._ruby_readings
        return RepeatFinder(self.suffixes, self._matcher, self.boundary, begins, ahead, ruby)

    @cached_property
    def vocabulary(self) -> Vocabulary:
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
