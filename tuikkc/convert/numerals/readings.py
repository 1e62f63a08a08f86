"""The grammar of numerals in kana, read backwards from where one ends.

A numeral is groups of four digits, each followed by 兆, 億, 万 or nothing. A group is terms such
as さんぜん and ろっぴゃく, largest first.
"""

from collections.abc import Iterator
from functools import lru_cache

LONGEST = 96  # kana; sixteen nines take 91

_DIGITS = {
    "いち": 1, "に": 2, "さん": 3, "よん": 4, "ご": 5, "ろく": 6, "なな": 7, "しち": 7, "はち": 8,
    "きゅう": 9,
}  # fmt: skip
_UNITS = {"じゅう": 10, "ひゃく": 100, "せん": 1000}
_MYRIADS = {"まん": 10**4, "おく": 10**8, "ちょう": 10**12}
# The terms whose sound changes. Their regular forms (さんひゃく) are understood as well.
_CHANGED = {
    "さんびゃく": 300, "ろっぴゃく": 600, "はっぴゃく": 800,
    "いっせん": 1000, "さんぜん": 3000, "はっせん": 8000,
}  # fmt: skip
_BEFORE_CHO = {"いっ": "いち", "はっ": "はち", "じゅっ": "じゅう", "じっ": "じゅう"}


def _terms() -> dict[str, tuple[int, int]]:
    """Each reading with its value and its place: さんびゃく is 300 in the hundreds."""
    values = _DIGITS | _UNITS | _CHANGED
    for unit, place in _UNITS.items():
        values |= {digit + unit: value * place for digit, value in _DIGITS.items() if value > 1}
    return {reading: (value, 10 ** (len(str(value)) - 1)) for reading, value in values.items()}


_TERMS = _terms()
_TERM_LENGTHS = sorted({len(reading) for reading in _TERMS})
_KANA = "".join(set("".join([*_TERMS, *_MYRIADS, *_BEFORE_CHO])))
_ENDINGS = (*_DIGITS, *_UNITS, *_MYRIADS, "びゃく", "ぴゃく", "ぜん")


def numerals_ending(text: str) -> tuple[tuple[int, int], ...]:
    """The length and value of each numeral that ends `text`, the longest first."""
    if not text.endswith(_ENDINGS):
        return ()
    tail = text[-LONGEST:]
    return _numerals(tail[len(tail.rstrip(_KANA)) :])


@lru_cache(maxsize=512)
def _numerals(kana: str) -> tuple[tuple[int, int], ...]:
    found = {len(kana) - start: value for start, value in _groups(kana, 0)}
    return tuple(sorted(found.items(), reverse=True))


def _groups(kana: str, after: int) -> Iterator[tuple[int, int]]:
    """Where each numeral starts, and its value. Its last myriad must be greater than `after`."""
    name = next((name for name in _MYRIADS if kana.endswith(name)), "")
    myriad = _MYRIADS.get(name, 1)
    if myriad <= after:
        return
    rest = kana.removesuffix(name)
    if name == "ちょう":
        changed = next((form for form in _BEFORE_CHO if rest.endswith(form)), "")
        rest = rest.removesuffix(changed) + _BEFORE_CHO.get(changed, "")
    for start, group in _group(rest, 0):
        yield start, group * myriad
        for earlier, value in _groups(kana[:start], myriad):
            yield earlier, value + group * myriad


def _group(kana: str, after: int) -> Iterator[tuple[int, int]]:
    """The same for the terms of one group, the last of which is in a place above `after`."""
    for length in _TERM_LENGTHS:
        value, place = _TERMS.get(kana[-length:], (0, 0)) if length <= len(kana) else (0, 0)
        if place > after:
            yield len(kana) - length, value
            for start, more in _group(kana[:-length], place):
                yield start, more + value
