"""All that can be said of an edge without a path before it, worked out once."""

from struct import Struct
from typing import NamedTuple

import numpy as np

from tuikkc.convert import weights as f
from tuikkc.convert.edge import Edge, cached_key
from tuikkc.lexicon import classes
from tuikkc.lexicon.word import ANY, Word
from tuikkc.lm import recurrent
from tuikkc.lm.ngram import WORD_ORDER
from tuikkc.text.hashing import fold
from tuikkc.text.kana import is_converted, kanji_of

RARE_SHARE = 5.0  # -ln of the share of running words that the recurrent model does not know

# A word_cost's record and then a path's make one row of this table. Joining bytes is several times
# quicker than making arrays of Python's numbers.
EXTENSION = np.dtype(
    [
        ("cost", "f8"),
        ("alone", "f8"),  # the recurrent model's cost, less the part that depends on the context
        ("usual", "f8"),  # what that cost is on average
        ("spelling_weight", "f8"),
        ("ceiling", "f8"),
        ("penalty", "f8"),
        ("expected", "f8"),
        ("row", "i8"),  # in the recurrent model
        ("left", "i8"),
        # The keys of a surface and a reading: of this word, and of those before it, newest first.
        ("tokens", "u8", 2 + 2 * WORD_ORDER),
        ("link", "i8"),  # where the path's row of connection costs starts
        ("so_far", "f8"),
        ("likeness", "f8"),
    ]
)
TOKEN = Struct("=2Q")
PATH_RECORD = Struct(f"={TOKEN.size * WORD_ORDER}sqdd")
_COST_RECORD = Struct("=7d2q2Q")


class WordCost(NamedTuple):
    edge: Edge
    record: bytes
    folded: str
    content: bool  # it has kanji or katakana, and so is likely to be said again
    kanji: str


class WordCoster:
    def __init__(self, model: recurrent.RecurrentModel, weights: list[float]) -> None:
        self._model, self._weights = model, weights
        self.unknown_rows = np.where(  # by word class
            classes.having("名詞,固有名詞"), recurrent.UNKNOWN_NAME, recurrent.UNKNOWN
        )

    def unknown_row(self, word: Word) -> int:
        known = word.source == "dictionary" and word.left != ANY
        return self.unknown_rows.item(word.left) if known else recurrent.unknown_kind(word.surface)

    def row(self, word: Word, key: int) -> int:
        return self._model.row(key) or self.unknown_row(word)

    def features(self, edge: Edge, row: int) -> list[tuple[int, float]]:
        """Each with its value. A feature may come more than once."""
        word = edge.word
        features = [(f.DICTIONARY, edge.cost), (f.READING, edge.reading_cost)]
        features += map(f.script_count, word.surface)
        features.append((f.class_feature(word.left), 1))
        if len(word.surface) > 1:  # a single kanji's reading is decided by its neighbours
            features.append((f.LONG_READING, edge.reading_cost))
        if row < recurrent.UNKNOWN_KINDS:
            features += (f.RARE, 1), (f.RARE_RARITY, edge.rarity - RARE_SHARE)
        if word.source == "unknown":
            features.append((f.UNKNOWN, 1))
        return features

    def word_cost(self, edge: Edge, row: int | None = None) -> WordCost:
        weights, word = self._weights, edge.word
        row = self.row(word, edge.key) if row is None else row
        share = edge.rarity - RARE_SHARE if row < recurrent.UNKNOWN_KINDS else 0
        record = _COST_RECORD.pack(
            sum([weights[feature] * value for feature, value in self.features(edge, row)]),
            share - self._model.bias.item(row),
            share - self._model.log_frequency.item(row),
            weights[f.CHARACTER_NGRAM] + weights[f.UNKNOWN_SPELLING] * (word.source == "unknown"),
            edge.ceiling,
            edge.penalty,
            edge.expected,
            row,
            word.left,
            edge.key,
            cached_key(word.reading),
        )
        content = is_converted(word.surface)
        kanji = kanji_of(word.surface) if content else ""
        return WordCost(edge, record, fold(word.surface), content, kanji)
