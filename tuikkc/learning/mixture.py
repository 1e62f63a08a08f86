"""Mixing the personal models into the general score, as strongly as the text calls for.

There are two personal scores: a strong one for text like the user's own, and a faint one for
everything else, which only reaches their words. Every path carries the odds between the two, which
start from how well the user's models predict the text before the cursor and move with every word.
"""

from collections.abc import Sequence

import numpy as np

from tuikkc.convert.edge import Path
from tuikkc.convert.scorer import Spelling, Step, word_windows
from tuikkc.convert.weights import WEIGHTS
from tuikkc.convert.word_cost import WordCost
from tuikkc.learning.personal_ngrams import READING_MULTIPLIER, PersonalModel
from tuikkc.learning.usage_ratios import PAIR_STEP, pair_cells
from tuikkc.lm.ngram import CHARACTER_ORDER, WORD_ORDER, NgramModel, ngram_keys, running_keys
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import folded_codes

# Fitted on the held-out last tenth of the documents; docs/methods.md has the method.
# The strong score, in cost per nat: the two mixtures, and the habits.
WORD_WEIGHT, CHARACTER_WEIGHT = 0.55, 0.35
WORD_TRUST, CHARACTER_TRUST = 0.6, 2.9  # times the odds that predict held-out text best
PAIR_WEIGHT = 0.22
KANJI_ECHO = 1.15  # for each kanji that the text before the input has: names, above all
_TELLING = 72  # different characters; in a text with more, each says less
# Away from its own corpus the recurrent model deserves less weight, and the character model more.
RECURRENT_RELIEF, CHARACTER_LOAD = 0.31, 0.17
KANA_COST, CONVERTED_COST = 0.62, 0.41  # for each character
FULL_SHARE = 0.45  # models with less have that much less of those four, and of PAIR_WEIGHT
# The faint score.
FAINT_WEIGHT, FAINT_SHARE = 0.85, 0.0005
# The odds of the strong one, in logs.
SCALE = 0.7  # cost per nat
PRIOR, LEAST, MOST = -6.8, -12.0, 8.0  # bounded, so that the text can change its kind
CHARACTER_EVIDENCE, HABIT_EVIDENCE = 2.9, 2.1
# The general model is the better one even on the user's text, so a mixture may lose this much of
# what it loses on text that the user's models cannot predict at all.
ALLOWANCE = 0.4
CONTEXT, _HALF_LIFE = 160, 60  # characters
ROUGH_WEIGHT = 0.7  # of the estimate that stands for the strong score before the full one

_WORST_FIT, _BEST_FIT = -8.0, 6.0
_MOST_SURPRISE = 45.0  # well short of WORD_FLOOR, so that a word the user never wrote gains nothing
_SURFACE_WINDOWS, _PAIR_WINDOWS = word_windows(0, 1, 0), word_windows(0, 1, int(READING_MULTIPLIER))
_PER_NAT = sum(WEIGHTS[model] for model in ("dictionary", "word n-gram", "recurrent"))
_KATAKANA = 0x30A1  # kanji come after it, and hiragana before


def _normalised(odds: Array) -> tuple[Array, float]:
    """From each model's odds against the general one: their shares, and the general one's."""
    return (odds / (1 + odds.sum())).astype(np.float32), 1 / (1 + float(odds.sum()))


def _fading(size: int, half_life: float) -> Array:
    return 0.5 ** (np.arange(size)[::-1] / half_life)


def _echo(path: Path, word_cost: WordCost) -> float:
    seen = path.context.seen
    return KANJI_ECHO * len(seen.intersection(word_cost.kanji)) * min(_TELLING / len(seen), 1)


class Mixture:
    def __init__(self, general: NgramModel, models: Sequence[PersonalModel]) -> None:
        self._general, self.models = general, models
        word_odds, character_odds = np.array([[s / (1 - s) for s in m.shares] for m in models]).T
        self._words = _normalised(WORD_TRUST * word_odds)
        self._characters = _normalised(CHARACTER_TRUST * character_odds)
        self._evidence = _normalised(character_odds)
        self._strength = min((1 - _normalised(word_odds)[1]) / FULL_SHARE, 1)
        self._parts = (word_odds / word_odds.sum()).astype(np.float32)
        self._faint = FAINT_SHARE * self._strength * self._parts
        self._pair_weights = self._parts * (PAIR_WEIGHT * PAIR_STEP * self._strength)

    def _habit(self, rows: Array) -> Array:
        return np.dot(self._parts, [model.habits.take(rows) for model in self.models])  # type: ignore[no-any-return]

    def _by_character(self, mixture: tuple[Array, float], keys: Array, costs: Array) -> Array:
        """ln of the mixture's probability over the general one, which has these costs."""
        odds = [model.characters.log_probabilities(keys) + costs for model in self.models]
        return np.log(np.dot(mixture[0], np.exp(odds)) + mixture[1])  # type: ignore[no-any-return]

    def likeness(self, context: str, rows: Array) -> float:
        if len(context) < 2:
            return PRIOR
        keys = running_keys(folded_codes(context[-CONTEXT:]), CHARACTER_ORDER)
        gains = self._by_character(self._evidence, keys, -self._general.log_probabilities(keys))
        gains -= ALLOWANCE * np.log(self._evidence[1])
        habits = self._habit(rows[1:])
        evidence = CHARACTER_EVIDENCE * gains @ _fading(len(gains), _HALF_LIFE)
        evidence += HABIT_EVIDENCE * habits @ _fading(len(habits), _HALF_LIFE / 2)
        return float(np.clip(PRIOR + evidence, LEAST, MOST))

    def roughly(self, keys: Array, rows: Array, costs: Array, expected: Array | float) -> Array:
        alone = ngram_keys(keys[:, None])
        own = [np.exp(m.words.sums(alone).real + m.words.floor) for m in self.models]
        ratios = np.maximum(own, expected) * np.exp(np.minimum(costs, _MOST_SURPRISE))
        strong = np.dot(self._words[0], ratios) / self._words[1] + np.exp(self._habit(rows))
        faint = FAINT_WEIGHT * np.log1p(np.dot(self._faint, ratios))
        return np.array([faint, ROUGH_WEIGHT * np.log(strong)])

    def _word_ratios(self, step: Step) -> tuple[Array, Array]:
        """[model, extension]: the model's probability of the word over the general one. Then the
        same if, where it only knows how common the word is, the recurrent model says how it fits.
        """
        table, found, lifts = step.table, [], []
        for model in self.models:
            if model.by_reading:
                keys = np.dot(table["tokens"], _PAIR_WINDOWS).reshape(-1, WORD_ORDER)
                listed, lift = model.words.with_lift(keys)
                found.append(np.exp(listed))
            else:
                keys = np.dot(table["tokens"], _SURFACE_WINDOWS).reshape(-1, WORD_ORDER)
                listed, lift = model.words.with_lift(keys[:, :2])
                found.append(np.maximum(np.exp(listed), table["expected"]))
            lifts.append(-lift)
        general = np.minimum((step.as_words + step.connection) / _PER_NAT, _MOST_SURPRISE)
        ratios = found * np.exp(general)
        fits = np.minimum(np.maximum(table["usual"] - step.recurrent_costs, _WORST_FIT), _BEST_FIT)
        return ratios, ratios * np.exp(fits * np.exp(np.minimum(lifts, 0)))

    def _spelling_gains(self, spelling: Spelling) -> Array:
        keys, costs, codes, new, firsts = spelling
        gains = CHARACTER_WEIGHT * self._by_character(self._characters, keys, costs)
        cells = pair_cells(keys[1:, 1])
        for model, weight in zip(self.models, self._pair_weights, strict=True):
            gains += weight * model.pair_habits.take(cells)
        loads = CHARACTER_LOAD * costs + np.where(codes < _KATAKANA, KANA_COST, CONVERTED_COST)
        gains -= self._strength * loads
        return np.add.reduceat(gains * new, firsts)

    def gains(self, step: Step, spelling: Spelling | None) -> tuple[Array, Array]:
        (ratios, fitted), (own, rest) = self._word_ratios(step), self._words
        mixed = np.dot(own, fitted) + rest * np.exp(self._habit(step.table["row"]))
        strong = WORD_WEIGHT * np.log(mixed)
        if spelling:
            strong += self._spelling_gains(spelling)
            strong += RECURRENT_RELIEF * self._strength * step.recurrent_costs
            strong += [
                _echo(path, word_cost) if word_cost.kanji else 0
                for path, word_cost in zip(step.paths, step.word_costs, strict=True)
            ]
        faint = FAINT_WEIGHT * np.log1p(np.dot(self._faint, ratios))
        before = step.table["likeness"]
        after = before + (strong - faint) / SCALE
        gains = faint + SCALE * (np.logaddexp(after, 0) - np.logaddexp(before, 0))
        return gains, np.minimum(np.maximum(after, LEAST), MOST)
