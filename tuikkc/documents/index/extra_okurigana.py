"""Words that a text writes with one kana more than the dictionary: 珍らしい, 現わす, 為め.

No reading of 珍 fits the first, and the boundary model cuts it as 珍|らしい.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from tuikkc.documents.index.irregular_readings import ODDEST
from tuikkc.learning.lemmas import part_of_speech
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.store.arrays import Array
from tuikkc.text.kana import HIRAGANA, KANJI

# In 事と the と is a particle, though it also ends こと.
_AFTER_KANJI = re.compile(f"(?<![{KANJI}])[{KANJI}](?![がとにのはへもをで])[{HIRAGANA}]{{1,5}}")
_ENDS_ON_READINGS = "ん", "い", "う"  # which take no okurigana: 生い is not せい
_DOUBT = 0.05  # what is left to the boundary model


def extra_okurigana_words(text: str) -> Iterator[tuple[int, str, str]]:
    """The place, surface and reading of each."""
    word_in = lru_cache(maxsize=1 << 16)(_word_in)  # freed when this text is done
    for match in _AFTER_KANJI.finditer(text):
        if word := word_in(match[0]):
            yield match.start(), *word


def join_extra_okurigana(text: str, boundary: Array) -> Iterator[tuple[str, str]]:
    """Make each one word in `boundary`, and give its (surface, reading)."""
    for start, surface, reading in extra_okurigana_words(text):
        ends = [start, start + len(surface)]
        boundary[start + 1 : ends[1]] *= _DOUBT
        boundary[ends] = 1 - _DOUBT * (1 - boundary[ends])
        yield surface, reading


def _word_in(written: str) -> tuple[str, str] | None:
    """`written` is a kanji and the kana after it."""
    lexicon, kanji, kana = SystemLexicon.open(), written[0], written[1:]
    if any(len(word) > 1 for word in lexicon.surfaces_starting(written)):
        return None
    for usual in sorted(lexicon.surfaces_starting(kanji + kana[1:]), key=len, reverse=True):
        ending = kana[0] + usual[1:]
        if ending in _ENDS_ON_READINGS or _begins_a_word(kana, ending):
            continue
        for entry in lexicon.spelled(usual)[: 1 if usual == kanji else None]:
            reading = lexicon.reading(entry)
            if reading[1:].endswith(ending) and lexicon.reading_cost[entry] <= ODDEST:
                return kanji + ending, reading
    return None


def _begins_a_word(kana: str, ending: str) -> bool:
    """Whether the kana are rather a word of their own: 頭まで is no spelling of 頭で."""
    lexicon = SystemLexicon.open()
    return any(
        part_of_speech(lexicon.left.item(lexicon.spelled(word)[0])) == "助詞"
        or (len(ending) == 1 and len(word) > 1)
        for word in lexicon.surfaces_starting(kana)
        if len(word) >= len(ending)
    )
