"""The published word lists that the vocabulary is chosen from, and what each says of a word.

A list is a file of tab-separated rows: reading, surface, kind, and then its own columns.
"""

import lzma
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.errors import TuikkcError
from tuikkc.lexicon import classes
from tuikkc.messages import _
from tuikkc.store.arrays import Array
from tuikkc.text.kana import HIRAGANA, KANJI, KATAKANA

LONGEST = 20  # characters of a surface

_READING = re.compile("[ぁ-ゔ][ぁ-ゔー]{1,24}")
_LETTER = f"[{HIRAGANA}{KATAKANA}{KANJI}ーA-Za-z0-9]"
# No mark at either end: けいおん should not bring the ! of a title into a sentence.
_SURFACE = re.compile(f"{_LETTER}(?:{_LETTER}|[・&.=-]{_LETTER})+")

# A word's part of speech is the first of these that some list's kind gives it.
_PARTS_OF_SPEECH = {
    "名詞,サ変接続": "サ変|suru",
    "名詞,形容動詞語幹": "形容動詞|形状詞|adjectival",
    "副詞,助詞類接続": "adverb",
    "名詞,一般": "^名詞$|^noun|副詞可能|^sudachi-nouns",
    "名詞,固有名詞,組織": "組織|company|organization",
    "名詞,固有名詞,地域,一般": "地名|地域|国|place|station",
    "名詞,固有名詞,人名,姓": "姓|surname",
    "名詞,固有名詞,人名,名": "^名$|-名$|given|fem|masc",
    "名詞,固有名詞,人名,一般": "人名|person",
    "名詞,固有名詞,一般": "",
}


def _steps(size: float) -> Callable[[list[str]], object]:
    """The kind with the fourth column, a number, rounded to steps of this size."""
    return lambda row: (row[2], row[3] and float(row[3]) // size)


def _kind(row: list[str]) -> object:
    return row[2].partition(",")[0]


# How each list grades its words. What a grade is worth is fitted to the corpus.
LISTS: dict[str, Callable[[list[str]], object]] = {
    "azookey-nouns": _steps(1),
    "jawiki-titles-2020": _kind,
    "jmdict-words": lambda row: (row[2], bool(row[3])),
    "jmnedict-names": _kind,
    "mozcut-people": _kind,
    "neologd-2015": _kind,
    "sudachi-nouns": lambda row: float(row[3]) // 3000,
    "sudachi-proper": _steps(3000),
    "wiki-title-notability": lambda row: int(row[3]).bit_length(),
    "works-anime": _kind,
}


class Listed(NamedTuple):
    """Every word of the lists, once."""

    readings: list[str]
    surfaces: list[str]
    classes: Array
    grades: Array  # a row a list: the number of the word's grade there, or 0 if it is not listed


def read_lists(folder: Path) -> Listed:
    paths = {name: path for name in LISTS if (path := folder / f"{name}.tsv.xz").is_file()}
    if not paths:
        message = _("{folder} holds none of these word lists: {names}")
        names = ", ".join(f"{name}.tsv.xz" for name in LISTS)
        raise TuikkcError(message.format(folder=folder, names=names))
    words: dict[tuple[str, str], int] = {}
    columns = [np.array(list(_graded(name, path, words))) for name, path in paths.items()]
    grades = np.zeros((len(paths), len(words)), np.int16)
    parts = np.full(len(words), len(_PARTS_OF_SPEECH) - 1)
    for own, column in zip(grades, columns, strict=True):
        word, grade, part = column.reshape(-1, 3).astype(int).T
        own[word] = grade
        np.minimum.at(parts, word, part)
    word_classes = np.array(list(map(classes.find, _PARTS_OF_SPEECH)))[parts]
    return Listed([word[0] for word in words], [word[1] for word in words], word_classes, grades)


def _graded(
    name: str, path: Path, words: dict[tuple[str, str], int]
) -> Iterator[tuple[int, int, int]]:
    """For each usable row, the numbers of its word, its grade and its part of speech."""
    grades: dict[object, int] = {}
    parts: dict[str, int] = {}
    number = 0
    try:
        with lzma.open(path, "rt", encoding="utf-8-sig") as lines:
            for number, line in enumerate(lines, 1):  # noqa: B007 (the message needs it)
                row = line.rstrip("\n").split("\t")
                if not (_READING.fullmatch(row[0]) and _is_wanted(name, row)):
                    continue
                if row[2] not in parts:
                    parts[row[2]] = _part_of_speech(name, row[2])
                grade = grades.setdefault(LISTS[name](row), len(grades) + 1)
                yield words.setdefault((row[0], row[1]), len(words)), grade, parts[row[2]]
    except (lzma.LZMAError, EOFError, ValueError, LookupError, TypeError):
        message = _("{path}, line {line}: not a row of this word list")
        raise TuikkcError(message.format(path=path, line=max(number, 1))) from None


def _is_wanted(name: str, row: list[str]) -> bool:
    surface, kind = row[1:3]
    if name.startswith("sudachi") and row[4] == "0":  # a variant spelling, such as りん安
        return False
    # Expressions have no one part of speech, and -kana marks kanji that people do not write.
    if "expression" in kind or kind.endswith("-kana"):
        return False
    return len(surface) <= LONGEST and _SURFACE.fullmatch(surface) is not None


def _part_of_speech(name: str, kind: str) -> int:
    patterns = enumerate(_PARTS_OF_SPEECH.values())
    return next(at for at, pattern in patterns if any(re.search(pattern, t) for t in (kind, name)))
