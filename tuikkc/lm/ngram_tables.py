"""Two ways to keep n-grams: sorted, or in 18 bits each."""

import numpy as np

from tuikkc.store.arrays import Array

CODES = 128  # values an order can tell apart; the other 9 bits of a cell check the key
SEGMENT_BITS = 14

_UNLISTED = np.array(CODES, np.uint16)
_MIX = 0xFF51AFD7ED558CCD
_SPREAD = np.array([[0xC4CEB9FE1A85EC53], [0x94D049BB133111EB], [0xBF58476D1CE4E5B9]], np.uint64)
_STEPS = np.arange(3, dtype=np.uint64)[:, None] << np.uint64(SEGMENT_BITS)
_HALF, _BITS, _REST = (np.array(n, np.uint64) for n in (32, SEGMENT_BITS, 64 - SEGMENT_BITS))


def short_keys(keys: Array) -> Array:
    return (keys >> _HALF).astype(np.uint32)


class SortedTable:
    """Quick to build, for the user's own text: sorted `short_keys`, each with two float16.

    Of a million n-grams, one absent key in 4,000 passes for a listed one. The last key is the
    largest there can be.
    """

    def __init__(self, keys: Array, values: Array) -> None:
        self._keys, self._values = keys, values

    def find(self, keys: Array) -> Array:
        at = self._keys.searchsorted(keys := short_keys(keys))
        values = self._values.take(at, axis=0).astype(np.float32).view(np.complex64)[..., 0]
        return values * (self._keys.take(at) == keys)  # type: ignore[no-any-return]


class Hashing:
    """Where keys go in a filter of `size` cells."""

    def __init__(self, size: int, seed: int) -> None:
        # Arrays, since numpy takes longer over a scalar operand.
        self._mix = np.array([_MIX + 2 * seed], np.uint64)
        self._segments = np.array([(size >> SEGMENT_BITS) - 2], np.uint64)

    def cells(self, keys: Array) -> tuple[Array, Array]:
        """The three cells of each key, and its 16-bit fingerprint."""
        mixed = keys * self._mix
        segment = mixed >> _HALF
        mixed ^= segment
        segment *= self._segments
        segment >>= _HALF
        segment <<= _BITS
        spread = mixed * _SPREAD
        spread >>= _REST
        spread += segment
        spread += _STEPS
        return spread.view(np.int64), mixed.astype(np.uint16)


class FilterTable:
    """A binary fuse filter (Graf and Lemire, 2022) that holds values and no keys.

    A listed key's three cells and its fingerprint XOR to its code in the codebook of its order.
    Other keys give random bits, which pass for a code once in 512 times.
    """

    def __init__(self, cells: Array, codebook: Array, seed: int) -> None:
        self._cells, self._hashing = cells, Hashing(len(cells), seed)
        self._codebook = np.pad(codebook, ((0, 0), (0, 1)))  # so that CODES means "not listed"
        self._orders = np.arange(len(codebook)) * (CODES + 1)

    def find(self, keys: Array) -> Array:
        at, codes = self._hashing.cells(keys.ravel())
        codes ^= np.bitwise_xor.reduce(self._cells.take(at))
        codes = np.minimum(codes, _UNLISTED).reshape(keys.shape)
        return self._codebook.take(codes + self._orders[: keys.shape[1]])
