"""The probability of a word boundary at each gap of a text, by pointwise logistic regression.

The features are the character n-grams and the kinds of character within three of the gap, hashed
into one table, so a whole text takes a few array look-ups.
"""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

from tuikkc.lm.ngram import MULTIPLIERS
from tuikkc.store import arrays
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import folded_codes

FILE, KIND, VERSION = "boundaries.bin", "boundary model", 1
TABLE_BITS = 21
REACH = 3
STEP = 1 / 32  # of a stored weight
_LEAST = 0.001  # no gap is certain, so that every substring has some chance to be a word
_BLOCK = 1 << 17

# Where each kind of character starts, and the kind: other, digit, Latin, hiragana, katakana, kanji.
_STARTS = np.array([0x30, 0x3A, 0x41, 0x5B, 0x61, 0x7B, 0x3005, 0x3008, 0x3041, 0x30A1, 0x30FB,
                    0x30FC, 0x3100, 0x3400, 0xA000, 0x20000])  # fmt: skip
_KINDS = np.array([1, 2, 1, 3, 1, 3, 1, 6, 1, 4, 5, 1, 5, 1, 6, 1, 6], np.uint64)


def features(codes: Array) -> Iterator[Array]:
    """Each feature's table row, at the gaps that have `REACH` characters on both sides."""
    gaps = len(codes) - 2 * REACH + 1
    kinds = _KINDS[_STARTS.searchsorted(codes, "right")] + np.uint64(0x110000)
    for tokens, lengths in ((codes.astype(np.uint64), (1, 2, 3)), (kinds, (2, 4))):
        keys = tokens * MULTIPLIERS[0]
        for length in range(1, lengths[-1] + 1):
            if length > 1:
                keys = keys[1:] + tokens[: 1 - length] * MULTIPLIERS[length - 1]
            if length in lengths:
                rows = (keys >> np.uint64(64 - TABLE_BITS)).astype(np.int32)
                for offset in range(2 * REACH - length + 1):
                    yield rows[offset : offset + gaps] ^ offset  # neighbours share a cache line


class Boundaries:
    def __init__(self, path: Path) -> None:
        table, self.meta = arrays.load(path, KIND, VERSION)
        self._weights = table["weights"]

    def probabilities(self, text: str) -> Array:
        """For each of the `len(text) + 1` gaps. The two ends, and those of each line, have 1."""
        codes = folded_codes("\n" * REACH + text + "\n" * REACH)
        result = np.empty(len(text) + 1, np.float32)
        for start in range(0, len(result), _BLOCK):
            block = codes[start : start + _BLOCK + 2 * REACH - 1]
            total = np.zeros(len(block) - 2 * REACH + 1, np.float32)
            for rows in features(block):
                total += self._weights.take(rows)
            result[start : start + _BLOCK] = 0.5 + 0.5 * np.tanh(total * (STEP / 2))
        np.clip(result, _LEAST, 1 - _LEAST, out=result)
        line_end = codes[REACH - 1 : len(codes) - REACH + 1] == ord("\n")
        result[line_end[1:] | line_end[:-1]] = 1
        return result

    def words(self, text: str) -> list[str]:
        """`text` cut wherever a boundary is more likely than not."""
        cuts = np.flatnonzero(self.probabilities(text) > 0.5).tolist()
        return [text[start:end] for start, end in pairwise(cuts)]
