"""Mixing the personal models into the general score, as strongly as the text calls for.

There are two personal scores. The strong one is for text like the user's own: it writes 云う if
their documents are old novels. The faint one is for everything else, and only lets their words be
found. Every path carries its "likeness", the log odds that the strong score applies. That
starts from how well the user's models predict the text before the cursor, and moves with each word.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tuikkc.convert.edge import Edge, Path
from tuikkc.convert.scorer import Spelling, Step, word_windows
from tuikkc.convert.weights import WEIGHTS
from tuikkc.convert.word_cost import WordCost
from tuikkc.learning.constants import CONSTANTS
from tuikkc.learning.habits import sigmoid
from tuikkc.learning.personal_ngrams import READING_MULTIPLIER, PersonalModel
from tuikkc.learning.reranker import shipped_reranker
from tuikkc.learning.usage_ratios import PAIR_STEP, pair_cells
from tuikkc.learning.word_traits import Conversions
from tuikkc.lm.models import Models
from tuikkc.lm.ngram import CHARACTER_ORDER, WORD_ORDER, running_keys
from tuikkc.lm.recurrent import UNKNOWN_KINDS
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import folded_codes
from tuikkc.text.kana import KATAKANA_CODES

_FULL_SHARE = 0.45  # personal models with a smaller share of the mixture also change less else
_LEAST, _MOST = -12.0, 8.0  # likeness is bounded, so that a text can change its kind halfway
_UNLIKE, _HALF_SURE = -1.0, 2.0  # likenesses at which the second pass counts not at all, and half
FAR = -5.0  # below this one the strong score hardly counts, so its estimate will do
_CONTEXT, _HALF_LIFE = 160, 60  # characters
_TELLING = 72  # different characters in the context; among more, meeting one again says less
# A few pages are too little to tell the user's kind of text from others, so their spelling habits
# hold in any text. Between these sizes, in characters, the likeness takes over.
FEW_PAGES, MANY_PAGES = 12_000, 25_000
_ROUGH_WEIGHT = 0.7  # of the estimate that stands for the strong score before the full one
_WORST_FIT, _BEST_FIT = -8.0, 6.0
_MOST_SURPRISE = 45.0  # well short of WORD_FLOOR, so that a word the user never wrote gains nothing
_SURFACE_WINDOWS, _PAIR_WINDOWS = word_windows(0, 1, 0), word_windows(0, 1, int(READING_MULTIPLIER))
_PER_NAT = sum(WEIGHTS[model] for model in ("dictionary", "word n-gram", "recurrent"))


class CharacterEvidence(NamedTuple):
    """By character of a batch, as in `Spelling`."""

    ratios: Array  # a row a model: its probability over the general one
    pairs: Array  # the habit for the character after the one before it
    spelling: Spelling


class WordEvidence(NamedTuple):
    """What the personal models say of some words, wherever they stand."""

    ratios: Array  # a row a model: its probability of the word over the general one
    habits: Array  # as in `Evidence`
    misread: Array  # a common word, found in the documents by a reading that the dictionary lacks


class Evidence(NamedTuple):
    """What they say of a batch of extensions, before any constant weighs it."""

    habits: Array  # four rows: see `Mixture._habits`
    # A row a model: its probability after this path, over the general one in any context. So a
    # word gains for being the user's and not for being out of place.
    ratios: Array
    fitted: Array  # in this context, which the recurrent model supplies where the model lacks it
    recurrent_costs: Array
    echoes: Array  # how many of the word's kanji the text before the input has
    characters: CharacterEvidence


def _normalised(odds: Array) -> tuple[Array, float]:
    """From each model's odds against the general one: their shares, and the general one's."""
    return (odds / (1 + odds.sum())).astype(np.float32), 1 / (1 + float(odds.sum()))


def _fading(size: int, half_life: float) -> Array:
    return 0.5 ** (np.arange(size)[::-1] / half_life)


def _echo(path: Path, word_cost: WordCost) -> float:
    seen = path.context.seen
    return len(seen.intersection(word_cost.kanji)) * min(_TELLING / len(seen), 1)


def _openness(size: int) -> float:
    return min(max(math.log(MANY_PAGES / size) / math.log(MANY_PAGES / FEW_PAGES), 0), 1)


class Mixture:
    def __init__(self, general: Models, models: Sequence[PersonalModel]) -> None:
        self._general, self.models = general, models
        self._word_odds, self._character_odds = np.array(
            [[share / (1 - share) for share in model.shares] for model in models]
        ).T
        self._evidence = _normalised(self._character_odds)
        self._strength = min((1 - _normalised(self._word_odds)[1]) / _FULL_SHARE, 1)
        self._parts = (self._word_odds / self._word_odds.sum()).astype(np.float32)
        # By word of the general vocabulary: how much more often the user writes it, what its
        # spelling gains in their kind of text, what it gains in any text, and its leaning.
        self._habits = np.zeros((len(models[0].habits), 4), np.float32)
        for model, part in zip(models, self._parts, strict=True):
            self._habits[:, 0] += part * model.habits
            self._habits[:, 1] += part * model.spellings
            self._habits[:, 2] += part * _openness(model.size) * model.spellings
            self._habits[:, 3] += part * model.leanings
        np.exp(self._habits[:, 0], out=self._habits[:, 0])
        self.weigh_by(CONSTANTS)

    def weigh_by(self, constants: Mapping[str, float]) -> None:
        self._constants = constants
        self._words = _normalised(constants["word trust"] * self._word_odds)
        self._characters = _normalised(constants["character trust"] * self._character_odds)
        # For `weigh_words`, which works out its two figures side by side.
        (own, rest), spelling = self._words, constants["spelling habits"]
        self._trusts = np.array(
            [constants["faint share"] * self._strength * self._parts, own / rest]
        )
        self._scales = np.array([[constants["faint mixture"]], [_ROUGH_WEIGHT]])
        self._by_habit = np.array([[0, 0, spelling, 0], [0, spelling, 0, constants["leanings"]]])

    def _character_ratios(self, keys: Array, costs: Array) -> Array:
        return np.exp([model.characters.log_probabilities(keys) + costs for model in self.models])

    def context_evidence(self, context: str, rows: Array) -> tuple[float, float, float]:
        """How much its characters and its words speak for the user's kind of text, and 1 if there
        is a context at all. A line without one may be of any kind, so it starts more warily.
        """
        if len(context) < 2:
            return 0.0, 0.0, 0.0
        keys = running_keys(folded_codes(context[-_CONTEXT:]), CHARACTER_ORDER)
        (own, rest), costs = self._evidence, -self._general.characters.log_probabilities(keys)
        gains = np.log(own @ self._character_ratios(keys, costs) + rest)
        habits = np.log(self._habits[rows[1:], 0]) + self._habits[rows[1:], 3]
        words = habits @ _fading(len(habits), _HALF_LIFE / 2)
        return gains @ _fading(len(gains), _HALF_LIFE), words, 1.0

    def first_likeness(
        self, characters: Array | float, words: Array | float, given: Array | float
    ) -> Array:
        c = self._constants
        evidence = c["gate: characters"] * characters + c["gate: words"] * words
        prior = np.where(given, c["gate: context"], c["gate: no context"])
        return np.clip(prior + evidence, _LEAST, _MOST)

    def likeness(self, context: str, rows: Array) -> float:
        return float(self.first_likeness(*self.context_evidence(context, rows)))

    def handicap(self, likeness: float) -> float:
        """0 unless the context is plainly other text: an untried word cannot raise the likeness."""
        c = self._constants
        return -c["faint mixture"] * math.log(c["faint share"]) if likeness <= _LEAST else 0.0

    def word_evidence(
        self, keys: Array, rows: Array, costs: Array, expected: Array | float
    ) -> WordEvidence:
        own = np.maximum([model.probabilities(keys) for model in self.models], expected)
        own *= np.exp(np.minimum(costs, _MOST_SURPRISE))
        misread = (rows >= UNKNOWN_KINDS) & (expected > 0)
        return WordEvidence(own, self._habits.take(rows, axis=0).T, misread)

    def weigh_words(self, evidence: WordEvidence) -> tuple[Array, Array]:
        """The faint score, and an estimate of the strong one."""
        ratios, habits, misread = evidence
        faint, strong = both = self._trusts.dot(ratios)
        faint += 1
        strong += habits[0]
        np.log(both, out=both)
        both *= self._scales
        both += self._by_habit.dot(habits)
        faint -= self._constants["unlisted reading"] * misread
        return faint, strong

    def roughly(
        self, keys: Array, rows: Array, costs: Array, expected: Array | float
    ) -> tuple[Array, Array]:
        return self.weigh_words(self.word_evidence(keys, rows, costs, expected))

    def by_row(self, rows: Array, strengths: Sequence[float], sizes: Sequence[int]) -> Array:
        if not any(strengths):
            return self._by_row[0].take(rows).astype(np.float32)  # type: ignore[no-any-return]
        faint, strong = self._by_row.take(rows, axis=1).astype(np.float32)
        return faint + (strong - faint) * np.array(strengths, np.float32).repeat(sizes)  # type: ignore[no-any-return]

    @cached_property
    def _by_row(self) -> Array:
        keys, costs = self._general.recurrent.keys_by_row(), -self._general.recurrent.bias
        parts = np.array_split(np.arange(len(keys)), 8)  # or its arrays would take 10 MB
        return np.hstack(
            [np.array(self.roughly(keys[at], at, costs[at], 0), np.float16) for at in parts]
        )

    def evidence(self, step: Step, spelling: Spelling) -> Evidence:
        table, found, lifts = step.table, [], []
        for model in self.models:
            windows = _PAIR_WINDOWS if model.by_reading else _SURFACE_WINDOWS
            keys = table["tokens"].dot(windows).reshape(-1, WORD_ORDER)
            listed, lift = model.words.with_lift(keys if model.by_reading else keys[:, :2])
            listed = np.exp(listed)
            found.append(listed if model.by_reading else np.maximum(listed, table["expected"]))
            lifts.append(-lift)
        general = np.minimum((step.as_words + step.connection) / _PER_NAT, _MOST_SURPRISE)
        ratios = found * np.exp(np.minimum(table["usual"], _MOST_SURPRISE))
        fits = np.minimum(np.maximum(table["usual"] - step.recurrent_costs, _WORST_FIT), _BEST_FIT)
        fitted = found * np.exp(general + fits * np.exp(np.minimum(lifts, 0)))
        pairs = zip(step.paths, step.word_costs, strict=True)
        echoes = np.array([_echo(path, word) if word.kanji else 0.0 for path, word in pairs])
        habits = self._habits.take(table["row"], axis=0).T
        characters = self._character_evidence(spelling)
        return Evidence(habits, ratios, fitted, step.recurrent_costs, echoes, characters)

    def _character_evidence(self, spelling: Spelling) -> CharacterEvidence:
        cells = pair_cells(spelling.keys[1:, 1])
        pairs = self._parts.dot([model.pair_habits.take(cells) for model in self.models])
        return CharacterEvidence(
            self._character_ratios(spelling.keys, spelling.costs), pairs, spelling
        )

    def _character_gains(self, evidence: CharacterEvidence) -> Array:
        c, strength, (own, rest) = self._constants, self._strength, self._characters
        ratios, pairs, (_keys, costs, codes, new, firsts) = evidence
        gains = c["character mixture"] * np.log(own.dot(ratios) + rest)
        gains += strength * c["character pairs"] * PAIR_STEP * pairs
        gains -= strength * c["character load"] * costs
        is_kana = codes < KATAKANA_CODES.start  # kanji come after katakana, and hiragana before
        gains -= np.where(is_kana, strength * c["kana"], strength * c["converted character"])
        return np.add.reduceat(gains * new, firsts)

    def weigh(
        self, evidence: Evidence, faint: Array, estimate: Array, likeness: Array
    ) -> tuple[Array, Array]:
        """How much cheaper each extension is, and its likeness after the word. `faint` and
        `estimate` are what `roughly` gives.
        """
        c, (own, rest) = self._constants, self._words
        usage, spelling, _, leaning = evidence.habits
        relief = c["context relief"]
        ratios = evidence.fitted ** (1 - relief) * evidence.ratios**relief
        strong = c["word mixture"] * np.log(own.dot(ratios) + rest * usage)
        strong += c["spelling habits"] * spelling + c["leanings"] * leaning
        strong += self._character_gains(evidence.characters)
        # Away from its own corpus the recurrent model deserves less weight.
        strong += c["recurrent relief"] * self._strength * evidence.recurrent_costs
        strong += c["kanji echo"] * evidence.echoes
        return self._mixed(faint, np.where(likeness < FAR, estimate, strong), likeness)

    def _mixed(self, faint: Array, strong: Array, likeness: Array) -> tuple[Array, Array]:
        scale = self._constants["gate: scale"]
        after = likeness + (strong - faint) / scale
        gains = faint + scale * (np.logaddexp(after, 0) - np.logaddexp(likeness, 0))
        return gains, np.minimum(np.maximum(after, _LEAST), _MOST)

    def gains(self, step: Step, spelling: Spelling) -> tuple[Array, Array]:
        faint, estimate, likeness = (step.table[name] for name in ("faint", "strong", "likeness"))
        if max(likeness.tolist()) < FAR:
            return self._mixed(faint, estimate, likeness)
        return self.weigh(self.evidence(step, spelling), faint, estimate, likeness)

    def say(self, likeness: float) -> float:
        """From 0 to 1: how much the second pass counts."""
        return 0.0 if likeness < _UNLIKE else self._strength * float(sigmoid(likeness - _HALF_SURE))

    def second_pass(
        self, start: Path, sentences: Sequence[Sequence[Edge]], likeness: float
    ) -> Array:
        if len(sentences) < 2 or not (say := self.say(likeness)):
            return np.zeros(len(sentences))
        found, reranker = Conversions(self._general, start, sentences), shipped_reranker()
        gains = np.dot(self._parts, [reranker.gains(found.traits(each)) for each in self.models])
        return say * np.add.reduceat(gains, found.firsts)
