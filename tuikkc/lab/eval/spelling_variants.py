"""Telling a wrong word (公園 for 講演) from another spelling (出来る for できる)."""

import re

from rapidfuzz.distance import Levenshtein

from tuikkc.lab.eval.score import normal
from tuikkc.text.kana import KANJI, KATAKANA, to_hiragana

_WRITTEN = re.compile(f"[{KANJI}{KATAKANA}A-Za-z0-9]")


def wrong_word_edits(output: str, answer: str) -> int:
    """The edits between two texts of one reading, without those that only change a spelling.

    A stretch that differs is another spelling if the kanji on one side are all on the other too:
    kana against kanji, more or less okurigana (行なう, 行う), hiragana against katakana. It is a
    wrong word if each side has a kanji, a katakana word or a letter that the other lacks.
    """
    edits = 0
    for ours, theirs in _differences(normal(output), normal(answer)):
        if to_hiragana(ours) != to_hiragana(theirs) and not _within(ours, theirs):
            edits += 0 if _within(theirs, ours) else Levenshtein.distance(ours, theirs)
    return edits


def _within(plainer: str, other: str) -> bool:
    return set(_WRITTEN.findall(plainer)) <= set(other)


def _differences(output: str, answer: str) -> list[tuple[str, str]]:
    """The stretches between the parts that agree."""
    stretches: list[tuple[str, str]] = []
    is_open = False
    for step in Levenshtein.opcodes(output, answer):
        if step.tag != "equal":
            ours, theirs = stretches.pop() if is_open else ("", "")
            ours += output[step.src_start : step.src_end]
            stretches.append((ours, theirs + answer[step.dest_start : step.dest_end]))
        is_open = step.tag != "equal"
    return stretches
