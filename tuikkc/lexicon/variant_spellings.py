"""Which dictionary word a string of the documents is another spelling of: 吾々 of 我々.

As a word of its own, such a string would be unknown to the general models, and so seldom win.
"""

from tuikkc.lexicon.system import SystemLexicon
from tuikkc.text.kana import kanji_of

_HOMOPHONES = 6  # the commonest; a rare word gives its variant no more than being unknown does


def usual_entry(lexicon: SystemLexicon, surface: str, reading: str) -> int | None:
    """None if the dictionary has `surface` itself: 時間 is no spelling of 土間."""
    homophones = lexicon.lookup(reading)[:_HOMOPHONES]
    if not homophones or lexicon.spelled(surface):
        return None
    pairs = zip(homophones, lexicon.surfaces(homophones), strict=True)
    return next((entry for entry, usual in pairs if is_variant(surface, usual)), None)


def is_variant(surface: str, usual: str) -> bool:
    """Of two strings that are read alike: whether the first has kana for some of the kanji (近よっ,
    ケイベツ), or one other kanji (場処, 慴え).
    """
    own, kanji = kanji_of(surface), kanji_of(usual)
    if set(own) <= set(kanji):
        return True
    if len(own) != len(kanji) or len(surface) == 1:
        return False
    if len(own) == 1:
        return surface.replace(own, kanji) == usual
    return sum(map(str.__ne__, own, kanji)) == 1
