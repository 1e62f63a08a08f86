"""Spelling habits: whether a writer prefers こと or 事, 行う or 行なう, for words seen or not.

`habits.json` lists words with two spellings, a light one with more kana and a heavy one. Writers
differ along a few axes, and each word has a loading on each axis, so that できる, ください and
いただく in a text say something about こと and とき. `tuikkc eval habits` makes the table.
"""

import json
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.store.arrays import Array
from tuikkc.text.hashing import keys_of, span_keys

FILE = Path(__file__).with_name("habits.json")

# A writer who has spelled a word one way will mostly do so again, so its uses are not independent.
# With this correlation between them, any number of uses says as much as `1 / it` independent ones.
ACROSS_WORDS, _OWN_WORD = 0.4, 0.02
_OWN_SPREAD = 2.0  # of a writer's log odds for one word, round what the axes predict
_CORRECTION = 4.0  # uses that a correction counts for: it was made on purpose
_STEPS = 12


class Variable(NamedTuple):
    """A word with two spellings."""

    reading: str  # of its stem
    stems: Sequence[str]  # light, heavy
    forms: Sequence[Sequence[str]]  # the surfaces of each


def sigmoid(x: Array | float) -> Array:
    return 0.5 + 0.5 * np.tanh(x / 2)


def independent(counts: Array, correlation: float) -> Array:
    """Light and heavy counts in the last axis, shrunk to what they say as independent uses."""
    total = counts.sum(axis=-1, keepdims=True)
    return counts / (1 + correlation * np.maximum(total - 1, 0))  # type: ignore[no-any-return]


class Variables:
    """Counts the spellings of these words in a text."""

    def __init__(self, variables: Sequence[Variable]) -> None:
        self.variables = variables
        cells = [
            (surface, 2 * number + heavy)
            for number, variable in enumerate(variables)
            for heavy, forms in enumerate(variable.forms)
            for surface in forms
        ]
        keys = keys_of([surface for surface, _cell in cells])
        order = keys.argsort()
        self.keys, self.cells = keys[order], np.array([cell for _surface, cell in cells])[order]

    def count(self, codes: Array, cuts: Array, weights: Array | None = None) -> Array:
        """[word, light or heavy]. `cuts` are the word boundaries, and `weights` go by word."""
        starts, ends = cuts[:-1], cuts[1:]
        # Not inside compounds, where kanji have other readings: 時 in 10時 or 時差.
        before, after = codes[starts - 1], codes[np.minimum(ends, len(codes) - 1)]
        apart = (starts == 0) | (before < 0x30) | ((before >= 0x3000) & (before < 0x30A0))
        apart &= (after < 0x3400) | (after > 0xFF00) | (codes[ends - 1] < 0x30A0)
        chosen = np.flatnonzero(apart & (ends - starts <= 8))
        keys = span_keys(codes, starts[chosen], ends[chosen])
        at = np.minimum(self.keys.searchsorted(keys), len(self.keys) - 1)
        found = self.keys[at] == keys
        each = None if weights is None else weights[chosen[found]]
        counts = np.bincount(self.cells[at[found]], each, 2 * len(self.variables))
        return counts.reshape(-1, 2).astype(np.float64)


class Habits(Variables):
    def __init__(self, rows: Sequence[Sequence[object]]) -> None:
        super().__init__([Variable(*row[:3]) for row in rows])  # type: ignore[arg-type]
        numbers = np.array([row[3] for row in rows])
        # The log odds of the heavy spelling: in all text together, and for a middling writer.
        self._pooled, self._typical, self._loadings = numbers[:, 0], numbers[:, 1], numbers[:, 2:]

    @staticmethod
    @cache
    def open() -> "Habits":
        return Habits(json.loads(FILE.read_bytes()))

    def shifts(self, counts: Array) -> Array:
        """By word, how far a writer's log odds of the heavy spelling are from the general ones.

        Both steps find the likeliest value under a normal prior, by Newton's method.
        """
        light, heavy = independent(counts, ACROSS_WORDS).T
        loadings, place = self._loadings, np.zeros(self._loadings.shape[1])
        for _step in range(_STEPS):
            chance = sigmoid(self._typical + loadings @ place)
            slope = loadings.T @ (heavy - (light + heavy) * chance) - place
            curve = (loadings.T * ((light + heavy) * chance * (1 - chance))) @ loadings
            place += np.linalg.solve(curve + np.eye(len(place)), slope).clip(-1, 1)
        light, heavy = independent(counts, _OWN_WORD).T
        shifts = (expected := loadings @ place).copy()
        for _step in range(_STEPS):
            chance = sigmoid(self._pooled + shifts)
            slope = heavy - (light + heavy) * chance - (shifts - expected) / _OWN_SPREAD**2
            curve = (light + heavy) * chance * (1 - chance) + _OWN_SPREAD**-2
            shifts += (slope / curve).clip(-1, 1)
        return shifts  # type: ignore[no-any-return]

    def gains(self, counts: Array) -> Array:
        """For each of `keys`: ln of how much likelier that spelling is from this writer."""
        general = np.stack([-self._pooled, self._pooled], axis=1)
        own = general + self.shifts(counts)[:, None] * (-1, 1)
        return (np.logaddexp(0, -general) - np.logaddexp(0, -own)).ravel()[self.cells]  # type: ignore[no-any-return]

    def count_corrections(self, votes: Iterable[tuple[str, str, float]]) -> Array:
        """The counts for (reading, stem, how often it was chosen)."""
        counts = np.zeros(2 * len(self.variables))
        for reading, stem, times in votes:
            if (cell := self._by_stem.get((reading, stem))) is not None:
                counts[cell] += _CORRECTION * times
        return counts.reshape(-1, 2)

    @cached_property
    def _by_stem(self) -> dict[tuple[str, str], int]:
        return {
            (variable.reading, stem): 2 * number + heavy
            for number, variable in enumerate(self.variables)
            for heavy, stem in enumerate(variable.stems)
        }
