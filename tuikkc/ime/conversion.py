"""A converted composition: its phrases, the focus, and what the user has changed."""

from collections.abc import Sequence
from typing import NamedTuple

from tuikkc.convert.phrases import Role, role_of
from tuikkc.convert.special.brackets import partner_change
from tuikkc.ime.candidate_lists import Candidates
from tuikkc.ime.other_readings import KEYS_LABEL, as_repair, is_repair
from tuikkc.ime.view import Pane
from tuikkc.lexicon.word import Phrase, Word, surface_of
from tuikkc.text.composer import REPAIRED, Composer

_PARTICLES = frozenset("はがをにのでともへ")


class Segment(NamedTuple):
    phrase: Phrase  # may have another reading than `first`: make for まけ
    first: Phrase  # the top of its candidate list
    chosen: bool = False  # the user settled its text, so nothing else may change it
    sized: bool = False  # the user settled its length
    pane: Pane | None = None
    rank: int = 0

    @property
    def is_reread(self) -> bool:
        return self.phrase.reading != self.first.reading

    @property
    def is_repaired(self) -> bool:
        return is_repair(self.phrase)


def _segments(phrases: Sequence[Phrase]) -> list[Segment]:
    return [Segment(phrase, phrase) for phrase in phrases]


def _reading(segments: Sequence[Segment]) -> str:
    return "".join([segment.first.reading for segment in segments])


def _insisted(phrase: Phrase) -> Phrase:
    """Kana that the user took over a repair or a Latin word, with its stem as a word of their own.

    Learning keeps that word, and the same keys are then left alone.
    """
    if phrase.label == KEYS_LABEL or is_repair(phrase):
        return phrase
    words, count = phrase.words, len(phrase.words)
    while count > 1 and role_of(words[count - 1].left) is Role.STOP:
        count -= 1
    if count > 1 and words[count - 1].surface in _PARTICLES:
        count -= 1
    surface, reading = (
        "".join(parts) for parts in zip(*[w[:2] for w in words[:count]], strict=True)
    )
    stem = Word(surface, reading, words[0].left, words[count - 1].right, "learned")
    return phrase._replace(words=(stem, *words[count:]))


class Conversion:
    def __init__(
        self, candidates: Candidates, context: str, typed: Composer, phrases: Sequence[Phrase]
    ) -> None:
        self.typed = typed  # the reading that was converted, with its keys
        self._candidates = candidates
        self._context = context
        self.offered = tuple(phrases)
        self.segments = _segments(phrases)
        self.focus = 0
        self.original = ""  # in a reconversion, the text that was there

    @property
    def phrases(self) -> tuple[Phrase, ...]:
        return tuple([segment.phrase for segment in self.segments])

    @property
    def focused(self) -> Segment:
        return self.segments[self.focus]

    def span(self, index: int) -> tuple[int, int]:
        """Where a phrase starts and ends in the reading."""
        start = len(_reading(self.segments[:index]))
        return start, start + len(self.segments[index].first.reading)

    def before(self, index: int) -> str:
        return self._context + surface_of(self.phrases[:index])

    def alternatives(self) -> list[Phrase]:
        after = surface_of(self.phrases[self.focus + 1 :])
        typed = self.typed.part(*self.span(self.focus))
        return self._candidates.of(self.focused.first, typed, self.before(self.focus), after)

    def outcome(self) -> tuple[tuple[Phrase, ...], tuple[Phrase, ...]]:
        """What was confirmed and what was offered, for the log."""
        if any(segment.is_reread for segment in self.segments):
            # No conversion of the reading that the user chose was offered, so none was wrong.
            confirmed = [_insisted(s.phrase) if s.is_reread else s.phrase for s in self.segments]
            pairs = zip(self.segments, confirmed, strict=True)
            return tuple(confirmed), tuple([p if s.is_reread else s.first for s, p in pairs])
        # Walking round the list and back to the first candidate corrects nothing.
        same = [p[:2] for p in self.offered] == [p[:2] for p in self.phrases]
        return self.offered if same else self.phrases, self.offered

    def choose(self, phrase: Phrase, pane: Pane | None = None, rank: int = 0) -> None:
        if change := partner_change(self.phrases, self.focus, phrase):
            index, partner = change
            self.segments[index] = self.segments[index]._replace(phrase=partner, chosen=True)
        old = self.focused.phrase
        chosen = self.focused._replace(phrase=phrase, chosen=True, pane=pane, rank=rank)
        self.segments[self.focus] = chosen
        self._restyle(self._candidates.number_style.after_choice(self.phrases, old, phrase))

    def _restyle(self, phrases: Sequence[Phrase]) -> None:
        """Take these for the phrases that the user has not settled."""
        offered = {(phrase.reading, phrase.surface): phrase for phrase in self.offered}
        for index, (segment, new) in enumerate(zip(self.segments, phrases, strict=True)):
            if not segment.chosen and new.surface != segment.phrase.surface:
                phrase = offered.get((new.reading, new.surface), new)
                self.segments[index] = segment._replace(phrase=phrase, first=phrase)

    def join(self) -> None:
        """Make everything one phrase."""
        whole = Phrase(_reading(self.segments), sum((p.words for p in self.phrases), ()))
        self.segments, self.focus = _segments([whole]), 0

    def resize(self, characters: int) -> None:
        length = len(self.focused.first.reading) + characters
        if not 0 < length <= len(_reading(self.segments[self.focus :])):
            return
        reading, kept = self._unsettled(length)
        after = surface_of(segment.phrase for segment in kept)
        before = self.before(self.focus)
        rest = reading[length:]
        phrase = self._candidates.best(reading[:length], before, "" if rest else after)
        following = self._candidates.convert(rest, before + phrase.surface) if rest else []
        resized = Segment(phrase, phrase, sized=True)
        self.segments[self.focus :] = [resized, *_segments(following), *kept]
        self._mark_repairs()

    def renew(self) -> None:
        """Convert again from the focus on, now that something has been forgotten."""
        reading, kept = self._unsettled(1)
        phrases = self._candidates.convert(reading, self.before(self.focus))
        self.segments[self.focus :] = _segments(phrases) + kept
        self._mark_repairs()

    def _mark_repairs(self) -> None:
        for index, segment in enumerate(self.segments if REPAIRED in self.typed.kinds else ()):
            if not segment.chosen and REPAIRED in self.typed.kinds[slice(*self.span(index))]:
                phrase = as_repair(segment.phrase)
                self.segments[index] = segment._replace(phrase=phrase, first=phrase)

    def split_first(self) -> "Conversion":
        """Take the first phrase out, as a conversion of its own."""
        head = self.segments.pop(0)
        cut = len(head.first.reading)
        first = Conversion(self._candidates, self._context, self.typed.part(0, cut), [head.first])
        self.typed = self.typed.part(cut)
        first.segments = [head]
        length = 0
        for count, phrase in enumerate(self.offered, 1):
            length += len(phrase.reading)
            if length == len(head.first.reading):
                first.offered, self.offered = self.offered[:count], self.offered[count:]
                break
        else:  # the user has moved this boundary, so nothing was offered for these two parts
            self.offered = tuple(segment.first for segment in self.segments)
        self._context += head.phrase.surface
        self.focus = max(self.focus - 1, 0)
        self.original = self.original and surface_of(self.offered)
        return first

    def _unsettled(self, least: int) -> tuple[str, list[Segment]]:
        """The reading from the focus up to the user's next choice, and the segments from there.

        A choice that starts within `least` characters has to give way.
        """
        reading = ""
        for index, segment in enumerate(self.segments[self.focus :], self.focus):
            if (segment.chosen or segment.sized) and index > self.focus and len(reading) >= least:
                return reading, self.segments[index:]
            reading += segment.first.reading
        return reading, []
