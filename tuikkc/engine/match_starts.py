"""Where in the input the left pane may begin a match.

After 今日は a new phrase can come from the documents. But the conversion of a half-typed word has
edges too: on the way to 苦沙弥, `kush` is 区 and "sh", and 区|主人 is no use to anyone.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from tuikkc.documents.index.continuations import MAX_ORDER, Start
from tuikkc.documents.index.document_index import DocumentIndex
from tuikkc.learning.lemmas import part_of_speech
from tuikkc.lexicon import classes
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import Phrase, Word, surface_of
from tuikkc.text.kana import is_hiragana

# Takes the rest of the input and whether anything is before it, and gives the indexes to look in.
Among = Callable[[str, bool], Sequence[DocumentIndex]]

_STARTS = 3  # phrase edges to match from, besides the two ends of the input
_LONGEST_MATCH = 32
_LEAST_BELIEF = 0.3
# -ln of probabilities, as the dictionary's rarities are: of a particle or auxiliary in its place,
# and that the next word begins with one given kana or letter.
_FUNCTION_WORD, _EACH_KANA, _UNLISTED = 1.5, 2.0, 12.0
_PLAIN_ENDINGS = {"動詞": tuple("うくぐすつぬぶむる"), "形容詞": ("い", "く")}
_CLOSING = ("助", "記号", "副詞", "連体詞", "接続詞", "名詞,副詞可能")


def match_starts(
    phrases: Sequence[Phrase], pending: tuple[str, ...], context: str, among: Among
) -> Iterator[Start]:
    """`phrases` convert the input; `pending` has the kana that the letters after it may become."""
    phrases, reading = _last_particle_apart(phrases), ""
    for at in range(len(phrases), -1, -1):
        reading = (phrases[at].reading if at < len(phrases) else "") + reading
        if len(reading) > _LONGEST_MATCH:
            return
        if not (reading or pending) or 0 < at < len(phrases) - _STARTS:
            continue
        if not (indexes := among(reading, at > 0)):
            continue
        last = phrases[max(at - 2, 0) : at]
        belief = _belief(last, reading, pending, opens=at == 1 and not context) if at else 1.0
        if belief >= _LEAST_BELIEF:
            before = context[-MAX_ORDER:] + surface_of(phrases[max(at - MAX_ORDER, 0) : at])
            yield Start(phrases[:at], reading, before or "\n", indexes, belief)


def _last_particle_apart(phrases: Sequence[Phrase]) -> Sequence[Phrase]:
    """On the way to 電車に乗る the conversion is 電車にの, where the second particle is none."""
    if not phrases or len(phrases[-1].words) < 3:
        return phrases
    reading, (*words, last) = phrases[-1].reading, phrases[-1].words
    if part_of_speech(words[-1].right) != "助詞" or not reading.endswith(last.reading):
        return phrases
    head = Phrase(reading.removesuffix(last.reading), tuple(words))
    return [*phrases[:-1], head, Phrase(last.reading, (last,))]


def _belief(last: Sequence[Phrase], reading: str, pending: tuple[str, ...], opens: bool) -> float:
    """The chance that a phrase ends after the phrases `last`, against the likeliest word that
    begins with one of them and runs on: 気が|え against 着替え.
    """
    words = last[-1].words
    if not _closes(words[-1]) or (opens and part_of_speech(words[0].left).startswith("助")):
        return 0.0
    own = _EACH_KANA * (len(reading) + bool(pending))
    odds, text = 0.0, ""
    for phrase in reversed(last):
        own += sum(map(_rarity, phrase.words))
        reading, text = phrase.reading + reading, phrase.surface + text
        for rarity, surface in _words_beginning(reading, pending):
            if not surface.startswith(text):  # 今日はこれ, a single entry, agrees with the edge
                odds = max(odds, math.exp(min(own - rarity, 20)))
    return 1 / (1 + odds)


@lru_cache(maxsize=1024)
def _closes(word: Word) -> bool:
    """Whether a phrase can end with it. A bare noun can, but far more often it is half a word."""
    name = classes.names()[word.right]
    if word.source == "unknown" or word.surface.endswith("っ"):
        return False
    if name.startswith(("助", "記号")):
        return True
    endings = _PLAIN_ENDINGS.get(part_of_speech(word.right), ())
    return len(word.reading) > 1 and (name.startswith(_CLOSING) or word.surface.endswith(endings))


@lru_cache(maxsize=1024)
def _rarity(word: Word) -> float:
    if classes.names()[word.left].startswith(("助", "記号")):
        return _FUNCTION_WORD
    lexicon = SystemLexicon.open()
    spelled = lexicon.spelled(word.surface)
    return lexicon.rarity.item(spelled[0]) / 8 if spelled else _UNLISTED


@lru_cache(maxsize=1024)
def _words_beginning(reading: str, pending: tuple[str, ...]) -> list[tuple[float, str]]:
    """The rarity and surface of the commonest words that the input may be the start of."""
    lexicon = SystemLexicon.open()
    if len(reading) > 7 or not is_hiragana(reading) or not lexicon.starting(reading):
        return []
    entries = lexicon.commonest(reading, pending, 2)
    entries += () if pending else lexicon.lookup(reading)[:1]
    return [(lexicon.rarity.item(entry) / 8, lexicon.surface(entry)) for entry in entries]
