"""An n-gram model of readings, which judges kana without converting them.

It is far cheaper than a conversion, so it can compare hundreds of ways to read the same keys.
A Latin word is one token to it, and all digits are alike: EC2を3だい is "Aを0だい".
"""

from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path

import numpy as np

from tuikkc.lm.ngram import NgramModel, ngram_keys
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import codes_of, fold
from tuikkc.text.kana import to_hiragana

FILE, UNIT = "kana.bin", "kana"
ORDER = 5
HISTORY = ORDER - 1
LATIN = "A"  # the token of a Latin word
START = "です。\n"  # the history at the start of a sentence

_ALIKE = str.maketrans("123456789\t", "000000000 ")
_BACK = np.arange(ORDER)


def tokens_of(text: str) -> str:
    """Text that holds no Latin word, as the model's tokens."""
    return to_hiragana(fold(text)).translate(_ALIKE)


class KanaModel:
    def __init__(self, path: Path) -> None:
        self._ngrams = NgramModel.open(path, UNIT)
        self._windows = np.zeros((0, ORDER), np.intp)

    def surprisals(self, tokens: str) -> Array:
        """-ln P of each token. Those of the first `HISTORY` mean nothing."""
        size = len(tokens) + 1
        if size > len(self._windows):
            self._windows = np.maximum(np.arange(2 * size)[:, None] - _BACK, 0)
        windows = codes_of("\n" + tokens).take(self._windows[:size])
        return -self._ngrams.log_probabilities(ngram_keys(windows))

    def costs(self, texts: Sequence[str]) -> list[float]:
        """-ln P of the rest of each text, after its first `HISTORY` tokens."""
        sums = self.surprisals("".join(texts)).cumsum(dtype=np.float64).item
        ends = accumulate(map(len, texts))
        return [
            sums(end - 1) - sums(end - len(text) + HISTORY - 1)
            for text, end in zip(texts, ends, strict=True)
        ]
