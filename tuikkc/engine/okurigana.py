"""The okurigana that the documents give a word: 新らしい for 新しい, or 明か for 明らか.

The models know only the usual spelling, and would take the other for an unknown word. So they
choose the word, and the documents then say how it is written.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from tuikkc.documents.index.document_index import DocumentIndex
from tuikkc.learning.lemmas import part_of_speech
from tuikkc.lexicon.align import align
from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import Phrase, Word
from tuikkc.text.kana import has_kanji, is_converted, is_hiragana

_LEAD = 2  # the documents must use a spelling this often, and this many times as often as the usual


class Okurigana:
    def __init__(self, index: DocumentIndex, lexicon: SystemLexicon) -> None:
        self._index, self._lexicon = index, lexicon
        self._word = lru_cache(maxsize=512)(self._respelled)

    def phrases(self, phrases: Sequence[Phrase]) -> list[Phrase]:
        """What the user typed in kanji stays as it is."""
        result = list(phrases)
        for at, phrase in enumerate(phrases):
            words = tuple(map(self._word, phrase.words))
            if words != phrase.words and not is_converted(phrase.reading):
                result[at] = phrase._replace(words=words)
        return result

    def _respelled(self, word: Word) -> Word:
        if word.source != "dictionary" or len(word.surface) < 2 or not has_kanji(word.surface):
            return word
        count = self._index.count_beginning
        for usual, own, rest in self._variants(word):
            # With the next character, or 立 would be found in every 立ち.
            times = count(own + rest[0])
            if times >= _LEAD and times > _LEAD * count(usual + rest[0]):
                return word._replace(surface=own + rest, source="substring")
        return word

    def _variants(self, word: Word) -> Iterator[tuple[str, str, str]]:
        """The word up to a change, the same with one kana more or less, and the rest of it."""
        surface, at = word.surface, 0
        if not self._index.count(surface[0]):
            return
        for written, read in align(surface, word.reading):
            at += len(written)
            head, rest = surface[:at], surface[at:]
            if not (has_kanji(written) and rest and is_hiragana(rest[0])):
                continue
            if len(read) > 1:
                yield head, head + read[-1], rest
            if rest[1:] and self._can_be_shortened(word, head + rest[1:], written, read + rest[0]):
                yield head + rest[0], head, rest[1:]

    def _can_be_shortened(self, word: Word, shorter: str, kanji: str, read: str) -> bool:
        """Not 見せる to 見る, as 見 is never みせ; nor 細かい to 細い, which is another word."""
        lexicon = self._lexicon
        if read not in dict(KanjiReadings.open().readings(kanji)):
            return False
        return not any(
            lexicon.reading(entry) != word.reading
            and part_of_speech(lexicon.left.item(entry)) == part_of_speech(word.left)
            for entry in lexicon.spelled(shorter)[:1]
        )
