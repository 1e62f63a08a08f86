"""The words and readings of a row from the documents, of which only the beginning was typed."""

import re
from itertools import pairwise, takewhile

from tuikkc.convert.phrases import phrase_starts
from tuikkc.documents.index.reading_check import usual_reading
from tuikkc.learning.corrections import reading_of, text_of
from tuikkc.learning.lemmas import class_name, is_auxiliary, title_of
from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import NOUN, Phrase, Word, surface_of
from tuikkc.text.difference import shared_start
from tuikkc.text.kana import KANJI, has_kanji, is_converted, is_hiragana, is_katakana, to_hiragana

_KANJI_RUN = re.compile(f"[{KANJI}]+")
_WAYS = 20  # to read a string kanji by kanji


def read_row(phrases: list[Phrase], typed: str, whole: bool) -> list[Phrase]:
    """`phrases` are the dictionary's analysis of the row. Their reading is made to begin with
    `typed`, or with `whole` to be it, by changing as few words as will do.
    """
    typed = to_hiragana(typed)
    for way in (_with_titles(phrases), phrases):
        reading = "".join([phrase.reading for phrase in way])
        if reading == typed or (not whole and reading.startswith(typed)) or has_kanji(typed):
            return list(map(_with_new_words, way))
    return list(map(_with_new_words, _read_as(typed, _with_titles(phrases), whole)))


def _with_titles(phrases: list[Phrase]) -> list[Phrase]:
    """After a name that the dictionary does not know as one, 君 is still くん and not きみ."""
    result, before = [], " "
    for phrase in phrases:
        words = []
        for word in phrase.words:
            if is_converted(before[-1]) and not is_auxiliary(word):
                word = title_of(word.surface) or word
            words.append(word)
            before = word.surface
        result.append(Phrase(reading_of(words), tuple(words)))
    return result


def _with_new_words(phrase: Phrase) -> Phrase:
    """A word that the analysis had to build from single kanji is one word of the documents."""
    stem = list(takewhile(lambda word: not is_hiragana(word.surface), phrase.words))
    while len(stem) > 1 and class_name(stem[-1]).endswith("人名"):  # a title is no part of it
        stem.pop()
    scraps = len(stem) > 1 and any(len(word.surface) == 1 for word in stem)
    if not (scraps or any(word.source == "unknown" for word in stem)):
        return phrase
    surface, reading = text_of(stem), reading_of(stem)
    if not (has_kanji(surface) or is_katakana(surface)) or not is_hiragana(reading):
        return phrase
    word = Word(surface, reading, NOUN, stem[-1].right, "substring")
    return phrase._replace(words=(word, *phrase.words[len(stem) :]))


def _read_as(typed: str, phrases: list[Phrase], whole: bool) -> list[Phrase]:
    """Give some words the reading that was typed, where the dictionary prefers another."""
    words = [word for phrase in phrases for word in phrase.words]
    agreeing = [words[:n] for n in range(len(words)) if typed.startswith(reading_of(words[:n]))]
    for read_again in (_by_kanji, _by_ruby):
        for kept in reversed(agreeing):
            if rest := read_again(typed[len(reading_of(kept)) :], words[len(kept) :], whole):
                words = kept + rest
                cuts = pairwise([*phrase_starts(words), len(words)])
                return [Phrase(reading_of(words[a:b]), tuple(words[a:b])) for a, b in cuts]
    return [Phrase.of(surface_of(phrases), typed, "substring")]


def _by_kanji(typed: str, words: list[Word], whole: bool) -> list[Word]:
    """With the fewest first words read kanji by kanji. Empty if that cannot give `typed`."""
    for count in range(1, len(words) + 1):
        surface, rest = text_of(words[:count]), words[count:]
        for reading in _readings(surface, typed, reading_of(words[:count])):
            full = reading + reading_of(rest)
            if full == typed if whole else full.startswith(typed):
                classes = words[0].left, words[count - 1].right
                return [Word(surface, reading, *classes, "substring"), *rest]
    return []


def _by_ruby(typed: str, words: list[Word], whole: bool) -> list[Word]:
    """Only ruby reads it so. `typed` then ends with the last kanji before which the kana agree."""
    text = text_of(words)
    for run in [] if whole else reversed(list(_KANJI_RUN.finditer(text))):
        stem, after = text[: run.end()], to_hiragana(text[run.end() :])
        pattern = ".+".join(map(re.escape, _KANJI_RUN.split(to_hiragana(stem))))
        for size in range(len(after), -1, -1):  # `typed` may run on into the kana after it
            reading = typed.removesuffix(after[:size])
            if typed.endswith(after[:size]) and re.fullmatch(pattern, reading):
                return [Word(stem, reading, source="substring"), *_from(len(stem), words)]
    return []


def _from(start: int, words: list[Word]) -> list[Word]:
    """The words after so many characters. Of one that is cut, the rest gets its usual reading."""
    for at, word in enumerate(words):
        if not start:
            return words[at:]
        if part := word.surface[start:]:
            return [Word(part, usual_reading(part), source="substring"), *words[at + 1 :]]
        start -= len(word.surface)
    return []


def _readings(surface: str, typed: str, analysed: str) -> list[str]:
    """The readings of `surface` that agree with `typed` as far as both go, likeliest first.

    Those lead that end as it was `analysed`: くしゃみ corrects the start of 苦沙弥君, not its くん.
    """
    lexicon, kanji = SystemLexicon.open(), KanjiReadings.open()
    found = [""]
    for at, character in enumerate(surface):
        ways = kanji.readings(surface[at - 1] if character == "々" else character)
        longer = [
            start + way for start in found for way, _ in ways or [(to_hiragana(character), 1)]
        ]
        found = [each for each in longer if each[: len(typed)] == typed[: len(each)]][:_WAYS]
    found.sort(key=lambda each: -shared_start(each[::-1], analysed[::-1]))
    return [*map(lexicon.reading, lexicon.spelled(surface)), *found]
