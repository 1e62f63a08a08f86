"""Scoring with a back-off n-gram model, as a sum with no branches.

    ln P(token | history) = floor + the gains of the n-grams that end in the token
                                  + the back-offs of the n-grams that end the history

An n-gram that is not listed adds nothing, so all orders are looked up at once.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Protocol, Self

import numpy as np

from tuikkc.lm.ngram_tables import FilterTable, SortedTable
from tuikkc.store import arrays
from tuikkc.store.arrays import Array

KIND, VERSION = "{} n-gram model", 1
CHARACTER_ORDER, WORD_ORDER = 5, 3

# An n-gram's key is the sum of its tokens times these, the last token first. No token is 0.
MULTIPLIERS = np.array(
    [0xD6E8FEB86659FD93, 0xA0761D6478BD642F, 0xE7037ED1A0B428DB, 0x8EBC6AF09C88C6E3,
     0x589965CC75374CC3],
    np.uint64,
)  # fmt: skip
_ALL_ORDERS = np.triu(MULTIPLIERS[:, None].repeat(len(MULTIPLIERS), axis=1))


def ngram_keys(windows: Array) -> Array:
    """For rows of tokens, the last one first, the keys of their 1-gram, 2-gram and so on."""
    order = windows.shape[1]
    return windows.dot(_ALL_ORDERS[:order, :order])  # type: ignore[no-any-return]


def running_keys(tokens: Array, order: int) -> Array:
    """`ngram_keys` at each token of a text."""
    padded = np.concatenate((np.ones(order, np.uint64), tokens))
    return ngram_keys(padded.take(np.arange(order, len(padded))[:, None] - np.arange(order)))


class Table(Protocol):
    def find(self, keys: Array) -> Array:
        """For keys with a column an order: gain + back-off * 1j, or 0 for those not listed."""


class NgramModel:
    def __init__(self, table: Table, floor: float) -> None:
        self._table, self.floor = table, np.float32(floor)
        self.meta: dict[str, Any] = {}

    @classmethod
    def open(cls, path: Path, unit: str) -> Self:
        table, meta = arrays.load(path, KIND.format(unit), VERSION)
        model = cls(FilterTable(table["cells"], table["codebook"], meta["seed"]), meta["floor"])
        model.meta = meta
        return model

    @classmethod
    def from_arrays(cls, table: Mapping[str, Array], name: str) -> Self:
        listed = SortedTable(table[f"{name}.keys"], table[f"{name}.values"])
        return cls(listed, table[f"{name}.floor"].item())

    def sums(self, keys: Array) -> Array:
        """For each row of `ngram_keys`: all its gains + all its back-offs * 1j."""
        return self._table.find(keys).dot(_ONES[: keys.shape[1]])  # type: ignore[no-any-return]

    def alone(self, tokens: Array) -> Array:
        """ln P of each token, out of any context."""
        return self.sums(ngram_keys(tokens[:, None].astype(np.uint64))).real + self.floor  # type: ignore[no-any-return]

    def gains(self, keys: Array) -> Array:
        """Of each n-gram of `ngram_keys`; 0 for one that is not listed."""
        return self._table.find(keys).real

    def log_probabilities(self, keys: Array) -> Array:
        """Of the token of each row but the first, with the row before it as its history."""
        sums = self.sums(keys)
        return sums.real[1:] + sums.imag[:-1] + self.floor  # type: ignore[no-any-return]

    def with_lift(self, keys: Array) -> tuple[Array, Array]:
        """For pairs of rows, a history and a token after it: `log_probabilities`, and how much of
        that comes from n-grams longer than the token.
        """
        found = self._table.find(keys)
        sums = found.dot(_ONES[: keys.shape[1]])
        gains = sums.real[1::2]
        return gains + sums.imag[::2] + self.floor, gains - found.real[1::2, 0]


_ONES = np.ones(len(MULTIPLIERS), np.complex64)
