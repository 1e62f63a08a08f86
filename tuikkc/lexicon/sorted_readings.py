"""Finding the readings that begin with some kana, in an array that holds a number for each."""

import re
from bisect import bisect_left, bisect_right
from functools import lru_cache

import numpy as np

from tuikkc.store.arrays import Array

_KANA = 8  # that a key holds, a byte each
_BYTES = {code: code - 0x303F for code in range(0x3041, 0x313E)}
_SORTABLE = re.compile("[\u3041-\u313d]{0,8}")
_NO_ROWS = np.zeros(0, np.intp)


def _sort_bytes(reading: str) -> bytes:
    """Other characters than kana share a byte, and so end the key."""
    kana = match[0] if (match := _SORTABLE.match(reading)) else ""
    codes = kana.translate(_BYTES).encode("latin-1")
    if other := reading[len(kana) : min(len(kana) + 1, _KANA)]:
        return codes + (b"\1" if other < "\u3041" else b"\xff")
    return codes


def sort_key(reading: str) -> int:
    """A number in the order of the readings."""
    return int.from_bytes(_sort_bytes(reading).ljust(_KANA, b"\0"))


def least(rows: Array, costs: Array, limit: int) -> Array:
    """The `limit` rows of least cost, in no order."""
    return rows.take(costs.take(rows).argpartition(limit)[:limit]) if len(rows) > limit else rows


class SortedReadings:
    """It is exact for up to eight kana. A longer prefix counts as its first eight."""

    def __init__(self, keys: Array) -> None:
        self._keys, self._bytes = keys.data, keys.view(np.uint8)
        self._span = lru_cache(maxsize=1 << 10)(self._narrowed)

    def span(self, prefix: str) -> tuple[int, int]:
        """The rows that begin with `prefix`."""
        return self._span(prefix[:_KANA])

    def _narrowed(self, prefix: str) -> tuple[int, int]:
        if not prefix:
            return 0, len(self._keys)
        low, high = self._span(prefix[:-1])  # which the key before this one has asked for
        if low < high:
            head = _sort_bytes(prefix)
            low = bisect_left(self._keys, int.from_bytes(head.ljust(_KANA, b"\0")), low, high)
            high = bisect_right(self._keys, int.from_bytes(head.ljust(_KANA, b"\xff")), low, high)
        return low, high

    def rows(self, prefix: str, following: tuple[str, ...]) -> Array:
        """The rows that go on after `prefix`: with one of `following`, if it is given."""
        low, high = self._span(prefix[:_KANA])
        if low == high:
            return _NO_ROWS
        if len(prefix) >= _KANA:
            return np.arange(low, high)
        if not following:  # the readings that end with the prefix come first
            return np.arange(bisect_right(self._keys, sort_key(prefix), low, high), high)
        after = self._bytes[_KANA * (low + 1) - 1 - len(prefix) : _KANA * high : _KANA]
        return _first_bytes(following).take(after).nonzero()[0] + low  # stored little-endian


@lru_cache(maxsize=256)
def _first_bytes(texts: tuple[str, ...]) -> Array:
    wanted = np.zeros(256, bool)
    wanted[[sort_key(text) >> 56 for text in texts]] = True
    return wanted
