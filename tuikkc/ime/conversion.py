"""A converted composition: its phrases, the focus, and what the user has changed."""

from collections.abc import Sequence
from typing import NamedTuple

from tuikkc.convert.special.brackets import partner_change
from tuikkc.ime.candidate_lists import Candidates
from tuikkc.ime.view import Pane
from tuikkc.lexicon.word import Phrase, surface_of


class Segment(NamedTuple):
    phrase: Phrase
    first: Phrase  # the top of its candidate list
    chosen: bool = False  # the user settled its text, so nothing else may change it
    sized: bool = False  # the user settled its length
    pane: Pane | None = None
    rank: int = 0


def _segments(phrases: Sequence[Phrase]) -> list[Segment]:
    return [Segment(phrase, phrase) for phrase in phrases]


def _reading(segments: Sequence[Segment]) -> str:
    return "".join([segment.phrase.reading for segment in segments])


class Conversion:
    def __init__(self, candidates: Candidates, context: str, phrases: Sequence[Phrase]) -> None:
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
        return start, start + len(self.segments[index].phrase.reading)

    def before(self, index: int) -> str:
        return self._context + surface_of(self.phrases[:index])

    def alternatives(self) -> list[Phrase]:
        after = surface_of(self.phrases[self.focus + 1 :])
        return self._candidates.of(self.focused.first, self.before(self.focus), after)

    def choose(self, phrase: Phrase, pane: Pane | None = None, rank: int = 0) -> None:
        if change := partner_change(self.phrases, self.focus, phrase):
            index, partner = change
            self.segments[index] = self.segments[index]._replace(phrase=partner, chosen=True)
        chosen = self.focused._replace(phrase=phrase, chosen=True, pane=pane, rank=rank)
        self.segments[self.focus] = chosen

    def join(self) -> None:
        """Make everything one phrase."""
        whole = Phrase(_reading(self.segments), sum((p.words for p in self.phrases), ()))
        self.segments, self.focus = _segments([whole]), 0

    def resize(self, characters: int) -> None:
        length = len(self.focused.phrase.reading) + characters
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

    def renew(self) -> None:
        """Convert again from the focus on, now that something has been forgotten."""
        reading, kept = self._unsettled(1)
        phrases = self._candidates.convert(reading, self.before(self.focus))
        self.segments[self.focus :] = _segments(phrases) + kept

    def split_first(self) -> "Conversion":
        """Take the first phrase out, as a conversion of its own."""
        head = self.segments.pop(0)
        first = Conversion(self._candidates, self._context, [head.first])
        first.segments = [head]
        length = 0
        for count, phrase in enumerate(self.offered, 1):
            length += len(phrase.reading)
            if length == len(head.phrase.reading):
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
            reading += segment.phrase.reading
        return reading, []
