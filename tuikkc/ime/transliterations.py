"""F6 to F10: what was typed, as kana or as the keys themselves."""

from tuikkc.convert.special.widths import full_width, half_width_katakana
from tuikkc.ime.other_readings import as_romaji
from tuikkc.lexicon.word import Phrase, Word
from tuikkc.text.composer import Composer
from tuikkc.text.kana import to_hiragana, to_katakana
from tuikkc.text.romaji import to_romaji

FORMS = ("hiragana", "katakana", "half-width", "wide-latin", "latin")


def in_form(form: str, typed: Composer, shown: str) -> Phrase:
    """`typed` in a form. Asked for again, Latin forms go on from `shown`: moZc MOZC mozc Mozc."""
    reading = (as_romaji(typed) if form in FORMS[:3] else typed.literal()).text
    if form == "hiragana":
        surface = to_hiragana(reading)
    elif form == "katakana":
        surface = to_katakana(reading)
    elif form == "half-width":
        surface = half_width_katakana(reading)
    else:
        keys = (to_romaji if typed.table.is_usual else typed.table.spell)(typed.keys)
        cases = list(dict.fromkeys([keys, keys.upper(), keys.lower(), keys.capitalize()]))
        if form == "wide-latin":
            cases = [full_width(case) for case in cases]
        surface = cases[(cases.index(shown) + 1) % len(cases) if shown in cases else 0]
    is_word = any(character.isalpha() for character in surface)
    word = Word(surface, to_hiragana(reading), source="unknown" if is_word else "special")
    return Phrase(reading, (word,))
