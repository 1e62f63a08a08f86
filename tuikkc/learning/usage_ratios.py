"""How much more or less often the user writes something than people do, as ln of the ratio.

A mixture can only add probability. These also take some from 言う when the user writes 云う.
"""

from functools import cache

import numpy as np

from tuikkc.learning.habits import Habits
from tuikkc.lm.models import Models
from tuikkc.lm.ngram import MULTIPLIERS, NgramModel, ngram_keys
from tuikkc.lm.recurrent import UNKNOWN_KINDS, RecurrentModel
from tuikkc.store.arrays import Array

PAIR_STEP = 1 / 16  # of a stored ratio
_PRIOR = 1.0  # occurrences, seen and expected, that everything starts with
_COMMON_WORDS = 20_000  # that the regression reads; more change nothing
_RIDGE, _STEPS, _MOST_LEANING = 100.0, 6, 4.0
_FREE = 4.0  # the scale of the level and the frequency, which the ridge should hardly hold back
_PAIR_BITS = 21
_SHIFT = np.array(64 - _PAIR_BITS, np.uint64)
# A pair that the user never wrote says something only if both characters are common: the first
# in their text and the second in general, as 言 after と for someone who writes と云う.
_FIRSTS, _SECONDS = 300, 1500
_JAPANESE = np.arange(0x3000, 0xA000, dtype=np.uint64)


def _ratios(seen: Array, expected: Array) -> Array:
    return np.log((seen + _PRIOR) / (expected + _PRIOR))


def _word_counts(keys: Array, counts: Array, model: RecurrentModel) -> tuple[Array, Array]:
    """By row, how often a word is seen and is expected. The rows for unknown words have neither."""
    expected = np.exp(model.log_frequency.astype(np.float32)) * np.float32(counts.sum())
    seen = np.bincount(model.rows(keys), counts, len(expected)).astype(np.float32)
    seen[:UNKNOWN_KINDS] = expected[:UNKNOWN_KINDS] = 0
    return seen, expected


def word_habits(keys: Array, counts: Array, general: Models) -> Array:
    """By row of the general vocabulary."""
    return _ratios(*_word_counts(keys, counts, general.recurrent)).astype(np.float16)


def leanings(keys: Array, counts: Array, general: Models) -> Array:
    """By row: what similar words add to `word_habits`, most for a word too rare to be counted.

    Someone who writes 腫瘍 and 浸潤 means 炎症 rather than 延焼, though they have written neither.
    The ratios are regressed on the words' vectors, with counts taken to be negative binomial.
    """
    model = general.recurrent
    seen, expected = _word_counts(keys, counts, model)
    common = expected.argsort()[-_COMMON_WORDS:]
    spread, middling = model.vectors(common).std(), model.log_frequency[common].mean(dtype="f4")

    def traits(rows: Array) -> Array:
        frequency = model.log_frequency.take(rows) - middling
        level = np.full(len(rows), _FREE, np.float32)
        return np.column_stack([model.vectors(rows) / spread, level, level * frequency])

    table = traits(common)
    weights, ridge = np.zeros(table.shape[1], np.float32), _RIDGE * np.eye(table.shape[1])
    for _step in range(_STEPS):  # of Fisher scoring, shortened so as not to overshoot
        mean = expected[common] * np.exp((table @ weights).clip(-_MOST_LEANING, _MOST_LEANING))
        surplus = np.minimum(seen[common], 5 * mean + 3) - mean  # a hero's name is no trend
        slope = table.T @ (surplus / (1 + mean)) - _RIDGE * weights
        weights += 0.8 * np.linalg.solve((table.T * (mean / (1 + mean))) @ table + ridge, slope)
    parts = np.array_split(np.arange(len(seen)), 16)
    prior = np.hstack([traits(rows) @ weights for rows in parts])
    prior = prior.clip(-_MOST_LEANING, _MOST_LEANING)
    added = prior + _ratios(seen, expected * np.exp(prior)) - _ratios(seen, expected)
    added[:UNKNOWN_KINDS] = 0
    return added.astype(np.float16)


def spelling_habits(codes: Array, cuts: Array, weights: Array | None, general: Models) -> Array:
    """By row of the general vocabulary: the same for a spelling, given that its word is used."""
    table, ratios = Habits.open(), np.zeros(len(general.recurrent.bias), np.float16)
    ratios[general.recurrent.rows(table.keys)] = table.gains(table.count(codes, cuts, weights))
    ratios[:UNKNOWN_KINDS] = 0
    return ratios


def pair_cells(keys: Array) -> Array:
    """Where `pair_habits` keeps the pairs with these 2-gram keys. Few share a cell."""
    return (keys >> _SHIFT).view(np.int64)


def pair_habits(codes: Array, weights: Array, general: NgramModel) -> Array:
    """For a character after another. These hold however a word is cut, and for rare words too."""
    codes = codes.astype(np.uint64)
    letters, letter = np.unique(codes, return_inverse=True)
    counts = np.bincount(letter, weights)
    written, pair = np.unique(letter[:-1] * len(letters) + letter[1:], return_inverse=True)
    # Those that were never written go first, so that a written one takes a shared cell.
    common, seconds = counts.argsort()[-_FIRSTS:], _commonest(general)
    first = np.append(common.repeat(len(seconds)), written // len(letters))
    second = np.append(np.tile(seconds, len(common)), letters[written % len(letters)])
    seen = np.append(np.zeros(len(first) - len(written)), np.bincount(pair, weights[1:]))

    keys = np.stack([second * MULTIPLIERS[0]] * 2, axis=1)
    keys[:, 1] += letters[first] * MULTIPLIERS[1]
    backoffs = general.sums(ngram_keys(letters[:, None])).imag
    chances = np.exp(general.sums(keys).real + backoffs[first] + general.floor)
    steps = np.rint(_ratios(seen, counts[first] * chances) / PAIR_STEP).clip(-127, 127)
    telling = (steps < -2) | (seen > 0)
    table = np.zeros(1 << _PAIR_BITS, np.int8)
    table[pair_cells(keys[telling, 1])] = steps[telling]
    return table


@cache
def _commonest(general: NgramModel) -> Array:
    return _JAPANESE[general.alone(_JAPANESE).argsort()[-_SECONDS:]]
