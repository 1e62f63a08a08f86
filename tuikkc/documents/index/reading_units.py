"""What a stretch of input can stand for in a document: kanji, jukujikun, katakana, or itself."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Set
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from tuikkc.documents.index.bounded_cache import BoundedCache
from tuikkc.documents.index.phrase_edges import BARRIERS
from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.lexicon.kanji_by_reading import KanjiByReading
from tuikkc.store.arrays import Array
from tuikkc.text.kana import to_katakana

WHOLE_READING = 0.5  # P(reading | surface) of a jukujikun or of ruby, for which we have no counts
_SMALL_KE = {"か": 0.5, "が": 0.4, "こ": 0.05}  # 三ヶ月, 霞ヶ関, 三ヶ
RARE = 0.002  # a reading this unlikely is not guessed from its first kana
_UNCOMMON = 0.02  # nor this one from a letter
_FULL_WIDTH = 0xFEE0
REPEATING = ord("々"), ord("ゝ")  # read as the character before them
NOT_ALONE = 1e-30  # in place of 0, which means that no unit begins with a letter


class Units(NamedTuple):
    """Surfaces with P(reading | surface)."""

    letters: Array  # the code points that they begin with, and those of `REPEATING`
    probabilities: Array  # of each of those as a surface by itself, or NOT_ALONE
    several: dict[int, dict[str, float]]  # the longer ones, by their first letter
    following: str  # the kana with which some reading goes on after this one

    @classmethod
    def of(cls, single: dict[int, float]) -> "Units":
        return _NO_UNITS.with_letters(single) if single else _NO_UNITS

    def with_letters(self, single: dict[int, float]) -> "Units":
        single = dict.fromkeys([*REPEATING, *self.several], NOT_ALONE) | single
        letters = np.fromiter(single, np.int32, len(single))
        probabilities = np.fromiter(single.values(), np.float32, len(single))
        return Units(letters, probabilities, self.several, self.following)

    def adding(self, found: dict[str, float], following: Set[str] = frozenset()) -> "Units":
        """Of two probabilities for one surface, the greater stands."""
        kana = "".join(sorted({*self.following, *following})) if following else self.following
        if not found:
            return Units(*self[:-1], kana)
        single = dict(zip(self.letters.tolist(), self.probabilities.tolist(), strict=True))
        several = dict(self.several)
        for surface, probability in found.items():
            code = ord(surface[0])
            if len(surface) == 1:
                single[code] = max(probability, single.get(code, 0))
            elif probability > (known := several.get(code, {})).get(surface, 0):
                several[code] = known | {surface: probability}
        return self._replace(several=several, following=kana).with_letters(single)


_NO_UNITS = Units(np.zeros(0, np.int32), np.zeros(0, np.float32), {}, "")


def _spellings(char: str) -> Iterator[tuple[str, float]]:
    if char in BARRIERS:
        return
    yield char, 1.0
    if (katakana := to_katakana(char)) != char:
        yield katakana, 1.0
    elif "!" <= char <= "~":
        yield chr(ord(char) + _FULL_WIDTH), 1.0
    if char in _SMALL_KE:
        yield "ヶ", _SMALL_KE[char]
    if char == "か":
        yield "ヵ", 1.0


class UnitTable:
    """Words with a reading of their own, over the table `below` or over the single kanji."""

    def __init__(self, wholes: Iterable[tuple[str, str]], below: "UnitTable | None") -> None:
        pairs = sorted((reading, surface) for surface, reading in wholes)
        self._readings, self._surfaces = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
        self._below = below
        self._exact: BoundedCache[str, Units] = BoundedCache(1024)
        self._partial: BoundedCache[tuple[str, str], Units] = BoundedCache(1024)

    @staticmethod
    @cache
    def general() -> "UnitTable":
        return UnitTable(KanjiReadings.open().irregular(), None)

    def _between(self, low: str, high: str) -> slice:
        return slice(bisect_left(self._readings, low), bisect_left(self._readings, high))

    def read_as(self, reading: str) -> Units:
        """The units whose whole reading is `reading`."""
        units = self._exact.get(reading)
        if units is None:
            if self._below:
                units = self._below.read_as(reading)
            else:
                sounds = KanjiByReading.open()
                spelled = dict(_spellings(reading)) if len(reading) == 1 else {}
                units = Units.of(sounds.read_as(reading)).adding(spelled, sounds.following(reading))
            exact = self._surfaces[self._between(reading, reading + "\1")]
            longer = self._readings[self._between(reading + "\1", reading + "\uffff")]
            following = {each[len(reading)] for each in longer}
            units = units.adding(dict.fromkeys(exact, WHOLE_READING), following)
            self._exact.keep(reading, units)
        return units

    def begun_by(self, typed: str, following: str) -> Units:
        """The units whose reading is `typed`, one kana of `following`, and maybe more."""
        units = self._partial.get((typed, following))
        if units is None:
            found: dict[str, float] = {}
            if self._below:
                units = self._below.begun_by(typed, following)
            else:
                least = RARE if typed else _UNCOMMON
                units = Units.of(KanjiByReading.open().beginning(typed, following, least))
                found = {} if typed else dict(chain.from_iterable(map(_spellings, following)))
            for kana in following:
                for surface in self._surfaces[self._between(typed + kana, typed + kana + "\uffff")]:
                    found[surface] = found.get(surface, 0) + WHOLE_READING
            units = self._partial.keep((typed, following), units.adding(found))
        return units
