"""Training the word and character n-gram models, and packing them into filters."""

from pathlib import Path

import numpy as np
from numba import njit

from tuikkc.build.training.corpus import Corpus
from tuikkc.build.training.vocabulary import Vocabulary
from tuikkc.lm.ngram import CHARACTER_ORDER, KIND, VERSION, WORD_ORDER
from tuikkc.lm.ngram_tables import CODES, SEGMENT_BITS, Hashing
from tuikkc.lm.recurrent import CLASS_KEYS
from tuikkc.lm.smoothing import Listed, estimate, list_ngrams, prune
from tuikkc.store import arrays
from tuikkc.store.arrays import Array

WORD_NGRAMS, CHARACTER_NGRAMS = 6_600_000, 7_000_000
WORD_FLOOR, CHARACTER_FLOOR = -np.log(2e6), -np.log(2e4)


def _worth(codes: Array) -> Array:
    """Typists give digits and Latin letters themselves, so predicting those is worth little."""
    return np.where((codes > 0x20) & (codes < 0x7F), np.float16(0.05), np.float16(1))


def train_words(
    corpus: Corpus, weights: Array, vocabulary: Vocabulary, path: Path, run: str
) -> None:
    tokens = corpus.keys.copy()
    for row, key in CLASS_KEYS.items():
        tokens[vocabulary.text == row] = key
    orders = estimate(tokens, weights, WORD_ORDER, WORD_FLOOR)
    keep = prune(orders, WORD_NGRAMS)
    _save(list_ngrams(orders, keep, WORD_FLOOR), WORD_FLOOR, path, "word", run)


def train_characters(corpus: Corpus, weights: Array, path: Path, run: str) -> None:
    weights = np.repeat(weights, np.diff(corpus.ends, prepend=0))
    orders = estimate(corpus.codes, weights, CHARACTER_ORDER, CHARACTER_FLOOR)
    keep = prune(orders, CHARACTER_NGRAMS, _worth(corpus.codes))
    _save(list_ngrams(orders, keep, CHARACTER_FLOOR), CHARACTER_FLOOR, path, "character", run)


def _save(listed: list[Listed], floor: float, path: Path, unit: str, run: str) -> None:
    codebooks, codes = zip(*(quantize(part.gain, part.backoff) for part in listed), strict=True)
    keys, first = np.unique(np.concatenate([part.keys for part in listed]), return_index=True)
    cells, seed = build_filter(keys, np.concatenate(codes)[first])
    meta = {"run": run, "seed": seed, "floor": float(floor), "ngrams": list(map(len, codes))}
    meta["classes"] = unit == "word"
    table = {"cells": cells, "codebook": np.stack(codebooks)}
    arrays.save(path, KIND.format(unit), VERSION, table, meta, 0o644)


def quantize(gain: Array, backoff: Array) -> tuple[Array, Array]:
    """A codebook of (gain, back-off) pairs by k-means, and each pair's code."""
    grid = np.rint(gain * 16).astype(np.int64) * 4096 + np.rint(backoff * 16).astype(np.int64)
    _, first, cell, counts = np.unique(grid, True, True, True)
    if not len(first):
        return np.zeros(CODES, np.complex64), np.zeros(0, np.uint16)
    points = np.bincount(cell, gain) / counts + 1j * np.bincount(cell, backoff) / counts
    # The few n-grams with extreme values are the frequent ones, so flatten the counts.
    weights = counts**0.4
    centres = points[[weights.argmax()]]
    while len(centres) < CODES:
        distance = np.abs(points[:, None] - centres).min(axis=1)
        centres = np.append(centres, points[(weights * distance**2).argmax()])
    for _ in range(20):
        nearest = np.abs(points[:, None] - centres).argmin(axis=1)
        for code in np.unique(nearest):
            centres[code] = np.average(points[nearest == code], weights=weights[nearest == code])
    return centres.astype(np.complex64), nearest[cell].astype(np.uint16)


def build_filter(keys: Array, codes: Array) -> tuple[Array, int]:
    """The cells of a `FilterTable` for distinct keys, and the seed that worked."""
    segments, seed = (int(1.115 * len(keys)) >> SEGMENT_BITS) + 3, 0
    while True:
        cells = np.zeros(segments << SEGMENT_BITS, np.uint16)
        at, fingerprints = Hashing(len(cells), seed).cells(keys)
        if _solve(at, fingerprints ^ codes, cells):
            return cells, seed
        segments, seed = segments + 1 + segments // 200, seed + 1


@njit(nogil=True)
def _solve(at: Array, wanted: Array, cells: Array) -> bool:
    """Peel off keys that have a cell to themselves, then fill those cells in reverse."""
    users, owner = np.zeros(len(cells), np.int32), np.zeros(len(cells), np.int32)
    for key in range(len(wanted)):
        for way in range(3):
            users[at[way, key]] += 1
            owner[at[way, key]] ^= key
    ready, peeled = list(np.flatnonzero(users == 1)), []
    while ready:
        cell = ready.pop()
        if users[cell] == 1:
            key = owner[cell]
            peeled.append((cell, key))
            for way in range(3):
                other = at[way, key]
                users[other] -= 1
                owner[other] ^= key
                if users[other] == 1:
                    ready.append(other)
    for cell, key in peeled[::-1]:
        cells[cell] = wanted[key] ^ cells[at[0, key]] ^ cells[at[1, key]] ^ cells[at[2, key]]
    return len(peeled) == len(wanted)
