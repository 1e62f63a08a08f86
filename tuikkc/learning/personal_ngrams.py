"""N-gram models of the user's own text, and their weights against the general models."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np

from tuikkc.learning.expected_counts import (
    Frequencies,
    expected_frequencies,
    list_bigrams,
    word_probabilities,
)
from tuikkc.learning.recency import Recency, recency_arrays
from tuikkc.learning.usage_ratios import leanings, pair_habits, spelling_habits, word_habits
from tuikkc.lm.models import Models
from tuikkc.lm.ngram import CHARACTER_ORDER, WORD_ORDER, NgramModel, running_keys
from tuikkc.lm.smoothing import estimate, list_ngrams, prune, sorted_arrays
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import folded_codes, span_keys
from tuikkc.text.kana import KANJI_CODES, KATAKANA_CODES

# ln P of what the user never wrote. It is next to nothing, since the general models cover that.
WORD_FLOOR, CHARACTER_FLOOR = -60.0, -25.0
READING_MULTIPLIER = np.uint64(0xD1342543DE82EF95)  # makes one token of a surface and a reading
_MOST_CHARACTERS = 2_500_000  # of a longer text, pieces from all over stand for the whole
_PIECE = 10_000
_TRIAL, _HELD_OUT = 300_000, 10_000  # characters for estimating the weights
_MOST_NGRAMS = 2_000_000


class PersonalModel:
    """`shares` is its weight in a mixture with the general model: for words, for characters."""

    def __init__(self, table: Mapping[str, Array]) -> None:
        self._table = dict(table)
        self.words = NgramModel.from_arrays(table, "words")
        self.characters = NgramModel.from_arrays(table, "characters")
        self._surfaces, self._probabilities = table["surfaces"], table["probabilities"]
        self.habits, self.pair_habits = table["habits"], table["pair_habits"]
        self.spellings, self.leanings = table["spellings"], table["leanings"]
        self.recency = Recency(table)
        self.size = int(table["size"].item())  # characters of the text that it was made from
        self.shares: list[float] = table["shares"].tolist()
        self.by_reading = bool(table["by_reading"].item())  # tokens are (surface, reading) pairs

    def arrays(self) -> dict[str, Array]:
        return dict(self._table)

    @cached_property
    def script_shares(self) -> list[float]:
        """Of kanji and of katakana in the character model's probability, out of any context."""
        scripts = map(np.array, (KANJI_CODES, KATAKANA_CODES))
        return [float(np.exp(self.characters.alone(codes)).sum()) for codes in scripts]

    def probabilities(self, keys: Array) -> Array:
        """Of the surfaces with these keys, in any context and however they are read."""
        at = self._surfaces.searchsorted(keys)
        return self._probabilities.take(at) * (self._surfaces.take(at) == keys)  # type: ignore[no-any-return]

    @classmethod
    def build(cls, text: str, boundary: Array, models: Path) -> Self:
        """From documents, with the probability of a word boundary at each gap."""
        codes, general = folded_codes(text + "\n"), Models.open(models)
        boundary = np.append(boundary, np.float32(1))
        if len(codes) > _MOST_CHARACTERS:
            starts = np.linspace(0, len(codes) - _PIECE, _MOST_CHARACTERS // _PIECE, dtype=int)
            at = (starts[:, None] + np.arange(_PIECE)).ravel()
            codes, boundary = codes[at], np.append(boundary[at], np.float32(1))

        def train(part: slice) -> tuple[dict[str, Array], Frequencies]:
            gaps = boundary[part.start : part.stop + 1]
            frequencies = expected_frequencies(codes[part], gaps)
            table = character_arrays(codes[part], np.ones(len(gaps) - 1, np.float16))
            table |= sorted_arrays(list_bigrams(frequencies, WORD_FLOOR), WORD_FLOOR, "words")
            return table, frequencies

        # The weights come from the last tenth, predicted by what stands before it.
        cut = len(codes) - min(max(len(codes) // 10, 1), _HELD_OUT)
        ends = cut + 1 + np.flatnonzero(boundary[cut + 1 :] > 0.5)
        words = span_keys(codes, np.append(cut, ends)[:-1], ends)
        trial, _ = train(slice(max(cut - _TRIAL, 0), max(cut, 1)))
        shares = estimate_shares(trial, codes[cut:], words, words, general)
        table, frequencies = train(slice(0, len(codes)))
        table |= surface_arrays(frequencies.words, frequencies.word_counts)
        table["habits"] = word_habits(frequencies.words, frequencies.word_counts, general)
        table["leanings"] = leanings(frequencies.words, frequencies.word_counts, general)
        table["pair_habits"] = pair_habits(codes, np.ones(len(codes)), general.characters)
        cuts = np.flatnonzero(boundary > 0.5)
        table["spellings"] = spelling_habits(codes, cuts, None, general)
        table |= recency_arrays(span_keys(codes, cuts[:-1], cuts[1:]))
        return cls.of(table, shares, len(codes), by_reading=False)

    @classmethod
    def of(
        cls, table: Mapping[str, Array], shares: Sequence[float], size: int, *, by_reading: bool
    ) -> Self:
        return cls(
            {
                **table,
                "shares": np.array(shares),
                "size": np.array([size]),
                "by_reading": np.array([by_reading]),
            }
        )


def estimate_shares(
    trial: Mapping[str, Array], codes: Array, words: Array, tokens: Array, general: Models
) -> list[float]:
    """By EM on held-out text. `tokens` are its `words` as the n-grams of `trial` know them."""
    own_words, own_characters = (NgramModel.from_arrays(trial, n) for n in ("words", "characters"))
    characters = running_keys(codes, CHARACTER_ORDER)
    word_odds = own_words.log_probabilities(running_keys(tokens, WORD_ORDER))
    word_odds -= general.words.log_probabilities(running_keys(words, WORD_ORDER))
    character_odds = own_characters.log_probabilities(characters)
    character_odds -= general.characters.log_probabilities(characters)
    return [_share(np.exp(np.minimum(odds, 30))) for odds in (word_odds, character_odds)]


def _share(odds: Array) -> float:
    """The mixture weight of most likelihood, with a prior for when there is little text."""
    share, prior, strength = 0.3, 0.3, 30
    for _ in range(20):
        owed = share * odds / (share * odds + 1 - share)
        share = (float(owed.sum()) + prior * strength) / (len(odds) + strength)
    return share


def ngram_arrays(
    tokens: Array, weights: Array, order: int, floor: float, name: str
) -> dict[str, Array]:
    orders = estimate(tokens, weights, order, floor)
    return sorted_arrays(list_ngrams(orders, prune(orders, _MOST_NGRAMS), floor), floor, name)


def surface_arrays(keys: Array, counts: Array) -> dict[str, Array]:
    """A key may come more than once. One is added that no other can come after."""
    surfaces, at = np.unique(np.append(keys, ~np.uint64(0)), return_inverse=True)
    probabilities = word_probabilities(np.bincount(at, np.append(counts, 0)))
    return {"surfaces": surfaces, "probabilities": probabilities.astype(np.float32)}


def character_arrays(codes: Array, weights: Array) -> dict[str, Array]:
    return ngram_arrays(codes, weights, CHARACTER_ORDER, CHARACTER_FLOOR, "characters")
