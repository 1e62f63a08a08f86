"""Choosing among the readings of the same keys, by one weighted sum of features.

Hundreds of readings get a rough score from the n-gram model of readings. The best few are then
converted around the place where they differ, and the converter's cost joins their features.
"""

import json
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.convert.decoder import Decoder
from tuikkc.convert.edge import Edge
from tuikkc.convert.keystrokes import repairs
from tuikkc.convert.keystrokes.repairs import Repair
from tuikkc.lexicon import classes
from tuikkc.lm.kana_ngram import HISTORY, LATIN, START, tokens_of
from tuikkc.lm.key_models import KeyModels
from tuikkc.store.arrays import Array
from tuikkc.text.composer import LOOSE, WORD_RUNS, Composer
from tuikkc.text.difference import difference
from tuikkc.text.latin import LATIN_WORD

WEIGHTS_FILE = Path(__file__).with_name("weights.json")  # written by `tuikkc eval key-weights`
FEATURES = (
    "conversion",  # the converter's cost
    "reading",  # the n-gram model's
    "kana",  # counts, from here on
    "stranded letter",
    "Latin spelling",  # the cost of the Latin words as words
    "Latin letter",
    "word with a capital",
    "word in lower case",  # as are the next three
    "unlisted word",
    "short word",
    "word that is romaji",
    "surprise",  # the n-gram model's cost of what a repair replaces, and of the kana after that
    "repair of letters",  # that gave no kana, but may be a variable or an acronym
    "repair of kana",  # where no letter was stranded, so the keys may well be right
    "repair of a name",  # by the conversion of the keys as they stand, as are the next three
    "repair of an unknown word",
    "repair of a long word",
    "repair of a short input",
    repairs.NEIGHBOUR,
    repairs.DROPPED_VOWEL,
    repairs.DROPPED_CONSONANT,
    repairs.DOUBLED,
    repairs.SWAPPED,
    repairs.HABIT,
)
(
    CONVERSION, READING, KANA, STRANDED, SPELLING, _LETTER, _CAPITAL, _WORD, _UNLISTED, _SHORT,
    _ROMAJI, SURPRISE, LETTERS, CLEAN, _NAME, _UNKNOWN, _LONG, _SHORT_INPUT,
) = range(18)  # fmt: skip
FROM_CONVERSION = [CONVERSION, _NAME, _UNKNOWN, _LONG, _SHORT_INPUT]

_NO_TOKEN = "\0"
_SETTLED = 4  # characters after a difference, by which two conversions go on alike
_SHORT_TEXT = 10


class Weights(NamedTuple):
    rough: Array  # without the conversion
    full: Array
    # Hardly any repair wins unless it is within both of these, so no time is spent on the others.
    limit: float  # of its rough score
    surprise: float  # the least, for a repair of kana


class Reading(NamedTuple):
    """Another reading of the keys. Its features are the differences from the first one's."""

    typed: Composer
    repair: Repair | None
    features: Array

    @property
    def text(self) -> str:
        text, repair = self.typed.text, self.repair
        return text[: repair.start] + repair.kana + text[repair.end :] if repair else text

    def composed(self) -> Composer:
        typed = self.typed.part()
        if self.repair:
            typed.repair(*self.repair[:3])
        return typed


@cache
def shipped_weights() -> Weights:
    stored = json.loads(WEIGHTS_FILE.read_bytes())
    rough, full = (np.array([stored[stage][f] for f in FEATURES]) for stage in ("rough", "full"))
    return Weights(rough, full, stored["limit"], stored["surprise"])


class Scored:
    """A placing of Latin words in the keys, with its features and what each character costs."""

    def __init__(self, typed: Composer, models: KeyModels, *, finished: bool = True) -> None:
        self.typed, self._kana = typed, models.kana
        self.features = features = np.zeros(len(FEATURES))
        text, kinds = typed.text, typed.kinds
        tokens = list(tokens_of(text))  # one for each character, so that places carry over
        self.stranded: list[int] = []
        for run in LATIN_WORD.finditer(text):
            for at in range(*run.span()):
                if kinds[at] != LOOSE:
                    first = at == run.start() or kinds[at - 1] == LOOSE
                    tokens[at] = LATIN if first else _NO_TOKEN
                elif text[at].isalpha():
                    tokens[at] = _NO_TOKEN
                    self.stranded.append(at)
        for run in WORD_RUNS.finditer(kinds):
            word = text[run.start() : run.end()]
            features[SPELLING] += min(models.latin.costs(word)[0], models.latin.rarity(word))
            features[_LETTER] += len(word)
            features[_CAPITAL] += not word.islower()
            if word.islower():
                as_kana = all(keys != kana for keys, kana in typed.table.settle(word))
                found = 1, not models.latin.is_listed(word), len(word) < 3, as_kana
                features[_WORD : _ROMAJI + 1] += found
        self._tokens = START + "".join(tokens) + "\n" * finished
        places = [at for at, token in enumerate(self._tokens) if token != _NO_TOKEN]
        costs = np.zeros(len(self._tokens) + 1)
        costs[1:][places] = self._kana.surprisals(self._tokens.replace(_NO_TOKEN, ""))
        self._sums: list[float] = (costs.cumsum() - costs[: HISTORY + 1].sum())[HISTORY:].tolist()
        features[READING], features[KANA] = self._sums[-1], len(places)
        features[STRANDED] = len(self.stranded)

    def cost(self, start: int, end: int) -> float:
        """Of a stretch of the text, which may pass its end."""
        return self._sums[min(end, len(self._sums) - 1)] - self._sums[start]

    def repaired(self, proposed: Sequence[Repair]) -> Array:
        """How the features change with each repair."""
        around: dict[tuple[int, int], tuple[str, str, float, int, int]] = {}
        texts, rows = [], []
        for start, end, kana, kind in proposed:
            if (start, end) not in around:
                around[start, end] = self._around(start, end)
            before, after, cost, size, stranded = around[start, end]
            texts.append(before + kana + after)
            rows.append((cost, len(kana) - size, stranded, _KINDS[kind]))
        old, grown, mended, kinds = np.array(rows).T
        table = np.zeros((len(rows), len(FEATURES)))
        table[:, READING] = self._kana.costs(texts) - old
        table[:, KANA], table[:, STRANDED], table[:, SURPRISE] = grown, -mended, old
        table[:, LETTERS], table[:, CLEAN] = mended > 0, mended == 0
        table[np.arange(len(rows)), kinds.astype(int)] = 1
        return table

    def _around(self, start: int, end: int) -> tuple[str, str, float, int, int]:
        """The tokens before and after a stretch, its cost with those after, and its counts."""
        tokens, last = self._tokens[HISTORY:], end
        before = self._tokens[: HISTORY + start].replace(_NO_TOKEN, "")[-HISTORY:]
        after = ""
        while len(after) < HISTORY and last < len(tokens):
            after, last = after + tokens[last].strip(_NO_TOKEN), last + 1
        stranded = tokens.count(_NO_TOKEN, start, end)
        return before, after, self.cost(start, last), end - start - stranded, stranded


_KINDS = {name: at for at, name in enumerate(FEATURES)}


def best_edges(decoder: Decoder) -> Iterator[tuple[tuple[int, int], Edge]]:
    """The words of the best conversion with their places, the last first."""
    end = len(decoder.text)
    for step in decoder.first().steps():
        yield (end - step.edge.length, end), step.edge
        end -= step.edge.length


def add_conversion_costs(decoder: Decoder, readings: Iterable[Reading]) -> list[Decoder]:
    """Fill in the features that need a conversion. Returns each reading's own decoder."""
    text, edges, forks = decoder.text, list(best_edges(decoder)), []
    for reading in readings:
        other, features = reading.text, reading.features
        start, end = difference(text, other)
        if features[CLEAN]:
            changed = [edge for (a, b), edge in edges if a < max(end, start + 1) and start < b]
            features[_NAME] = any(_names()[edge.word.left] and edge.length > 2 for edge in changed)
            features[_UNKNOWN] = any(edge.word.source == "unknown" for edge in changed)
            features[_LONG] = len(changed) == 1 and changed[0].length > 3
            features[_SHORT_INPUT] = len(text) < _SHORT_TEXT
        # Both are converted up to the end of a word a little further on, and compared there.
        end = min([b for (_, b), _edge in edges if b >= end + _SETTLED], default=len(text))
        forks.append((features, decoder.fork(other[: end + len(other) - len(text)]), end))
    Decoder.work_out([(fork, len(fork.text)) for _, fork, _ in forks])
    whole = decoder.finished()[0][0]
    for features, fork, end in forks:
        if end == len(text):
            features[CONVERSION] = fork.finished()[0][0] - whole
        else:
            features[CONVERSION] = fork.paths(len(fork.text))[0].cost - decoder.paths(end)[0].cost
    return [fork for _, fork, _ in forks]


@cache
def _names() -> Sequence[bool]:
    """By word class."""
    return list(classes.having("名詞,固有名詞"))
