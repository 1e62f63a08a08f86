"""Training the word boundary model on the cut corpus."""

from pathlib import Path

import numpy as np
from numba import njit

from tuikkc.build.training.corpus import Corpus
from tuikkc.lm.boundaries import KIND, REACH, STEP, TABLE_BITS, VERSION, features
from tuikkc.store import arrays
from tuikkc.store.arrays import Array

_GAPS = 40_000_000
_PIECE, _PIECES = 2000, 200  # a batch is made of pieces from all over the corpus
_RATE = 0.15


def train_boundaries(corpus: Corpus, path: Path, run: str) -> None:
    random = np.random.default_rng(0)
    is_boundary = np.zeros(len(corpus.codes) + 1, np.uint8)
    is_boundary[corpus.ends] = 1
    weights, squares = np.zeros(1 << TABLE_BITS, np.float32), np.ones(1 << TABLE_BITS, np.float32)
    piece = min(_PIECE, len(corpus.codes) // 2)
    for _ in range(1 + min(_GAPS, 3 * len(corpus.codes)) // (piece * _PIECES)):
        starts = random.integers(0, len(corpus.codes) - piece, _PIECES)
        at = (starts[:, None] + np.arange(piece)).ravel()
        rows = np.stack(list(features(corpus.codes[at])), axis=1)
        _adagrad(rows, is_boundary[at[REACH:]], weights, squares)
    stored = np.clip(np.rint(weights / STEP), -127, 127).astype(np.int8)
    arrays.save(path, KIND, VERSION, {"weights": stored}, {"run": run}, 0o644)


@njit(nogil=True)
def _adagrad(rows: Array, labels: Array, weights: Array, squares: Array) -> None:
    for gap in range(len(rows)):
        total = 0.0
        for row in rows[gap]:
            total += weights[row]
        error = labels[gap] - 1 / (1 + np.exp(-total))
        if abs(error) > 1e-3:
            for row in rows[gap]:
                squares[row] += error * error
                weights[row] += _RATE * error / np.sqrt(squares[row])
