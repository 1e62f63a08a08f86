"""The content words round a word. They say which homophone is meant: 時間を計る, 改善を図る."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from tuikkc.convert.phrases import SURU
from tuikkc.learning import lemmas
from tuikkc.learning.corrections import REACH, Correction
from tuikkc.lexicon.word import Word
from tuikkc.text.kana import SENTENCE_ENDS, has_kanji, is_converted

LEFT, RIGHT = "<", ">"
TITLE = "さん"  # stands for every title
_CASES = frozenset(("を", "に", "で", "が", "と", "へ", "から"))
_CONTENT = ("名詞", "動詞,自立", "形容詞,自立", "不明")
_NO_CONTENT = ("名詞,非自立", "名詞,数", "名詞,代名詞", "名詞,特殊", "名詞,接尾,助動詞")
# Stems of verbs that follow any noun, and so say little about it.
_LIGHT = frozenset(("あ", "い", "な", "でき", "出来", "や", "言", "思", "有", "無"))


class Neighbour(NamedTuple):
    cue: str  # LEFT or RIGHT, and the end of its stem that faces the word
    at: int
    link: str  # the kana between the two


@lru_cache(maxsize=4096)
def cues(word: Word) -> tuple[str, ...]:
    """Its cues as a left and as a right neighbour, or none if it is no content word.

    A cue is only one end of the stem, so that 所要時間 counts as 時間 before a verb.
    """
    name = lemmas.class_name(word)
    if name == "名詞,接尾,人名":
        return LEFT + TITLE, RIGHT + TITLE
    if not name.startswith(_CONTENT) or name.startswith(_NO_CONTENT) or word.left in SURU:
        return ()
    stem = lemmas.lemma_of(word).surface
    if not stem[:1].isalpha() or (name.startswith("名詞,接尾") and not is_converted(stem)):
        return ()
    size = 2 if has_kanji(stem) else 5
    titled = name == "名詞,接尾可能,人名"  # 部長 after a name
    return LEFT + stem[-size:], RIGHT + (TITLE if titled else stem[:size])


def neighbours(words: Sequence[Word], start: int, end: int, side: str) -> Iterator[Neighbour]:
    """The content words on one side of `words[start:end]` in its sentence, nearest first."""
    if side == LEFT:
        places = range(start - 1, max(start - 1 - REACH, -1), -1)
    else:
        places = range(end, min(end + REACH, len(words)))
    for at in places:
        if words[at].surface in SENTENCE_ENDS:
            return
        if found := cues(words[at]):
            between = words[at + 1 : start] if side == LEFT else words[end:at]
            yield Neighbour(found[side == RIGHT], at, between[0].surface if between else "")


def left_cue(words: Sequence[Word]) -> str:
    """Of the last content word in the sentence that `words` leave open; empty if there is none."""
    return next((each.cue for each in neighbours(words, len(words), len(words), LEFT)), "")


def same_relation(first: str, second: str) -> bool:
    """Whether two links may join the same pair of words: 時間を計る, 時間も計る."""
    return first == second or not (first in _CASES and second in _CASES)


def telling_neighbours(correction: Correction) -> Iterator[tuple[Neighbour, bool]]:
    """The nearest content word on each side, and whether grammar binds it to the chosen word.

    A verb is bound to the noun before it (時間を|計る), and a noun to its predicate or to the rest
    of its compound (解答|を確認). In 明日講演に行く, 明日 says next to nothing about 講演.
    """
    before, _rejected, chosen, after = correction
    words, start, end = before + chosen + after, len(before), len(before) + len(chosen)
    left, right = (next(neighbours(words, start, end, side), None) for side in (LEFT, RIGHT))
    head = next((word for word in reversed(chosen) if cues(word)), chosen[-1])
    predicate = bool(lemmas.lemma_of(head).inflection) or (bool(after) and after[0].left in SURU)
    if left:
        joined = left.link in ("", "の", "な") or lemmas.lemma_of(words[left.at]).inflection
        bound = (predicate or bool(joined)) and not _is_time(words[left.at], left.link)
        yield left, bound
    if right:
        lemma = lemmas.lemma_of(words[right.at])
        modifies = not lemma.inflection and right.link in ("", "た", "だ", "な")  # 熱い|日
        light = bool(lemma.inflection) and lemma.surface in _LIGHT
        yield right, modifies if predicate and left else not light


def _is_time(word: Word, link: str) -> bool:
    """明日 and 今日は stand before anything."""
    return lemmas.class_name(word) == "名詞,副詞可能" and link in ("", "は", "も", "、")
