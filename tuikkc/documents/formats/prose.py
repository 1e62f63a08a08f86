"""What every reader gives back, and how it tells prose from the code and data around it."""

import re
from array import array
from collections.abc import Iterable

from tuikkc.messages import _
from tuikkc.text.kana import HIRAGANA, KANJI, KATAKANA

# Readers put this where they take something out. It ends the line, so that the words on its two
# sides never become one candidate: 図\ref{a}に示す must offer neither 図に示す nor 図 に示す.
GAP = "\t"
SEAM = "\x01"  # where markup within a sentence began or ended; see `without_seams`

JAPANESE = f"{HIRAGANA}{KATAKANA}{KANJI}\uff66-\uff9d"  # for use inside [] of a pattern
URL = r"(?:https?|ftp|file)://[!-~]++"

_JAPANESE = re.compile(f"[{JAPANESE}]")
_LETTER = re.compile(r"[^\W\d_]")
_BREAK = re.compile(r"[\t\n\r]")
_PUNCTUATION = re.compile("[、。，．！？､｡]")
_CODE_SIGN = re.compile(r"""[#$;<=>\\_`{|}"']|//|/\*|--""")
_ENGLISH = re.compile(r"(?<![A-Za-z'])(?:[A-Za-z']{1,20}+,? ){3}[A-Za-z]")
_GOES_ON = re.compile(f"[{JAPANESE}ー、，「」（）\u3099\u309a][{JAPANESE}ー、。，．「」（）]")
_SPACED_SEAM = re.compile(f"(?<=[^\\0-\\x7f]) ?{SEAM}[ {SEAM}]*+(?=[^\\0-\\x7f])")
_WRAPPED_LENGTH = 30  # characters. Editors wrap at 70 to 80 columns, which is 35 to 40 of them.


class Prose:
    """The lines that a reader has found, each with its number in the file."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.lines: list[str] = []
        self.numbers = array("i")  # a line, or else a paragraph, row, cell, slide or page
        self.ruby: list[tuple[str, str]] = []  # ("蓮池", "はすいけ")
        self.warnings: list[str] = []  # about prose that could not be read

    def add(self, text: str, number: int) -> None:
        """Parts without a letter are left out: rules, page numbers and cells of figures."""
        for part in _BREAK.split(text):
            if _LETTER.search(part):
                self.lines.append(part.strip(" \u3000"))
                self.numbers.append(number)

    def add_wrapped(self, lines: Iterable[tuple[str, int]], least: int = _WRAPPED_LENGTH) -> None:
        """Add numbered lines, joining those that an editor has wrapped, perhaps inside a word.

        A line counts as wrapped if it has `least` characters and stops in mid-sentence.
        """
        held: list[str] = []
        first = 0
        for line, number in lines:
            if not (held and len(held[-1]) >= least and _GOES_ON.match(held[-1][-1:] + line[:1])):
                self.add("".join(held), first)
                held, first = [], number
            held.append(line)
        self.add("".join(held), first)

    def warn_unclosed(self, opener: str, number: int, hidden: str) -> None:
        """Say so if something that is never closed has swallowed Japanese text."""
        if has_japanese(hidden):
            message = _(
                "{name}, line {line}: {opener} is never closed, so text after it is left out"
            )
            self.warnings.append(message.format(name=self.name, line=number, opener=opener))


def has_japanese(text: str) -> bool:
    return _JAPANESE.search(text) is not None


def has_words(text: str) -> bool:
    """Whether `text` has Japanese, or four words in a row of another language."""
    return has_japanese(text) or _ENGLISH.search(text) is not None


def is_sentence(text: str) -> bool:
    """Whether `text` is surely prose, even where code is expected: 雨が降った。 but not 雨量=12."""
    return bool(_PUNCTUATION.search(text)) and has_japanese(text) and not _CODE_SIGN.search(text)


def without_seams(text: str) -> str:
    """Org and reStructuredText want spaces around markup, as in この *道* を. Remove them."""
    return _SPACED_SEAM.sub("", text).replace(SEAM, "")
