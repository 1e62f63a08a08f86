"""The part of a word's cost that does not depend on the words before it, worked out once."""

from collections.abc import Sequence
from struct import Struct
from typing import NamedTuple

import numpy as np

from tuikkc.convert import weights as f
from tuikkc.convert.edge import Edge, Path, cached_key
from tuikkc.lexicon import classes
from tuikkc.lexicon.word import ANY, Word
from tuikkc.lm import recurrent
from tuikkc.lm.models import Models
from tuikkc.lm.ngram import WORD_ORDER
from tuikkc.text.hashing import fold
from tuikkc.text.kana import is_converted, kanji_of

# A `WordCost`'s record and then a path's make one row of this table. Joining bytes is several times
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
        ("faint", "f8"),  # this and the next are what `Personal.roughly` gives
        ("strong", "f8"),
        ("row", "i8"),  # in the recurrent model
        ("left", "i8"),
        ("tokens", "u8", 3 + 3 * WORD_ORDER),  # this word's TOKEN, then those before it
        ("link", "i8"),  # where the path's row of connection costs starts
        ("so_far", "f8"),
        ("likeness", "f8"),
    ]
)
# Three keys: of a word as the general n-gram knows it, of its surface, and of its reading. The
# first two differ only for a Latin word or a number, which that model knows by its class.
TOKEN = Struct("=3Q")
PATH_RECORD = Struct(f"={TOKEN.size * WORD_ORDER}sqdd")
_COST_RECORD = Struct(f"=9d2q{TOKEN.size}s")


def likeness_of(path: Path) -> float:
    """The log odds that the text up to its end is the user's kind."""
    return PATH_RECORD.unpack(path.record)[-1]  # type: ignore[no-any-return]


class WordCost(NamedTuple):
    edge: Edge
    record: bytes
    folded: str
    content: bool  # it has kanji or katakana, and so is likely to be said again
    kanji: str


class WordCoster:
    def __init__(self, models: Models, weights: list[float]) -> None:
        self._model, self._weights = models.recurrent, weights
        self._class_keys = recurrent.CLASS_KEYS if models.words.meta.get("classes") else {}
        self.unknown_rows = np.select(  # by word class
            [classes.having("名詞,固有名詞"), classes.having("名詞,数")],
            [recurrent.UNKNOWN_NAME, recurrent.UNKNOWN_NUMBER],
            recurrent.UNKNOWN,
        )

    def unknown_row(self, word: Word) -> int:
        known = word.source == "dictionary" and word.left != ANY
        return self.unknown_rows.item(word.left) if known else recurrent.unknown_kind(word.surface)

    def row(self, word: Word, key: int) -> int:
        return self._model.row(key) or self.unknown_row(word)

    def token(self, word: Word, row: int, general_key: int) -> bytes:
        general_key = self._class_keys.get(row, general_key)
        return TOKEN.pack(general_key, cached_key(word.surface), cached_key(word.reading))

    def _share(self, edge: Edge, row: int) -> float:
        if row >= recurrent.UNKNOWN_KINDS:
            return 0.0
        return max(edge.rarity + float(self._model.log_frequency.item(row)), 0.0)

    def features(self, edge: Edge, row: int) -> list[tuple[int, float]]:
        """Each with its value. A feature may come more than once."""
        word, model = edge.word, self._model
        features = [(f.DICTIONARY, edge.cost), (f.READING, edge.reading_cost)]
        features.append((f.class_feature(word.left), 1))
        if row in self._class_keys:
            features.append((f.WORD_NGRAM, self._share(edge, row)))
        if row == recurrent.UNKNOWN_LATIN:  # its rarity has priced its letters
            return features
        features += map(f.script_count, word.surface)
        if len(word.surface) > 1:  # a single kanji's reading is decided by its neighbours
            features.append((f.LONG_READING, edge.reading_cost))
        if row >= recurrent.UNKNOWN_KINDS:
            features.append((f.CORPUS_RARITY, -model.log_frequency.item(row)))
            features += zip(
                (f.FEW_SOURCES, f.FEW_PASSAGES), model.narrowness[row].tolist(), strict=True
            )
        else:
            features += (f.CORPUS_RARITY, edge.rarity), (f.RARE, 1)
            features.append((f.RARE_RARITY, self._share(edge, row)))
        if word.source == "unknown":
            features.append((f.UNKNOWN, 1))
        return features

    def usual(self, edge: Edge, row: int) -> float:
        """The recurrent model's cost of the word, on average."""
        return self._share(edge, row) - float(self._model.log_frequency.item(row))

    def word_cost(self, edge: Edge, row: int, gains: Sequence[float]) -> WordCost:
        weights, word = self._weights, edge.word
        share = self._share(edge, row)
        is_unknown = word.source == "unknown" and row != recurrent.UNKNOWN_LATIN
        record = _COST_RECORD.pack(
            sum([weights[feature] * value for feature, value in self.features(edge, row)]),
            share - self._model.bias.item(row),
            share - self._model.log_frequency.item(row),
            weights[f.CHARACTER_NGRAM] + weights[f.UNKNOWN_SPELLING] * is_unknown,
            edge.ceiling,
            edge.penalty,
            edge.expected,
            *gains,
            row,
            word.left,
            self.token(word, row, edge.general_key),
        )
        content = is_converted(word.surface)
        kanji = kanji_of(word.surface) if content else ""
        return WordCost(edge, record, fold(word.surface), content, kanji)
