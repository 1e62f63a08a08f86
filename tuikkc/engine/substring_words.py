"""The documents' substrings as edges of the lattice."""

import math
from collections.abc import Sequence
from functools import lru_cache

from tuikkc.convert.edge import Edge, cached_key
from tuikkc.convert.lattice import HOMOPHONES, Lattice
from tuikkc.documents.index.document_index import DocumentIndex, Substring
from tuikkc.documents.index.reading_check import usual_reading
from tuikkc.learning.constants import CONSTANTS
from tuikkc.lexicon import classes
from tuikkc.lexicon.variant_spellings import usual_entry
from tuikkc.lexicon.word import ANY, NOUN, Word
from tuikkc.text.kana import has_kanji, is_converted, is_hiragana, kanji_of, to_hiragana

SUBSTRING_COST, SUBSTRING_RARITY = 12.0, 14.0
READING_WEIGHT = 1.2
# The names of the penalties. A string that ends in kana is more often a piece of a word.
PENALTIES = _NOUN, _ENDS_IN_KANA, _VARIANT = "substring", "substring that ends in kana", "variant"
_LEAST_VARIANT = 0.3  # times that the documents are expected to have it as a word
_SHORTEST_IN_KANA = 3  # a shorter string of hiragana is in any text by chance
# A whole run of kanji or katakana is a word, whatever the boundary model makes of a rare one; and
# a long reading seldom fits by chance.
TERM_BONUS, TERM_READING, TERM_RARE = 4.2, 4, 2.0
_MOST_SUBSTRINGS = 12  # that end at one kana; a large text has hundreds of scraps
_DOUBT = -2.0  # for each kanji: ln of the least times that a listed word stands there, read so
_WALKED = 20  # more than the longest reading of a substring


def penalty_name(edge: Edge) -> str | None:
    """Which of `PENALTIES` it pays."""
    if edge.word.source != "substring":
        return None
    return _VARIANT if edge.usual else _by_class(edge.word.left)


def _by_class(word_class: int) -> str:
    return _ENDS_IN_KANA if word_class == ANY else _NOUN


class Substrings:
    """Every string of the documents that can be read as the end of the input."""

    def __init__(self, index: DocumentIndex, lattice: Lattice) -> None:
        self.index, self._lattice = index, lattice
        self._words = max(
            float(index.boundary[:: 1 + len(index) // 10_000].mean()) * len(index), 200
        )
        self._least_penalty = min(CONSTANTS[name] for name in PENALTIES)
        self._search, self._text = index.substring_search(), ""
        self._steps = 0  # that the search can go back and still have seen enough
        self._edge = lru_cache(maxsize=1024)(self._make_edge)
        self._priced = lru_cache(maxsize=1024)(self._price)

    def ending(self, text: str, costs: Sequence[float], limit: float) -> list[Edge]:
        back = len(self._text) - len(text) + 1
        if 0 <= back <= self._steps and self._text.startswith(text[:-1]):
            for _ in range(back):
                self._search.pop()
            self._steps -= back
        else:
            self._search, self._steps = self.index.substring_search(), 0
            for character in text[-_WALKED:-1]:
                self._search.push(character)
        self._text, self._steps = text, self._steps + 1
        found = []
        for typed in self._search.push(text[-1]):
            before = costs[-len(typed)]
            for cost, each in self._priced(typed):
                if before + cost >= limit:
                    break
                found.append((before + cost, each, typed))
        edges = [self._edge(each, typed) for _, each, typed in sorted(found)[:_MOST_SUBSTRINGS]]
        return list(filter(None, edges))

    def is_credible(self, surface: str, typed: str) -> bool:
        lexicon = self._lattice.lexicon
        found = next((each for _, each in self._priced(typed) if each.surface == surface), None)
        if not found or self.index.has_ruby(surface, typed):
            return True
        if self._usual(found, typed) is not None:
            return True
        # The dictionary knows how its words are read, except for names. Single kanji are listed
        # by their readings in any case.
        kinds = [classes.names()[lexicon.left.item(entry)] for entry in lexicon.spelled(surface)]
        if len(surface) == 1 or (is_hiragana(typed) and any("固有" not in kind for kind in kinds)):
            return False
        times = max(found.frequency, self.index.is_term(surface))
        return math.log(times) + found.log_reading > _DOUBT * max(len(kanji_of(surface)), 1)

    def _price(self, typed: str) -> list[tuple[float, Substring]]:
        is_word = len(typed) >= _SHORTEST_IN_KANA and bool(self._lattice.lexicon.lookup(typed))
        return sorted(
            [
                (self._least_cost(each), each)
                for each in self.index.vocabulary.words(typed, hiragana=is_word)
                if is_converted(each.surface) or self._usual(each, typed) is not None
            ]
        )

    def _usual(self, substring: Substring, typed: str) -> int | None:
        if substring.frequency < _LEAST_VARIANT or len(typed) < 2:
            return None
        return usual_entry(self._lattice.lexicon, substring.surface, typed)

    def _least_cost(self, substring: Substring) -> float:
        """That the decoder's first look can give its edge."""
        length, surface, log_reading, frequency = substring
        rarity = min(math.log(2 * self._words / frequency), SUBSTRING_RARITY + 3 * len(surface))
        bonus = TERM_BONUS if length >= TERM_READING and frequency < TERM_RARE else 0.0
        return rarity + self._least_penalty - READING_WEIGHT * log_reading - bonus

    def _make_edge(self, substring: Substring, typed: str) -> Edge | None:
        length, surface, log_reading, frequency = substring
        lexicon, reading = self._lattice.lexicon, to_hiragana(typed)
        expected, reading_cost = frequency / 2 / self._words, -READING_WEIGHT * log_reading
        if is_hiragana(typed):
            homophones = lexicon.lookup(typed)
            for entry in lexicon.spelled(surface):
                if entry in homophones[:HOMOPHONES]:
                    return None  # the dictionary offers it, with its class
                if entry in homophones:
                    return self._lattice.edge(entry, length, typed)._replace(expected=expected)
            if (usual := self._usual(substring, typed)) is not None:
                edge = self._lattice.edge(usual, length, typed, CONSTANTS[_VARIANT] + reading_cost)
                word = edge.word._replace(surface=surface, source="substring")
                key = cached_key(surface)
                return edge._replace(word=word, key=key, expected=expected, usual=edge.key)
        elif has_kanji(typed):
            if lexicon.spelled(surface) and surface == typed:
                return None
            reading = usual_reading(typed)  # a guess for the kanji that were typed as such
        word_class = ANY if is_hiragana(surface[-1]) and surface[-1] != "ー" else NOUN
        word = Word(surface, reading, word_class, word_class, "substring")
        rarity = SUBSTRING_RARITY + 3 * len(surface)
        penalty = CONSTANTS[_by_class(word_class)] + reading_cost
        new = length >= TERM_READING and frequency < TERM_RARE and not lexicon.spelled(surface)
        if new and self.index.is_term(surface):
            penalty -= TERM_BONUS
        return Edge(word, length, cached_key(surface), SUBSTRING_COST, rarity, 0, penalty, expected)
