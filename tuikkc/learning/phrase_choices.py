"""Corrections as they were made: these phrases for this reading in this place.

This is what makes any correction hold the next time, moved boundaries and F6 to F10 included.
"""

import time
from collections.abc import Sequence
from typing import Any, NamedTuple

from tuikkc.learning import stored
from tuikkc.learning.constants import CONSTANTS
from tuikkc.learning.corrections import Correction, Words, split, text_of
from tuikkc.learning.lemmas import usual_word
from tuikkc.learning.lessons import LIFETIME, Stretch, among_latest
from tuikkc.learning.log.records import Confirmation
from tuikkc.learning.neighbours import left_cue
from tuikkc.learning.revision import Revision
from tuikkc.lexicon.word import Phrase, Word, surface_of
from tuikkc.text.kana import SENTENCE_ENDS

_PLACES = 6  # choices kept for one reading
_MOST_PHRASES = 4  # that one choice replaces, unless it begins the input
_ANY_TEXT = 300  # the latest choices hold in any kind of text; the others, in the user's usual kind
_BEFORE = 3  # words, as many as the log has of the text before an input


class Choice(NamedTuple):
    time: float
    before: Sequence[str]  # the surfaces of the last words of its sentence
    after: str  # the reading of the rest of the input, as far as `Stretch.after` goes
    opens: bool  # whether it began the input
    phrases: stored.Stored


class PhraseChoices:
    def __init__(self, saved: Any = ()) -> None:
        self._choices: dict[str, list[Any]] = dict(saved)  # by reading, the latest last

    def save(self) -> Any:
        return {
            reading: [(*choice[:-1], stored.packed(choice[-1])) for choice in made]
            for reading, made in stored.latest(self._choices)
        }

    def __bool__(self) -> bool:
        return bool(self._choices)

    def learn(self, confirmation: Confirmation, stretch: Stretch) -> None:
        reading, when = stretch.reading, confirmation.time
        if stretch.replaced is not None:
            earlier = [w.surface for p in confirmation.confirmed[: stretch.at] for w in p.words]
            before = _last_words([*confirmation.before, *earlier])
            place = [before, stretch.after, stretch.at == 0]
            others = [c for c in self._choices.pop(reading, []) if list(c[1:4]) != place]
            choice = Choice(when, before, stretch.after, stretch.at == 0, stretch.phrases)
            self._choices[reading] = [*others[1 - _PLACES :], choice]
        elif reading in self._choices:  # accepted again, so it does not expire
            surface = surface_of(stretch.phrases)
            self._choices[reading] = [
                Choice(when, *c[1:]) if surface_of(stored.phrases(c[-1])) == surface else c
                for c in self._choices.pop(reading)
            ]

    def chosen(self, reading: str) -> list[list[Phrase]]:
        """What has been chosen for a reading in any place, the latest first."""
        return [stored.phrases(choice[-1]) for choice in reversed(self._choices.get(reading, []))]

    def apply(self, revision: Revision) -> list[Phrase]:
        phrases, before = revision.phrases(), revision.words[: revision.first]
        result: list[Phrase] = []
        at = 0
        while at < len(phrases):
            replacement, end, reading = phrases[at : at + 1], at + 1, ""
            most = len(phrases) if at == 0 else min(at + _MOST_PHRASES, len(phrases))
            for last in range(at, most):
                reading += phrases[last].reading
                if reading in self._choices:
                    chosen = self._choice(reading, before, phrases, at, last + 1, revision)
                    if chosen:
                        replacement, end = chosen, last + 1
            result += replacement
            for phrase in replacement:
                before += phrase.words
            at = end
        return result

    def _choice(
        self, reading: str, before: list[Word], phrases: list[Phrase], at: int, end: int,
        revision: Revision,
    ) -> list[Phrase]:  # fmt: skip
        """The latest that holds for `phrases[at:end]`, if any does."""
        rest, expired = "".join([p.reading for p in phrases[end : end + 3]]), time.time() - LIFETIME
        surfaces = _last_words([word.surface for word in before[-_BEFORE:]])
        for choice in map(Choice._make, reversed(self._choices[reading])):
            goes_on = rest.startswith(choice.after) if choice.after else not rest
            if choice.time < expired or not goes_on:
                continue
            chosen = stored.phrases(choice.phrases)
            if _same_place(choice.before, surfaces) or (
                choice.opens
                and at == 0
                and _fits_as_well(choice, tuple(before), phrases[:end], chosen, revision)
            ):
                recent = among_latest(reading, self._choices, _ANY_TEXT)
                allowed = revision.referee.allows(split(chosen))
                return chosen if allowed and (recent or revision.usual()) else []
        return []


def _last_words(surfaces: list[str]) -> list[str]:
    last = surfaces[-_BEFORE:]
    ends = [at for at, surface in enumerate(last, 1) if surface in SENTENCE_ENDS]
    return ["1" if surface.isdecimal() else surface for surface in last[max(ends, default=0) :]]


def _same_place(first: Sequence[str], second: Sequence[str]) -> bool:
    """After the same word and the same content word: 時間を is not 改善を."""
    if list(first[-1:]) != list(second[-1:]):
        return False
    return left_cue(list(map(usual_word, first))) == left_cue(list(map(usual_word, second)))


def _fits_as_well(
    choice: Choice, before: Words, offered: list[Phrase], chosen: list[Phrase], revision: Revision
) -> bool:
    """An input that is typed again comes out the same after other text, unless that text speaks
    against it: 貴社 leads again after 明日は, but not after 新聞.
    """
    old, new = tuple(split(offered)), tuple(split(chosen))
    if text_of(old) == text_of(new) or text_of(before).endswith(text_of(new)[-len(before) :]):
        return True
    then = Correction(tuple(map(usual_word, choice.before)), old, new, ())
    now = then._replace(before=tuple(before[len(before) - len(_open(before)) :]))
    gap = revision.referee.gap
    return gap(now) <= max(gap(then), 0) + CONSTANTS["margin: alone"]


def _open(words: Words) -> list[str]:
    return _last_words([word.surface for word in words[-_BEFORE:]])
