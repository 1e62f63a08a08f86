"""Cutting candidates out of the documents: the prefix-longest repeats of Tanaka-Ishii et al."""

from collections.abc import Iterator, Mapping, Sequence
from math import sqrt
from typing import NamedTuple

from tuikkc.documents.index.bounded_cache import BoundedCache
from tuikkc.documents.index.matcher import Matcher, Matches
from tuikkc.documents.index.phrase_edges import FULL, PREFIXES
from tuikkc.documents.index.reading_check import Pending, needs_ruby, plausibility
from tuikkc.documents.index.suffix_array import SuffixArray
from tuikkc.store.arrays import Array
from tuikkc.text.kana import has_kanji, is_hiragana

LONGEST_GUESS = 24  # characters beyond those that were typed
_STOPS_IF_ONCE = 3  # a string seen once has no repeat to say where it ends
_DOUBT = 0.85  # the user's text leaves a string seen n times at each stop with chance _DOUBT / n
_ABSURD = 0.02
_FULL_STOP = 0.5  # what ありません。 counts for, so that it never takes the place of ありません

# The work for a key is bounded, whatever the size of the documents.
_SAMPLE = 24
_LARGEST_SAMPLE = 72  # an input with very many occurrences is short, so its tally is used again
_STEMS = 8
_KEPT = 10


# A candidate; its occurrences, each counted by how well it fits the input; how many of its
# characters are typed; and its first word.
Cut = tuple[str, float, int, str]


class Tally(NamedTuple):
    total: float  # the weight of all occurrences of the input
    cuts: Sequence[Cut]


_NOTHING = Tally(0.0, ())


class _Stem:
    """The occurrences that agree up to the first stop, and so are read alike."""

    __slots__ = ("by_kanji", "cuts", "matched", "start", "weight")

    def __init__(self, start: int, matched: int, by_kanji: float) -> None:
        self.start, self.matched, self.by_kanji = start, matched, by_kanji
        self.weight = 0.0
        self.cuts: dict[str, tuple[float, int]] = {}  # weight, and stops gone past


def _is_stray(first_word: str, surface: str) -> bool:
    """Whether it begins with the end of another phrase, as は薬 does."""
    is_particle = len(first_word) == 1 and is_hiragana(first_word) and first_word not in PREFIXES
    return is_particle and has_kanji(surface[1:2])


class RepeatFinder:
    def __init__(
        self,
        suffixes: SuffixArray,
        matcher: Matcher,
        boundary: Array,
        begins: Array,
        ahead: Array,
        ruby: Mapping[str, Sequence[str]],
    ) -> None:
        self._suffixes = suffixes
        self._matcher = matcher
        self._gap: memoryview[float] = boundary.data.cast("B").cast("f")
        self._begins = begins.data
        self._ahead = ahead.data
        self._ruby = ruby
        self._tallies: BoundedCache[tuple[str, tuple[str, ...], str], Tally] = BoundedCache(1024)
        self._fits: BoundedCache[tuple[str, str, Pending], float] = BoundedCache(1024)

    def cut(self, rank: int, matched: int, skipped: int = 0) -> tuple[list[str], bool]:
        """The ways to end one occurrence, shortest first, and whether they are repeats.

        The occurrence is the suffix `rank` less `skipped` characters of context. The last way is
        its longest repeat that ends at a stop: in abracadabra, abra for two a's and a for three.
        """
        suffixes, ahead = self._suffixes, self._ahead
        start = suffixes.position[rank] + skipped
        repeat = max(suffixes.overlap[rank], suffixes.overlap[rank + 1]) - skipped
        end = matched and matched - 1
        step = ahead[start + end]
        end += step
        repeated = end <= repeat
        limit = min(repeat, matched + LONGEST_GUESS) if repeated else matched + LONGEST_GUESS
        text = suffixes.text(start, start + limit)
        ways = []
        while step and end <= limit:
            ways.append(text[:end])
            if repeated and end < limit and text[end] == "。" and is_hiragana(text[end - 1]):
                ways.append(text[: end + 1])
            if not repeated and len(ways) == _STOPS_IF_ONCE:
                break
            step = ahead[start + end]
            end += step
        return ways, repeated

    def completions(self, typed: str, pending: tuple[str, ...], context: str) -> Tally:
        """The candidates that begin with the input and stand straight after `context`."""
        key = (typed, pending, context)
        tally = self._tallies.get(key)
        if tally is None:
            if not self._matcher.progress(typed, context).fronts:
                return _NOTHING
            matches = self._matcher.beginning(typed, pending, context)
            if not matches:
                return self._tallies.keep(key, _NOTHING)
            stems = self._gather(matches, len(context))
            tally = self._tallies.keep(key, self._weigh(stems, typed, pending))
        return tally

    def wholes(self, typed: str, context: str) -> Tally:
        """The candidates whose whole reading is `typed`, straight after `context`."""
        cuts = []
        matches = self._matcher.progress(typed, context).complete()
        for surface, (low, high, probability) in matches.items():
            ranks = range(low, high, -((low - high) // _SAMPLE))
            starts = [self._suffixes.position[rank] + len(context) for rank in ranks]
            weights = [self._begins[at] * self._gap[at + len(surface)] / FULL for at in starts]
            best = max(weights)
            if best >= _ABSURD:
                stem = _Stem(starts[weights.index(best)], len(surface), sqrt(min(probability, 1)))
                if _is_stray(next(self._words(surface, stem)), surface):
                    continue
                fit = self._fit(surface, stem, typed, None)
                if fit * best >= _ABSURD:
                    weight = fit * sum(weights) * (high - low) / len(ranks)
                    cuts.append((surface, weight, len(surface), surface))
        return Tally(sum(cut[1] for cut in cuts), cuts)

    def _gather(self, matches: Matches, skipped: int) -> dict[str, _Stem]:
        """Cut all occurrences of the matches, or an evenly spaced sample of many."""
        masses = [((high - low) * sqrt(p), surface) for surface, (low, high, p) in matches.items()]
        masses.sort(reverse=True)
        total = sum([share for share, _ in masses])
        sample = _SAMPLE if skipped else min(max(_SAMPLE, int(sqrt(total) * 1.5)), _LARGEST_SAMPLE)
        position, begins = self._suffixes.position, self._begins
        stems: dict[str, _Stem] = {}
        for share, surface in masses[: sample // 2]:
            low, high, probability = matches[surface]
            by_kanji, matched = sqrt(min(probability, 1)), len(surface)
            stride = -((low - high) // max(3, int(sample * share / total)))
            for rank in range(low + stride // 2, high, stride):
                start = position[rank] + skipped
                if not (weight := begins[start] * stride / FULL):
                    continue
                ways, _ = self.cut(rank, matched, skipped)
                if not ways:
                    continue
                stem = stems.get(ways[0])
                if stem is None:
                    stem = stems[ways[0]] = _Stem(start, matched, by_kanji)
                stem.weight += weight
                for stops, way in enumerate(ways):
                    # What a sample meets only once is probably much rarer than one in `stride`.
                    met = stem.cuts.get(way)
                    stem.cuts[way] = (met[0] + weight if met else weight / stride), stops
        return stems

    def _weigh(self, stems: dict[str, _Stem], typed: str, pending: tuple[str, ...]) -> Tally:
        ranked = sorted(stems.items(), key=lambda item: -item[1].weight * item[1].by_kanji)
        total = sum([stem.weight * stem.by_kanji for _, stem in ranked[_STEMS:]])
        cuts = []
        for surface, stem in ranked[:_STEMS]:
            fit = self._fit(surface, stem, typed, pending)
            if fit >= _ABSURD:
                total += fit * stem.weight
                first = next(self._words(surface, stem))
                for way, (weight, stops) in stem.cuts.items():
                    weight *= fit * (1 - _DOUBT / max(weight, 1)) ** stops
                    weight *= _FULL_STOP if way[-1] == "。" else 1
                    worth = weight * (len(way) - stem.matched + 1)
                    cuts.append((worth, way, weight, stem.matched, first))
        cuts.sort(reverse=True)
        return Tally(total, tuple([cut[1:] for cut in cuts[:_KEPT]]))

    def _words(self, surface: str, stem: _Stem) -> Iterator[str]:
        """As far as the input reaches."""
        begin = 0
        for end in range(1, len(surface) + 1):
            if end == len(surface) or self._gap[stem.start + end] >= 0.5:
                yield surface[begin:end]
                if (begin := end) >= stem.matched:
                    return

    def _fit(self, surface: str, stem: _Stem, typed: str, pending: Pending) -> float:
        if not has_kanji(surface[: stem.matched]):
            return 1.0
        fit = self._fits.get((surface, typed, pending))
        if fit is None:
            words = list(self._words(surface, stem))
            finished = sum(map(len, words)) == stem.matched
            fit = plausibility(words, finished, typed, pending, stem.by_kanji)
            if self._ruby and needs_ruby(surface[: stem.matched], words, self._ruby):
                fit = max(fit, stem.by_kanji)
            self._fits.keep((surface, typed, pending), fit)
        return fit
