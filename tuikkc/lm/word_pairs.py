"""Which words go together in a sentence, however far apart and in either order: 蚊 with 噛まれる.

Each pair has a weight that was trained to tell a word from its homophones. A word counts by its
stem, so what was seen of 時間を計る also holds for 時間を計った.
"""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import zip_longest
from pathlib import Path

import numpy as np

from tuikkc.lexicon import classes
from tuikkc.lexicon.word import Word
from tuikkc.lm.ngram import MULTIPLIERS
from tuikkc.lm.ngram_tables import FilterTable
from tuikkc.store import arrays
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import key_of
from tuikkc.text.kana import HIRAGANA, KANJI, KATAKANA

KIND, VERSION = "word pair model", 1
REACH = 5  # content words on each side
# A word has a pair with the content word before it and with the one after it, each together with
# the particle between them, and one with every content word within reach.
NEIGHBOURS = 2
OFFSETS = np.array([-1, 1, *range(-REACH, 0), *range(1, REACH + 1)])

_STEM = re.compile(f".*[{KANJI}{KATAKANA}]ー?|[{HIRAGANA}]{{2,}}")
_SIDES = np.array([MULTIPLIERS[2], MULTIPLIERS[3], *[MULTIPLIERS[1]] * (2 * REACH)])


@lru_cache(maxsize=1 << 12)
def stem_key(surface: str) -> int:
    """Of the word without its okurigana, or 0 if it says too little: a symbol, a single kana."""
    return key_of(stem[0]) if (stem := _STEM.match(surface)) else 0


@cache
def function_classes() -> list[bool]:
    return classes.having("助", "動詞,接尾", "記号", "名詞,数")


def context_keys(stems: Array, particles: Array, at: Array) -> Array:
    """For the content words at `at`, a key for each of `OFFSETS`, or 0 where there is no word.

    `particles` has the key of the word that follows each. `REACH` zero stems end each text.
    """
    others = stems.take(at[:, None] + OFFSETS, mode="wrap")
    keys = others * _SIDES
    keys[:, 0] += particles.take(at - 1) * MULTIPLIERS[4]
    keys[:, 1] += particles.take(at) * MULTIPLIERS[4]
    return np.where(others, keys, np.uint64(0))


class WordPairs:
    def __init__(self, path: Path) -> None:
        table, self.meta = arrays.load(path, KIND, VERSION)
        self._table = FilterTable(table["cells"], table["codebook"], self.meta["seed"])

    def evidence(self, context: Sequence[Word], sentences: Sequence[Sequence[Word]]) -> Array:
        """For each sentence, the summed weights of its neighbours, and of all its pairs."""
        rows: list[tuple[int, int, int]] = []
        before = _content(context, -1)[-REACH:]
        for number, words in enumerate(sentences):
            rows += [*before, *_content(words, number), *[(0, 0, -1)] * REACH]
        stems, particles, owners = zip(*rows, strict=True)
        stem_keys, owner = np.array(stems, np.uint64), np.array(owners)
        at = np.flatnonzero(owner >= 0)
        keys = context_keys(stem_keys, np.array(particles, np.uint64), at)
        pairs = keys + (stem_keys[at] * MULTIPLIERS[0])[:, None]
        weights = self._table.find(pairs.reshape(-1, 1)).real.reshape(keys.shape) * (keys != 0)
        parts = weights[:, :NEIGHBOURS], weights[:, NEIGHBOURS:]
        return np.stack([np.bincount(owner[at], p.sum(axis=1), len(sentences)) for p in parts], 1)


def _content(words: Sequence[Word], owner: int) -> list[tuple[int, int, int]]:
    """Each content word's stem, the particle after it if there is one, and `owner`."""
    is_function, found = function_classes(), []
    for word, following in zip_longest(words, words[1:]):
        if not is_function[word.left] and (stem := stem_key(word.surface)):
            has_particle = following and is_function[following.left]
            found.append(
                (stem, _key(following.surface) if following and has_particle else 0, owner)
            )
    return found


_key = lru_cache(maxsize=1 << 10)(key_of)
