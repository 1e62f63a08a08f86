"""A reading that is digits and nothing else, in its other forms: 12 as 十二, Ⅻ, ⑫ or 0xc."""

from tuikkc.convert.numerals.spelling import ARABIC, plain_digits
from tuikkc.convert.numerals.styles import restyled, signs, written_forms
from tuikkc.convert.special.dates import digits_as_dates
from tuikkc.lexicon.word import Phrase

__all__ = ["numbers", "restyled"]


def numbers(reading: str) -> list[Phrase]:
    digits = plain_digits(reading) if ARABIC.fullmatch(reading) else ""
    forms = written_forms(digits) + signs(digits) if digits else []
    found = [Phrase.of(text, reading, "special", label) for text, label in forms]
    return found + digits_as_dates(reading)
