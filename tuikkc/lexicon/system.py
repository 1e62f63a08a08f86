"""The system dictionary, memory-mapped. An entry is a number that indexes its arrays."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Self

import marisa_trie
import numpy as np

from tuikkc.built_files import find, unusable
from tuikkc.lexicon import classes
from tuikkc.lexicon.sorted_readings import SortedReadings, least
from tuikkc.lexicon.word import Word
from tuikkc.store import arrays
from tuikkc.store.arrays import Array

COMPILED = find("lexicon/compiled")
KIND, VERSION = "lexicon", 4
LINKS = "links.bin"  # what is looked up an entry at a time
NAT = 500  # the dictionary's costs are -500 ln p
STEP = 64  # of those costs, in the connection table: a byte each halves the largest array
LONGEST = 40  # no reading that is worth a look-up is longer


def load_compiled(path: Path, kind: str, version: int) -> arrays.Bundle:
    try:
        return arrays.load(path, kind, version)
    except arrays.UnusableFile:
        raise unusable(path) from None


def open_trie(path: Path) -> marisa_trie.Trie:
    try:
        return marisa_trie.Trie().mmap(str(path))
    except (OSError, RuntimeError):
        raise unusable(path) from None


class SystemLexicon:
    """Entries are in the order of their readings, and the commonest first within one."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        table = load_compiled(folder / "entries.bin", KIND, VERSION).arrays
        self.left, self.cost = table["left"], table["cost"]
        self.connection = table["connection"]  # by right and left class, in STEPs
        self.rarity = table["rarity"]  # -ln P(entry), in eighths
        self.reading_cost = table["oddity"]  # -ln P(reading | surface), in eighths
        # Readings are stored backwards, so that one look-up gives the words that end at a kana.
        self._readings = open_trie(folder / "readings.marisa")
        self._surfaces = open_trie(folder / "surfaces.marisa")
        self._first, self._sorted = table["first"], SortedReadings(table["sort_keys"])
        # A memoryview gives a Python int several times faster than an array does.
        self._firsts = table["first"].data
        try:
            links = arrays.load_unmapped(folder / LINKS, KIND, VERSION)
        except arrays.UnusableFile:
            raise unusable(folder / LINKS) from None
        self._rank, self._reading_id = links["reading_rank"], links["reading_id"]
        self._surface_id, self.right_of = links["surface_id"], links["right"].item
        self._spelled, self._spelled_first = links["spelled"], links["spelled_first"]

    @classmethod
    @cache
    def open(cls) -> Self:
        return cls(COMPILED)

    @cached_property
    def right(self) -> Array:
        """`right_of` every entry. Like `added` it is for training, and is mapped only then."""
        return self._links["right"]

    @cached_property
    def added(self) -> Array:
        """By entry: whether it is from our vocabulary list, and not Mozc's."""
        return self._links["added"]

    @cached_property
    def _links(self) -> dict[str, Array]:
        return load_compiled(self._folder / LINKS, KIND, VERSION).arrays

    def __len__(self) -> int:
        return len(self.cost)

    def connection_cost(self, right: int, left: int) -> int:
        return STEP * self.connection.item(right, left)  # type: ignore[no-any-return]

    @cached_property
    def can_end(self) -> Array:
        """By class: whether a phrase can end there, as 書く can and 書い cannot.

        Mozc's cost before the end of a sentence is 0 for every class, so this goes by punctuation.
        """
        stops = np.flatnonzero(classes.having("記号,句点", "記号,読点"))
        chance = np.exp(self.connection[:, stops] * (-STEP / NAT)).sum(axis=1)
        nominal = np.array(classes.having("名詞", "助詞", "連体詞", "副詞"))
        return (nominal | (chance > 0.03)) & ~np.array(classes.having("接頭詞"))  # type: ignore[no-any-return]

    def _entries(self, reading_id: int) -> range:
        rank = self._rank.item(reading_id)
        return range(self._firsts[rank], self._firsts[rank + 1])

    def lookup(self, reading: str) -> range:
        found = self._readings.get(reading[::-1])
        return range(0) if found is None else self._entries(found)

    def readings_ending(self, text: str) -> list[str]:
        """Each reading that ends `text`, backwards."""
        return self._readings.prefixes(text[: -LONGEST - 1 : -1])  # type: ignore[no-any-return]

    def prefixes(self, text: str) -> list[tuple[str, range]]:
        """Each reading that starts `text`, with its entries."""
        heads = (text[:end] for end in range(1, min(len(text), LONGEST) + 1))
        return [(head, entries) for head in heads if (entries := self.lookup(head))]

    def starting(self, prefix: str) -> range:
        """Entries whose reading begins with `prefix`, as far as `SortedReadings` can tell."""
        low, high = self._sorted.span(prefix)
        return range(self._firsts[low], self._firsts[high])

    def commonest(self, prefix: str, following: tuple[str, ...], limit: int) -> list[int]:
        """The best entries of the commonest readings that `SortedReadings.rows` gives."""
        rows = self._sorted.rows(prefix, following)
        return least(self._first.take(rows), self.rarity, limit).tolist() if len(rows) else []

    def spelled(self, surface: str) -> Sequence[int]:
        """The entries with this surface, commonest first."""
        found = self._surfaces.get(surface)
        if found is None:
            return ()
        return self._spelled.items(*self._spelled_first.items(found, found + 2))

    def surfaces_starting(self, text: str) -> list[str]:
        """The surfaces that are prefixes of `text`."""
        return list(self._surfaces.prefixes(text[:LONGEST]))

    def surface(self, entry: int) -> str:
        surface: str = self._surfaces.restore_key(self._surface_id.item(int(entry)))
        return surface

    def surfaces(self, entries: Sequence[int]) -> list[str]:
        if not isinstance(entries, range):
            return list(map(self.surface, entries))
        numbers = self._surface_id.items(entries.start, entries.stop)
        return list(map(self._surfaces.restore_key, numbers))

    def reading(self, entry: int) -> str:
        rank = bisect_right(self._firsts, entry) - 1
        return str(self._readings.restore_key(self._reading_id.item(rank))[::-1])

    def word(self, entry: int) -> Word:
        classes = self.left.item(entry), self.right_of(entry)
        return Word(self.surface(entry), self.reading(entry), *classes)
