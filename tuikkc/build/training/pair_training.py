"""Training the word pairs: logistic regression of each word against its homophones.

The words just beside it are features too, but are not kept. The n-grams know those already, so the
pairs learn only what the n-grams miss.
"""

from pathlib import Path

import numpy as np
from numba import njit

from tuikkc.build.training.corpus import Corpus
from tuikkc.build.training.ngram_training import build_filter, quantize
from tuikkc.build.training.vocabulary import Vocabulary
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lm.ngram import MULTIPLIERS
from tuikkc.lm.word_pairs import KIND, OFFSETS, VERSION, context_keys, function_classes, stem_key
from tuikkc.store import arrays
from tuikkc.store.arrays import Array

_KEPT = 2_400_000
_EXAMPLES = 4000  # of one word; more of 人 or 言う would only take time
_LEAST_COUNT = 2
_RATE, _DAMPING = 0.25, 1.0
_BATCH = 500_000


def train_pairs(
    corpus: Corpus, weights: Array, vocabulary: Vocabulary, lexicon: SystemLexicon,
    path: Path, run: str,
) -> None:  # fmt: skip
    random, text = np.random.default_rng(0), vocabulary.text
    example = np.zeros(len(vocabulary.keys), np.int32)
    example[text] = np.arange(len(text), dtype=np.int32)
    stem_of = np.array([stem_key(corpus.surface(at)) for at in example.tolist()], np.uint64)
    stem_of[vocabulary.keys == 0] = 1  # an unknown word takes up a place, and says nothing

    is_function = np.append(np.array(function_classes())[lexicon.left], False)[corpus.entries]
    is_function |= (corpus.entries < 0) & (corpus.codes[corpus.ends - 1] < 0x3041)
    content = np.flatnonzero(~is_function & (stem_of != 0)[text]).astype(np.int32)
    rows, following = text[content], np.minimum(content + 1, len(text) - 1)
    stems = stem_of[rows]
    particles = np.where(is_function[following], corpus.keys[following], np.uint64(0))

    chances = (vocabulary.homophones[:, 0] >= 0) * _EXAMPLES / (vocabulary.counts + 1)
    chosen = random.random(len(rows), np.float32) < chances[rows] * weights[content]
    batches = np.array_split(random.permutation(np.flatnonzero(chosen)), 1 + chosen.sum() // _BATCH)
    own = stem_of * MULTIPLIERS[0]

    def contexts(at: Array) -> Array:
        """The pairs' halves, then the word before, the word after, and a constant."""
        beside = corpus.keys[np.stack([content[at] - 1, following[at]], 1)] * ~MULTIPLIERS[1:3]
        constant = np.ones((len(at), 1), np.uint64)
        return np.hstack([context_keys(stems, particles, at), beside, constant])

    kept, passing = [], []
    for at in (batches := list(map(np.sort, batches))):  # in order, for the processor's cache
        keys = contexts(at) + own[rows[at], None]
        kept.append(keys[:, : len(OFFSETS)].ravel())
        passing.append(keys[:, len(OFFSETS) :].ravel())
    pairs, counts = _frequent(kept)
    slots = _Slots(np.concatenate([pairs, _frequent(passing)[0]]))
    for at in batches:
        order = random.permutation(len(at))
        groups = rows[at][order], vocabulary.homophones, own
        _adagrad(contexts(at)[order], *groups, slots.keys, slots.values)

    learned = slots.weights(pairs)
    best = np.argsort(-np.abs(learned) * np.sqrt(counts), kind="stable")[:_KEPT]
    codebook, codes = quantize(learned[best], np.zeros(len(best)))
    cells, seed = build_filter(pairs[best], codes)
    table = {"cells": cells, "codebook": codebook[None]}
    arrays.save(path, KIND, VERSION, table, {"run": run, "seed": seed, "pairs": len(best)}, 0o644)


def _frequent(parts: list[Array]) -> tuple[Array, Array]:
    """The keys that are met often enough, and their counts. Empties `parts`, to free memory."""
    keys = np.concatenate(parts)
    parts.clear()
    keys.sort()
    again = _LEAST_COUNT - 1
    keys, counts = np.unique(keys[again:][keys[again:] == keys[:-again]], return_counts=True)
    return keys, counts + again


class _Slots:
    """A hash table from a feature's key to its weight and its sum of squared gradients."""

    def __init__(self, keys: Array) -> None:
        cells = np.zeros((1 << (len(keys) * 3 // 2 + 2).bit_length(), 2), np.uint64)
        self.keys, self.values = cells[:, 0], cells.view(np.float32)[:, 2:]  # one cache line
        _places(self.keys, keys)

    def weights(self, keys: Array) -> Array:
        return np.asarray(self.values[_places(self.keys, keys), 0])


@njit(nogil=True)
def _slot(slots: Array, key: np.uint64) -> int:
    slot = np.int64(key >> np.uint64(32)) & (len(slots) - 1)
    while slots[slot] != key and slots[slot] != 0:
        slot = (slot + 1) & (len(slots) - 1)
    return slot  # type: ignore[return-value]


@njit(nogil=True)
def _places(slots: Array, keys: Array) -> Array:
    """The slot of each key, which is added if it is new."""
    places = np.empty(len(keys), np.int64)
    for at in range(len(keys)):
        places[at] = _slot(slots, keys[at])
        slots[places[at]] = keys[at]
    return places


@njit(nogil=True, fastmath=True)
def _adagrad(
    contexts: Array, targets: Array, homophones: Array, own: Array, slots: Array, values: Array
) -> None:
    found = np.empty((homophones.shape[1], contexts.shape[1]), np.int64)
    scores, sizes = np.empty(len(found)), np.empty(len(found), np.int64)
    for at in range(len(targets)):
        group, count, total = homophones[targets[at]], 0, 0.0
        while count < len(group) and group[count] >= 0:
            score, size = 0.0, 0
            for half in contexts[at]:
                slot = _slot(slots, half + own[group[count]])
                if half != 0 and slots[slot] != 0:
                    found[count, size], size, score = slot, size + 1, score + values[slot, 0]
            scores[count], sizes[count] = np.exp(score), size
            total, count = total + scores[count], count + 1
        for member in range(count):
            error = (group[member] == targets[at]) - scores[member] / total
            for slot in found[member, : sizes[member]]:
                values[slot, 1] += error * error
                values[slot, 0] += _RATE * error / np.sqrt(values[slot, 1] + _DAMPING)
