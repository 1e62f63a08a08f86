"""Collecting the corpus's common words and runs of words, each ending where a typist could stop."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.build.training.corpus import Corpus
from tuikkc.build.training.vocabulary import Vocabulary
from tuikkc.convert.obscene import is_obscene
from tuikkc.lexicon import classes
from tuikkc.lexicon.sorted_readings import sort_key
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import Word
from tuikkc.lm.collocations import KIND, VERSION
from tuikkc.lm.ngram import MULTIPLIERS
from tuikkc.store import arrays
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import key_of, keys_of
from tuikkc.text.kana import is_hiragana

_MOST = 100_000
_LONGEST = 6  # words
_LEAST_COUNT = 3
_LEAST_SHARE = 0.012  # of the occurrences of its first word that a run must have
_OPENERS, _OPENED = 6000, 3


class Row(NamedTuple):
    cost: float  # the lower, the more useful
    reading: str
    share: float  # of the occurrences of its first word
    words: list[Word]


def is_offered(words: list[Word]) -> bool:
    reading, surface = "".join(w.reading for w in words), "".join(w.surface for w in words)
    return len(reading) > 1 and is_hiragana(reading) and not is_obscene(surface)


def _runs(
    corpus: Corpus, weights: Array, lexicon: SystemLexicon
) -> list[tuple[float, float, list[int]]]:
    """(count, share of its first word, entries) for each frequent run of dictionary words."""
    usable = np.append(~np.array(classes.having("記号", "名詞,数,アラビア"))[lexicon.left], False)
    usable = np.append(usable[corpus.entries], np.zeros(_LONGEST, bool))
    ending = lexicon.can_end[lexicon.right]
    inflecting = np.array(classes.having("助動詞", "動詞,接尾"))[lexicon.left]
    starts = np.flatnonzero(usable).astype(np.int32)
    keys, totals, found = np.zeros(len(starts), np.uint64), None, []
    for length in range(1, _LONGEST + 1):  # only a frequent run can grow into another
        last = starts + length - 1
        keys = keys * MULTIPLIERS[0] + corpus.keys[last]
        _, group, times = np.unique(keys, return_inverse=True, return_counts=True)
        counts = np.bincount(group, weights[starts]).astype(np.float32)[group]
        totals = counts if totals is None else totals
        frequent = (times[group] >= _LEAST_COUNT * length) & (counts >= _LEAST_SHARE * totals)
        # し counts as an end in 勉強し、 but not in 勉強します.
        whole = ending[corpus.entries[last]] & ~(
            usable[last + 1] & inflecting[corpus.entries[last + 1]]
        )
        at = np.flatnonzero(frequent & whole)
        _, first, group = np.unique(group[at], return_index=True, return_inverse=True)
        counts_whole = np.bincount(group, weights[starts[at]])
        for count, example in zip(counts_whole.tolist(), at[first].tolist(), strict=True):
            if count >= _LEAST_SHARE * totals[example]:
                entries = corpus.entries[starts[example] : starts[example] + length].tolist()
                found.append((count, count / totals[example], entries))
        growing = frequent & usable[last + 1]
        starts, keys, totals = starts[growing], keys[growing], totals[growing]
    return found


def train_collocations(
    corpus: Corpus, weights: Array, vocabulary: Vocabulary, lexicon: SystemLexicon,
    path: Path, run: str,
) -> None:  # fmt: skip
    rows, word = [], cache(lexicon.word)
    for count, share, entries in _runs(corpus, weights, lexicon):
        if is_offered(words := list(map(word, entries))):
            reading = "".join(word.reading for word in words)
            # Useful in proportion to how often it is wanted and to the kana that it saves.
            rows.append(
                Row(-np.log(count * (len(reading) - 1) * share**0.3), reading, share, words)
            )
    save_collocations(sorted(rows)[:_MOST], vocabulary, path, run)


def save_collocations(rows: list[Row], vocabulary: Vocabulary, path: Path, run: str) -> None:
    rows = sorted(rows, key=lambda row: sort_key(row.reading))
    numbers = {w: n for n, w in enumerate(dict.fromkeys(w for row in rows for w in row.words))}
    texts = [f"{w.surface}\t{w.reading}".encode("utf-16-le") for w in numbers]
    model_rows = dict(zip(vocabulary.keys.tolist(), range(len(vocabulary.keys)), strict=True))
    opened: dict[str, list[int]] = {}
    for at in sorted(range(len(rows)), key=lambda at: rows[at].cost):
        opened.setdefault(rows[at].words[0].surface, []).append(at)
    openers = list(opened)[:_OPENERS]
    members = [numbers[word] for row in rows for word in row.words]
    table = {
        "sort_keys": np.array([sort_key(row.reading) for row in rows], np.uint64),
        "cost": np.array([row.cost for row in rows], np.float16),
        "rest": np.rint(-8 * np.log([min(row.share, 1) for row in rows])).astype(np.uint8),
        "first": np.cumsum([0, *(len(row.words) for row in rows)], dtype=np.int32),
        "members": np.array(members, np.min_scalar_type(len(numbers))),
        "text": np.frombuffer(b"".join(texts), np.uint8),
        "offsets": np.cumsum([0, *map(len, texts)], dtype=np.int32),
        "classes": np.array([(w.left, w.right) for w in numbers], np.uint16),
        "model_rows": np.array([model_rows.get(key_of(w.surface), 0) for w in numbers], np.int32),
        "openers": keys_of(openers),
        "opened": np.array([(opened[s] + [-1] * _OPENED)[:_OPENED] for s in openers], np.int32),
    }
    arrays.save(path, KIND, VERSION, table, {"run": run}, 0o644)
