"""The strings of a text that can be read as some input, found a character at a time."""

from array import array
from bisect import bisect
from collections.abc import Sequence
from functools import lru_cache
from math import sqrt
from typing import NamedTuple

import numpy as np

from tuikkc.documents.index.bounded_cache import BoundedCache
from tuikkc.documents.index.reading_units import NOT_ALONE, RARE, REPEATING, Units, UnitTable
from tuikkc.documents.index.suffix_array import SPAN, SuffixArray
from tuikkc.store.arrays import Array

# Each surface with its range of suffixes and P(input | surface), summed over the ways to read it.
Matches = dict[str, tuple[int, int, float]]

LONGEST_INPUT, _SHORT, _PROBE = 48, 2, 6
# Among this many matches, one that is read so less than once in a thousand times never wins,
# and those after the commonest so many never reach the left pane. They are then in that order.
CROWD, _FAINT = 24, 0.001
_LEAST = 4 * NOT_ALONE
_APART = "\0"  # no match holds it
_GUESSES = 48  # of the many letters that an unfinished reading may stand for, the likeliest


class Front(NamedTuple):
    """Matches with the letters that follow them, ready for a step. Thousands are kept, so they
    hold no object for each match.
    """

    surfaces: str  # joined by `_APART`
    probabilities: Sequence[float]
    ranges: Sequence[int]  # of suffixes, as `spans` has them
    ends: Sequence[int]  # of each match's part of the next two
    letters: Array
    spans: "array[int]"  # as in `Branches`


class Progress(NamedTuple):
    # Matches of a shorter input; the rest of the input, which begins a unit's reading; and the kana
    # that can follow that rest. Without a rest, anything can. Such a front comes last.
    fronts: Sequence[tuple[Front, str, str]]

    @property
    def is_complete(self) -> bool:
        """Whether some string is read as the whole input."""
        return bool(self.fronts) and not self.fronts[-1][1]

    def complete(self, limit: int = 2 * CROWD) -> Matches:
        """The matches of the whole input; of a crowd, only the commonest."""
        if not self.is_complete:
            return {}
        surfaces, probabilities, ranges, *_ = self.fronts[-1][0]
        found = zip(surfaces.split(_APART, limit)[:limit], ranges, probabilities, strict=False)
        return {surface: (span // SPAN, span % SPAN, chance) for surface, span, chance in found}


_DEAD = Progress(())


@lru_cache(256)
def _last_kana(pending: tuple[str, ...]) -> list[tuple[str, str]]:
    """か き きゃ gives ("", "かき"); きゃ きゅ gives ("き", "ゃゅ")."""
    groups: dict[str, str] = {}
    for option in sorted(set(pending)):
        if option and not any(option[:end] in pending for end in range(1, len(option))):
            groups[option[:-1]] = groups.get(option[:-1], "") + option[-1]
    return list(groups.items())


@lru_cache(1024)
def _shared(first: str, second: str) -> str:
    return "".join([kana for kana in first if kana in second])


class Matcher:
    """Results are kept by input, so a key costs one step, and Backspace none."""

    def __init__(self, suffixes: SuffixArray, table: UnitTable) -> None:
        self._suffixes = suffixes
        self._table = table
        # All 0 between steps. Its last cell takes the letters beyond the text's highest.
        self._by_letter = np.zeros(suffixes.highest + 2, np.float32)
        # A short input takes the most work and comes again soonest, so long ones must not evict it.
        self._short: BoundedCache[tuple[str, str], Progress] = BoundedCache(1536)
        self._long: BoundedCache[tuple[str, str], Progress] = BoundedCache(256)

    def progress(self, typed: str, context: str = "") -> Progress:
        """Matches of `typed` that stand straight after `context`. No fronts: none can follow."""
        if len(typed) > _PROBE and not self.progress(typed[:_PROBE], context).fronts:
            return _DEAD  # as most whole sentences are, which would flush the cache
        known = self._short if len(typed) + len(context) <= _SHORT else self._long
        found = known.get((typed, context))
        if found is not None:
            return found
        if len(typed) > LONGEST_INPUT:
            return _DEAD
        complete: Matches = {}
        fronts = []
        if not typed:
            low, high = self._suffixes.find(context)
            if low < high:
                complete[""] = (low, high, 1.0)
        else:
            for front, rest, following in self.progress(typed[:-1], context).fronts:
                if not rest or typed[-1] in following:
                    units = self._table.read_as(rest + typed[-1])
                    self._extend(front, units, len(context), complete)
                    if units.following:
                        fronts.append((front, rest + typed[-1], units.following))
        if len(complete) > CROWD:
            likely = [match for match in complete.items() if match[1][2] >= _FAINT]
            complete = dict(sorted(likely, key=_mass, reverse=True))
        if complete:
            fronts.append((self._front(complete, len(context)), "", ""))
        return known.keep((typed, context), Progress(tuple(fronts)) if fronts else _DEAD)

    def beginning(self, typed: str, pending: tuple[str, ...], context: str = "") -> Matches:
        """The shortest strings whose reading begins with `typed` and then one of `pending`."""
        found = {} if pending else self.progress(typed, context).complete()
        for more, wanted in _last_kana(pending) or [("", "")]:
            for front, rest, possible in self.progress(typed + more, context).fronts:
                following = _shared(wanted, possible) if wanted and rest else wanted or possible
                if following:
                    units = self._table.begun_by(rest, following)
                    self._extend(front, units, len(context), found, guess=True)
        return found

    def _front(self, matches: Matches, skipped: int) -> Front:
        branches, add = (array("i"), array("q")), self._suffixes.add_branches
        probabilities, ranges, ends = array("d"), array("q"), array("i")
        for surface, (low, high, probability) in matches.items():
            add(low, high, skipped + len(surface), branches)
            probabilities.append(probability)
            ranges.append(low * SPAN + high)
            ends.append(len(branches[0]))
        letters = np.frombuffer(branches[0], np.int32)
        return Front(_APART.join(matches), probabilities, ranges, ends, letters, branches[1])

    def _extend(
        self, front: Front, units: Units, skipped: int, into: Matches, guess: bool = False
    ) -> None:
        """With `guess`, only a bounded part: enough for what is only begun."""
        if not len(units.letters):
            return
        joined, probabilities, _, ends, letters, spans = front
        by_letter, several = self._by_letter, units.several
        by_letter.put(units.letters, units.probabilities, "clip")
        chances = by_letter.take(letters[: ends[CROWD - 1]] if guess and ends[CROWD:] else letters)
        hits = chances.nonzero()[0]
        if guess and len(hits) > _GUESSES:
            lows, highs = np.divmod(np.frombuffer(spans, np.int64).take(hits), SPAN)
            sizes = (highs - lows) * np.sqrt(np.maximum(chances.take(hits), RARE))
            hits = np.sort(hits.take(sizes.argpartition(-_GUESSES)[-_GUESSES:]))
        least = _FAINT if len(ends) > CROWD and not guess else _LEAST
        found, surfaces = [], joined.split(_APART) if len(hits) else []
        for at in hits.tolist():
            match, code = bisect(ends, at), letters.item(at)
            surface, so_far, chance = surfaces[match], probabilities[match], chances.item(at)
            if code in REPEATING and surface and by_letter.item(ord(surface[-1])) > _LEAST:
                chance = 1.0  # a repeated kanji is read alike, however rare that reading is
            if so_far * chance >= least:
                found.append((surface + chr(code), spans[at], so_far * chance))
            for unit, chance in several[code].items() if code in several else ():
                depth = skipped + len(surface) + 1
                low, high = self._suffixes.descend(*divmod(spans[at], SPAN), depth, unit[1:])
                if low < high:
                    found.append((surface + unit, low * SPAN + high, so_far * chance))
        by_letter.put(units.letters, 0, "clip")
        for longer, span, probability in found:
            other_ways = into[longer][2] if longer in into else 0.0
            into[longer] = (span // SPAN, span % SPAN, other_ways + probability)


def _mass(match: tuple[str, tuple[int, int, float]]) -> float:
    """Occurrences, weighted. The root keeps long readings from losing for their length alone."""
    low, high, probability = match[1]
    return (high - low) * sqrt(probability)
