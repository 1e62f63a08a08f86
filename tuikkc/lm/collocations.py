"""Common words and runs of words, by reading: what completion and prediction choose from."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.lexicon.sorted_readings import SortedReadings, least
from tuikkc.lexicon.word import Word
from tuikkc.lm.recurrent import RecurrentModel
from tuikkc.store import arrays
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import keys_of

KIND, VERSION = "collocation table", 1


class Collocation(NamedTuple):
    words: tuple[Word, ...]
    surface: str
    reading: str
    rest: float  # -ln P(the other words | the first)

    @classmethod
    def of(cls, words: Sequence[Word], rest: float = 0.0) -> "Collocation":
        surface = reading = ""
        for word in words:
            surface, reading = surface + word.surface, reading + word.reading
        return cls(tuple(words), surface, reading, rest)


class Collocations:
    def __init__(self, path: Path) -> None:
        table, self.meta = arrays.load(path, KIND, VERSION)
        self._sorted, self._rest = SortedReadings(table["sort_keys"]), table["rest"]
        self._cost, self._table = table["cost"].astype(np.float32), table  # which is quicker
        self._first, self._members = table["first"].data, table["members"].data
        self._text, self._offsets = table["text"].data, table["offsets"].data
        self._classes = table["classes"]
        self._word = lru_cache(maxsize=1 << 11)(self._read_word)
        # The commonest first words, and the best few collocations that each opens, or -1.
        self.openers, self.opened = table["openers"], table["opened"]

    def get(self, row: int) -> Collocation:
        words = tuple(map(self._word, self._members[self._first[row] : self._first[row + 1]]))
        return Collocation.of(words, self._rest.item(row) / 8)

    def _read_word(self, number: int) -> Word:
        text = str(self._text[self._offsets[number] : self._offsets[number + 1]], "utf-16-le")
        surface, reading = text.split("\t")
        return Word(surface, reading, *self._classes[number].tolist())

    def starting(self, prefix: str, following: tuple[str, ...], limit: int) -> Array:
        """The most useful of the rows that `SortedReadings.rows` gives, in no order."""
        return least(self._sorted.rows(prefix, following), self._cost, limit)

    def ranked(self, rows: Array) -> list[Collocation]:
        """The most useful first."""
        return list(map(self.get, sorted(rows.tolist(), key=self._cost.item)))

    def first_rows(self, model: RecurrentModel) -> Array:
        """By row: its first word's row in `model`."""
        table = self._table
        if (rows := table.get("model_rows")) is None:  # trained by an earlier release
            words = map(self._word, range(len(self._classes)))
            rows = model.rows(keys_of([word.surface for word in words]))
        return rows.take(table["members"].take(table["first"][:-1]))

    def rests(self, rows: Array | slice | int) -> Array:
        """`Collocation.rest`."""
        return self._rest[rows] / np.float32(8)

    def sizes(self) -> tuple[Array, Array, Array]:
        """By row: its words, the kana of the first, and all its kana."""
        table, first = self._table, self._table["first"]
        tabs = np.flatnonzero(table["text"].view("<u2") == ord("\t"))
        kana = (table["offsets"][1:] // 2 - tabs - 1).astype(np.int16).take(table["members"])
        return np.diff(first), kana.take(first[:-1]), np.add.reduceat(kana, first[:-1])
