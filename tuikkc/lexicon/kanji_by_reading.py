"""The kanji table turned round, as arrays: the kanji of each reading, in the readings' order."""

from bisect import bisect_left
from functools import cache
from pathlib import Path
from typing import Self

import numpy as np

from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.lexicon.system import COMPILED, load_compiled
from tuikkc.store import arrays

_FILE, _KIND, _VERSION = "sounds.bin", "kanji by reading", 1


def compile_kanji_by_reading(folder: Path) -> None:
    table = KanjiReadings.open()
    rows = sorted((kana, ord(kanji), p) for kanji in table for kana, p in table.readings(kanji))
    readings, codes, probabilities = zip(*rows, strict=True)
    distinct = list(dict.fromkeys(readings))
    columns = {
        "readings": np.frombuffer("\n".join(distinct).encode(), np.uint8),
        "first": np.array([*(bisect_left(readings, kana) for kana in distinct), len(rows)]),
        "codes": np.array(codes, np.int32),
        "probabilities": np.array(probabilities),
    }
    arrays.save(folder / _FILE, _KIND, _VERSION, columns, mode=0o644)


class KanjiByReading:
    """Results are P(reading | kanji), by code point."""

    def __init__(self, folder: Path) -> None:
        self._table = table = load_compiled(folder / _FILE, _KIND, _VERSION).arrays
        self._readings = table["readings"].tobytes().decode().split("\n")
        self._first, self._codes = table["first"].data, table["codes"].data
        self._probabilities: memoryview[float] = table["probabilities"].data.cast("B").cast("d")
        self._likely = cache(self._find_likely)

    @classmethod
    @cache
    def open(cls) -> Self:
        return cls(COMPILED)

    def _rows(self, low: str, high: str) -> slice:
        first, readings = self._first, self._readings
        return slice(first[bisect_left(readings, low)], first[bisect_left(readings, high)])

    def read_as(self, reading: str) -> dict[int, float]:
        rows = self._rows(reading, reading + "\1")
        return dict(zip(self._codes[rows], self._probabilities[rows], strict=True))

    def following(self, reading: str) -> set[str]:
        """The kana with which longer readings go on from it."""
        readings = self._readings
        low, high = (bisect_left(readings, reading + end) for end in "\1\uffff")
        return {longer[len(reading)] for longer in readings[low:high]}

    def beginning(self, typed: str, following: str, least: float) -> dict[int, float]:
        """Summed over the readings of at least that probability that go on from `typed` with a kana
        of `following`.
        """
        sums: dict[int, float] = {}
        likely, codes, probabilities = self._likely(least), self._codes, self._probabilities
        for kana in following:
            rows = self._rows(typed + kana, typed + kana + "\uffff")
            for row in likely[bisect_left(likely, rows.start) : bisect_left(likely, rows.stop)]:
                code = codes[row]
                sums[code] = sums.get(code, 0.0) + probabilities[row]
        return sums

    def _find_likely(self, least: float) -> memoryview:
        """Their rows: few of the thousands that begin with か."""
        return np.flatnonzero(self._table["probabilities"] >= least).astype(np.int32).data
