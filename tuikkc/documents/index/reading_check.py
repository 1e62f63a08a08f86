"""Whether the words of a document are really read as the input says.

Kanji by kanji, 物語 can begin with ぶつ. The dictionary knows that it does not.
"""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.text.kana import has_kanji, to_hiragana

_FLATTEN = 16  # eighths of a nat, and the square root: the dictionary's figures are rough
_LEAST_LISTED = 0.05  # below this come names and accidents: 今日 as いまたち
_IN_COMPOUND = 0.3  # a lone kanji read as in a compound: the words may have been cut wrongly
_VOICED = 0.1  # 箱 in 重箱
_UNLISTED = 0.1  # a dictionary word typed to its end, in a reading that the dictionary lacks
_RUBY = 0.6  # loses only to a word's usual reading
_WAYS = 8
_VOICING = dict(
    zip(
        "かきくけこさしすせそたちつてとはひふへほ",
        "がぎぐげござじずぜぞだぢづでどばびぶべぼ",
        strict=True,
    )
)


@lru_cache(16384)
def _readings(word: str) -> Mapping[str, float]:
    """The known readings of a word, each with a weight up to 1."""
    if not has_kanji(word):
        return {to_hiragana(word): 1.0}
    lexicon = SystemLexicon.open()
    weights: dict[str, float] = {}
    for entry in lexicon.spelled(word):
        reading, weight = (
            lexicon.reading(entry),
            math.exp(-lexicon.reading_cost.item(entry) / _FLATTEN),
        )
        if weight > weights.get(reading, _LEAST_LISTED):
            weights[reading] = weight
    if len(word) == 1:
        for reading, probability in KanjiReadings.open().readings(word):
            weights[reading] = max(weights.get(reading, 0), probability * _IN_COMPOUND)
    return weights


def _fit(words: Sequence[str], typed: str, pending: tuple[str, ...], first: bool = True) -> float:
    if not typed and not pending:
        return 1.0
    if not words:
        return 0.0
    best = 0.0
    for reading, weight in _readings(words[0]).items():
        if not first and typed and typed[0] == _VOICING.get(reading[0]):
            reading, weight = typed[0] + reading[1:], weight * _VOICED
        if weight <= best:
            continue
        if typed.startswith(reading):
            best = max(best, weight * _fit(words[1:], typed[len(reading) :], pending, False))
        elif reading.startswith(typed):
            rest = reading[len(typed) :]
            if not pending or rest.startswith(pending) or any(p.startswith(rest) for p in pending):
                best = weight
    return best


def plausibility(
    words: Sequence[str], finished: bool, typed: str, pending: tuple[str, ...], by_kanji: float
) -> float:
    """From 0 to 1, how likely someone who wants `words` types this.

    `by_kanji` is the judgement of the single kanji's readings, which stands where the dictionary
    has none. `finished` says that the match reaches the last character of the last word.
    """
    if fit := _fit(words, typed, pending):
        return fit
    if has_kanji(typed) or to_hiragana(typed) != typed or not all(map(_readings, words)):
        return by_kanji
    return by_kanji * _UNLISTED if finished and not pending else 0.0


def read_on(
    words: Sequence[str], typed: str, pending: tuple[str, ...], ruby: Mapping[str, Sequence[str]]
) -> str:
    """`typed`, carried on to the end of its word; or of all `words`, if one of them has ruby."""
    beginnings = tuple(typed + kana for kana in pending) or (typed,)
    whole = any(word in ruby for word in words)
    ways = {"": 1.0}
    for word in words:
        for unit in [word] if word in ruby or _readings(word) else word:
            known = {**_readings(unit), **dict.fromkeys(ruby.get(unit, ()), _RUBY)}
            longer = [(ways[way] * known[kana], way + kana) for way in ways for kana in known]
            fitting = [
                (weight, way)
                for weight, way in sorted(longer, reverse=True)
                if way.startswith(beginnings) or any(b.startswith(way) for b in beginnings)
            ]
            ways = {way: weight for weight, way in fitting[:_WAYS]}
        best = next(iter(ways), "")
        if best.startswith(beginnings) and not whole:
            return best
    return next((way for way in ways if way.startswith(beginnings)), typed)
