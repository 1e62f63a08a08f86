"""The recurrent model's vocabulary: its words, their parts, and which of them are homophones."""

import re
from typing import NamedTuple

import numpy as np

from tuikkc.build.training.corpus import Corpus
from tuikkc.lexicon import classes
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lm import recurrent
from tuikkc.lm.recurrent import UNKNOWN, UNKNOWN_KINDS, UNKNOWN_NAME, unknown_kind
from tuikkc.store.arrays import Array
from tuikkc.text.kana import KANJI, KATAKANA, kanji_of

SIZE = 115_000
_OWN_NUMERAL = 5e-6  # of running words; commoner numerals (一, 2, 万一) have habits of their own
_MOST_HOMOPHONES = 24
_WHOLE = 1500  # the commonest words are met often enough to need no parts
_KANJI_PARTS = 4
_PASSAGE = 5000  # words
_CONTENT = re.compile(f"[{KANJI}{KATAKANA}]")


class Vocabulary(NamedTuple):
    """Rows are the kinds of unknown word, then the words from the commonest down."""

    keys: Array  # by row
    topical: Array  # by row: whether the word says something about the topic
    homophones: Array  # by row: the rows that share its usual reading, itself among them, or -1
    counts: Array  # by row, weighted by source
    # Half of the words are too rare to learn alone that 酵母 is about cooking or biology. So a
    # word's vector is its own plus those of its kanji, its last character and its word class.
    parts: Array  # by row: the numbers of those, which go on from the rows', or -1
    part_weights: Array
    text: Array  # the corpus as rows


def choose_vocabulary(corpus: Corpus, weights: Array, lexicon: SystemLexicon) -> Vocabulary:
    keys, example, word, times = np.unique(corpus.keys, True, True, True)
    counts, entry = np.bincount(word, weights), corpus.entries[example]
    is_name = np.array(classes.having("名詞,固有名詞"))[lexicon.left[entry]]
    row = np.where(is_name, UNKNOWN_NAME, UNKNOWN).astype(np.int32)
    for at, is_unknown in enumerate((entry < 0).tolist()):
        kind = unknown_kind(corpus.surface(example[at]))
        if is_unknown or kind == recurrent.UNKNOWN_NUMBER:
            row[at] = kind
    in_class = row == recurrent.UNKNOWN_LATIN
    in_class |= (row == recurrent.UNKNOWN_NUMBER) & (counts < _OWN_NUMERAL * counts.sum())
    chosen = np.argsort(-counts, kind="stable")
    chosen = chosen[(times[chosen] > 1) & ~in_class[chosen]][:SIZE]
    row[chosen] = UNKNOWN_KINDS + np.arange(len(chosen))

    surfaces = [""] * UNKNOWN_KINDS + [corpus.surface(at) for at in example[chosen]]
    topical = np.array([bool(_CONTENT.search(surface)) for surface in surfaces], np.uint8)
    topical[recurrent.UNKNOWN_LATIN] = 1
    return Vocabulary(
        np.append(np.zeros(UNKNOWN_KINDS, np.uint64), keys[chosen]),
        topical,
        _homophones(surfaces, lexicon),
        np.bincount(row, counts, len(surfaces)),
        *_parts(surfaces, lexicon),
        row[word],
    )


def _homophones(surfaces: list[str], lexicon: SystemLexicon) -> Array:
    groups: dict[str, list[int]] = {}
    for row, surface in enumerate(surfaces):
        if surface and (entries := lexicon.spelled(surface)):
            groups.setdefault(lexicon.reading(entries[0]), []).append(row)
    homophones = np.full((len(surfaces), _MOST_HOMOPHONES), -1, np.int32)
    for group in groups.values():
        if len(group := group[:_MOST_HOMOPHONES]) > 1:
            homophones[group, : len(group)] = group
    return homophones


def _parts(surfaces: list[str], lexicon: SystemLexicon) -> tuple[Array, Array]:
    numbers: dict[str, int] = {}
    parts = np.full((len(surfaces), _KANJI_PARTS + 2), -1, np.int32)
    weights = np.zeros(parts.shape, np.float32)
    for row, surface in enumerate(surfaces[_WHOLE:], _WHOLE):
        entries, kanji = lexicon.spelled(surface), kanji_of(surface)[:_KANJI_PARTS]
        word_class = lexicon.right.item(entries[0]) if entries else -1
        ending = surface[-1:] if kanji[-1:] == surface[-1:] else surface[-2:]
        names = [f"class {word_class}", f"ending {ending}", *kanji]
        parts[row, : len(names)] = [numbers.setdefault(name, len(numbers)) for name in names]
        weights[row, : len(names)] = [0.4, 0.4, *(0.7 * len(kanji) ** -0.5 for _ in kanji)]
    return np.where(parts < 0, -1, parts + len(surfaces)).astype(np.int32), weights


def narrowness(vocabulary: Vocabulary, sources: Array) -> Array:
    """By row, in nats: how much of its count a word owes to a few files, and to a few passages.

    Both are 0 for a word that is spread as evenly as chance allows. A typist who writes about
    something else is far less likely to want 元寇 than its count says, and no less to want 原稿.
    """
    text, size = vocabulary.text, len(vocabulary.keys)
    counts = np.bincount(text, minlength=size) + 1e-3
    overlap, passages = np.zeros(size), np.zeros(size)
    for part in np.split(text, np.flatnonzero(np.diff(sources)) + 1):
        # The Bhattacharyya coefficient of the word's shares and the files' sizes.
        overlap += np.sqrt(np.bincount(part, minlength=size) / counts * (len(part) / len(text)))
        places = np.arange(len(part)) // _PASSAGE * size + part
        passages += np.bincount(np.unique(places) % size, minlength=size)
    blocks = len(text) / _PASSAGE
    by_chance = -blocks * np.expm1(-counts / blocks)
    ratios = np.column_stack([overlap**2, passages / by_chance])
    return -np.log(np.clip(ratios, 0.01, 1)).astype(np.float16)  # type: ignore[no-any-return]
