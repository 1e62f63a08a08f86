"""A small recurrent language model: a GRU, beside a fading sum of content words for the topic.

A word's log probability is `query . vector + bias`. Training keeps that close to normalised, so
scoring a word never needs the rest of the vocabulary.
"""

import re
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from tuikkc.store import arrays
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import fold, key_of
from tuikkc.text.kana import is_katakana

KIND, VERSION = "recurrent model", 1
TOPIC_RATE = 0.08  # how much of the topic a content word replaces
_RECALLED = 32  # words of a context that the GRU reads; the topic takes all

# The first rows stand for words outside the vocabulary, by their kind.
UNKNOWN, UNKNOWN_NAME, UNKNOWN_KATAKANA, UNKNOWN_LATIN, UNKNOWN_NUMBER = range(5)
UNKNOWN_KINDS = 5
# Numbers and Latin words are too many to learn one by one, and each kind behaves alike: 3人 as
# 17人, gitで as dockerで. So the word n-gram too knows them as classes, by these keys.
CLASS_KEYS = {UNKNOWN_LATIN: key_of("\0latin"), UNKNOWN_NUMBER: key_of("\0number")}

_NUMERAL = re.compile("[0-9〇一二三四五六七八九十百千万億兆]+([.,][0-9万億兆]+)*")
_LATIN = re.compile("[!-@]*[A-Za-z][ -~]*")


class RecurrentModel:
    """A state is one row: the GRU's hidden units, the topic, and the query that they give."""

    def __init__(self, path: Path) -> None:
        table, self.meta = arrays.load(path, KIND, VERSION)
        self._keys, self._rows = table["keys"], table["rows"]
        self._vectors, self._scale = table["vectors"], table["scale"]
        self.bias, self._rate = table["bias"], table["topical"] * np.float32(TOPIC_RATE)
        # Halved where a sigmoid follows, which is then (1 + tanh) / 2: one call for both gates.
        self._hidden = size = len(table["recur"])
        halve = np.repeat(np.array([0.5, 1], np.float32), [2 * size, size])
        self._enter, self._offset = table["enter"] * halve, table["offset"] * halve
        self._recur = table["recur"] * np.float32(0.5)
        self._project = table["project"].astype(np.float32, copy=False)
        self.log_frequency = table["frequency"]  # by row, in the corpus
        # By row, in nats: how much of its count a word owes to a few sources, and a few passages.
        self.narrowness = table.get("narrowness", np.zeros((len(self.bias), 2), np.float16))
        self.width = self._vectors.shape[1]

    def rows(self, keys: Array, unknown: Array | int = UNKNOWN) -> Array:
        at = self._keys.searchsorted(keys)  # the last key is the largest there can be
        return np.where(self._keys.take(at) == keys, self._rows.take(at), unknown)

    def row(self, key: int) -> int | None:
        keys = self._keys.data
        at = bisect_left(keys, key)
        return self._rows.item(at) if keys[at] == key else None

    def keys_by_row(self) -> Array:
        keys = np.zeros(len(self.bias), np.uint64)
        keys[self._rows] = self._keys
        return keys

    def vectors(self, rows: Array) -> Array:
        vectors = self._vectors.take(rows, axis=0).astype(np.float32)
        vectors *= self._scale.take(rows)[:, None]
        return vectors

    def fits(self, states: Array, rows: Array) -> Array:
        """The log probability of each state's word, less its bias."""
        vectors = self._vectors.take(rows, axis=0).astype(np.float32)
        return np.vecdot(states[:, -self.width :], vectors) * self._scale.take(rows)  # type: ignore[no-any-return]

    def lifts(self, states: Array, rows: Array) -> Array:
        """The log of how much likelier each state's word is there than anywhere."""
        return self.fits(states, rows) + self.bias.take(rows) - self.log_frequency.take(rows)  # type: ignore[no-any-return]

    def fits_each(self, states: Array, rows: Array, firsts: Sequence[int]) -> Array:
        """`fits` of many words for each state. Its words begin at its place in `firsts`."""
        vectors, fits = self._vectors.take(rows, axis=0), np.empty(len(rows), np.float32)
        for query, (a, b) in zip(states[:, -self.width :], pairwise(firsts), strict=True):
            vectors[a:b].astype(np.float32).dot(query, out=fits[a:b])
        fits *= self._scale.take(rows)
        return fits

    def carried(self, states: Array) -> Array:
        """What each state gives the GRU's gates. It is most of a step, whatever the word."""
        return _product(states[:, : self._hidden], self._recur)

    def step(self, states: Array, carried: Array, rows: Array) -> Array:
        """Each state after reading its word."""
        size, vectors = self._hidden, self.vectors(rows)
        topic = states[:, size : len(self._project)]
        entered = _product(vectors, self._enter) + self._offset
        hidden = self._recall(states[:, :size], carried, entered)
        return self._state(hidden, topic + self._rate.take(rows)[:, None] * (vectors - topic))

    def queries(self, state: Array, texts: Sequence[Array]) -> Array:
        """The query before each word of these sequences of rows, which all go on from `state`."""
        lengths = np.array(list(map(len, texts)))
        present = np.arange(lengths.max()) < lengths[:, None]
        rows = np.zeros(present.shape, np.intp)
        rows[present] = np.concatenate(texts)
        states = [state[None].repeat(len(texts), axis=0)]
        for column in rows.T[:-1]:
            states.append(self.step(states[-1], self.carried(states[-1]), column))
        return np.stack([each[:, -self.width :] for each in states], axis=1)[present]

    def read(self, texts: Sequence[Array]) -> Array:
        """The state after a fresh start and each of these sequences of rows."""
        steps = min(max(map(len, texts)), _RECALLED)
        last = np.zeros((steps, len(texts), self.width), np.float32)  # all end together
        begun = np.zeros((steps, len(texts), 1), np.float32)
        topics = np.empty((len(texts), self.width), np.float32)
        for number, rows in enumerate(texts):
            vectors, rates = self.vectors(rows), self._rate.take(rows)
            last[-len(rows) :, number], begun[-len(rows) :, number] = vectors[-steps:], 1
            left = np.append(np.cumprod(1 - rates[:0:-1])[::-1], np.float32(1))
            topics[number] = np.dot(rates * left, vectors)
        entered = np.dot(last.reshape(-1, self.width), self._enter) + self._offset
        hidden = np.zeros((len(texts), self._hidden), np.float32)
        for step, going in zip(entered.reshape(steps, len(texts), -1), begun, strict=True):
            hidden = self._recall(hidden, self.carried(hidden), step) * going
        return self._state(hidden, topics)

    def _recall(self, hidden: Array, carried: Array, entered: Array) -> Array:
        size = self._hidden
        gates = np.tanh(entered[:, : 2 * size] + carried[:, : 2 * size])
        gates += 1  # twice the reset gate, and twice the gate that keeps the old state
        fresh = np.tanh(entered[:, 2 * size :] + gates[:, :size] * carried[:, 2 * size :])
        return fresh + (hidden - fresh) * (gates[:, size:] * np.float32(0.5))  # type: ignore[no-any-return]

    def _state(self, hidden: Array, topic: Array) -> Array:
        memory = np.concatenate((hidden, topic), axis=1)
        return np.concatenate((memory, _product(memory, self._project)), axis=1)


def _product(rows: Array, matrix: Array) -> Array:
    """OpenBLAS takes less time for four rows than for two or three, and for eight than for five."""
    if (size := len(rows)) <= 2:
        return np.matmul(rows[:, None], matrix)[:, 0]  # type: ignore[no-any-return]
    if size % 4:
        rows = np.concatenate((rows, rows[: -size % 4]))
    return rows.dot(matrix)[:size]  # type: ignore[no-any-return]


def unknown_kind(surface: str) -> int:
    """The row for a word that neither the vocabulary nor the dictionary has."""
    if is_katakana(surface):
        return UNKNOWN_KATAKANA
    if _NUMERAL.fullmatch(surface := fold(surface)):
        return UNKNOWN_NUMBER
    return UNKNOWN_LATIN if _LATIN.fullmatch(surface) else UNKNOWN
