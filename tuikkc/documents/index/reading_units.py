"""What a stretch of input can stand for in a document: kanji, jukujikun, katakana, or itself."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain
from typing import NamedTuple

from tuikkc.documents.index.bounded_cache import BoundedCache
from tuikkc.documents.index.phrase_edges import BARRIERS
from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.lexicon.kanji_by_reading import KanjiByReading
from tuikkc.text.kana import to_katakana

WHOLE_READING = 0.5  # P(reading | surface) of a jukujikun or of ruby, for which we have no counts
_SMALL_KE = {"か": 0.5, "が": 0.4, "こ": 0.05}  # 三ヶ月, 霞ヶ関, 三ヶ
RARE = 0.002  # a reading this unlikely is not guessed from its first kana
_UNCOMMON = 0.02  # nor this one from a letter
_FULL_WIDTH = 0xFEE0

Entry = tuple[str, str]  # a reading, and a surface that is read so as a whole


class Units(NamedTuple):
    """Surfaces with P(reading | surface), keyed by their first code point."""

    single: dict[int, float]  # of one character
    several: dict[int, dict[str, float]]
    longer: bool  # some reading goes on after this one

    def adding(self, found: dict[str, float], longer: bool = False) -> "Units":
        """Of two probabilities for one surface, the greater stands."""
        if not found:
            return self._replace(longer=self.longer or longer)
        # The table of single kanji is large, and is shared where it stays the same.
        single = dict(self.single) if 1 in map(len, found) else self.single
        several = dict(self.several)
        for surface, probability in found.items():
            code = ord(surface[0])
            if len(surface) == 1:
                single[code] = max(probability, single.get(code, 0))
            elif probability > (known := several.get(code, {})).get(surface, 0):
                several[code] = known | {surface: probability}
        return Units(single, several, self.longer or longer)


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


def _beginning(entries: list[Entry], prefix: str) -> list[Entry]:
    return entries[bisect_left(entries, (prefix,)) : bisect_left(entries, (prefix + "\uffff",))]


class UnitTable:
    """Words with a reading of their own, over the table `below` or over the single kanji."""

    def __init__(self, wholes: Iterable[tuple[str, str]], below: "UnitTable | None") -> None:
        self._wholes: list[Entry] = sorted((reading, surface) for surface, reading in wholes)
        self._below = below
        self._exact: BoundedCache[str, Units] = BoundedCache(384)
        self._partial: BoundedCache[tuple[str, str], Units] = BoundedCache(128)

    @staticmethod
    @cache
    def general() -> "UnitTable":
        return UnitTable(KanjiReadings.open().irregular(), None)

    def read_as(self, reading: str) -> Units:
        """The units whose whole reading is `reading`."""
        units = self._exact.get(reading)
        if units is None:
            if self._below:
                units = self._below.read_as(reading)
            else:
                sounds = KanjiByReading.open()
                units = Units(sounds.read_as(reading), {}, sounds.goes_on(reading))
                units = units.adding(dict(_spellings(reading)) if len(reading) == 1 else {})
            wholes = self._wholes
            low, high = (bisect_left(wholes, (end,)) for end in (reading, reading + "\1"))
            found = {surface: WHOLE_READING for _, surface in wholes[low:high]}
            longer = high < len(wholes) and wholes[high][0].startswith(reading)
            units = self._exact.keep(reading, units.adding(found, longer))
        return units

    def begun_by(self, typed: str, following: str) -> Units:
        """The units whose reading is `typed`, one kana of `following`, and maybe more.

        Without `following`, any kana may follow.
        """
        units = self._partial.get((typed, following))
        if units is None:
            found: dict[str, float] = {}
            if self._below:
                units = self._below.begun_by(typed, following)
            else:
                least = RARE if typed else _UNCOMMON
                units = Units(KanjiByReading.open().beginning(typed, following, least), {}, False)
                found = {} if typed else dict(chain.from_iterable(map(_spellings, following)))
            for prefix in [typed + kana for kana in following] or [typed]:
                for whole, surface in _beginning(self._wholes, prefix):
                    if whole != typed:
                        found[surface] = found.get(surface, 0) + WHOLE_READING
            units = self._partial.keep((typed, following), units.adding(found))
        return units
