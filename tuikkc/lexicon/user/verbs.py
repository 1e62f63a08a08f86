"""How a verb inflects, when the user has only said that it is one."""

import re

from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.user.inflection import GODAN

_SURU, _ZURU, _KURU, _ICHIDAN, _RA = "動詞サ変", "動詞ザ変", "動詞カ変", "動詞一段", "動詞ラ行五段"
# The system dictionary's classes for the dictionary forms of verbs in る.
_KNOWN = {
    range(609, 611): _KURU,
    range(680, 687): _ICHIDAN,
    range(763, 767): _RA,
    range(837, 838): _RA,
}
_I, _E = "いきぎしじちにひびみり", "えけげせぜてでねへべめれ"
_WRITTEN_SURU = ("する", "スル", "為る")


def verb_class(word_class: str | None, reading: str, word: str) -> str | None:
    """`word_class`, with "verb" and "godan" made exact. None if the word cannot be such a verb."""
    if word_class == _SURU and reading.endswith("する") and word.endswith("る"):
        word_class = "verb"  # the し of した has no place in ミスる
    if word_class == "verb" and reading.endswith("る"):
        return _ending_in_ru(reading, word)
    return GODAN.get(reading[-1:]) if word_class in ("verb", "godan") else word_class


def _ending_in_ru(reading: str, word: str) -> str:
    if word.endswith(_WRITTEN_SURU):
        return _SURU
    if known := _as_its_last_verb(reading, word):
        return known
    if reading.endswith("ずる") and re.search("[^ぁ-ヺ]ずる$", word):
        return _ZURU
    # An ichidan verb has i or e in its okurigana: 食べる, バテる. Not so 駄弁る, and the new verbs
    # in katakana and -iru (ビビる, ケチる) are godan too.
    in_katakana = reading[-2:-1] in tuple(_E) and re.search("[ァ-ヺ][るル]$", word)
    return _ICHIDAN if in_katakana or re.search(f"[{_I}{_E}]る$", word) else _RA


def _as_its_last_verb(reading: str, word: str) -> str | None:
    """A compound inflects as its last part does: 爆走る as 走る, and 垣間見る as 見る."""
    lexicon = SystemLexicon.open()
    for start in range(len(word) - 1):
        if start and re.match("[ぁ-ヺー]", word[start]):  # いる is no part of ヘコいる
            continue
        for entry in lexicon.spelled(word[start:]):
            if reading.endswith(lexicon.reading(entry)):
                right = lexicon.right_of(entry)
                if found := next((name for ids, name in _KNOWN.items() if right in ids), None):
                    return found
    return None
