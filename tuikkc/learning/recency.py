"""Whether the user has taken to a word lately, or has left off using it."""

from collections.abc import Mapping

import numpy as np

from tuikkc.store.arrays import Array

_MOST_WORDS = 128_000  # the last of a longer text: the reranker has been trained on about as many
_RECENT = 2000  # words, over which the weight of an occurrence falls to 1 / e
_PRIOR = 0.3  # such weight, seen and expected, that every word starts with


def recency_arrays(keys: Array) -> dict[str, Array]:
    """For a text with these words."""
    keys = keys[-_MOST_WORDS:]
    weights = np.exp((np.arange(len(keys)) - len(keys)) / _RECENT)
    words, word = np.unique(keys, return_inverse=True)
    seen, expected = np.bincount(word, weights), np.bincount(word) * weights.mean()
    ratios = np.log((seen + _PRIOR) / (expected + _PRIOR))
    return {"recency.words": words, "recency.ratios": ratios.astype(np.float16)}


class Recency:
    def __init__(self, table: Mapping[str, Array]) -> None:
        self._words, self._ratios = table["recency.words"], table["recency.ratios"]

    def of(self, keys: Array) -> Array:
        """By word: ln of how much more often it stands near the end of the text than overall."""
        at = np.minimum(self._words.searchsorted(keys), len(self._words) - 1)
        return np.where(self._words[at] == keys, self._ratios[at], 0.0)
