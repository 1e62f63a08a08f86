"""Whether the words of a document are really read as the input says.

Kanji by kanji, 物語 can begin with ぶつ. The dictionary knows that it does not.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from tuikkc.learning.lemmas import title_of
from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.text.kana import has_kanji, to_hiragana

# The kana that may follow the input, if that is known. None says that it is the whole reading.
Pending = tuple[str, ...] | None

# Reading costs are in eighths of a nat. They are rough, so this also takes the square root.
_FLATTEN = 16
# The weights below are on the scale of `_readings`, where a word's usual reading has 1.
_LEAST_LISTED = 0.05  # below this come names and accidents: 今日 as いまたち
_IN_COMPOUND = 0.3  # a lone kanji read as in a compound: the words may have been cut wrongly
_VOICED = 0.1  # a reading that is voiced in a compound: 箱 as ばこ in 重箱
_UNLISTED = 0.1  # a dictionary word typed to its end, in a reading that the dictionary lacks
_RUBY = 0.6  # loses only to a word's usual reading
_EACH_WORD = 0.2  # so that 先生 is read as one word, and not as さき and せい
_WAYS = 8
_VOICING = dict(
    zip(
        "かきくけこさしすせそたちつてとはひふへほ",
        "がぎぐげござじずぜぞだぢづでどばびぶべぼ",
        strict=True,
    )
)


@lru_cache(2048)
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


def _fit(words: Sequence[str], typed: str, pending: Pending, first: bool = True) -> float:
    if not typed and not pending:
        return float(pending is not None or not words)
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
        elif reading.startswith(typed) and pending is not None:
            rest = reading[len(typed) :]
            if not pending or rest.startswith(pending) or any(p.startswith(rest) for p in pending):
                best = weight
    return best


def plausibility(
    words: Sequence[str], finished: bool, typed: str, pending: Pending, by_kanji: float
) -> float:
    """From 0 to 1, how likely someone who wants `words` types this.

    `by_kanji` is the judgement of the single kanji's readings, which stands where the dictionary
    has none. `finished` says that the match reaches the last character of the last word.
    """
    if fit := _fit(words, typed, pending):
        return fit
    if has_kanji(typed) or to_hiragana(typed) != typed or not all(map(_readings, words)):
        return by_kanji
    return by_kanji * _UNLISTED if finished and pending == () else 0.0


def needs_ruby(text: str, words: Sequence[str], ruby: Mapping[str, Sequence[str]]) -> bool:
    """Whether ruby reads part of `text` in a way that its `words` in the dictionary cannot.

    今日 has ruby and is such a word, so it does not excuse 今日は幸い as きょうはこ.
    """
    parts = [text[begin:end] for end in range(1, len(text) + 1) for begin in range(end)]
    return any(
        part not in words or any(kana not in _readings(part) for kana in ruby[part])
        for part in parts
        if part in ruby
    )


def read_on(
    surface: str,
    ends: Sequence[bool],
    typed: str,
    pending: tuple[str, ...],
    ruby: Mapping[str, Sequence[str]],
) -> str:
    """`typed`, carried on to the end of its word in `surface`: めいてい for めいt in 迷亭先生.

    It goes on to the last word that only ruby can read. `ends` says where a word may end, by gap.
    """
    beginnings, size = tuple(typed + kana for kana in pending) or (typed,), len(surface)
    spans = [(at, end) for at in range(size) for end in range(at + 1, size + 1)] if ruby else []
    with_ruby = [(at, end) for at, end in spans if surface[at:end] in ruby]
    least = max([end for at, end in with_ruby if not _readings(surface[at:end])], default=0)
    ways: list[dict[str, float]] = [{"": 1.0}, *({} for _character in surface)]
    finished = []
    for at in range(size):
        if not ways[at]:
            continue
        steps = list(_steps(surface, at))
        for end in [end for start, end in with_ruby if start == at]:
            steps += [(end, kana, _RUBY) for kana in ruby[surface[at:end]]]
        for way, so_far in sorted(ways[at].items(), key=lambda pair: -pair[1])[:_WAYS]:
            for end, kana, weight in steps:
                longer, weight = way + kana, so_far * weight * _EACH_WORD
                covers = longer.startswith(beginnings)
                if covers and end >= least and ends[end]:
                    finished.append((weight, end, longer))
                elif covers or any(beginning.startswith(longer) for beginning in beginnings):
                    ways[end][longer] = max(weight, ways[end].get(longer, 0))
    return max(finished)[2] if finished else typed


def usual_reading(text: str) -> str:
    """The likeliest reading of a short text, by the dictionary's words where it has any."""
    return read_on(text, [False] * len(text) + [True], "", (), {}) or text


def _steps(surface: str, at: int) -> Iterator[tuple[int, str, float]]:
    """The words that may start at `at`: where each ends, a reading, and its weight."""
    for word in SystemLexicon.open().surfaces_starting(surface[at:]):
        if len(word) > 1 and has_kanji(word):
            yield from ((at + len(word), *pair) for pair in _readings(word).items())
    character = surface[at - 1] if surface[at] == "々" and at else surface[at]
    weights = dict(_readings(character) or {character: 1.0})
    if has_kanji(surface[at - 1 : at] + surface[at + 1 : at + 2]) and has_kanji(character):
        # Beside another kanji it is read as in compounds, or as a title: 君 in 寒月君 is くん.
        weights = {kana: weight * _UNLISTED for kana, weight in weights.items()}
        for kana, probability in KanjiReadings.open().readings(character):
            weights[kana] = max(weights.get(kana, 0), probability)
        if at and (title := title_of(character)):
            weights[title.reading] = 1.0
    yield from ((at + 1, *pair) for pair in weights.items())
