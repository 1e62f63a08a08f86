"""Taking apart the dictionary's entries that span several phrases, such as 長時間の走行.

They help conversion, but as one phrase they would hide the homophones of each word in them.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from tuikkc.convert.phrases import phrase_starts
from tuikkc.lexicon import classes
from tuikkc.lexicon.align import matches
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import Word
from tuikkc.text.kana import HIRAGANA, KANJI, is_hiragana

# An entry that is this much cheaper than its words is a word in its own right: 髪の毛, 身の回り.
_IDIOM = 4500
_OTHER_CLASS = 1500  # for an end whose word class is not the entry's
_HOMOGRAPHS = 6
_HIRAGANA = re.compile(f"[{HIRAGANA}]")
_CLAUSE = re.compile(f"[{KANJI}][をが][{KANJI}]+[{HIRAGANA}]+$")  # 日が昇る, listed as one verb


class _Path(NamedTuple):
    cost: int
    entries: tuple[int, ...]


def typed_parts(word: Word, typed: str) -> list[tuple[Word, str]]:
    """`take_apart`, with each word's share of the input. After a slip, `word` stays whole."""
    *words, last = take_apart(word)
    parts, rest = [], typed
    for part in words:
        shares = (rest[:end] for end in range(len(rest) - 1, 0, -1))
        if (share := next((s for s in shares if _spells(s, part)), None)) is None:
            return [(word, typed)]
        parts.append((part, share))
        rest = rest[len(share) :]
    return [*parts, (last, rest)] if not words or _spells(rest, last) else [(word, typed)]


def _spells(typed: str, word: Word) -> bool:
    """Kana input must not pay for opening the table of kanji readings."""
    return typed == word.reading if is_hiragana(typed) else matches(typed, *word[:2])


def take_apart(word: Word) -> tuple[Word, ...]:
    """The words that `word` consists of, if a phrase ends within it; else itself."""
    if word.source != "dictionary" or len(word.surface) < 3:
        return (word,)
    return _take_apart(word)


@lru_cache(maxsize=2048)
def _take_apart(word: Word) -> tuple[Word, ...]:
    name = classes.names()[word.left]
    is_one_word = word.left == word.right and (
        is_hiragana(word.surface) or not name.startswith("名詞") or "固有" in name
    )
    if is_one_word and not _CLAUSE.search(word.surface):
        return (word,)
    if not _HIRAGANA.search(word.surface[:-1]):
        return (word,)
    lexicon = SystemLexicon.open()
    homophones = lexicon.lookup(word.reading)
    own = [lexicon.cost.item(e) for e in lexicon.spelled(word.surface) if e in homophones]
    path = _cheapest_path(lexicon, word)
    if not own or path is None:
        return (word,)
    words = tuple(map(lexicon.word, path.entries))
    ends = [words[at - 1] for at in phrase_starts(words)[1:] if _ends_phrase(words[at - 1])]
    if word.left == word.right or len(word.surface) == 3:  # 振る舞い and その後 are words
        ends = [end for end in ends if classes.names()[end.right].startswith("助詞")]
    is_idiom = all(end.surface == "の" for end in ends) and path.cost - min(own) > _IDIOM
    return words if ends and not is_idiom else (word,)


def _ends_phrase(word: Word) -> bool:
    """Not so the first half of a compound: 切れ of 切れ味."""
    name, last = classes.names()[word.right], word.surface[-1]
    if name.startswith("動詞"):
        return last in "うくぐすつぬぶむる"
    return (
        last in "いく" if name.startswith("形容詞") else name.startswith(("助", "連体詞", "副詞"))
    )


def _cheapest_path(lexicon: SystemLexicon, word: Word) -> _Path | None:
    """Through shorter entries that give both the surface and the reading of `word`."""
    surface, reading = word[:2]
    left, right, connection = lexicon.left.item, lexicon.right_of, lexicon.connection_cost
    paths = {(0, 0): [_Path(0, ())]}  # by the characters of surface and of reading that they cover
    for i in range(len(surface)):
        for j in [j for at, j in paths if at == i]:
            heads = lexicon.prefixes(reading[j:])
            for piece in lexicon.surfaces_starting(surface[i:] if i else surface[:-1]):
                spelled = lexicon.spelled(piece)
                for kana, homophones in heads:
                    for entry in [e for e in spelled if e in homophones][:_HOMOGRAPHS]:
                        cost, before = min(
                            (cost + connection(right(before[-1]), left(entry)), before)
                            if before
                            else (_OTHER_CLASS * (left(entry) != word.left), before)
                            for cost, before in paths[i, j]
                        )
                        path = _Path(cost + lexicon.cost.item(entry), (*before, entry))
                        paths.setdefault((i + len(piece), j + len(kana)), []).append(path)
    ends = paths.get((len(surface), len(reading)), ())
    return min(
        (_Path(cost + _OTHER_CLASS * (right(es[-1]) != word.right), es) for cost, es in ends),
        default=None,
    )
