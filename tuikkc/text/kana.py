"""Kinds of Japanese characters, and changing between hiragana and katakana."""

import re
from unicodedata import name

# For use inside the brackets of a regular expression.
HIRAGANA = "ぁ-ゖゝゞ"
KATAKANA = "ァ-ヺヽヾ"
KANJI = "々〆〇\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0003134f"

# For arrays of code points. The block of kanji has all but a few of those in use.
KATAKANA_CODES, KANJI_CODES = range(0x30A1, 0x30FB), range(0x4E00, 0xA000)

SENTENCE_ENDS = "。！？!?．\n"

_TO_KATAKANA = {code: code + 0x60 for code in (*range(0x3041, 0x3097), 0x309D, 0x309E)}
_TO_HIRAGANA = {katakana: hiragana for hiragana, katakana in _TO_KATAKANA.items()}
_KANJI = re.compile(f"[{KANJI}]")
_CONVERTED = re.compile(f"[{KANJI}{KATAKANA}]")
_HIRAGANA = re.compile(f"[{HIRAGANA}ー]+")
_KATAKANA = re.compile(f"[{KATAKANA}ー]+")
_SMALL = re.compile("[ゃゅょぁぃぅぇぉ]")


def to_katakana(text: str) -> str:
    return text.translate(_TO_KATAKANA)


def to_hiragana(text: str) -> str:
    return text.translate(_TO_HIRAGANA)


def has_kanji(text: str) -> bool:
    return _KANJI.search(text) is not None


def kanji_of(text: str) -> str:
    return "".join(_KANJI.findall(text))


def is_converted(text: str) -> bool:
    """Whether `text` holds kanji or katakana."""
    return _CONVERTED.search(text) is not None


def is_hiragana(text: str) -> bool:
    """Whether `text` is all hiragana. The long-vowel mark counts as either kana."""
    return _HIRAGANA.fullmatch(text) is not None


def is_katakana(text: str) -> bool:
    """Whether `text` is all katakana. The long-vowel mark counts as either kana."""
    return _KATAKANA.fullmatch(text) is not None


def morae(reading: str) -> int:
    """じょう has two."""
    return len(_SMALL.sub("", reading))


def is_one_mora(pair: str) -> bool:
    """Whether two hiragana make one sound, as てゃ and ぎぇ do. In ねぇ it is only drawn out."""
    if len(pair) < 2 or pair[1] not in "ゃゅょぁぃぅぇぉ" or not "ぁ" <= pair[0] <= "ゔ":
        return False
    return pair[1] in "ゃゅょ" or name(pair[0])[-1] != name(pair[1])[-1]  # which is the vowel
