"""Choosing and pricing the words to add to Mozc's dictionary, from published word lists.

A word's frequency is half what the corpus shows and half what its lists lead one to expect, since
the corpus is too small and too old to know most names. The likeliest words are taken, except those
that come out right anyway (東京駅) and those that would displace commoner text (おない年).
"""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.build.added_words import AddedWord, write_words
from tuikkc.build.training.corpus_files import corpus_files, documents_of, is_held_out
from tuikkc.build.training.segmenter import cut, index_surfaces
from tuikkc.build.training.word_counts import spread
from tuikkc.build.training.word_lists import Listed, read_lists
from tuikkc.lexicon import classes
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import codes_of, keys_of
from tuikkc.text.kana import HIRAGANA, KANJI, KATAKANA, is_hiragana, kanji_of

SIZE = 110_000  # words; each 30,000 more cost a megabyte of memory
_CANDIDATES = 4  # times as many are tried against what their readings give now
_RARITY_OF_ONE = 17.5  # -ln P of a word that one passage has, on the scale of Mozc's entries

# The corpus's counts are trusted for strings too long to occur by chance. Even so, a count far
# above what the lists suggest belongs to something else: 引き出 is counted in 引き出す.
_DISTINCTIVE = re.compile(f"(?=.*[{KANJI}].*[{KANJI}]).{{3}}|(?=.*[{KANJI}{KATAKANA}]).{{4}}")
_MOST_SURPRISE, _MOST_SURPRISE_IF_SHORT = 100, 4
_COUNT_CAP = 20  # in the regression, which a few very common words would otherwise decide
_SHRINKAGE = 10  # occurrences that pull each grade's factor towards 1

# People type the names of athletes and actors more often than the corpus has them. A reading that
# Mozc lacks for a word that it knows (昼間 as ちゅうかん) is rarer than the lists suggest.
_PERSON, _NEW_READING = 4.0, 0.1
# How much a word is needed, beside its frequency. Katakana can be guessed. A word that the
# dictionary alone gets right may still lose to the language models' choice (孫正義 to 村正義).
_NEED_IF_KATAKANA, _NEED_IF_RIGHT, _NEED_IF_RIGHT_NAME = 0.4, 0.03, 0.15

_NUMBER = re.compile("^[0-9]|[0-9][^0-9A-Za-z]")  # 1931年 and 第52話 are the numeral grammar's
_ALL_KATAKANA = re.compile(f"[{KATAKANA}ー・=]+")
_LATIN = re.compile("[A-Za-z]")
_NO_NOUN = re.compile(f"・|[のにをはがでとも]$|^[{HIRAGANA}ー]+$")
_ENDS_IN_HIRAGANA = re.compile(f"[{HIRAGANA}]$")


class Candidate(NamedTuple):
    reading: str
    surface: str
    word_class: int
    frequency: float  # in passages of the corpus
    lists: int  # how many have it


def select_words(corpus: Path, word_lists: Path, output: Path) -> int:
    """Write the list that the build adds to the lexicon. Returns how many words it has."""
    lexicon, listed = SystemLexicon.open(), read_lists(word_lists)
    texts = [
        "".join([document for document in documents_of(path) if not is_held_out(document)])
        for path in corpus_files(corpus)
    ]
    candidates = _likeliest(listed, spread(listed.surfaces, texts), lexicon)
    rivals = _plain_conversions([word.reading for word in candidates], lexicon)
    words = _choose(candidates, rivals, spread(rivals, texts))
    write_words(words, output)
    return len(words)


def _likeliest(listed: Listed, counts: Array, lexicon: SystemLexicon) -> list[Candidate]:
    """The commonest listed words that Mozc's dictionary lacks."""
    readings, surfaces = listed.readings, listed.surfaces
    has_surface, has_word = np.zeros((2, len(surfaces)), bool)
    added = lexicon.added.data
    for at, surface in enumerate(surfaces):
        if entries := [entry for entry in lexicon.spelled(surface) if not added[entry]]:
            has_surface[at] = True
            has_word[at] = any(map(lexicon.lookup(readings[at]).__contains__, entries))
    distinctive = np.array([_DISTINCTIVE.match(surface) is not None for surface in surfaces])
    expected = _expected_counts(listed.grades, counts, distinctive & ~has_surface)

    # A surface's count is shared among its readings: 河野 is こうの or かわの.
    spelling = np.unique(keys_of(surfaces), return_inverse=True)[1]
    counts = counts * expected / np.bincount(spelling, expected)[spelling]
    most = np.where(distinctive & ~has_surface, _MOST_SURPRISE, _MOST_SURPRISE_IF_SHORT)
    frequency = (expected + np.minimum(counts, most * expected)) / 2
    is_name = np.array(classes.having("名詞,固有名詞"))[listed.classes]
    frequency[has_surface & ~is_name] *= _NEW_READING
    frequency[listed.classes == classes.find("名詞,固有名詞,人名,一般")] *= _PERSON

    lists = np.count_nonzero(listed.grades, axis=0)
    ranked = np.argsort(-frequency, kind="stable")
    ranked = ranked[~has_word[ranked]][: _CANDIDATES * SIZE].tolist()
    words = (
        Candidate(
            readings[at], surfaces[at], listed.classes.item(at), frequency.item(at), lists.item(at)
        )
        for at in ranked
    )
    return list(filter(_is_word, words))


def _expected_counts(grades: Array, counts: Array, trusted: Array) -> Array:
    """Poisson regression by proportional fitting, with a factor for each grade of each list."""
    observed = np.minimum(counts[trusted], _COUNT_CAP)
    mean = (observed.sum() + 1) / (len(observed) + 1)
    fitted = np.full(len(observed), mean)
    factors = [np.ones(own.max() + 1) for own in grades]
    for _ in range(20):
        for factor, own in zip(factors, grades[:, trusted], strict=True):
            seen, foreseen = (np.bincount(own, each, len(factor)) for each in (observed, fitted))
            change = (seen + _SHRINKAGE) / (foreseen + _SHRINKAGE * factor)
            factor *= change
            fitted *= change[own]
    expected = np.full(len(counts), mean)
    for factor, own in zip(factors, grades, strict=True):
        expected *= factor[own]
    return expected


def _is_name(word: Candidate) -> bool:
    return classes.names()[word.word_class].startswith("名詞,固有名詞")


def _is_word(word: Candidate) -> bool:
    """One list alone may call anything a noun (月を, 刊行され), and only names have a ・."""
    if _NUMBER.search(word.surface):
        return False
    if _is_name(word):
        return True
    return not _NO_NOUN.search(word.surface) and (
        word.lists > 1 or not _ENDS_IN_HIRAGANA.search(word.surface)
    )


def _plain_conversions(readings: Sequence[str], lexicon: SystemLexicon) -> list[str]:
    """What Mozc's dictionary and connection costs alone make of each reading."""
    text = "".join([reading + "\n" for reading in readings])
    ends, entries = cut(codes_of(text), index_surfaces(lexicon, by_reading=True))
    words = [
        lexicon.surface(entry) if entry >= 0 else text[start:end]
        for start, end, entry in zip(
            [0, *ends.tolist()], ends.tolist(), entries.tolist(), strict=False
        )
    ]
    return "".join(words).splitlines()


def _choose(candidates: list[Candidate], rivals: list[str], rival_counts: Array) -> list[AddedWord]:
    needs = {
        word: need
        for word, rival, count in zip(candidates, rivals, rival_counts.tolist(), strict=True)
        if (need := _need(word, rival, count))
    }
    chosen = sorted(needs, key=needs.__getitem__, reverse=True)[:SIZE]
    # With 山田太朗 comes the commoner 山田太郎, which was right by its parts and would now lose.
    rarest = {word.reading: word.frequency for word in sorted(chosen, key=lambda w: -w.frequency)}
    chosen += [word for word in needs if word.frequency >= rarest.get(word.reading, np.inf)]
    return [
        AddedWord(*word[:3], round(2 * (_RARITY_OF_ONE - np.log(word.frequency))) / 2)
        for word in set(chosen)
    ]


def _need(word: Candidate, rival: str, rival_count: float) -> float:
    """How much the word is missed, given what its reading converts to without it."""
    if word.surface == rival:
        if is_hiragana(rival):
            return 0
        return word.frequency * (_NEED_IF_RIGHT_NAME if _is_name(word) else _NEED_IF_RIGHT)
    if not _is_name(word) and kanji_of(word.surface) == kanji_of(rival) != "":
        return 0  # 大金持 for 大金持ち: another spelling is no new word
    # A well-attested homophone of commoner text does no harm at its own price. A word in kana or
    # Latin letters would, because the language models know it by another use.
    is_risky = word.frequency < 2 or is_hiragana(word.surface) or _LATIN.search(word.surface)
    if is_risky and rival_count > 2 * word.frequency:
        return 0
    if _ALL_KATAKANA.fullmatch(word.surface):
        return word.frequency * _NEED_IF_KATAKANA
    return word.frequency
