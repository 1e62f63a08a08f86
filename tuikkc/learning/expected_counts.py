"""Word and bigram frequencies of a stochastically segmented text (Mori and Takuma).

Each gap is a word boundary with its own probability. A string's expected frequency as a word is the
sum, over the places where it stands, of P(a boundary at both ends and none inside).
"""

from typing import NamedTuple

import numpy as np

from tuikkc.lm.ngram import MULTIPLIERS
from tuikkc.lm.smoothing import Listed
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import span_keys

LONGEST_WORD = 16
LEAST = (
    0.01  # a less likely occurrence is not counted here; `SubstringSearch` still finds its string
)
_WORD_DISCOUNT, _BIGRAM_DISCOUNT = 0.5, 0.75


class Frequencies(NamedTuple):
    words: Array  # keys, sorted
    word_counts: Array
    firsts: Array  # by bigram: rows of `words`
    seconds: Array
    bigram_counts: Array


def expected_frequencies(codes: Array, boundary: Array, least: float = LEAST) -> Frequencies:
    starts, open_ = np.arange(len(codes), dtype=np.int32), boundary[:-1]
    spans = []
    for length in range(1, LONGEST_WORD + 1):
        alive = (open_ > least) & (starts + length <= len(codes))
        starts, open_ = starts[alive], open_[alive]
        closing = boundary[starts + length]
        likely = open_ * closing > least
        spans.append((starts[likely], starts[likely] + length, (open_ * closing)[likely]))
        open_ = open_ * (1 - closing)
    starts, ends, chance = (np.concatenate(column) for column in zip(*spans, strict=True))
    if len(chance) > 2 * len(codes) + 50_000:  # not prose, such as ああああ…: every gap is in doubt
        return expected_frequencies(codes, boundary.round(), least)
    order = starts.argsort(kind="stable")
    starts, ends, chance = starts[order], ends[order], chance[order]
    words, word = np.unique(span_keys(codes, starts, ends), return_inverse=True)

    # Pair each span with those that start at its end. Their shared boundary counts once.
    leaving = np.bincount(starts, minlength=len(codes) + 1)
    followers = leaving[ends]
    first = np.repeat(np.arange(len(ends)), followers)
    offsets = (leaving.cumsum() - leaving)[ends] - (followers.cumsum() - followers)
    second = np.arange(len(first)) + offsets[first]
    both = chance[first] * chance[second] / boundary[ends[first]]
    likely = both > least
    pairs, pair = np.unique(word[first[likely]] << 32 | word[second[likely]], return_inverse=True)
    return Frequencies(
        words, np.bincount(word, chance), pairs >> 32, pairs & 0xFFFFFFFF,
        np.bincount(pair, both[likely]),
    )  # fmt: skip


def word_probabilities(counts: Array) -> Array:
    return (counts - _WORD_DISCOUNT * np.minimum(counts, 1)) / counts.sum()  # type: ignore[no-any-return]


def list_bigrams(frequencies: Frequencies, floor: float) -> list[Listed]:
    """A bigram model by absolute discounting, of at most the count itself."""
    words, counts, firsts, seconds, pair_counts = frequencies
    alone = word_probabilities(counts)
    kept = (pair_counts - _BIGRAM_DISCOUNT * np.minimum(pair_counts, 1)) / counts[firsts]
    spare = np.maximum(1 - np.bincount(firsts, kept, len(words)), 1e-3)
    pair_keys = words[seconds] * MULTIPLIERS[0] + words[firsts] * MULTIPLIERS[1]
    pair_gains = np.log1p(kept / (spare[firsts] * alone[seconds]))
    return [
        Listed(words * MULTIPLIERS[0], np.log(alone) - floor, np.log(spare)),
        Listed(pair_keys, pair_gains, np.zeros(len(pair_keys))),
    ]
