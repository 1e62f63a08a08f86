"""The number in a converted phrase, and the phrase with it in other styles: 十五個, 15個."""

import re
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from tuikkc.convert.numerals import counters
from tuikkc.convert.numerals.frequencies import frequencies
from tuikkc.convert.numerals.spelling import (
    LIMIT,
    NUMERAL,
    Style,
    digit_by_digit,
    formal,
    in_full_width,
    plain_digits,
    spell,
)
from tuikkc.lexicon.word import Phrase, Word

_NUMERAL_CLASSES = range(2043, 2056)  # 名詞,数 in the dictionary
_COUNTER_CLASSES = range(2011, 2019)
_CIRCLED = "⓪①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮⑯⑰⑱⑲⑳㉑㉒㉓㉔㉕㉖㉗㉘㉙㉚㉛㉜㉝㉞㉟㊱㊲㊳㊴㊵㊶㊷㊸㊹㊺㊻㊼㊽㊾㊿"
_LABELS = {
    Style.GROUPED: "桁区切り",
    Style.MIXED: "数字",
    Style.MIXED_THOUSANDS: "数字",
    Style.KANJI: "漢数字",
}
_VAGUE = ("数", "何", "幾", "余")  # 数十 and 十余 have no value
# What follows the counter within a dictionary word that is still a quantity: 三年後, not 二次創作.
_SUFFIXES = re.compile("(?:間|後|前|目|半|分|生|中|様|ぶり|以上|以内|以下)*")


class Number(NamedTuple):
    """A numeral within a phrase."""

    phrase: Phrase
    first: int  # the words that hold it and its counter
    stop: int
    prefix: str  # the text of those words, in three parts
    numeral: str
    rest: str
    digits: str  # in ASCII, perhaps with a point or leading zeros
    counter: str

    @property
    def value(self) -> int | None:
        """None for 007 and 3.14, which are no plain quantities."""
        is_plain = self.digits.isdigit() and len(self.digits) < len(str(LIMIT))
        return int(self.digits) if is_plain and self.digits[0] != "0" else None

    @property
    def words(self) -> tuple[Word, ...]:
        return self.phrase.words[self.first : self.stop]

    @property
    def typed_in_digits(self) -> bool:
        return any(map(str.isdecimal, self.phrase.reading))

    @property
    def is_idiom(self) -> bool:
        """一番 and 一部 are words more often than they are numbers."""
        return self.words[0][:2] in frequencies().idioms

    @property
    def is_quantity(self) -> bool:
        """Whether it is safe to restyle unasked. Not so 数十人, 二三日 or 二次創作."""
        before = "".join(word.surface for word in self.phrase.words[: self.first])
        if self.value is None or before.endswith(_VAGUE) or self.rest.startswith(_VAGUE):
            return False
        if len(self.numeral) > 1 and self.numeral == digit_by_digit(self.digits):
            return False
        if any(word.source not in ("dictionary", "special") for word in self.words):
            return False
        if not self.counter:
            return self.value > 10 and not self.rest and not self.typed_in_digits
        return _SUFFIXES.fullmatch(self.rest, len(self.counter)) is not None

    def written(self, numeral: str, label: str = "", learnable: bool = True) -> Phrase:
        """The phrase with `numeral` in place of its own, and the number as one word."""
        words, old = self.phrase.words, self.words
        reading = "".join(word.reading for word in old)
        # Typed digits may be secrets. A choice of 5回 over 誤解 is worth learning.
        learnable = learnable and bool(self.counter) and not self.typed_in_digits
        surface = self.prefix + numeral + self.rest
        word = Word(surface, reading, old[0].left, old[-1].right)
        word = word if learnable else word._replace(source="special")
        words = (*words[: self.first], word, *words[self.stop :])
        return self.phrase._replace(words=words, label=label or self.phrase.label)


@lru_cache(maxsize=1024)
def numbers_in(phrase: Phrase) -> list[Number]:
    """百合 holds none, and nor does 十分 when it is read じゅうぶん."""
    surface, found = phrase.surface, []
    if not NUMERAL.search(surface):
        return []
    starts = list(accumulate((len(word.surface) for word in phrase.words), initial=0))
    for match in NUMERAL.finditer(surface):
        first = max(at for at, start in enumerate(starts) if start <= match.start())
        stop = min(at for at, start in enumerate(starts) if start >= match.end())
        prefix, digits = surface[starts[first] : match.start()], plain_digits(match[0])
        if starts[stop] == match.end() and stop < len(phrase.words):
            stop += _is_counter(phrase.words[stop])
        rest = surface[match.end() : starts[stop]]
        counter = _counter_of(rest, phrase.words[stop - 1])
        number = Number(phrase, first, stop, prefix, match[0], rest, digits, counter)
        if digits and prefix in ("", "第") and _is_number(number):
            found.append(number)
    return found


def _is_counter(word: Word) -> bool:
    return word.left in _COUNTER_CLASSES or word.surface in counters.readings()


def _counter_of(rest: str, last: Word) -> str:
    heads = (rest[:end] for end in range(len(rest), 0, -1))
    known = next(filter(counters.readings().__contains__, heads), "")
    return rest if last.surface == rest and last.left in _COUNTER_CLASSES else known


def _is_number(number: Number) -> bool:
    word = number.words[0]
    if word.left in _NUMERAL_CLASSES or number.numeral[0].isdecimal():
        return True
    # The dictionary has 十五 as a name, and 一本 and 二人 as nouns.
    reading = "".join(word.reading for word in number.words)
    reading = reading.removeprefix("だい") if number.prefix else reading
    if any(map(str.isdecimal, reading)):  # the dictionary reads 三月 also as 3がつ
        return reading.startswith(number.digits)
    return counters.number_read(reading, number.rest) == (number.value or -1)


def restyled(phrase: Phrase) -> list[Phrase]:
    """The phrase with its first number in each style."""
    for number in numbers_in(phrase)[:1]:
        forms = written_forms(number.digits)
        forms += signs(number.digits) if number.numeral == phrase.surface else []
        return [number.written(numeral, label) for numeral, label in forms]
    return []


def usual_styles(phrase: Phrase) -> list[Phrase]:
    """Those of them that a quantity typed in kana is most often wanted in, but for its own."""
    for number in numbers_in(phrase)[:1]:
        if number.value and number.is_quantity and not (number.is_idiom or number.typed_in_digits):
            labels = dict(written_forms(number.digits))
            numerals = dict.fromkeys(spell(number.value, style) for style in Style)
            return [number.written(n, labels[n]) for n in numerals if n != number.numeral]
    return []


def written_forms(digits: str) -> list[tuple[str, str]]:
    """The ways to write a quantity, each once and with its label."""
    forms = [(digits, "半角"), (in_full_width(digits), "全角")]
    whole, point, fraction = digits.partition(".")
    if len(whole) < len(str(LIMIT)) and whole[0] != "0":  # 007 is no quantity
        if point:
            forms.append((f"{int(whole):,}.{fraction}", _LABELS[Style.GROUPED]))
        else:
            forms += [(spell(int(whole), style), label) for style, label in _LABELS.items()]
            forms.append((formal(int(whole)), "大字"))
    forms.append((digit_by_digit(digits), "漢数字"))
    first_labels = dict(reversed(forms))
    return [(text, first_labels[text]) for text in dict(forms)]


def signs(digits: str) -> list[tuple[str, str]]:
    """Forms that take no counter: Ⅻ, ⑫, 0xc."""
    if not digits.isdigit() or len(digits) >= len(str(LIMIT)) or digits != str(int(digits)):
        return []
    value, forms = int(digits), []
    if 1 <= value <= 12:
        forms += [(chr(ord(one) + value - 1), "ローマ数字") for one in "Ⅰⅰ"]
    if value < len(_CIRCLED):
        forms.append((_CIRCLED[value], "丸数字"))
    bases = ((hex(value), "16進", 9), (oct(value), "8進", 7), (bin(value), "2進", 1))
    return forms + [(text, label) for text, label, same_up_to in bases if value > same_up_to]
