"""What the user has confirmed that the dictionary lacks: new words, and phrases to complete."""

import re
import time
from bisect import bisect_left, insort
from collections.abc import Iterator, Sequence
from typing import Any

from tuikkc.convert.edge import Edge, vouched
from tuikkc.learning import stored
from tuikkc.learning.lessons import among_latest, faded
from tuikkc.lexicon.align import begins, matches
from tuikkc.lexicon.word import Phrase, Word
from tuikkc.lm.collocations import Collocation
from tuikkc.text.kana import has_kanji

LONGEST_READING = 32
LATIN_WORD = re.compile("(?<![A-Za-z])[A-Za-z]{2,32}(?![A-Za-z])")
_TOO_MANY = 30  # phrases that begin alike; too little is typed to tell them apart
# The ceiling of a word that has not been used lately. It still beats a string of scraps, but not
# an ordinary word: a story's 赤時 leaves a report's 赤字 alone.
_OLDER = 18.0


class Vocabulary:
    """Each table has the latest last."""

    def __init__(self, saved: Any = ((), (), ())) -> None:
        self._words: dict[str, dict[str, Sequence[Any]]] = dict(saved[0])  # by reading and surface
        # By reading: the time, the weight and the words.
        self._phrases: dict[str, tuple[float, float, stored.Stored]] = dict(saved[1])
        self.latin_words: dict[str, int] = dict(saved[2])  # with their counts
        self.latin_uses = 0  # grows whenever `latin_words` changes
        self._sorted: list[str] | None = None
        self._endings: dict[str, set[int]] | None = None  # the last two kana: lengths of readings

    def save(self) -> Any:
        phrases = stored.latest(self._phrases)
        return (
            dict(stored.latest(self._words)),
            {reading: (*each[:2], stored.packed(each[2])) for reading, each in phrases},
            dict(stored.latest(self.latin_words)),
        )

    @property
    def words(self) -> list[Word]:
        return [Word(*word) for words in self._words.values() for word in words.values()]

    def add_latin(self, text: str) -> None:
        for word in LATIN_WORD.findall(text):
            self.latin_words[word] = self.latin_words.pop(word, 0) + 1
            self.latin_uses += 1

    def add_word(self, word: Word, when: float) -> None:
        if 1 < len(word.reading) <= LONGEST_READING:
            word = word._replace(source="learned")
            self._words[word.reading] = self._words.pop(word.reading, {}) | {word.surface: word}
            self._endings = None
            self.add_phrase([word], when, 1)

    def add_phrase(self, words: list[Word], when: float, weight: float) -> None:
        reading = "".join([word.reading for word in words])
        if 2 < len(reading) <= LONGEST_READING:
            if reading not in self._phrases and self._sorted is not None:
                insort(self._sorted, reading)
            then, old, _words = self._phrases.pop(reading, (when, 0.0, ()))
            self._phrases[reading] = when, old * faded(when - then) + weight, words

    def knows(self, phrase: Phrase) -> bool:
        known = stored.words(self._phrases.get(phrase.reading, (0, 0, ()))[2])
        return phrase.surface == "".join([word.surface for word in known]) or any(
            word.source == "learned" or word.surface in self.latin_words for word in phrase.words
        )

    def ending(self, text: str) -> list[Edge]:
        """The learned words that end `text`, as a source for the lattice."""
        if not self._words:
            return []
        if self._endings is None:
            self._endings = {}
            for reading in self._words:
                self._endings.setdefault(reading[-2:], set()).add(len(reading))
        found = [
            (length, Word(*word))
            for length in self._endings.get(text[-2:], ())
            if length <= len(text)
            for word in self._words.get(text[-length:], {}).values()
        ]
        if has_kanji(tail := text[-12:]):  # mixed input: 蒼りんざい
            found += [
                (len(tail) - at, word)
                for word in self._sharing_kanji(tail)
                for at in range(len(tail))
                if has_kanji(tail[at:]) and matches(tail[at:], word.surface, word.reading)
            ]
        return [
            vouched(word, length)
            if among_latest(word.reading, self._words)
            else vouched(word, length, _OLDER)
            for length, word in found
        ]

    def _sharing_kanji(self, text: str) -> Iterator[Word]:
        kanji = set(filter(has_kanji, text))
        for words in self._words.values():
            yield from (Word(*w) for surface, w in words.items() if not kanji.isdisjoint(surface))

    def completions(self, prefix: str) -> list[tuple[Collocation, float]]:
        """The few likeliest phrases that go on from `prefix`, each with how much to favour it."""
        if self._words and has_kanji(prefix):
            words = [w for w in self._sharing_kanji(prefix) if begins(prefix, w.surface, w.reading)]
            return [(Collocation.of([word]), 4.0) for word in words[-3:]]
        if self._sorted is None:
            self._sorted = sorted(self._phrases)
        low = bisect_left(self._sorted, prefix)
        if low == len(self._sorted) or not self._sorted[low].startswith(prefix):
            return []
        high = bisect_left(self._sorted, prefix + "\U0010ffff", low)
        if high - low > _TOO_MANY:
            return []
        now, found = time.time(), []
        for reading in self._sorted[low:high]:
            when, weight, phrase = self._phrases[reading]
            found.append((weight * faded(now - when), when, phrase))
        return [
            (Collocation.of(stored.words(phrase)), min(1.5 + 1.5 * weight, 7.0))
            for weight, _when, phrase in sorted(found, key=lambda row: row[:2])[-3:]
        ]
