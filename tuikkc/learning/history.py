"""What is learned at once: choices in their context, new words, and phrases to complete."""

import json
import time
from bisect import bisect_left, insort
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple, Self

from tuikkc.convert.edge import Edge, cached_key, vouched
from tuikkc.convert.scorer import Boost
from tuikkc.learning.lessons import DAY, Stretch, faded, is_learnable
from tuikkc.learning.log.records import Confirmation
from tuikkc.lexicon import classes
from tuikkc.lexicon.align import begins, matches
from tuikkc.lexicon.word import Phrase, Word, surface_of
from tuikkc.lm.collocations import Collocation
from tuikkc.text.kana import has_kanji

LIFETIME = 365 * DAY  # of a choice that is not used again
_MOST = 4000  # readings of each kind that a saved memory keeps: the latest
_CONTEXTS = 6  # choices kept for one reading
_LONGEST_READING = 32
_MOST_PHRASES = 4  # that one choice replaces, unless it is the whole input
_RECENT = 20  # the latest choices, and the latest chosen words, reach beyond their own context
_ANY_TEXT = 300  # the latest choices hold in any kind of text; the others, in the user's usual kind

# Enough to win where the models hardly care, too little to turn 新聞記者 into 新聞貴社.
_PUSH = 2.5
_MODELLED_PUSH = 0.6  # out of context, once there are n-grams that know the user's habits better

# Phrases or words. Those that were saved stay JSON until they are needed, for a quick start.
Stored = Sequence[Any] | str


class Choice(NamedTuple):
    time: float
    before: str
    after: str
    opens: bool
    phrases: Stored


def _packed(stored: Stored) -> str:
    return stored if isinstance(stored, str) else json.dumps(stored, ensure_ascii=False)


def _unpacked(stored: Stored) -> Any:
    return json.loads(stored) if isinstance(stored, str) else stored


def _phrases(stored: Stored) -> list[Phrase]:
    return [Phrase(kana, tuple(_words(words)), label) for kana, words, label in _unpacked(stored)]


def _words(stored: Stored) -> list[Word]:
    return [Word(*word) for word in _unpacked(stored)]


class History:
    """Each table is keyed by reading, with the latest last."""

    def __init__(self) -> None:
        self._choices: dict[str, list[Choice]] = {}
        self._words: dict[str, dict[str, Sequence[Any]]] = {}  # by surface
        self._phrases: dict[str, tuple[float, float, Stored]] = {}  # time, weight, words
        self._pushed: dict[str, tuple[str, float]] = {}  # by surface: the word before, the time
        self._sorted: list[str] | None = None
        self._endings: dict[str, set[int]] | None = None

    def save(self) -> list[Any]:
        def latest(table: dict[str, Any]) -> list[tuple[str, Any]]:
            return list(table.items())[-_MOST:]

        return [
            {kana: [(*c[:4], _packed(c[4])) for c in made] for kana, made in latest(self._choices)},
            dict(latest(self._words)),
            {kana: (*each[:2], _packed(each[2])) for kana, each in latest(self._phrases)},
            self._pushed,
        ]

    @classmethod
    def load(cls, saved: list[Any]) -> Self:
        history = cls()
        history._choices, history._words, history._phrases, history._pushed = saved
        return history

    @property
    def words(self) -> list[Word]:
        return [Word(*word) for words in self._words.values() for word in words.values()]

    def learn(self, confirmation: Confirmation, stretches: Sequence[Stretch]) -> None:
        if confirmation.how == "typed":
            return
        when = confirmation.time
        for stretch in stretches:
            words, changed = stretch.words, stretch.replaced is not None
            if not all(map(is_learnable, words)) or len(stretch.reading) > 4 * _LONGEST_READING:
                continue
            self._choose(stretch, when)
            for word in words:
                if word.source in ("substring", "learned") or (
                    changed and word.source == "unknown"
                ):
                    self._add_word(word, when)
            if changed:
                self._push(stretch, when)
                self._add_phrase(words, when, 2)
        words = [word for stretch in stretches for word in stretch.words]
        whole = sum(len(stretch.phrases) for stretch in stretches) == len(confirmation.confirmed)
        if whole and all(map(is_learnable, words)):
            self._add_phrase(words, when, 1)

    def _choose(self, stretch: Stretch, when: float) -> None:
        reading, place = stretch.reading, (stretch.before, stretch.after, stretch.opens)
        if stretch.replaced is not None:
            others = [c for c in self._choices.pop(reading, []) if tuple(c[1:4]) != place]
            self._choices[reading] = [
                *others[1 - _CONTEXTS :],
                Choice(when, *place, stretch.phrases),
            ]
        elif reading in self._choices:  # accepted again, so it does not expire
            surface = surface_of(stretch.phrases)
            self._choices[reading] = [
                Choice(when, *c[1:]) if surface_of(_phrases(c[4])) == surface else c
                for c in self._choices.pop(reading)
            ]

    def _push(self, stretch: Stretch, when: float) -> None:
        rejected = {word.surface for phrase in stretch.replaced or () for word in phrase.words}
        before = stretch.before
        for word in stretch.words:
            if word.surface in rejected:
                rejected.remove(word.surface)
            elif len(word.surface) > 1 or has_kanji(word.surface):  # not every の and に
                self._pushed.pop(word.surface, None)
                self._pushed[word.surface] = before, when
            before = word.surface
        for surface in rejected:
            self._pushed.pop(surface, None)
        while len(self._pushed) > _RECENT:
            del self._pushed[next(iter(self._pushed))]

    def _add_word(self, word: Word, when: float) -> None:
        if 1 < len(word.reading) <= _LONGEST_READING:
            word = word._replace(source="learned")
            self._words[word.reading] = self._words.pop(word.reading, {}) | {word.surface: word}
            self._endings = None
            self._add_phrase([word], when, 1)

    def _add_phrase(self, words: list[Word], when: float, weight: float) -> None:
        reading = "".join([word.reading for word in words])
        if 2 < len(reading) <= _LONGEST_READING:
            if reading not in self._phrases and self._sorted is not None:
                insort(self._sorted, reading)
            then, old, _ = self._phrases.pop(reading, (when, 0.0, ()))
            self._phrases[reading] = when, old * faded(when - then) + weight, words

    def apply(
        self,
        phrases: list[Phrase],
        before: str,
        binds: Callable[[Word], bool],
        allowed: Callable[[Phrase], bool],
        usual: Callable[[], bool],
    ) -> list[Phrase]:
        """A conversion with the user's choices in it, where their context has come again.

        `before` is the last word of the context; `binds` tells if a word forms a compound with it;
        `usual` tells if this is the user's usual kind of text.
        """
        if not self._choices:
            return phrases
        result: list[Phrase] = []
        at, expired = 0, time.time() - LIFETIME
        while at < len(phrases):
            replacement, end, reading = phrases[at : at + 1], at + 1, ""
            for last in range(
                at, len(phrases) if at == 0 else min(at + _MOST_PHRASES, len(phrases))
            ):
                reading += phrases[last].reading
                if reading in self._choices:
                    after = phrases[last + 1].words[0].reading if last + 1 < len(phrases) else ""
                    fresh = at == 0 and not binds(phrases[0].words[0])
                    chosen = self._choice(reading, before, after, fresh, expired)
                    holds = chosen and (self._is_latest(reading, _ANY_TEXT) or usual())
                    if holds and all(map(allowed, chosen)):
                        replacement, end = chosen, last + 1
            result += replacement
            at, before = end, replacement[-1].words[-1].surface
        return result

    def _is_latest(self, reading: str, count: int) -> bool:
        return reading in islice(reversed(self._choices), count)

    def _choice(
        self, reading: str, before: str, after: str, fresh: bool, expired: float
    ) -> list[Phrase]:
        """The latest that fits. What begins an input is followed whatever was committed before.

        A recent choice of a whole phrase also holds whatever comes after it. An older one has
        reached the retrained model, which knows better when the text is of another kind.
        """
        recent = self._is_latest(reading, _RECENT)
        for choice in map(Choice._make, reversed(self._choices[reading])):
            if choice.time > expired and (choice.before == before or (fresh and choice.opens)):
                phrases = _phrases(choice.phrases)
                closed = classes.names()[phrases[-1].words[-1].right].startswith(("助", "記号"))
                if choice.after == after or (recent and closed):
                    return phrases
        return []

    def chosen(self, reading: str) -> list[Phrase]:
        """What has been chosen for this one phrase in any context, the latest first."""
        found = [_phrases(choice[4]) for choice in reversed(self._choices.get(reading, []))]
        return [phrases[0] for phrases in found if len(phrases) == 1]

    def knows(self, phrase: Phrase) -> bool:
        """Whether anything was learned in its favour."""
        surface = phrase.surface
        choices = [surface_of(_phrases(c[4])) for c in self._choices.get(phrase.reading, [])]
        stored = self._phrases.get(phrase.reading, (0, 0, ()))[2]
        return (
            surface in choices
            or surface == "".join([word.surface for word in _words(stored)])
            or any(w.source == "learned" or w.surface in self._pushed for w in phrase.words)
        )

    def favoured(self, modelled: bool) -> dict[int, Boost]:
        """The words that the user lately chose over the system's, by key."""
        now, favoured, anywhere = time.time(), {}, _MODELLED_PUSH if modelled else _PUSH
        for word, (before, when) in self._pushed.items():
            fresh = faded(now - when)
            favoured[cached_key(word)] = Boost(anywhere * fresh, cached_key(before), _PUSH * fresh)
        return favoured

    def ending(self, text: str) -> list[Edge]:
        """The learned words that end `text`, as a source for the lattice."""
        if self._endings is None:
            self._endings = {}
            for reading in self._words:
                self._endings.setdefault(reading[-2:], set()).add(len(reading))
        found = [
            (length, Word(*word))
            for length in self._endings.get(text[-2:], ())
            if length <= len(text)
            for word in self._words.get(text[-length:], {}).values()
        ]
        if self._words and has_kanji(tail := text[-12:]):
            found += [
                (len(tail) - at, word)
                for word in self._sharing_kanji(tail)
                for at in range(len(tail))
                if has_kanji(tail[at:]) and matches(tail[at:], word.surface, word.reading)
            ]
        return [vouched(word, length) for length, word in found]

    def _sharing_kanji(self, text: str) -> Iterator[Word]:
        kanji = set(filter(has_kanji, text))
        for words in self._words.values():
            yield from (Word(*w) for surface, w in words.items() if not kanji.isdisjoint(surface))

    def completions(self, prefix: str) -> list[tuple[Collocation, float]]:
        """The few likeliest phrases that go on from `prefix`, each with how much to favour it."""
        if has_kanji(prefix):
            words = [w for w in self._sharing_kanji(prefix) if begins(prefix, w.surface, w.reading)]
            return [(Collocation.of([word]), 4.0) for word in words[-3:]]
        if self._sorted is None:
            self._sorted = sorted(self._phrases)
        low = bisect_left(self._sorted, prefix)
        if low == len(self._sorted) or not self._sorted[low].startswith(prefix):
            return []
        high = bisect_left(self._sorted, prefix + "\U0010ffff", low)
        if high - low > 30:  # too little is typed to tell
            return []
        now, found = time.time(), []
        for reading in self._sorted[low:high]:
            when, weight, stored = self._phrases[reading]
            found.append((weight * faded(now - when), when, stored))
        return [
            (Collocation.of(_words(stored)), min(1.5 + 1.5 * weight, 7.0))
            for weight, _, stored in sorted(found, key=lambda row: row[:2])[-3:]
        ]
