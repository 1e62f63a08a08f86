"""Which spellings keep to the jōyō table, the kanji and readings for general use.

Each line of the file that `tuikkc.build.joyo_table` writes has a kanji, or a word that is read as a
whole, and every reading that it may have inside a word: `皿 さら ざら`, `今朝 けさ`.
"""

from functools import cache
from pathlib import Path

from tuikkc.built_files import unusable
from tuikkc.text.kana import has_kanji, to_hiragana

TABLE = Path(__file__).with_name("joyo.txt")
HEADER = "# tuikkc jōyō readings, version 1"
_LONGEST = 5  # characters of a word that is read as a whole: 十重二十重
_AFTER_N = str.maketrans("あいうえお", "なにぬねの")  # 反応 is はん and おう
_SMALL_KE = {"ヶ": " か が こ ", "ケ": " か が け ", "ヵ": " か "}  # as in 数ヶ月


class JoyoTable:
    def __init__(self, table: str) -> None:
        lines = (line.partition(" ") for line in table.splitlines() if line[0] != "#")
        # One string a line takes a tenth of the memory of a list of readings.
        self._readings = {text: f" {readings} " for text, _, readings in lines} | _SMALL_KE

    @staticmethod
    @cache
    def open() -> "JoyoTable":
        try:
            table = TABLE.read_text(encoding="utf-8")
            if table.startswith(HEADER + "\n"):
                return JoyoTable(table)
        except (OSError, ValueError):
            pass
        raise unusable(TABLE)

    def allows(self, surface: str, reading: str) -> bool:
        """皿 is allowed, but not 揃える, for its kanji, nor 想う, for its reading."""
        # For each place in the surface, the places in the reading that can match it.
        reached: list[set[int]] = [{0}, *(set() for _ in surface)]
        for start in range(len(surface)):
            for length, read in self._units(surface, start):
                reached[start + length].update(
                    at + len(read) for at in reached[start] if _stands_at(read, reading, at)
                )
        return len(reading) in reached[-1]

    def _units(self, surface: str, start: int) -> list[tuple[int, str]]:
        """Each way to read what begins at `start`, after the number of characters that it takes."""
        char = surface[start]
        if char == "々":
            return [(1, read) for read in self._readings.get(surface[start - 1], "").split()]
        units = [] if has_kanji(char) else [(1, to_hiragana(char) if char.isalnum() else "")]
        for length in range(1, min(_LONGEST, len(surface) - start) + 1):
            readings = self._readings.get(surface[start : start + length], "")
            units += [(length, read) for read in readings.split()]
        return units


def _stands_at(read: str, reading: str, at: int) -> bool:
    if reading.startswith(read, at):
        return True
    return reading[:at].endswith("ん") and reading.startswith(
        read[0].translate(_AFTER_N) + read[1:], at
    )
