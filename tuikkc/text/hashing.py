"""64-bit keys of strings. The models know words by these, so they outlive a dictionary update."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

# A polynomial, so that the keys of all substrings of a text come from a few array operations.
BASE = 0x9E3779B97F4A7C15
MASK = (1 << 64) - 1

# The models do not tell widths apart: which one to write is the typist's choice.
_FOLD = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: 0x20, 0xFF5E: 0x301C}


def fold(text: str) -> str:
    """`text` as the models see it, character for character."""
    return text.translate(_FOLD)


def codes_of(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


def folded_codes(text: str) -> NDArray[np.uint32]:
    """`codes_of(fold(text))`, quickly for a long text."""
    codes = codes_of(text).copy()
    for wide in set(codes[(codes >= 0xFF01) | (codes == 0x3000)].tolist()):
        if wide in _FOLD:
            codes[codes == wide] = _FOLD[wide]
    return codes


def key_of(text: str) -> int:
    key = 0
    for character in text.translate(_FOLD):
        key = (key + ord(character)) * BASE & MASK
    return key


def span_keys(codes: NDArray[Any], starts: NDArray[Any], ends: NDArray[Any]) -> NDArray[np.uint64]:
    """The key of each `codes[start:end]`."""
    keys = np.zeros(len(starts), np.uint64)
    rows = np.flatnonzero(ends > starts)
    offset = 0
    while len(rows):
        keys[rows] = (keys[rows] + codes[starts[rows] + offset]) * np.uint64(BASE)
        offset += 1
        rows = rows[ends[rows] - starts[rows] > offset]
    return keys


def keys_of(texts: Sequence[str]) -> NDArray[np.uint64]:
    """`key_of` each, for many."""
    lengths = np.array([len(text) for text in texts], np.int64)
    ends = lengths.cumsum()
    return span_keys(folded_codes("".join(texts)), ends - lengths, ends)
