"""The strings of a text that can be read as some input, found a character at a time."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import islice
from math import sqrt
from typing import NamedTuple

from tuikkc.documents.index.bounded_cache import BoundedCache
from tuikkc.documents.index.reading_units import Units, UnitTable
from tuikkc.documents.index.suffix_array import SPAN, SuffixArray

# Each surface with its range of suffixes and P(input | surface), summed over the ways to read it.
Matches = dict[str, tuple[int, int, float]]

LONGEST_INPUT, _SHORT = 48, 2
# Among this many matches, one that is read so less than once in a thousand times never wins,
# and those after the commonest so many never reach the left pane. They are then in that order.
CROWD, _FAINT = 24, 0.001
_GUESSED = 800  # characters that may follow the matches of one input
_REPEATING = ord("々"), ord("ゝ")


class Front(NamedTuple):
    """Matches, ready for a step. In columns: a tuple each would slow the garbage collector."""

    surfaces: Sequence[str]
    probabilities: Sequence[float]
    branches: Sequence[dict[int, int]]


class Progress(NamedTuple):
    complete: Matches  # of a crowd, only the commonest
    # Matches of a shorter input, each with the rest of the input, which begins a unit's reading.
    fronts: Sequence[tuple[Front, str]]


_DEAD = Progress({}, ())


@lru_cache(256)
def _last_kana(pending: tuple[str, ...]) -> list[tuple[str, str]]:
    """か き きゃ gives ("", "かき"); きゃ きゅ gives ("き", "ゃゅ")."""
    groups: dict[str, str] = {}
    for option in sorted(set(pending)):
        if option and not any(option[:end] in pending for end in range(1, len(option))):
            groups[option[:-1]] = groups.get(option[:-1], "") + option[-1]
    return list(groups.items())


class Matcher:
    """Results are kept by input, so a key costs one step, and Backspace none."""

    def __init__(self, suffixes: SuffixArray, table: UnitTable) -> None:
        self._suffixes = suffixes
        self._table = table
        # A short input takes the most work and comes again soonest, so long ones must not evict it.
        self._short: BoundedCache[tuple[str, str], Progress] = BoundedCache(512)
        self._long: BoundedCache[tuple[str, str], Progress] = BoundedCache(256)

    def progress(self, typed: str, context: str = "") -> Progress:
        """Matches of `typed` that stand straight after `context`. No fronts: none can follow."""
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
            for front, rest in self.progress(typed[:-1], context).fronts:
                units = self._table.read_as(rest + typed[-1])
                self._extend(front, units, len(context), complete)
                if units.longer:
                    fronts.append((front, rest + typed[-1]))
        if len(complete) > CROWD:
            likely = [match for match in complete.items() if match[1][2] >= _FAINT]
            complete = dict(sorted(likely, key=_mass, reverse=True))
        if complete:
            fronts.append((self._front(complete, len(context)), ""))
        if len(complete) > 2 * CROWD:
            complete = dict(islice(complete.items(), 2 * CROWD))
        return known.keep((typed, context), Progress(complete, fronts) if fronts else _DEAD)

    def beginning(self, typed: str, pending: tuple[str, ...], context: str = "") -> Matches:
        """The shortest strings whose reading begins with `typed` and then one of `pending`."""
        found = {} if pending else dict(self.progress(typed, context).complete)
        for more, following in _last_kana(pending) or [("", "")]:
            for front, rest in self.progress(typed + more, context).fronts:
                if rest or following:
                    units = self._table.begun_by(rest, following)
                    if units.single or units.several:
                        self._extend(_commonest(front), units, len(context), found)
        return found

    def _front(self, matches: Matches, skipped: int) -> Front:
        branches = self._suffixes.branches
        return Front(
            tuple(matches),
            tuple([match[2] for match in matches.values()]),
            [branches(low, high, skipped + len(text)) for text, (low, high, _) in matches.items()],
        )

    def _extend(self, front: Front, units: Units, skipped: int, into: Matches) -> None:
        single, several, _ = units
        singles, firsts = single.keys(), several.keys()
        if not (singles or firsts):
            return
        least = _FAINT if len(front.surfaces) > CROWD else 0.0
        found = []
        for surface, so_far, after in zip(*front, strict=True):
            for code in singles & after.keys():
                if (probability := so_far * single[code]) >= least:
                    found.append((surface + chr(code), after[code], probability))
            for mark in _REPEATING:  # 々 and ゝ are read as the character before them
                if mark in after and surface and (last := ord(surface[-1])) in single:
                    found.append((surface + chr(mark), after[mark], so_far * single[last]))
            for code in firsts & after.keys() if firsts else ():
                for unit, probability in several[code].items():
                    low, high = divmod(after[code], SPAN)
                    depth = skipped + len(surface) + 1
                    low, high = self._suffixes.descend(low, high, depth, unit[1:])
                    if low < high:
                        found.append((surface + unit, low * SPAN + high, so_far * probability))
        for longer, span, probability in found:
            other_ways = into[longer][2] if longer in into else 0.0
            into[longer] = (span // SPAN, span % SPAN, other_ways + probability)


def _commonest(front: Front) -> Front:
    """A bounded part of it: enough for a guess at what is only begun."""
    branches = front.branches[:CROWD]
    most = _GUESSED // len(branches)
    fewer = [dict(islice(each.items(), most)) if len(each) > most else each for each in branches]
    return Front(front.surfaces[:CROWD], front.probabilities[:CROWD], fewer)


def _mass(match: tuple[str, tuple[int, int, float]]) -> float:
    """Occurrences, weighted. The root keeps long readings from losing for their length alone."""
    low, high, probability = match[1]
    return (high - low) * sqrt(probability)
