"""The user dictionary's words as edges of the lattice.

The models have never seen most of these words, so each has a ceiling on its cost. That is low
where the reading means nothing else (さぎもり) or another name (さいとう). Where the reading is
ordinary language (いいえ), it is above that language's cost, and so sentences stay as they were.
"""

import math
import re
from functools import cache, lru_cache
from typing import NamedTuple

from tuikkc.convert.edge import Edge, cached_key, vouched
from tuikkc.lexicon import classes
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.user.dictionary import UserDictionary
from tuikkc.lexicon.user.lookup_table import GENERAL, LATER
from tuikkc.lexicon.word import Word
from tuikkc.text.romaji import to_kana

_PERSONS = range(1921, 1924)  # word classes
_AFTER_PERSON = 1999
_TITLES = {"さん": "さん", "さま": "様", "くん": "くん", "ちゃん": "ちゃん", "せんせい": "先生"}
_TITLE_READINGS = tuple(_TITLES)
_LATIN_LETTER = re.compile("[A-Za-z]")
_NO_WORD = 30.0  # the rarity of a character that no word covers


class Prices(NamedTuple):
    """In nats. tests/benchmarks/user_words.py measures them against others."""

    word: float = 9.0  # the ceiling of a word whose reading is nothing common
    name: float = 4.0  # of one that has to beat other spellings of a name, or its own Latin keys
    common: float = 15.0  # a reading is ordinary language if its words are less rare than this
    margin: float = 4.0  # of the ceiling, over that rarity
    phrase: float = 0.9  # the ceiling of a set phrase, for each nat of its reading's rarity


class _Rivals(NamedTuple):
    """What else a reading can be."""

    rarity: float  # of its likeliest cut into words, where no name covers all of it
    is_word: bool
    is_name: bool
    known: bool  # the system dictionary has the user's spelling too


class UserWords:
    prices = Prices()

    def __init__(self, dictionary: UserDictionary) -> None:
        self._dictionary = dictionary

    def ending(self, text: str) -> list[Edge]:
        found = self._dictionary.ending(text)
        edges = [edge for each in found if (edge := _edge(*each, self.prices))]
        return edges + self._with_title(text) if text.endswith(_TITLE_READINGS) else edges

    def _with_title(self, text: str) -> list[Edge]:
        """はやし alone may be a wood, but はやしさん is the user's 早矢仕."""
        title, edges = next(filter(text.endswith, _TITLES)), []
        for length, name, rank in self._dictionary.ending(text.removesuffix(title)):
            if name.left in _PERSONS and rank != GENERAL:
                word = name._replace(
                    surface=name.surface + _TITLES[title],
                    reading=name.reading + title,
                    right=_AFTER_PERSON,
                )
                is_contested = _rivals(*name[:2]).rarity < self.prices.common
                if is_contested and not _rivals(*word[:2]).is_word:  # たくさん
                    edge = vouched(word, length + len(title), self.prices.word + rank)
                    # To the models it is the title, which says what may follow.
                    edges.append(edge._replace(key=cached_key(_TITLES[title])))
        return edges


@lru_cache(maxsize=1024)
def _edge(length: int, word: Word, rank: int, prices: Prices) -> Edge | None:
    if rank == GENERAL:
        return Edge(word, length, cached_key(word.surface), 12.0, 24.0)
    rivals, later = _rivals(*word[:2]), 2.0 * (rank == LATER)
    if _is_set_phrase(word) and not word.reading.isascii():
        if rivals.is_word or rivals.is_name or rivals.rarity < prices.common:
            return None  # it leads where it is the whole input
        ceiling = prices.phrase * min(rivals.rarity, _NO_WORD)
    elif rivals.rarity < prices.common:
        edge = vouched(word, length, rivals.rarity + prices.margin + later)
        # The models know spellings alone: to them 田中 read なまえ is as likely as any 田中.
        return edge._replace(reading_cost=0.0 if rivals.known else prices.margin + later)
    else:
        ceiling = prices.name if rivals.is_name or word.reading.isascii() else prices.word
    return vouched(word, length, ceiling + later)


def _is_set_phrase(word: Word) -> bool:
    """Whether the reading is a shorthand for it, and not how it is read: でんわ for a number."""
    size = len(word.surface) - 0.6 * len(_LATIN_LETTER.findall(word.surface))
    return size > len(word.reading) + 1 or not any(map(str.isalpha, word.surface))


@lru_cache(maxsize=1024)
def _rivals(surface: str, reading: str) -> _Rivals:
    lexicon, is_name = SystemLexicon.open(), _names()
    reading = to_kana(reading) if reading.isascii() else reading
    whole = lexicon.lookup(reading)
    others = [entry for entry in whole if lexicon.surface(entry) != surface]
    words = [entry for entry in others if not is_name[lexicon.left.item(entry)]]
    least = [0.0] + [math.inf] * len(reading)  # by position
    for start in range(len(reading)):
        least[start + 1] = min(least[start + 1], least[start] + _NO_WORD)
        for head, entries in lexicon.prefixes(reading[start:]):
            for entry in (words if head == reading else entries)[:1]:  # the commonest is first
                end, rarity = start + len(head), lexicon.rarity.item(entry) / 8
                least[end] = min(least[end], least[start] + rarity)
    return _Rivals(least[-1], bool(words), len(words) < len(others), len(others) < len(whole))


@cache
def _names() -> list[bool]:
    return classes.having("名詞,固有名詞")
