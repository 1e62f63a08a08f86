"""Lending rare words the meaning of their kanji.

Half of the vocabulary is met twenty times or fewer, too seldom to learn that 酵母 is about cooking
or biology. Vectors for kanji are fitted to the well-known words, and added to the others.
"""

from collections.abc import Sequence

import numpy as np

from tuikkc.store.arrays import Array
from tuikkc.text.kana import kanji_of

_KANJI, _LAST_WEIGHT = 4, 0.8  # a word's parts: its first kanji, and its last character as such
_KNOWN, _RARE = 30, 300  # occurrences at which a word half counts as either
_RIDGE, _RATE, _ROUNDS = 2.0, 0.4, 12
_LOAN, _BIAS = 0.76, -1.25  # fitted with the conversion's weights


def _parts(surfaces: Sequence[str]) -> tuple[Array, Array]:
    """By word: the numbers of its parts, and their weights, which are 0 where it has none."""
    numbers: dict[str, int] = {}
    parts = np.zeros((len(surfaces), _KANJI + 1), np.intp)
    weights = np.zeros(parts.shape, np.float32)
    for row, surface in enumerate(surfaces):
        if kanji := kanji_of(surface)[:_KANJI]:
            names = [surface[-1] + "$", *kanji]
            parts[row, : len(names)] = [numbers.setdefault(name, len(numbers)) for name in names]
            weights[row, : len(names)] = [_LAST_WEIGHT] + [len(kanji) ** -0.5] * len(kanji)
    return parts, weights


def share_kanji(words: Array, surfaces: Sequence[str], counts: Array) -> Array:
    """`words` has a vector and a bias a row, learned from these numbers of occurrences."""
    parts, weights = _parts(surfaces)
    trusted = weights * (counts / (counts + _KNOWN)).astype(np.float32)[:, None]
    rarity = _RARE / (_RARE + counts) * np.array([bool(surface) for surface in surfaces])
    rare = (weights[:, 0] > 0) & (counts < 2 * _KNOWN)
    vectors = words[:, :-1] - words[rare, :-1].sum(axis=0) / max(int(rare.sum()), 1)
    meanings = np.zeros((parts.max() + 1, vectors.shape[1]), np.float32)

    def composed() -> Array:
        return sum(meanings[p] * w[:, None] for p, w in zip(parts.T, weights.T, strict=True))  # type: ignore[return-value]

    mass = np.bincount(parts.ravel(), (trusted * weights).ravel())[:, None] + _RIDGE
    for _ in range(_ROUNDS):  # ridge regression, by Jacobi's method
        missing, slope = vectors - composed(), -_RIDGE * meanings
        for part, weight in zip(parts.T, trusted.T, strict=True):
            np.add.at(slope, part[weight > 0], missing[weight > 0] * weight[weight > 0, None])
        meanings += _RATE * slope / mass
    change = np.column_stack([_LOAN * composed(), np.full(len(words), _BIAS)])
    return (words + rarity[:, None] * change).astype(np.float32)  # type: ignore[no-any-return]
