"""The readings of single kanji, from the table that `tuikkc.build.kanji_table` writes.

After a header, the table has a line for each kanji, commonest first: the kanji, its representative
reading, and each reading with -100 ln P(reading | kanji). Then come the jukujikun.

    変 へん へん:45 か:110

    今日 きょう
"""

import math
from array import array
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import accumulate
from pathlib import Path

from tuikkc.built_files import unusable

TABLE = Path(__file__).with_name("kanji.txt")
HEADER = "# tuikkc kanji readings, version 1"
COST_SCALE = 100
_LONGEST_READING = 8


@cache
def _probability(cost: str) -> float:
    return math.exp(-int(cost) / COST_SCALE)


class KanjiReadings:
    """Lines are parsed when first asked for, so that opening costs one read.

    The table stays UTF-8: with one kanji such as 𠮷 in it, a str takes four bytes a character.
    """

    def __init__(self, table: bytes) -> None:
        _, self._regular, self._irregular = table.split(b"\n\n")
        self._readings: dict[str, Sequence[tuple[str, float]]] = {}
        self._kanji: dict[str, Sequence[tuple[str, float]]] = {}

    @staticmethod
    @cache
    def open() -> "KanjiReadings":
        try:
            table = TABLE.read_bytes()
            if table.startswith(f"{HEADER}\n".encode()):
                return KanjiReadings(table)
        except (OSError, ValueError):
            pass
        raise unusable(TABLE)

    def __iter__(self) -> Iterator[str]:
        return iter(self._index[0])

    def readings(self, kanji: str) -> Sequence[tuple[str, float]]:
        """Each reading with P(reading | kanji), likeliest first: 発 has はつ, はっ and ぱつ."""
        if kanji not in self._readings:
            pairs = [field.split(":") for field in self._line(kanji).split(" ")[2:]]
            self._readings[kanji] = tuple((kana, _probability(cost)) for kana, cost in pairs)
        return self._readings[kanji]

    def kanji(self, reading: str) -> Sequence[tuple[str, float]]:
        """The kanji that can be read so, commonest first, each with P(reading | kanji)."""
        if not 0 < len(reading) <= _LONGEST_READING or " " in reading:
            return ()
        if reading not in self._kanji:
            table, field, found = self._regular, f" {reading}:".encode(errors="replace"), []
            at = table.find(field)
            while at >= 0:
                cost = table[at + len(field) : at + len(field) + 5].split()[0].decode()
                start = table.rfind(b"\n", 0, at) + 1
                found.append((table[start : table.find(b" ", start)].decode(), _probability(cost)))
                at = table.find(field, at + 1)
            if not found:  # any input may be asked for, so misses are not kept
                return ()
            self._kanji[reading] = tuple(found)
        return self._kanji[reading]

    def representative(self, kanji: str) -> str:
        """The reading that `kanji` has in most dictionary words; itself if it has none."""
        line = self._line(kanji)
        return line.split(" ", 2)[1] if line else kanji

    def irregular(self) -> Sequence[tuple[str, str]]:
        """Common runs of kanji that are read as a whole, such as 今日 and 紅葉."""
        return self._jukujikun

    def _line(self, kanji: str) -> str:
        heads, starts = self._index
        row = heads.find(kanji) if len(kanji) == 1 else -1
        return self._regular[starts[row] : starts[row + 1] - 1].decode() if row >= 0 else ""

    @cached_property
    def _index(self) -> tuple[str, Sequence[int]]:
        """Each line's kanji, and where each line starts."""
        lines = self._regular.split(b"\n")
        heads = b"".join([line.partition(b" ")[0] for line in lines]).decode()
        return heads, array("i", accumulate([len(line) + 1 for line in lines], initial=0))

    @cached_property
    def _jukujikun(self) -> Sequence[tuple[str, str]]:
        fields = self._irregular.decode().split()
        return tuple(zip(fields[::2], fields[1::2], strict=True))
