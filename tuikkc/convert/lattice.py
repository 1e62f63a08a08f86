"""The words that end at a point of the input, from every source."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, Protocol

from tuikkc.convert import unknown_katakana
from tuikkc.convert.beam import FIRST_LOOK
from tuikkc.convert.edge import Edge, cached_key, vouched
from tuikkc.convert.numerals.source import Numerals
from tuikkc.lexicon import classes
from tuikkc.lexicon.system import NAT, SystemLexicon
from tuikkc.lexicon.word import ANY, NOUN, NUMBER, SYMBOL, Word
from tuikkc.lm.key_models import KeyModels
from tuikkc.lm.latin_words import LONGEST
from tuikkc.lm.models import Models
from tuikkc.text.hashing import fold
from tuikkc.text.kana import (
    HIRAGANA,
    KANJI,
    KATAKANA,
    has_kanji,
    is_converted,
    is_hiragana,
    is_one_mora,
    to_hiragana,
    to_katakana,
)
from tuikkc.text.latin import LATIN_WORD

HOMOPHONES = 40  # of one reading; the rarer ones are for the candidate list
_WEIGHED = 4  # the commonest of those decide whether the reading is worth trying
_USUAL_KANA = 4
_UNKNOWN_COST = 14.0
_LATIN_COST = 5.0  # as a noun; `rarity` tells one Latin word from another
_UNKNOWN_RARITY = 5.0  # beyond that of its spelling

_AS_TYPED = re.compile(f"[^{HIRAGANA}{KANJI}{KATAKANA}ー]")
_RUN_BACKWARDS = re.compile("(?P<digits>[0-9０-９]+)|[Ａ-Ｚａ-ｚ]+")
_LATIN_AT_END = re.compile(LATIN_WORD.pattern + r"\Z")


class Source(Protocol):
    """More words: the user's own, or learned ones."""

    def ending(self, text: str) -> list[Edge]:
        """The edges that end `text`, which usually grows or shrinks by a character a call."""


class PlentifulSource(Protocol):
    """The documents' substrings, of which there are too many to make an edge of each."""

    def ending(self, text: str, costs: Sequence[float], limit: float) -> list[Edge]:
        """The same, less those that would pass `limit`: see `Lattice.others`."""

    def is_credible(self, surface: str, typed: str) -> bool:
        """Whether one of them is a word that is read so, and not just a string that can be."""


class Entries(NamedTuple):
    """The dictionary's words for the last `length` characters."""

    length: int
    entries: Sequence[int]  # commonest first; hashable
    reading: str  # empty if it differs from entry to entry
    penalty: float
    rarity: float  # of the likeliest, with the penalty


class Lattice:
    def __init__(self, lexicon: SystemLexicon, models: Models, mixed: bool = True) -> None:
        self.lexicon, self._mixed = lexicon, mixed
        self.key_models = KeyModels(models.folder)
        self._reliefs = _reliefs()
        self.numerals = Numerals()
        self.sources: list[Source] = []
        self.substrings: PlentifulSource | None = None
        self.suppressed: frozenset[tuple[str, str]] = frozenset()  # (reading, surface)
        self._homophones = lru_cache(maxsize=1 << 10)(self._find_homophones)

    def edge(self, entry: int, length: int, reading: str = "", penalty: float = 0.0) -> Edge:
        lexicon = self.lexicon
        left, right = lexicon.left.item(entry), lexicon.right_of(entry)
        word = Word(lexicon.surface(entry), reading or lexicon.reading(entry), left, right)
        cost, rarity = lexicon.cost.item(entry) / NAT, lexicon.rarity.item(entry) / 8
        reading_cost = lexicon.reading_cost.item(entry) / 8
        return Edge(word, length, cached_key(word.surface), cost, rarity, reading_cost, penalty)

    def edge_of(self, word: Word) -> Edge:
        """An edge for a word that came by another way than a look-up of its reading."""
        lexicon = self.lexicon
        for entry in lexicon.spelled(word.surface):
            if lexicon.left.item(entry) == word.left:
                return self.edge(entry, len(word.reading), word.reading)._replace(word=word)
        if word.source in ("user", "learned", "substring"):
            return vouched(word, len(word.reading))
        return _unknown(word)._replace(length=len(word.reading))

    def group(
        self, length: int, entries: Sequence[int], reading: str = "", penalty: float = 0.0
    ) -> Entries:
        rarities, left, relief = self.lexicon.rarity.item, self.lexicon.left.item, self._reliefs
        rarity = min([rarities(entry) / 8 - relief[left(entry)] for entry in entries[:_WEIGHED]])
        # A listed compound must not shut out its parts, which the models know better: 室町|時代.
        rarity += FIRST_LOOK["long word"] * max(length - _USUAL_KANA, 0)
        return Entries(length, entries, reading, penalty, rarity + penalty)

    def _find_homophones(self, backwards: str) -> Entries | None:
        lexicon, reading = self.lexicon, backwards[::-1]
        entries: Sequence[int] = lexicon.lookup(reading)
        if is_hiragana(reading):
            return self.group(len(reading), entries[:HOMOPHONES], reading)
        entries = tuple([entry for entry in entries if _keeps(reading, lexicon.surface(entry))])
        return self.group(len(reading), entries, reading) if entries else None

    def entries(self, text: str) -> list[Entries]:
        """The dictionary's words that end `text`."""
        lexicon = self.lexicon
        found = list(filter(None, map(self._homophones, lexicon.readings_ending(text))))
        if is_one_mora(text[-2:]):
            found = [group for group in found if group.length > 1]
        if self._mixed and is_converted(text[-24:]):
            from tuikkc.lexicon.mixed import MixedLexicon

            for length, mixtures in MixedLexicon.open().ending(text):
                if _AS_TYPED.search(typed := text[-length:]):
                    mixtures = [e for e in mixtures if _keeps(typed, lexicon.surface(e))]
                if mixtures := sorted(mixtures, key=lexicon.rarity.item)[:HOMOPHONES]:
                    found.append(self.group(length, tuple(mixtures)))
        return found

    def others(
        self, text: str, costs: Sequence[float], limit: float, always: bool, handicap: float = 0.0
    ) -> list[Edge]:
        """The other edges that end `text`. `costs[-n]` is the cost in nats up to n characters back.

        One that would pass `limit` may be left out, as may a substring that comes within `handicap`
        of it. With `always` there is one for the last character or mora, whatever it is.
        """
        edges = []
        spelled = limit + FIRST_LOOK["unknown word"] - _UNKNOWN_RARITY
        for length, spelling in unknown_katakana.likeliest(text, costs, spelled):
            surface = to_katakana(text[-length:])
            word = Word(surface, to_hiragana(surface), NOUN, NOUN, "unknown")
            edges.append(_unknown(word, _UNKNOWN_COST, spelling))
        if latin := text[-1].isascii() and _LATIN_AT_END.search(text[-LONGEST:]):
            edges.append(self._latin(latin[0]))
        if run := _RUN_BACKWARDS.match(text[:-33:-1]):
            typed = text[-run.end() :]
            word = Word(typed, typed, NOUN, NOUN, "unknown")
            if run["digits"]:
                word = Word(typed, typed, NUMBER, NUMBER, "special")
            edges.append(_unknown(word, 5.0))
        elif always and not latin and not (edges and is_one_mora(text[-2:])):
            edges.append(self.character(text[-1]))
        return edges + self.from_sources(text, costs, limit - handicap)

    def from_sources(self, text: str, costs: Sequence[float], limit: float) -> list[Edge]:
        edges = self.substrings.ending(text, costs, limit) if self.substrings else []
        for source in (self.numerals, *self.sources):
            edges += source.ending(text)
        return edges

    def _latin(self, typed: str) -> Edge:
        rarity = self.key_models.latin.rarity(typed)
        word = Word(typed, typed, NOUN, NOUN, "unknown")
        return Edge(word, len(typed), cached_key(typed), _LATIN_COST, rarity)

    def character(self, typed: str) -> Edge:
        """One character as it is."""
        if _AS_TYPED.match(typed):
            entries = self.lexicon.lookup(fold(typed))
            word_class = self.lexicon.left.item(entries[0]) if entries else SYMBOL
            return _unknown(Word(typed, typed, word_class, word_class), 2.0)
        return as_typed(typed)


def _reliefs() -> list[float]:
    """By class: how much likelier a word is where it fits than its frequency says (聞こ|う)."""
    bound = classes.having("助動詞", "助詞,接続助詞", "動詞,非自立", "動詞,接尾", "名詞,接尾")
    return [FIRST_LOOK["word"] + FIRST_LOOK["bound word"] * is_bound for is_bound in bound]


def as_typed(typed: str) -> Edge:
    word_class = NOUN if has_kanji(typed) else ANY
    return _unknown(Word(typed, to_hiragana(typed), word_class, word_class, "unknown"))


def _unknown(word: Word, cost: float = _UNKNOWN_COST, spelling: float = 10.0) -> Edge:
    return Edge(word, len(word.surface), cached_key(word.surface), cost, spelling + _UNKNOWN_RARITY)


def _keeps(typed: str, surface: str) -> bool:
    """Digits, letters and symbols pass through: 2わり may be 2割 but not 二割."""
    if typed.isascii() and typed.isalnum():  # the whole run is one word
        return False
    return _AS_TYPED.findall(typed) == _AS_TYPED.findall(surface)
