"""What the forms of one word have in common: 計る, 計った and 計れる all have the stem 計 (はか).

The dictionary lists every inflected form but no lemmas, so the stems are worked out from it.
"""

import math
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from tuikkc.lexicon import classes
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import Word
from tuikkc.text.kana import has_kanji, kanji_of

VERB, ADJECTIVE = "動詞", "形容詞"
_ENDINGS = {
    VERB: ["", *"わいうえおっかきくけこがぎぐげごさしすせそたちつてとなにぬねのん",
           *"ばびぶべぼまみむめもらりるれろよ"],
    ADJECTIVE: ["", "い", "く", "き", "かっ", "かろ", "けれ"],
}  # fmt: skip
_POTENTIAL = dict(
    zip("えけげせてねべめれ", "うくぐすつぬぶむる", strict=True)
)  # and the plain ending
_DEMONSTRATIVES = ("この", "その", "あの", "どの")
_TITLES = ("名詞,接尾,人名", "名詞,接尾可能,人名")
_ICHIDAN_STEMS = range(701, 708)  # the classes of 見, 換え and でき
_PLURALS = ("たち", "達")
_HOMOPHONES = 40


class Lemma(NamedTuple):
    surface: str
    reading: str
    inflection: str  # VERB, ADJECTIVE, or empty for a word with one form


def class_name(word: Word) -> str:
    return classes.names()[word.left]


@cache
def part_of_speech(word_class: int) -> str:
    return classes.names()[word_class].partition(",")[0]


def is_name(word: Word) -> bool:
    return class_name(word).startswith("名詞,固有名詞,人名")


def is_title(word: Word) -> bool:
    """さん, 様, 部長 and the like."""
    return part_of_speech(word.left) == "名詞" and _can_be(word, _TITLES)


@lru_cache(maxsize=1024)
def title_of(surface: str) -> Word | None:
    """The title that is written so, if there is one: 君 as くん, 様 as さま."""
    lexicon = SystemLexicon.open()
    titles = (e for e in lexicon.spelled(surface) if classes.names()[lexicon.left[e]] == _TITLES[0])
    return next(map(lexicon.word, titles), None)


def can_be_name(word: Word) -> bool:
    return _can_be(word, ("名詞,固有名詞,人名",))


@lru_cache(maxsize=2048)
def _can_be(word: Word, names: tuple[str, ...]) -> bool:
    """The models choose a word well and its class less well, so any of its classes counts."""
    return any(class_name(w).startswith(names) for w in (word, *entries(*word[:2])))


def is_auxiliary(word: Word) -> bool:
    """Whether it leans on the word before it, as みる does in 食べてみる and とき in 読むとき."""
    name = class_name(word)
    return "非自立" in name or "接尾" in name


def entries(surface: str, reading: str) -> Iterator[Word]:
    """The dictionary's words with this surface and reading, commonest first."""
    lexicon = SystemLexicon.open()
    if spelled := lexicon.spelled(surface):
        homophones = lexicon.lookup(reading)
        for entry in spelled:
            if entry in homophones:
                yield Word(surface, reading, lexicon.left.item(entry), lexicon.right_of(entry))


def _exists(surface: str, reading: str, part: str) -> bool:
    return any(part_of_speech(word.left) == part for word in entries(surface, reading))


@lru_cache(maxsize=4096)
def lemma_of(word: Word) -> Lemma:
    surface, reading, part = word.surface, word.reading, part_of_speech(word.left)
    if part not in _ENDINGS or word.left != word.right:
        return Lemma(surface, reading, "")
    cut = 0
    if part == ADJECTIVE:
        cuts = (n for n in (2, 1) if _exists(surface[:-n] + "い", reading[:-n] + "い", part))
        if not _exists(surface + "い", reading + "い", part):
            cut = next((n for n in cuts if surface[-n:] in _ENDINGS[part]), 0)
    elif not _exists(surface + "る", reading + "る", part):  # else it is a stem: 換え, 見
        cut = int(len(surface) > 1 and surface[-1] == reading[-1:])
    return Lemma(surface[: len(surface) - cut], reading[: len(reading) - cut], part)


@lru_cache(maxsize=4096)
def lemmas_of(word: Word) -> tuple[Lemma, ...]:
    """Its lemma and, for what may be a potential form such as 頂ける, that of 頂く."""
    lemma = lemma_of(word)
    if lemma.inflection == VERB and len(lemma.surface) > 1 and lemma.surface[-1] in _POTENTIAL:
        base = Lemma(lemma.surface[:-1], lemma.reading[:-1], VERB)
        if not any(w.left in _ICHIDAN_STEMS for w in entries(*base[:2])):  # not 見せる for 見る
            return lemma, base
    return (lemma,)


def inflected(lemma: Lemma, like: Word) -> Word | None:
    """The form of a verb or adjective that has the reading of `like`, if there is one."""
    if not like.reading.startswith(lemma.reading):
        return None
    surface = lemma.surface + like.reading[len(lemma.reading) :]
    found = [
        word
        for word in entries(surface, like.reading)
        if part_of_speech(word.left) == lemma.inflection and lemma in lemmas_of(word)
    ]
    if not found and lemma.reading in [base.reading for base in lemmas_of(like)[1:]]:
        ending = _POTENTIAL[like.reading[len(lemma.reading)]]  # few potential forms are listed
        if _exists(lemma.surface + ending, lemma.reading + ending, VERB):
            return like._replace(surface=surface)
    return min(found, key=lambda word: word.left != like.left, default=None)


@lru_cache(maxsize=1024)
def forms(lemma: Lemma) -> tuple[str, ...]:
    """The surfaces of its inflected forms."""
    if not lemma.inflection:
        return (lemma.surface,)
    surface, reading, part = lemma
    return tuple(surface + e for e in _ENDINGS[part] if _exists(surface + e, reading + e, part))


@lru_cache(maxsize=4096)
def parts(word: Word) -> tuple[Word, ...]:
    """The two words of an entry such as 子供たち, 斎藤さん or その時; any other word as it is."""
    surface, reading = word.surface, word.reading
    joined = word.left != word.right or (surface.startswith(_DEMONSTRATIVES) and len(surface) > 2)
    plural = len(surface) > 2 and surface.endswith(_PLURALS)
    joined = joined or (is_name(word) and surface.endswith("さん"))
    if word.source != "dictionary" or not (joined or plural):
        return (word,)
    lexicon = SystemLexicon.open()
    found: list[tuple[int, int, Word, Word]] = []
    for at in range(1, len(surface)):
        for entry in lexicon.spelled(surface[:at])[:8]:
            if reading.startswith((head := lexicon.word(entry)).reading):
                for tail in entries(surface[at:], reading[len(head.reading) :]):
                    agrees = (head.left == word.left) + (tail.right == word.right)
                    if (
                        tail.surface in _PLURALS
                        if plural
                        else agrees
                        or (is_name(head) and is_title(tail))
                        or head.surface in _DEMONSTRATIVES
                    ):
                        found.append((-agrees, len(found), head, tail))
    return min(found)[2:] if found else (word,)


def differ_in_kana_only(first: str, second: str) -> bool:
    """Whether one of two homophones only has kana for some of the other's kanji, or other
    okurigana: 子供 and 子ども, 行う and 行なう, but not 測る and 計る.
    """
    first_kanji, second_kanji = set(kanji_of(first)), set(kanji_of(second))
    return first_kanji <= second_kanji or second_kanji <= first_kanji


@lru_cache(maxsize=1024)
def kanji_share(word: Word) -> float:
    """How often its reading means this word, among the homophones with kanji of the same part of
    speech. こと nearly always means 事, so they are two spellings; さす seldom means 注す.
    """
    lexicon, part = SystemLexicon.open(), part_of_speech(word.left)
    own = total = 0.0
    for entry in lexicon.lookup(word.reading)[:_HOMOPHONES]:
        surface, name = lexicon.surface(entry), classes.names()[lexicon.left.item(entry)]
        if name.startswith(part) and "固有" not in name and has_kanji(surface):
            frequency = math.exp(-lexicon.rarity.item(entry) / 8)
            total += frequency
            own += frequency * differ_in_kana_only(surface, word.surface)
    return own / total if total else 0.0


@lru_cache(maxsize=2048)
def usual_word(surface: str) -> Word:
    """The commonest word with this surface. The log has only surfaces for the text before."""
    lexicon = SystemLexicon.open()
    spelled = lexicon.spelled(surface)
    return lexicon.word(spelled[0]) if spelled else Word(surface, surface, source="unknown")
