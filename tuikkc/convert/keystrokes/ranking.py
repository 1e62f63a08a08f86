"""Choosing among the readings of the same keys, by one weighted sum of features.

Hundreds of readings get a rough score from the n-gram model of readings. The best few are then
converted around the place where they differ, and the converter's cost joins their features.
"""

import json
import re
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.convert.decoder import Decoder
from tuikkc.convert.keystrokes import repairs
from tuikkc.convert.keystrokes.repairs import Repair
from tuikkc.lm.kana_ngram import HISTORY, LATIN, START, tokens_of
from tuikkc.lm.key_models import KeyModels
from tuikkc.store.arrays import Array
from tuikkc.text.composer import LOOSE, WORD, Composer
from tuikkc.text.difference import difference
from tuikkc.text.latin import LATIN_WORD

WEIGHTS_FILE = Path(__file__).with_name("weights.json")  # written by `tuikkc eval key-weights`
FEATURES = (
    "conversion",  # the converter's cost
    "reading",  # the n-gram model's
    "kana",  # counts, from here on
    "stranded letter",
    "Latin spelling",  # the cost of the Latin words as words
    "Latin word",  # in lower case, as are the next three
    "unlisted word",
    "short word",
    "word that is romaji",
    "repair of kana",  # where no letter was stranded, so the keys may well be right
    repairs.NEIGHBOUR,
    repairs.DROPPED_VOWEL,
    repairs.DROPPED_CONSONANT,
    repairs.DOUBLED,
    repairs.SWAPPED,
    repairs.HABIT,
)
CONVERSION, READING, KANA, STRANDED, SPELLING, _WORD, _UNLISTED, _SHORT, _ROMAJI, CLEAN = range(10)

_NO_TOKEN = "\0"
_SETTLED = 4  # characters after a difference, by which two conversions go on alike
_WORDS = re.compile(f"{WORD}+")


class Weights(NamedTuple):
    rough: Array  # without the conversion
    full: Array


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
    return Weights(*(np.array([stored[stage][f] for f in FEATURES]) for stage in Weights._fields))


class Scored:
    """A placing of Latin words in the keys, with its features and what each character costs."""

    def __init__(self, typed: Composer, models: KeyModels) -> None:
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
        for run in _WORDS.finditer(kinds):
            word = text[run.start() : run.end()]
            features[SPELLING] += min(models.latin.costs(word)[0], models.latin.rarity(word))
            if word.islower():
                as_kana = all(keys != kana for keys, kana in typed.table.settle(word))
                found = 1, not models.latin.is_listed(word), len(word) < 3, as_kana
                features[_WORD : _ROMAJI + 1] += found
        self._tokens = START + "".join(tokens) + "\n"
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
        table[:, KANA], table[:, STRANDED], table[:, CLEAN] = grown, -mended, mended == 0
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


def add_conversion_costs(decoder: Decoder, readings: Iterable[Reading]) -> list[Decoder]:
    """Fill in that feature, against the text of `decoder`. Returns each reading's own decoder."""
    text, (whole, best) = decoder.text, decoder.finished()[0]
    costs, at = {}, len(text)  # where the words of the best conversion end
    for step in best.steps():
        costs[at], at = step.cost, at - step.edge.length
    forks = []
    for reading in readings:
        other = reading.text
        settled = difference(text, other)[1] + _SETTLED
        end = min([at for at in costs if at >= settled], default=len(text))
        forks.append((reading, decoder.fork(other[: end + len(other) - len(text)]), end))
    Decoder.work_out([(fork, len(fork.text)) for _, fork, _ in forks])
    for reading, fork, end in forks:
        if end == len(text):
            reading.features[CONVERSION] = fork.finished()[0][0] - whole
        else:
            cost = fork.paths(len(fork.text))[0].cost
            reading.features[CONVERSION] = cost - decoder.paths(end)[0].cost
    return [fork for _, fork, _ in forks]
