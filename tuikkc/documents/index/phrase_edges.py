"""Where a person would begin and end a phrase, worked out for every gap of a text at once."""

from functools import cache

import numpy as np

from tuikkc.store.arrays import Array
from tuikkc.text.kana import SENTENCE_ENDS

# No candidate holds one of these: it would cross a sentence end, or leave a bracket open.
BARRIERS = frozenset(SENTENCE_ENDS + '\0\t\r\u3000「」『』（）()［］[]｛｝{}【】〈〉《》〔〕“”"')
PREFIXES = "おご御"
FULL = 255  # the weight of a sure beginning

_PAUSES = "、，,・：:；; …‥―—／/"  # may stand inside a candidate, but not at its end
_LEANING = "ぁぃぅぇぉゃゅょっァィゥェォャュョッー々ゝゞ"  # belong to the character before
_DIGITS = "0123456789０１２３４５６７８９"
# To the dictionary 思っ|た and 言わ|れ|ます are several words; nobody stops between them.
# These are the words of one kana, and the first two kana of the longer ones.
_ENDINGS = (
    "た て れ せ ず ば う ん ぬ たり たら たい たく たか たろ てる ちゃ ない なか なく なけ なが "
    "れる れれ られ せる させ ます まし ませ"
)
_WORD, _BARRIER, _PAUSE, _LEAN, _PREFIX, _DIGIT = range(6)
_KANA, _KANJI = 0x3040, 0x3400
_LEAST_BEGINNING = 0.2
_ENDING_BEGINS = 0.1


@cache
def _tables() -> tuple[Array, Array, Array]:
    """By code point its kind and its number as a hiragana; by two such numbers, the endings."""
    kinds = np.full(1 << 16, _WORD, np.uint8)
    for kind, chars in enumerate([BARRIERS, _PAUSES, _LEANING, PREFIXES, _DIGITS], _BARRIER):
        kinds[[ord(char) for char in chars]] = kind
    numbers = np.zeros(1 << 16, np.uint8)
    numbers[_KANA : _KANA + 0x60] = np.arange(0x60)
    endings = np.zeros((0x60, 0x60), np.bool_)
    for word in _ENDINGS.split():
        endings[ord(word[0]) - _KANA, ord(word[1]) - _KANA if word[1:] else 0] = True
    return kinds, numbers, endings


def find_stops(codes: Array, boundary: Array) -> tuple[Array, Array]:
    """For the gap before each character of `codes`, which ends with a 0:

    how well a phrase can begin there, from 0 to FULL; and the distance to the next gap where one
    can end, or 0 if a barrier comes first.
    """
    kinds, numbers, endings = _tables()
    after, kana = kinds.take(codes, mode="clip"), numbers.take(codes, mode="clip")
    before = np.roll(after, 1)  # the final 0 comes round to stand before the text
    edge_after = (after == _BARRIER) | (after == _PAUSE)
    edge_before = np.roll(edge_after, 1)
    cut = (boundary >= 0.5) | edge_before | edge_after

    second = np.roll(np.where(cut, 0, kana), -1)
    inflects = endings[kana, second] & ~edge_before
    inflects |= (np.roll(codes, 1) == ord("っ")) & (kana > 0)
    joined = ((after == _LEAN) & ~edge_before) | ((before == _DIGIT) & (after == _DIGIT))
    prefixed = (before == _PREFIX) & np.roll(cut, 1) & ~edge_after
    stop = cut & ~(edge_before | inflects | joined | prefixed)

    begins = np.where(edge_before, np.float32(1), boundary)
    begins[begins < _LEAST_BEGINNING] = 0
    # The model is unsure all through a name that it does not know, but 福亭 is no word of 蛸福亭.
    is_kanji = codes >= _KANJI
    begins[is_kanji & np.roll(is_kanji, 1) & ~cut] = 0
    begins[inflects | joined] *= _ENDING_BEGINS

    marks = np.flatnonzero(stop | (before == _BARRIER)).astype(np.int32)  # gap 0 is the first
    spans = np.diff(marks)
    ahead = np.zeros(len(codes), np.uint8)
    distance = np.repeat(marks[1:], spans) - np.arange(marks[-1], dtype=np.int32)
    ahead[: marks[-1]] = np.where(np.repeat(stop[marks[1:]], spans) & (distance < 256), distance, 0)
    return (begins * FULL).astype(np.uint8), ahead
