"""The few readings of some keys that are worth converting, by a rough score."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from tuikkc.convert.keystrokes import repairs
from tuikkc.convert.keystrokes.latin_search import LatinSearch
from tuikkc.convert.keystrokes.ranking import SPELLING, Reading, Scored, Weights
from tuikkc.convert.keystrokes.repairs import Repair, Syllable
from tuikkc.convert.lattice import Lattice
from tuikkc.lm.kana_ngram import HISTORY
from tuikkc.text.composer import Composer
from tuikkc.text.difference import difference

APART = 3  # characters between two changes that can be judged each by itself
LIMIT = 3.5  # of the rough score, over that of the keys as they stand
_DOUBTFUL = 2.0
_MARGIN = 7.0  # over the best reading of the same place
_RIVALS = 4  # readings of one place
_STRETCH = 40  # characters, for each of which there are at most:
_PLACINGS = 3  # other placings of Latin words,
_SUSPECTS = 6  # syllables that are searched for a slip,
_KEPT = 8  # and readings in the list


class Shortlist:
    """Without a `search` no Latin words are proposed."""

    def __init__(
        self, lattice: Lattice, search: LatinSearch | None, repairing: bool, weights: Weights
    ) -> None:
        self._lexicon, self._models = lattice.lexicon, lattice.key_models
        self._search, self._repairing, self.weights = search, repairing, weights

    def of(self, typed: Composer, *, doubtful: bool = False) -> list[Reading]:
        """Best first. `doubtful` adds repairs that cannot win, but are worth a place in a list."""
        limit, surprise = (_DOUBTFUL, 0.0) if doubtful else self.weights[2:]
        stretches = 1 + len(typed.text) // _STRETCH
        placings = list(self._placings(typed, _PLACINGS * stretches))
        proposed: list[Repair] = []
        syllables: list[Syllable] = []
        if self._repairing:
            proposed += repairs.n_habits(typed)
            proposed += repairs.misreadings(typed.text, self._models.spellings, self._lexicon)
            syllables = repairs.syllables(typed)
        if not (placings or proposed or syllables):
            return []
        first = Scored(typed, self._models)
        proposed += suspected(first, syllables, _SUSPECTS * stretches, surprise)
        found = self._repaired(first, proposed, first, 2 * _KEPT * stretches)
        for placing in placings:
            scored = Scored(placing, self._models)
            found.append(Reading(placing, None, scored.features - first.features))
            if self._repairing and scored.features[SPELLING] < first.features[SPELLING]:
                # What looked like a word may be a slip: the "mad" of arimadsu.
                start, end = difference(placing.kinds, typed.kinds)
                near = [s for s in repairs.syllables(placing) if s.end >= start and s.start <= end]
                found += self._repaired(scored, suspected(scored, near, 3), first, _KEPT)
        return self._best(typed.text, found, limit)[: _KEPT * stretches]

    def _placings(self, typed: Composer, count: int) -> Iterator[Composer]:
        if self._search and re.search("[A-Za-z]", typed.keys):
            strokes, shown = typed.strokes()
            placings = self._search.finished(strokes)[:count]
            # Each short word is also tried as no word, or a slip in it could not be repaired.
            short = [(a, b) for a, b in shown if b - a < 8 and strokes[a:b].islower()]
            placings += [tuple(w for w in shown if w != word) for word in short if self._repairing]
            for words in dict.fromkeys(placings):
                if words != shown:
                    other = typed.part()
                    other.read_words(words, shown)
                    other.settle()
                    yield other

    def _repaired(
        self, scored: Scored, proposed: Sequence[Repair], first: Scored, count: int
    ) -> list[Reading]:
        if not proposed:
            return []
        table = scored.repaired(proposed) + (scored.features - first.features)
        best = np.argsort(table @ self.weights.rough, kind="stable")[:count].tolist()
        return [Reading(scored.typed, proposed[at], table[at]) for at in best]

    def _best(self, text: str, found: list[Reading], limit: float) -> list[Reading]:
        scored = [(float(reading.features @ self.weights.rough), reading) for reading in found]
        kept: dict[tuple[str, bool], Reading] = {}
        places: list[tuple[int, int, float]] = []
        scored = [pair for pair in scored if pair[0] < (limit if pair[1].repair else LIMIT)]
        for score, reading in sorted(scored, key=lambda pair: pair[0]):
            start, end = difference(text, reading.text)
            rivals = [best for a, b, best in places if a < end + APART and start < b + APART]
            if score < min(rivals, default=score) + _MARGIN and len(rivals) < _RIVALS:
                kept.setdefault((reading.text, reading.repair is None), reading)
                places.append((start, end, score))
        return list(kept.values())


def suspected(
    scored: Scored, syllables: Sequence[Syllable], count: int, surprise: float = 0.0
) -> list[Repair]:
    """The slips of the syllables beside a stranded letter, and of the most surprising ones."""
    beside = {at + step for at in scored.stranded for step in (-1, 0, 1)}
    suspects = [
        (not beside.isdisjoint(range(start, end)), scored.cost(start, end + HISTORY), at)
        for at, (start, end, _) in enumerate(syllables)
    ]
    return [
        repair
        for is_beside, cost, at in sorted(suspects)[-count:]
        if is_beside or cost >= surprise
        for repair in repairs.slips(scored.typed.table, *syllables[at : at + 2])
    ]
