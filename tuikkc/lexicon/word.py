"""Words and phrases: what every source of candidates produces."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

# Word classes are the numbers of Mozc's dictionary, and one more of our own.
EDGE = 0  # the start or end of a sentence
NOUN = 1851
NUMBER = 2044
SYMBOL = 2644
ANY = 2672  # a string of unknown class, which connects to everything equally

Source = Literal[
    "dictionary",
    "substring",  # a string of the user's documents that the dictionary lacks
    "unknown",  # kana or Latin letters as typed, and F6 to F10 forms
    "user",  # the user dictionary
    "learned",  # a substring or unknown word that was confirmed before
    "special",  # digits, dates and calculator results, which are never learned as words
]


class Word(NamedTuple):
    surface: str
    reading: str  # in hiragana, whatever mixture of kanji and kana was typed for it
    left: int = NOUN  # its word class as the previous word sees it
    right: int = NOUN
    source: Source = "dictionary"


class Phrase(NamedTuple):
    """A bunsetsu of a conversion, or a candidate for one."""

    reading: str  # the input that it covers, as typed; for a completion, the whole reading
    words: tuple[Word, ...]
    label: str = ""  # a few characters that tell look-alikes apart

    @property
    def surface(self) -> str:
        return "".join([word.surface for word in self.words])

    @classmethod
    def of(cls, surface: str, reading: str, source: Source, label: str = "") -> "Phrase":
        """A phrase of one word."""
        return cls(reading, (Word(surface, reading, source=source),), label)


def surface_of(phrases: Iterable[Phrase]) -> str:
    return "".join([word.surface for phrase in phrases for word in phrase.words])
