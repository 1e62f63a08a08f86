"""Two lists by reading: the English spellings of loanwords, and common misreadings."""

from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import marisa_trie

from tuikkc.store import arrays

FILE, KIND, VERSION = "spellings.bin", "list of spellings", 1


class Misreading(NamedTuple):
    wrong: str  # たいくかん
    surface: str  # 体育館
    right: str  # たいいくかん


class Spellings:
    def __init__(self, path: Path) -> None:
        self._arrays = arrays.load(path, KIND, VERSION).arrays

    def english(self, reading: str) -> list[str]:
        """security for せきゅりてぃ."""
        return sorted(row.partition("\t")[2] for row in self._loanwords.keys(reading + "\t"))

    def misreadings_at(self, text: str, at: int = 0) -> list[Misreading]:
        """Those whose wrong reading starts at this place of `text`."""
        rows = self._misreadings.get(text[at : at + 2], ())
        return [row for row in rows if text.startswith(row.wrong, at)]

    @cached_property
    def _loanwords(self) -> marisa_trie.Trie:
        return marisa_trie.Trie().frombytes(self._arrays["loanwords"].tobytes())

    @cached_property
    def _misreadings(self) -> dict[str, list[Misreading]]:
        """By their first two kana."""
        found: dict[str, list[Misreading]] = {}
        for line in self._arrays["misreadings"].tobytes().decode().splitlines():
            found.setdefault(line[:2], []).append(Misreading(*line.split("\t")))
        return found
