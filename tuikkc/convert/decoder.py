"""An incremental beam search: a character adds a column, and Backspace drops one.

A column is found in three steps, each dearer and narrower than the last. Word frequencies alone say
where the last word may start. Every such word is paired with every path before it and estimated.
The best pairs get the full score. A column depends only on the text before it, and is not worked
out until a later one, or the caller, needs it.
"""

import math
from bisect import bisect
from collections.abc import Sequence
from copy import copy
from heapq import heappop, heappush
from itertools import accumulate, chain, count, islice, zip_longest
from typing import Protocol

from tuikkc.convert.beam import FIRST_LOOK, OPENING, Beam
from tuikkc.convert.edge import Edge, Path, edges_text
from tuikkc.convert.estimator import Block, Column, Estimator, Group, Others, strength
from tuikkc.convert.lattice import Entries, as_typed
from tuikkc.convert.scorer import Extensions, Scorer
from tuikkc.convert.word_cost import WordCost, likeness_of
from tuikkc.text.difference import shared_start

_ENDING = 3  # characters that, with the word class, make two paths end alike
_CLEAR = 1.0  # a lead that the cost of ending hardly ever makes up
_COMPARED = 80  # paths that agree in this many last characters count as one


class Words(Protocol):
    """What the decoder asks of a lattice."""

    suppressed: frozenset[tuple[str, str]]

    def entries(self, text: str) -> list[Entries]: ...
    def others(
        self, text: str, costs: Sequence[float], limit: float, always: bool, handicap: float
    ) -> list[Edge]: ...
    def edge(self, entry: int, length: int, reading: str, penalty: float, /) -> Edge: ...


# A decoder, a position, and the words that end there.
_Job = tuple["Decoder", int, list[Block]]


class Decoder:
    def __init__(
        self, scorer: Scorer, estimator: Estimator, lattice: Words, start: Path, beam: Beam
    ) -> None:
        self._scorer, self._estimator, self._lattice, self._beam = scorer, estimator, lattice, beam
        self._opening, self._own = beam.for_opening(), beam.for_own_text()
        self._start_margin = (self._own if self.is_own(start) else beam).start_margin
        self._handicap = scorer.personal.handicap(likeness_of(start)) if scorer.personal else 0.0
        self.text = ""
        self.known = ""  # `text`, and what followed it before it was cut short
        self._rarities = [0.0]  # by position: the least sum of rarities of words up to it
        self._ends: list[list[Group]] = [[]]  # by position: the words that may end there
        self._columns: list[Column | None] = [Column([start])]

    def seek(self, text: str) -> None:
        """Make `text` the input, keeping what is known of the part that has not changed."""
        if not self.known.startswith(text):
            same = (
                len(self.known) if text.startswith(self.known) else shared_start(text, self.known)
            )
            del self._rarities[same + 1 :], self._ends[same + 1 :], self._columns[same + 1 :]
            self.known = text[:same]
            for end in range(same + 1, len(text) + 1):
                self._look_up(text[:end])
                self.known = text[:end]
        self.text = text

    def fork(self, text: str) -> "Decoder":
        """A decoder for a text that starts like this one's. They share those columns."""
        fork = copy(self)
        fork._rarities, fork._ends = self._rarities[:], self._ends[:]
        fork._columns = self._columns[:]
        fork.seek(text)
        return fork

    def _look_up(self, text: str) -> None:
        rarities, margin = self._rarities, self._start_margin
        entries = self._lattice.entries(text)
        costs = [rarities[-group.length] + group.rarity for group in entries]
        least = min(costs, default=math.inf)
        always = 1 not in [group.length for group in entries]
        others: dict[int, list[Edge]] = {}
        relief = FIRST_LOOK["unknown word"]
        if edges := self._lattice.others(text, rarities, least + margin, always, self._handicap):
            by_edge = [
                rarities[-e.length]
                + min(e.rarity, e.ceiling, -math.log(e.expected + 1e-30))
                + e.penalty
                - relief * (e.word.source == "unknown")
                for e in edges
            ]
            least = min(least, *by_edge)
            for edge, cost in zip(edges, by_edge, strict=True):
                if cost < least + margin:
                    others.setdefault(edge.length, []).append(edge)
        groups: list[Group] = [g for g, c in zip(entries, costs, strict=True) if c < least + margin]
        groups += [Others(length, tuple(edges)) for length, edges in others.items()]
        rarities.append(least)
        self._ends.append(groups)
        self._columns.append(None)

    def paths(self, end: int) -> list[Path]:
        """The best paths up to a position, cheapest first."""
        return self._column(end).paths

    def start_at(self, at: int) -> Path:
        """The best path up to a position where a word may start."""
        self._estimator.prepare([column := self._column(at)])
        return column.paths[0]

    def _column(self, end: int) -> Column:
        if not self._columns[end]:
            self.work_out([(self, end)])
        return self._columns[end]  # type: ignore[return-value]

    def _missing(self, end: int) -> list[int]:
        """The columns to work out for the one at `end`, in order."""
        needed, waiting = set(), [end]
        while waiting:
            if (at := waiting.pop()) not in needed and not self._columns[at]:
                needed.add(at)
                waiting += [at - group.length for group in self._ends[at]]
        return sorted(needed)

    @staticmethod
    def work_out(wanted: Sequence[tuple["Decoder", int]]) -> None:
        """Take decoders with the same scorer to these positions.

        They go in step: a larger batch shares the cost of each array operation.
        """
        missing = [[(each, at) for at in each._missing(end)] for each, end in wanted]
        groups = [group for queue in missing for each, at in queue for group in each._ends[at]]
        blocks = iter(wanted[0][0]._estimator.blocks(groups))
        queues = [
            [(each, at, list(islice(blocks, len(each._ends[at])))) for each, at in queue]
            for queue in missing
        ]
        for jobs in zip_longest(*queues):
            Decoder._add_columns([job for job in jobs if job])

    @staticmethod
    def _add_columns(jobs: list[_Job]) -> None:
        paths: list[Path] = []
        word_costs: list[WordCost] = []
        spans = []
        before = [[each._column(at - b.group.length) for b in blocks] for each, at, blocks in jobs]
        jobs[0][0]._estimator.prepare(chain.from_iterable(before))
        for (decoder, at, blocks), columns in zip(jobs, before, strict=True):
            first, beam = len(paths), decoder._beam_at(at, columns)
            decoder._add_pairs(at, beam, blocks, columns, paths, word_costs)
            spans.append((range(first, len(paths)), beam))
        scored = jobs[0][0]._scorer.extend(paths, word_costs)
        for (decoder, at, _), (span, beam) in zip(jobs, spans, strict=True):
            chosen, rivals = _choose(scored, span, beam)
            decoder._columns[at] = column = Column(scored.go_on(chosen))
            for place, pair in rivals:
                rival = scored.costs[pair], paths[pair], word_costs[pair].edge
                column.paths[place].rivals.append(rival)

    def _beam_at(self, end: int, before: list[Column]) -> Beam:
        if self.is_own(before[0].paths[0]):
            return self._own
        return self._opening if end <= OPENING else self._beam

    def is_own(self, path: Path) -> bool:
        """Whether the text up to its end may be the user's kind."""
        return bool(self._scorer.personal) and strength(path) > 0

    def _add_pairs(
        self, end: int, beam: Beam, blocks: list[Block], columns: list[Column],
        paths: list[Path], word_costs: list[WordCost],
    ) -> None:  # fmt: skip
        """The extensions that are worth the full score. Each block follows one of the columns."""
        suppressed, already = self._lattice.suppressed, len(paths)
        rough = self._estimator.costs(blocks, columns)
        sizes = [len(b.keys) * len(c.paths) for b, c in zip(blocks, columns, strict=True)]
        firsts = list(accumulate(sizes, initial=0))
        best = rough.argsort()[: beam.pairs]
        ranked = rough.take(best).tolist()
        for pair in best.tolist()[: bisect(ranked, ranked[0] + beam.rough_margin)]:
            number = bisect(firsts, pair) - 1
            block, before = blocks[number], columns[number].paths
            word, place = divmod(pair - firsts[number], len(before))
            word_cost = block.word_costs[word] or self._word_cost(block, word)
            if not (suppressed and word_cost.edge.word[1::-1] in suppressed):
                paths.append(before[place])
                word_costs.append(word_cost)
        if len(paths) == already:  # all are suppressed: leave the likeliest as it was typed
            number = bisect(firsts, best[0]) - 1
            typed = self.text[end - blocks[number].group.length : end]
            paths.append(columns[number].paths[0])
            word_costs.append(self._scorer.word_cost(as_typed(typed)))

    def _word_cost(self, block: Block, word: int) -> WordCost:
        if isinstance(group := block.group, Entries):
            entry = group.entries[word]
            edge = self._lattice.edge(entry, group.length, group.reading, group.penalty)
        else:
            edge = group.edges[word]
        word_cost = self._scorer.coster.word_cost(edge, block.rows[word], block.gains(word))
        block.word_costs[word] = word_cost
        return word_cost

    def finished(self) -> list[tuple[float, Path]]:
        """The last column with the cost of ending there, cheapest first."""
        column = self._column(len(self.text))
        if not column.ranked:
            endings = self._scorer.endings(column.paths).dot(self._scorer.weights).tolist()
            ranked = [(p.cost + end, p) for p, end in zip(column.paths, endings, strict=True)]
            column.ranked = sorted(ranked, key=lambda pair: pair[0])
        return column.ranked

    def first(self) -> Path:
        """The first of `finished`, or very nearly always."""
        best, *others = self.paths(len(self.text))
        return self.finished()[0][1] if others and others[0].cost < best.cost + _CLEAR else best

    def best(self, wanted: int) -> list[tuple[float, list[Edge]]]:
        """Up to `wanted` conversions with distinct surfaces, cheapest first.

        A rival stands in for the path that it lost to, at the difference of their costs.
        """
        ticket = count()
        queue: list[tuple[float, int, Path, list[Edge]]] = []
        for cost, path in self.finished():
            heappush(queue, (cost, next(ticket), path, []))
        found: dict[str, tuple[float, list[Edge]]] = {}
        for _ in range(8 * wanted):
            if not queue or len(found) == wanted:
                break
            cost, _, path, after = heappop(queue)
            edges = path.edges() + after
            found.setdefault(edges_text(edges), (cost, edges))
            if len(found) < wanted:
                for back, step in enumerate(path.steps()):
                    for rival, previous, edge in step.rivals:
                        rest = [edge, *edges[len(edges) - len(after) - back :]]
                        heappush(queue, (cost + rival - step.cost, next(ticket), previous, rest))
        return list(found.values())


def _choose(
    extensions: Extensions, own: range, beam: Beam
) -> tuple[list[int], list[tuple[int, int]]]:
    """Prune to the beam. Gives the extensions that go on, and their rivals for the n best.

    A rival ends like a kept path but lost to it, as 貴社の記事 may to 記者の記事. It comes with
    that path's place in the column.
    """
    costs, texts = extensions.costs, extensions.texts
    before, word_costs = extensions.step.paths, extensions.step.word_costs
    order = sorted(own, key=costs.__getitem__)
    limit = costs[order[0]] + beam.margin
    chosen: list[int] = []
    rivals: list[tuple[int, int]] = []
    endings: dict[tuple[str, int], list[int]] = {}
    seen = set()
    for at in order:
        if costs[at] > limit:
            break
        word = word_costs[at].edge.word
        whole = before[at].text[-_COMPARED:] + word.surface
        if (same := (whole[-_COMPARED:], word.right)) in seen:  # cut into other words
            continue
        seen.add(same)
        alike = endings.setdefault((texts[at][-_ENDING:], word.right), [])
        if len(alike) < beam.alike and len(chosen) < beam.width:
            alike.append(len(chosen))
            chosen.append(at)
        elif alike:
            rivals.append((alike[0], at))
    return chosen, rivals
