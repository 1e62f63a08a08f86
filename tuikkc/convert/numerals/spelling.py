"""A value in each style of writing, and the value of a written numeral."""

import re
import unicodedata
from enum import Enum

_DIGITS = "〇一二三四五六七八九"
_UNITS = {"千": 1000, "百": 100, "十": 10}
_MYRIADS = {"京": 10**16, "兆": 10**12, "億": 10**8, "万": 10**4, "": 1}
LIMIT = 10**20  # the first value that has no name
_TO_KANJI = str.maketrans("0123456789.", _DIGITS + "・")
_TO_FULL_WIDTH = str.maketrans("0123456789.,", "０１２３４５６７８９．，")
_TO_FORMAL = str.maketrans("一二三十万", "壱弐参拾萬")

ARABIC = re.compile(r"[0-9０-９]+(?:[,，][0-9０-９]{3})*(?:\.[0-9]+)?")
NUMERAL = re.compile(f"(?:{ARABIC.pattern}|[{_DIGITS}十百千万億兆京])+")
_PIECE = re.compile(r"[0-9]+|.")


class Style(Enum):
    """The styles that can be used for any number, and so can be a user's habit."""

    DIGITS = "35000"
    KANJI = "三万五千"
    MIXED = "3万5000"
    GROUPED = "35,000"
    MIXED_THOUSANDS = "3万5千"


def spell(value: int, style: Style) -> str:
    if style is Style.DIGITS or not value:
        return str(value)
    if style is Style.GROUPED:
        return f"{value:,}"
    text = ""
    for group, name in _groups(value):
        if style is Style.KANJI:
            # 一千万 is usual, and 一千円 is not.
            text += "一" * (bool(name) and group == 1000) + _kanji(group) + name
        elif style is Style.MIXED_THOUSANDS and group % 1000 == 0:
            text += f"{group // 1000}千{name}"
        else:
            text += f"{group}{name}"
    return text


def formal(value: int) -> str:
    """As on a cheque, where ten is 壱拾, so that nothing can be written in front of it."""
    return "".join(_kanji(group, "一") + name for group, name in _groups(value)).translate(
        _TO_FORMAL
    )


def digit_by_digit(digits: str) -> str:
    """2026 as 二〇二六."""
    return digits.translate(_TO_KANJI)


def in_full_width(numeral: str) -> str:
    return numeral.translate(_TO_FULL_WIDTH)


def _groups(value: int) -> list[tuple[int, str]]:
    return [(group, name) for name, size in _MYRIADS.items() if (group := value // size % 10_000)]


def _kanji(group: int, one: str = "") -> str:
    text = ""
    for unit, size in _UNITS.items():
        if digit := group // size % 10:
            text += (one if digit == 1 else _DIGITS[digit]) + unit
    return text + _DIGITS[group % 10].strip("〇")


def plain_digits(numeral: str) -> str:
    """The digits of １,２００, 二千二十六, 3万5千 or 二〇二六. Empty for 二三十: no one number."""
    numeral = unicodedata.normalize("NFKC", numeral).replace(",", "")
    if ARABIC.fullmatch(numeral):
        return numeral
    if all(character in _DIGITS for character in numeral):
        return "".join(str(_DIGITS.index(character)) for character in numeral)
    return str(_sum_of(numeral) or "") if "." not in numeral and len(numeral) < 50 else ""


def _sum_of(numeral: str) -> int:
    """0 unless the units and the myriads descend, with at most one multiplier before each."""
    total = group = digit = 0
    unit, myriad = 10_000, LIMIT
    for piece in _PIECE.findall(numeral):
        if piece in _UNITS:
            if _UNITS[piece] >= unit or digit > 9:
                return 0
            unit = _UNITS[piece]
            group, digit = group + (digit or 1) * unit, 0
        elif piece in _MYRIADS:
            if _MYRIADS[piece] >= myriad or not group + digit:
                return 0
            myriad, unit = _MYRIADS[piece], 10_000
            total, group, digit = total + (group + digit) * myriad, 0, 0
        elif digit or not 0 < (digit := _digit(piece)) < unit:
            return 0
    return total + group + digit


def _digit(piece: str) -> int:
    return _DIGITS.index(piece) if piece in _DIGITS else int(piece)
