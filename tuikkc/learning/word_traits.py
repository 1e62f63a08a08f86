"""What the second pass knows of each word of a conversion, as a row of numbers.

No trait names a word. So what is learned from some writers carries over to others: for instance,
how far a kanji that a long text never has speaks for the kana spelling.
"""

import math
from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np

from tuikkc.convert.edge import Edge, Path
from tuikkc.learning.personal_ngrams import PersonalModel
from tuikkc.learning.rivals import rival_traits
from tuikkc.lexicon import classes
from tuikkc.lm.models import Models
from tuikkc.lm.ngram import CHARACTER_ORDER, running_keys
from tuikkc.lm.recurrent import UNKNOWN_KINDS
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import folded_codes
from tuikkc.text.kana import KANJI_CODES, is_hiragana, is_katakana, kanji_of

_PARTS_OF_SPEECH = (
    "名詞,一般", "名詞,サ変", "名詞,固有", "名詞,接尾", "名詞,非自立", "名詞,代名", "名詞,数",
    "動詞,自立", "動詞,非自立", "形容詞", "副詞", "助",
)  # fmt: skip
_WORD_LENGTH = 1.6  # characters, on average
MOST_TEXT = 300_000  # characters; the network has seen no more, so counts are scaled down to it
_RAREST = -20.0  # ln P

_kanji = lru_cache(maxsize=512)(kanji_of)


@cache
def _parts_of_speech() -> Array:
    return np.array([classes.having(name) for name in _PARTS_OF_SPEECH], np.float32).T


@lru_cache(maxsize=512)
def _shape(edge: Edge) -> tuple[float, ...]:
    surface, source = edge.word.surface, edge.word.source
    kanji = len(_kanji(surface))
    return (
        is_hiragana(surface), is_katakana(surface), kanji > 0, min(kanji, 3),
        math.log1p(len(surface)), math.log1p(edge.length), min(edge.reading_cost, 8),
        source == "substring", source == "unknown", edge.usual != 0, min(edge.penalty, 20),
    )  # fmt: skip


class Conversions:
    """Ways to go on from one path, and what the general models say of their words."""

    def __init__(self, general: Models, start: Path, sentences: Sequence[Sequence[Edge]]) -> None:
        assert start.state is not None
        edges = [edge for sentence in sentences for edge in sentence]
        self.firsts = np.cumsum([0, *map(len, sentences[:-1])])  # of each one's words
        self._keys = np.array([edge.key for edge in edges], np.uint64)
        self._expected = np.array([edge.expected for edge in edges])

        model = general.recurrent
        self._rows = rows = model.rows(np.array([e.general_key for e in edges], np.uint64))
        queries = model.queries(start.state, np.split(rows, self.firsts[1:]))
        is_rare, rarities = rows < UNKNOWN_KINDS, np.array([edge.rarity for edge in edges])
        self._usual = np.where(is_rare, -rarities, model.log_frequency.take(rows)).clip(_RAREST)
        lifts = model.lifts(queries, rows)

        text, starts, echoes = "", [], []
        for sentence in sentences:
            so_far = ""
            for edge in sentence:
                starts.append(len(text) + len(start.tail) + len(so_far))
                echoes.append(start.context.echoes(edge.key, _kanji(edge.word.surface), so_far))
                so_far += edge.word.surface
            text += start.tail + so_far + "\n\n"
        self._starts = np.array(starts)
        self._ends = self._starts + [len(edge.word.surface) for edge in edges]
        codes = folded_codes(text)
        self._is_kanji = (codes >= KANJI_CODES.start) & (codes < KANJI_CODES.stop)
        self._ngrams = running_keys(codes, CHARACTER_ORDER)
        self._letters = general.characters.alone(codes)
        self._spelled = np.append(0, general.characters.log_probabilities(self._ngrams))
        self._general = np.column_stack(
            [
                list(map(_shape, edges)),
                _parts_of_speech().take([edge.word.left for edge in edges], axis=0),
                is_rare, self._usual, lifts, self._sum(self._spelled), self._spelled[self._ends],
                np.minimum(rarities, -_RAREST), model.narrowness.take(rows, axis=0),
                echoes, rival_traits(sentences, model.vectors(rows)),
            ]
        )  # fmt: skip

    def _sum(self, by_character: Array) -> Array:
        sums = by_character.cumsum(axis=0)
        return sums[self._ends - 1] - sums[self._starts - 1]  # type: ignore[no-any-return]

    def _rarest_kanji(self, by_character: Array) -> Array:
        """By word, the least value among its kanji, or 0 if it has none."""
        values = np.where(self._is_kanji, by_character, np.inf)
        spans = np.column_stack([self._starts, self._ends]).ravel()
        return np.nan_to_num(np.minimum.reduceat(values, spans)[::2], posinf=0)

    def traits(self, model: PersonalModel) -> Array:
        """A row a word."""
        size = min(model.size, MOST_TEXT)
        writer = [model.shares[0], math.log(size), *model.script_shares]
        columns = [*self._as_words(model, size), *self._as_characters(model, size)]
        return np.column_stack(
            [self._general, *columns, np.tile(writer, (len(self._keys), 1))]
        ).astype(np.float32)

    def _as_words(self, model: PersonalModel, size: int) -> list[Array]:
        """How often the user has written each, and how often others would have in as much text."""
        keys, rows, words = self._keys, self._rows, size / _WORD_LENGTH
        seen = np.log1p(words * np.maximum(model.probabilities(keys), self._expected))
        expected = np.log1p(words * np.exp(self._usual))
        as_substring = np.log(size * self._expected + 1e-5) * (self._expected > 0)
        return [
            seen, expected, seen - expected, seen < 0.1, as_substring,
            model.spellings.take(rows), model.leanings.take(rows), model.recency.of(keys),
        ]  # fmt: skip

    def _as_characters(self, model: PersonalModel, size: int) -> list[Array]:
        """The same for its kanji, and which n-grams in and across it the user has written."""
        starts, ends, own = self._starts, self._ends, model.characters
        gains = own.gains(self._ngrams)
        is_written = gains[:, 1:] != 0
        seen = self._rarest_kanji(np.log1p(size * np.exp(gains[:, 0] + own.floor)))
        expected = self._rarest_kanji(np.log1p(size * np.exp(self._letters)))
        odds = np.append(0, own.log_probabilities(self._ngrams)) - self._spelled
        odds = np.logaddexp(odds, 0)
        return [
            seen, expected, seen - expected, (seen < 0.1) & (expected > 0),
            self._sum(odds), odds[starts], odds[ends], self._sum(~is_written[:, :2]),
            is_written[starts, :3], is_written[ends - 1], is_written[ends],
            is_written[ends + 1, 1:], gains[starts, 1], gains[ends - 1, 1:3], gains[ends, 1:3],
        ]  # fmt: skip
