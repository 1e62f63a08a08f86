"""An entry of the user dictionary, checked and in one spelling."""

import re
import unicodedata
from typing import NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.lexicon.user.inflection import OKURI_ARI, dictionary_form, find_class, okurigana
from tuikkc.lexicon.user.verbs import verb_class
from tuikkc.messages import _
from tuikkc.text.kana import has_kanji, to_hiragana
from tuikkc.text.printable import printable

LONGEST_READING = 100
LONGEST_WORD = 300

_PLAIN_READING = re.compile("[ぁ-ゖー]+")
# The ~ key types 〜, Windows writes ～, and NFKC makes ~ of that. The ? key types ？.
_TYPED = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5E)} | dict.fromkeys(b"~", 0x301C)
_TYPED |= dict.fromkeys((0xFF5E, 0x223C), 0x301C)
_DASH_AFTER_KANA = re.compile("(?<=[ぁ-ゖ])[-\u2010-\u2015\u2212]")
_KEYS = re.compile("(?=.*[0-9A-Za-z])[!-~〜]+")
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


def fold_typed(text: str) -> str:
    """Typed text with its signs as readings have them, character for character."""
    return text.translate(_TYPED)


def fold_reading(reading: str) -> str:
    """Hiragana, or else the keys themselves, as in addr."""
    if _PLAIN_READING.fullmatch(reading):
        return reading
    # Old systems have no ゔ and write う゛.
    reading = unicodedata.normalize("NFKC", reading.replace("゛", "\u3099").replace("゜", "\u309a"))
    reading = fold_typed(to_hiragana(reading).strip())
    if _KEYS.fullmatch(reading):
        return reading.replace("〜", "~")
    return _DASH_AFTER_KANA.sub("ー", reading)


def fold_word(word: str) -> str:
    """Kana are composed, and nothing else changes: ｷﾀ━(ﾟ∀ﾟ)━! is meant as it stands."""
    return _DECOMPOSED.sub(lambda pair: unicodedata.normalize("NFC", pair[0]), word).strip(" ")


def make_entry(reading: str, word: str, word_class: str = "名詞", comment: str = "") -> Entry:
    """Raises TuikkcError with what is wrong."""
    given, reading, word = reading.strip(), fold_reading(reading), fold_word(word)
    if problem := _problem_of_reading(reading) or _problem_of_word(word):
        raise TuikkcError(problem.format(reading=given))
    known = verb_class(find_class(word_class), reading, word)
    if known is None:
        message = _("{name} is not a word class for {reading} (see `tuikkc dict add --help`)")
        raise TuikkcError(message.format(name=printable(word_class[:30]), reading=given))
    if known == OKURI_ARI and not (reading[:-1] and okurigana(reading[-1])):
        message = _("the reading {reading} does not end in the letter of its okurigana")
        raise TuikkcError(message.format(reading=given))
    comment = printable(comment, " ").strip() if comment else ""
    return Entry(*dictionary_form(reading, word, known), known, comment)


def _problem_of_reading(reading: str) -> str:
    if not reading:
        return _("the reading is empty")
    if len(reading) > LONGEST_READING:
        return _("the reading is longer than {limit} characters").format(limit=LONGEST_READING)
    if "\ufffd" in reading:
        return _("the reading has bytes that are not text")
    if _has_controls(reading):
        return _("the reading has a tab, a line end or a control character")
    if has_kanji(reading):
        return _("the reading {reading} has kanji: the reading comes first, in kana")
    return _("the reading {reading} has a space") if " " in reading else ""


def _problem_of_word(word: str) -> str:
    if not word:
        return _("the word is empty")
    if len(word) > LONGEST_WORD:
        return _("the word is longer than {limit} characters").format(limit=LONGEST_WORD)
    if "\ufffd" in word:
        return _("the word has bytes that are not text")
    return _("the word has a tab, a line end or a control character") if _has_controls(word) else ""


def _has_controls(text: str) -> bool:
    return not text.isprintable() and printable(text) != text
