"""Corrections to another word: 時間を測る to 時間を計る.

Such a correction reaches every inflection beside the same content word (時間を計った). It is worth
the bonus that it needed where it was made and a margin, so a context that speaks much more clearly
for another word keeps that word. Away from its neighbours it only decides near ties.
"""

import time
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from tuikkc.learning import lemmas, stored
from tuikkc.learning.constants import CONSTANTS
from tuikkc.learning.corrections import REACH, Correction, Words, reading_of, text_of
from tuikkc.learning.lemmas import Lemma
from tuikkc.learning.lessons import LIFETIME, RECENT, among_latest, faded
from tuikkc.learning.neighbours import (
    LEFT,
    cues,
    neighbours,
    same_relation,
    telling_neighbours,
)
from tuikkc.learning.revision import Revision
from tuikkc.lexicon.word import Word
from tuikkc.text.kana import has_kanji

_PER_CUE = 12
_NEAREST = 2  # content words on a side that may be the neighbour: 時間を正確に計る
_MOST_WORDS = 5  # that one correction replaces
_REPEATS = 3  # a word that is chosen again counts for more, up to this many times
_ITSELF = "="  # begins the cue of a compound, which needs no neighbour; its first kana follow
_OPENING = 4


class Lesson(NamedTuple):
    time: float
    stem: str  # the reading of the chosen words, less any inflection
    link: str
    bound: bool
    correction: stored.Stored


def _correction(lesson: Lesson) -> Correction:
    return Correction(*map(stored.words, stored.unpacked(lesson.correction)))


class WordChoices:
    def __init__(self, saved: Any = ({}, [])) -> None:
        # Both have the latest last.
        self._lessons: dict[str, list[Any]] = dict(saved[0])  # by cue
        self._recent = {Lemma(*lemma): (when, times) for lemma, when, times in saved[1]}

    def save(self) -> Any:
        lessons = {
            cue: [(*each[:-1], stored.packed(each[-1])) for each in made]
            for cue, made in stored.latest(self._lessons)
        }
        return lessons, [(lemma, *use) for lemma, use in self._recent.items()]

    def __bool__(self) -> bool:
        return bool(self._lessons)

    def learn(self, correction: Correction, when: float, replaced: dict[Word, Word]) -> None:
        """`replaced` has the words that were offered in place of other corrected ones. They are
        cues too, or 陽が上る, offered as 日が昇る, would find neither of its own.
        """
        before, rejected, chosen, after = correction
        if max(len(chosen), len(rejected)) > _MOST_WORDS:
            return
        stem = reading_of(chosen[:-1]) + lemmas.lemma_of(chosen[-1]).reading
        found = {}
        for (cue, at, link), bound in telling_neighbours(correction):
            word = (before + chosen + after)[at]
            for each in (cue, *[c for c in cues(replaced.get(word, word)) if c[0] == cue[0]]):
                found[each] = link, bound
        if sum([bool(cues(word)) for word in chosen]) > 1 and len(stem) >= _OPENING:
            found[_ITSELF + stem[:_OPENING]] = "", True
        for cue, (link, bound) in found.items():
            others = [old for old in self._lessons.pop(cue, []) if (*old[1:3],) != (stem, link)]
            lesson = Lesson(when, stem, link, bound, correction)
            self._lessons[cue] = [*others[1 - _PER_CUE :], lesson]
        self._note(correction, when)

    def _note(self, correction: Correction, when: float) -> None:
        for word in correction.rejected:
            self._recent.pop(lemmas.lemma_of(word), None)
        for word in correction.chosen:
            if cues(word) and (len(word.surface) > 1 or has_kanji(word.surface)):
                times = self._recent.pop(lemma := lemmas.lemma_of(word), (when, 0))[1]
                self._recent[lemma] = when, min(times + 1, _REPEATS)
        while len(self._recent) > RECENT:
            del self._recent[next(iter(self._recent))]

    def bonuses(self) -> Iterator[tuple[str, float]]:
        """For near ties: each form of the words that were chosen last, with what it gains."""
        now = time.time()
        for lemma, (when, times) in self._recent.items():
            for surface in lemmas.forms(lemma):
                yield surface, CONSTANTS["near tie"] * times * faded(now - when)

    def knows(self, word: Word) -> bool:
        own = lemmas.lemmas_of(word)
        if any(lemma in self._recent for lemma in own):
            return True
        return any(
            lemmas.lemma_of(_correction(Lesson(*each)).chosen[-1]) in own
            for made in self._lessons.values()
            for each in made
            if word.reading.startswith(each[1])
        )

    def apply(self, revision: Revision) -> None:
        words, expired = revision.words, time.time() - LIFETIME
        options: dict[int, list[tuple[str, Lesson]]] = {}  # by the word where they would start
        for at, word in enumerate(words):
            own = _ITSELF + reading_of(words[at : at + _OPENING])[:_OPENING]
            for cue in (*cues(word), own):
                for lesson in self._lessons.get(cue, ()):
                    for start in _starts(cue, at, revision):
                        if words[start].reading[:1] == lesson[1][:1] and lesson[0] > expired:
                            options.setdefault(start, []).append((cue, Lesson(*lesson)))
        for start in sorted(options, reverse=True):  # so that the earlier places stay as they are
            ranked = sorted(options[start], key=lambda pair: (pair[1].bound, pair[1].time))
            for cue, lesson in reversed(ranked):
                is_recent = among_latest(cue, self._lessons)
                if _put_in(lesson, cue, is_recent, start, revision):
                    break


def _starts(cue: str, at: int, revision: Revision) -> range:
    """Where the words may start for which the word at `at` is this cue."""
    low, high = (at + 1, at + 1 + REACH) if cue[0] == LEFT else (at - REACH, at)
    if cue[0] == _ITSELF:
        low, high = at, at + 1
    return range(max(low, revision.first), min(high, len(revision.words)))


def _put_in(lesson: Lesson, cue: str, is_recent: bool, start: int, revision: Revision) -> bool:
    """True if the lesson holds at `start`, whether or not that takes a change."""
    words = revision.words
    if not reading_of(words[start : start + _MOST_WORDS]).startswith(lesson.stem):
        return False
    taught = _correction(lesson)
    if not (fitted := _fitted(taught.chosen, words[start : start + _MOST_WORDS])):
        return False
    end, chosen, bound = start + fitted[0], fitted[1], lesson.bound
    if cue[0] != _ITSELF:
        near = list(islice(neighbours(words, start, end, cue[0]), _NEAREST))
        if not (found := next((each for each in near if each.cue == cue), None)):
            return False
        direct = found is near[0] or (cue[0] == LEFT and bool(lesson.link))
        bound = bound and direct and same_relation(found.link, lesson.link)
    if text_of(chosen) == text_of(words[start:end]):
        return True
    margin = CONSTANTS["margin: bound neighbour" if bound else "margin: loose neighbour"]
    if fits := _fits(revision.change(start, end, chosen), taught, margin, is_recent, revision):
        revision.replace(start, end, chosen)
    return fits


def _fits(
    change: Correction, taught: Correction, margin: float, is_recent: bool, revision: Revision
) -> bool:
    referee = revision.referee
    # 出てきた to 出て来た is a matter of style more than of meaning, so it reaches as spellings do.
    if lemmas.differ_in_kana_only(text_of(change.rejected), text_of(change.chosen)):
        if revision.is_far_from(taught):
            return False
        if referee.tells_kinds and not is_recent:
            return referee.gap(change) <= min(margin, CONSTANTS["margin: alone"])
    # Retraining learns the taught sentence by heart, and would shrink the bonus that it needed.
    needed = max(referee.gap(taught, personal=False), 0)
    return referee.gap(change, personal=False) <= needed + margin


def _fitted(chosen: Words, words: list[Word]) -> tuple[int, Words] | None:
    """How many of `words` have the reading of `chosen` in some inflection, and that inflection."""
    *head, last = chosen
    lemma, opening, whole = lemmas.lemma_of(last), reading_of(head), reading_of(chosen)
    for count in range(1, len(words) + 1):
        reading = reading_of(words[:count])
        like = words[count - 1]._replace(reading=reading[len(opening) :])
        inflects = lemma.inflection and lemmas.lemma_of(words[count - 1]).inflection
        if inflects and (form := lemmas.inflected(lemma, like)):
            return count, (*head, form)
        if reading == whole:
            return count, chosen
    return None
