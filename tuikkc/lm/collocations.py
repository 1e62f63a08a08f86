"""Common words and runs of words, by reading: what completion and prediction choose from."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.lexicon.system import sort_rows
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
        surfaces, readings, *_ = zip(*words, strict=True)
        return cls(tuple(words), "".join(surfaces), "".join(readings), rest)


class Collocations:
    def __init__(self, path: Path) -> None:
        table, self.meta = arrays.load(path, KIND, VERSION)
        self._sort_keys, self._rest = table["sort_keys"], table["rest"]
        self._cost, self._table = table["cost"], table
        self._first, self._members = table["first"].data, table["members"].data
        self._text, self._offsets = table["text"].data, table["offsets"].data
        self._classes = table["classes"]
        # The commonest first words, and the best few collocations that each opens, or -1.
        self.openers, self.opened = table["openers"], table["opened"]

    def get(self, row: int) -> Collocation:
        words = tuple(map(self._word, self._members[self._first[row] : self._first[row + 1]]))
        return Collocation.of(words, self._rest.item(row) / 8)

    def _word(self, number: int) -> Word:
        text = str(self._text[self._offsets[number] : self._offsets[number + 1]], "utf-16-le")
        surface, reading = text.split("\t")
        return Word(surface, reading, *self._classes[number].tolist())

    def starting(self, prefix: str, following: tuple[str, ...], limit: int) -> Array:
        """The most useful of the rows that `sort_rows` gives, the most useful first."""
        rows = sort_rows(self._sort_keys, prefix, following)
        costs = self._cost.take(rows).astype(np.float32)
        if len(rows) > limit:
            kept = costs.argpartition(limit)[:limit]
            rows, costs = rows[kept], costs[kept]
        return rows[costs.argsort(kind="stable")]

    def first_words(self, rows: Array, model: RecurrentModel) -> tuple[Array, Array, Array]:
        """For each row's first word: its row in `model`, its class, and the cost of the rest."""
        table = self._table
        words = table["members"].take(table["first"].take(rows))
        if "model_rows" in table:
            model_rows = table["model_rows"].take(words)
        else:  # trained by an earlier release
            model_rows = model.rows(keys_of([self._word(n).surface for n in words.tolist()]))
        return model_rows, self._classes[words, 0], self._rest.take(rows) / 8
