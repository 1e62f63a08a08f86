"""Numbers as edges of the lattice.

A number is two words, as the language models know it: 三千 and 円. A short one (にこ, いっぴょう)
is also a single edge, since the beam drops に and いっ before their counter has been typed.
"""

import json
from functools import cache, lru_cache
from operator import attrgetter, mul
from pathlib import Path
from typing import NamedTuple

from tuikkc.convert.edge import Edge, cached_key
from tuikkc.convert.numerals.counters import Counted, bound_numerals_ending, counters
from tuikkc.convert.numerals.frequencies import frequencies
from tuikkc.convert.numerals.readings import numerals_ending
from tuikkc.convert.numerals.spelling import Style, spell
from tuikkc.lexicon.word import NUMBER, Word

WEIGHTS_FILE = Path(__file__).with_name("weights.json")  # written by `tuikkc eval number-weights`
COUNTER = 2011  # the word class 名詞,接尾,助数詞

# A numeral's first kana may belong to the word before it (駅に|千人), so shorter ones are offered.
_STARTS = 3
_SHORT = 4  # kana of a numeral that is also one edge with its counter
_RARE_FORMS = ("しち", "じっ", "よ", "く")


class Features(NamedTuple):
    """Of an edge, whose reading cost is their weighted sum. The weights have the same fields."""

    numeral: float = 0.0
    rare_form: float = 0.0  # しち for なな
    whole: float = 0.0  # a numeral and its counter as one edge, as are the next three
    one_kana: float = 0.0  # にこ, ごほん
    clipped: float = 0.0  # ろっこ
    native: float = 0.0  # ひとり, みっか
    counter: float = 0.0  # a counter that fits the numeral before it, as are the next three
    above_ten: float = 0.0
    long_numeral: float = 0.0  # one that is too long to be anything else
    size: float = 0.0  # how much rarer the counter is at this size: 6000階 against 6000回


@cache
def shipped_weights() -> Features:
    return Features(**json.loads(WEIGHTS_FILE.read_bytes()))


class Numerals:
    """A source of edges for the lattice."""

    def __init__(self, weights: Features | None = None) -> None:
        self._weights = weights or shipped_weights()
        self._numeral = lru_cache(maxsize=256)(self._make_numeral)
        self._whole = lru_cache(maxsize=256)(self._make_whole)

    def ending(self, text: str) -> list[Edge]:
        numerals = numerals_ending(text) or bound_numerals_ending(text)
        # に and ご alone are nearly always something else, and the dictionary has 二 and 五.
        edges = [self._numeral(text[-n:], value) for n, value in numerals[:_STARTS] if n > 1]
        counted = counters().ending(text)
        # A counter must fit the whole numeral: 代 fits the 80 of ひゃくはちじゅうだい, but not 180.
        longest = {found.sound: found.length for found in sorted(counted, key=attrgetter("length"))}
        for found in counted:
            kana = found.length - len(found.sound)
            if not found.sound or kana <= _SHORT:
                edges.append(self._whole(text[-found.length :], found))
            if found.sound and kana > 1 and found.length == longest[found.sound]:
                edges.append(self._counter(found))
        return edges

    def _make_numeral(self, reading: str, value: int) -> Edge:
        word = Word(spell(value, Style.KANJI), reading, NUMBER, NUMBER)
        features = Features(numeral=1, rare_form=_is_rare(reading))
        edge = self.edge(word, frequencies().rarity(value), features)
        # Writers prefer digits, so the word models know much better what stands around 9 than 九.
        return edge._replace(key=cached_key(str(value)))

    def _make_whole(self, reading: str, found: Counted) -> Edge:
        table, numeral = frequencies(), reading.removesuffix(found.sound)
        rarity = table.rarity(found.value) + table.counter_cost(found.counter, found.value)
        word = Word(spell(found.value, Style.KANJI) + found.counter, reading, NUMBER, COUNTER)
        features = Features(
            rare_form=_is_rare(numeral),
            whole=1,
            one_kana=len(numeral) == 1,
            clipped=numeral.endswith("っ"),
            native=not found.sound,
        )
        return self.edge(word, rarity, features)

    def _counter(self, found: Counted) -> Edge:
        table = frequencies()
        usual = table.usual_cost(found.counter)
        features = Features(
            counter=1,
            above_ten=found.value > 10,
            long_numeral=found.length - len(found.sound) > _SHORT,
            size=table.counter_cost(found.counter, found.value) - usual,
        )
        word = Word(found.counter, found.sound, COUNTER, COUNTER)
        return self.edge(word, usual + table.share, features)

    def edge(self, word: Word, rarity: float, features: Features) -> Edge:
        cost, reading_cost = rarity - frequencies().share, sum(map(mul, features, self._weights))
        return Edge(word, len(word.reading), cached_key(word.surface), cost, rarity, reading_cost)


def _is_rare(numeral: str) -> bool:
    return numeral.endswith(_RARE_FORMS) and not numeral.endswith(("ろく", "ゃく", "おく"))
