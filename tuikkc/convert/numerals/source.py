"""Numbers as edges of the lattice.

A number is two words, as the language models know it: 三千 and 円. A short one (にこ, いっぴょう)
is also a single edge, since the beam drops に and いっ before their counter has been typed.
"""

from functools import lru_cache
from typing import NamedTuple

from tuikkc.convert.edge import Edge, cached_key
from tuikkc.convert.numerals.counters import Counted, bound_numerals_ending, counters
from tuikkc.convert.numerals.frequencies import frequencies
from tuikkc.convert.numerals.readings import numerals_ending
from tuikkc.convert.numerals.spelling import Style, spell
from tuikkc.lexicon.word import NUMBER, Word

COUNTER = 2011  # the word class 名詞,接尾,助数詞

# A numeral's first kana may belong to the word before it (駅に|千人), so shorter ones are offered.
_STARTS = 3
_SHORT, _LONG = 4, 7  # kana of a numeral
_RARE_FORMS = ("しち", "じっ", "よ", "く")


class Weights(NamedTuple):
    """Added to an edge's reading cost. `tuikkc eval numbers --fit` finds them."""

    numeral: float = 0.0
    rare_form: float = 2.0  # しち for なな
    whole: float = 0.0  # a numeral and its counter as one edge
    counter: float = -1.0  # a counter that fits the numeral before it
    after_long: float = -3.0  # more, after a numeral that is too long to be anything else
    size: float = 1.0  # times how much rarer the counter is at this size: 6000代 against 6000台


class Numerals:
    """A source of edges for the lattice."""

    def __init__(self, weights: Weights | None = None) -> None:
        self._weights = weights or Weights()
        self._numeral = lru_cache(maxsize=256)(self._make_numeral)
        self._whole = lru_cache(maxsize=256)(self._make_whole)

    def ending(self, text: str) -> list[Edge]:
        numerals = numerals_ending(text) or bound_numerals_ending(text)
        # に and ご alone are nearly always something else, and the dictionary has 二 and 五.
        edges = [self._numeral(text[-n:], value) for n, value in numerals[:_STARTS] if n > 1]
        joined = set()
        for found in counters().ending(text):
            if not found.sound or found.length - len(found.sound) <= _SHORT:
                edges.append(self._whole(text[-found.length :], found))
            if found.sound and found.value > 10 and (found.counter, found.sound) not in joined:
                joined.add((found.counter, found.sound))  # the longest numeral comes first
                edges.append(self._counter(found))
        return edges

    def _make_numeral(self, reading: str, value: int) -> Edge:
        table, weights = frequencies(), self._weights
        rarity = table.rarity(value)
        word = Word(spell(value, Style.KANJI), reading, NUMBER, NUMBER)
        reading_cost = weights.numeral + self._form_cost(reading)
        return _edge(word, rarity - table.share, rarity, reading_cost)

    def _make_whole(self, reading: str, found: Counted) -> Edge:
        table = frequencies()
        rarity = table.rarity(found.value) + table.counter_cost(found.counter, found.value)
        word = Word(spell(found.value, Style.KANJI) + found.counter, reading, NUMBER, COUNTER)
        reading_cost = self._weights.whole + self._form_cost(reading.removesuffix(found.sound))
        return _edge(word, rarity - table.share, rarity, reading_cost)

    def _counter(self, found: Counted) -> Edge:
        table, weights = frequencies(), self._weights
        usual = table.usual_cost(found.counter)
        reading_cost = weights.counter
        reading_cost += weights.after_long * (found.length - len(found.sound) >= _LONG)
        reading_cost += weights.size * (table.counter_cost(found.counter, found.value) - usual)
        word = Word(found.counter, found.sound, COUNTER, COUNTER)
        return _edge(word, usual, usual + table.share, reading_cost)

    def _form_cost(self, numeral: str) -> float:
        is_rare = numeral.endswith(_RARE_FORMS) and not numeral.endswith(("ろく", "ゃく", "おく"))
        return self._weights.rare_form * is_rare


def _edge(word: Word, cost: float, rarity: float, reading_cost: float) -> Edge:
    return Edge(word, len(word.reading), cached_key(word.surface), cost, rarity, reading_cost)
