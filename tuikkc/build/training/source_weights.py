"""How much each file of the corpus counts: as much as it resembles what people type.

Each file gives a bigram model of the commonest words, which show a text's style (です or である,
できる or 出来る) more than its subject. EM finds the mixture that best predicts the tuning texts.
"""

from collections.abc import Sequence

import numpy as np

from tuikkc.build.training.corpus import Corpus
from tuikkc.store.arrays import Array

_STYLE_WORDS = 2000
_SAMPLE = 400_000  # words of a file; with more, a large file would win by its size alone
_SMOOTHING = 20.0  # occurrences of the whole corpus's bigrams that each history starts with
_ROUNDS = 60
# A file that the tuning texts never need still knows words that they lack. So its share is only
# partly theirs, and goes by the square root of what they ask for.
_KEPT, _POWER, _HEAVIEST = 0.15, 0.5, 3.0


def fit_source_weights(corpus: Corpus, files: int, tuning: Sequence[Corpus]) -> Array:
    """A weight a file, with a mean of 1 over the corpus's words. All tuning texts count alike."""
    if not tuning:
        return np.ones(files)
    keys, counts = np.unique(corpus.keys[:: 1 + len(corpus.keys) // 5_000_000], return_counts=True)
    common = np.sort(keys[counts.argsort(kind="stable")[-_STYLE_WORDS:]])
    size = len(common) + 1

    def pairs(words: Array) -> Array:
        at = np.minimum(common.searchsorted(words), len(common) - 1)
        at = np.where(common[at] == words, at, len(common))
        return np.asarray(at[:-1] * size + at[1:])

    wanted = np.concatenate([pairs(text.keys) for text in tuning])
    shares = np.concatenate([np.full(len(t.keys) - 1, 1 / len(t.keys)) for t in tuning])
    wanted, place = np.unique(wanted, return_inverse=True)
    shares = np.bincount(place, shares) / shares.sum()
    bounds = corpus.sources.searchsorted(np.arange(files + 1, dtype=corpus.sources.dtype))
    seen, histories = np.zeros((2, files, len(wanted)), np.float32)
    for file in range(files):
        own = pairs(corpus.keys[bounds[file] : bounds[file + 1]])
        own = own[:: 1 + len(own) // _SAMPLE]
        seen[file] = np.bincount(own, minlength=size * size)[wanted]
        histories[file] = np.bincount(own // size, minlength=size)[wanted // size]
    general = (seen.sum(axis=0) + 1 / size) / (histories.sum(axis=0) + 1)
    chances = (seen + _SMOOTHING * general) / (histories + _SMOOTHING)

    sizes = (np.diff(bounds) + 1) / (bounds[-1] + files)
    mixture = sizes.copy()
    for _ in range(_ROUNDS):
        mixture *= chances @ (shares / (mixture @ chances))
    weights = (_KEPT + (1 - _KEPT) * mixture / sizes) ** _POWER
    return np.minimum(weights / (weights @ sizes), _HEAVIEST)  # type: ignore[no-any-return]
