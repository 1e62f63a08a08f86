"""An entry of the user dictionary, checked and in one spelling."""

import re
import unicodedata
from typing import NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.lexicon.user.inflection import OKURI_ARI, dictionary_form, find_class, okurigana
from tuikkc.text.kana import has_kanji, to_hiragana
from tuikkc.text.printable import printable

LONGEST_READING = 100
LONGEST_WORD = 300

_PLAIN_READING = re.compile("[ぁ-ゖー]+")
_DECOMPOSED = re.compile(".[\u3099\u309a]")


class Entry(NamedTuple):
    reading: str
    word: str
    word_class: str = "名詞"
    comment: str = ""

    @property
    def key(self) -> tuple[str, str, str]:
        """What makes two entries the same."""
        return self.reading, self.word, self.word_class


def fold_reading(reading: str) -> str:
    if _PLAIN_READING.fullmatch(reading):
        return reading
    # Old systems have no ゔ and write う゛.
    reading = unicodedata.normalize("NFKC", reading.replace("゛", "\u3099").replace("゜", "\u309a"))
    return to_hiragana(reading).strip()


def fold_word(word: str) -> str:
    """Kana are composed, and nothing else changes: ｷﾀ━(ﾟ∀ﾟ)━! is meant as it stands."""
    return _DECOMPOSED.sub(lambda pair: unicodedata.normalize("NFC", pair[0]), word).strip(" ")


def make_entry(reading: str, word: str, word_class: str = "名詞", comment: str = "") -> Entry:
    """Raises TuikkcError with what is wrong."""
    reading, word = fold_reading(reading), fold_word(word)
    for part, text, limit in (("reading", reading, LONGEST_READING), ("word", word, LONGEST_WORD)):
        if not text:
            raise TuikkcError(f"the {part} is empty")
        if len(text) > limit:
            raise TuikkcError(f"the {part} is longer than {limit} characters")
        if "\ufffd" in text:
            raise TuikkcError(f"the {part} has bytes that are not text")
        if not text.isprintable() and printable(text) != text:
            raise TuikkcError(f"the {part} has a tab, a line end or a control character")
    if has_kanji(reading):
        raise TuikkcError(f"the reading {reading} has kanji: the reading comes first, in kana")
    if " " in reading:
        raise TuikkcError(f"the reading {reading} has a space")
    known = find_class(word_class, reading)
    if known is None:
        given = printable(word_class[:30])
        raise TuikkcError(
            f"{given} is not a word class for {reading} (see `tuikkc dict add --help`)"
        )
    if known == OKURI_ARI and not (reading[:-1] and okurigana(reading[-1])):
        raise TuikkcError(f"the reading {reading} does not end in the letter of its okurigana")
    comment = printable(comment, " ").strip() if comment else ""
    return Entry(*dictionary_form(reading, word, known), known, comment)
