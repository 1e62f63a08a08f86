"""The left pane: phrases of the documents that go on from what is typed, most useful first."""

import math
from bisect import insort
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from heapq import heapify, heappop, heappush
from operator import mul
from typing import NamedTuple

from tuikkc.convert.suggestion import Suggestion
from tuikkc.documents.index.document_index import DocumentIndex
from tuikkc.documents.index.repeats import Cut, Tally
from tuikkc.lexicon.word import Phrase, surface_of

Analyse = Callable[[str, str], Sequence[Phrase]]
# Takes a start and some words, and gives how many times likelier than usual each is there.
Fits = Callable[["Start", list[str]], list[float]]

MAX_ORDER = 4  # characters of context, as in the paper
# What one occurrence counts for. At 1, a phrase seen once after the context beats a word seen a
# thousand times elsewhere.
_OCCURRENCE = 0.125
_KANA_KEYS, _KANJI_KEYS = 1.8, 3.3  # on average, in romaji
_DIMINISHING = 0.8  # a long row that is passed over now can still be taken a few keys later
_LEAST_SAVING = 0.3  # a row that adds nothing may still be the spelling that is wanted
_DISTRUST, _UNLIKELY = 3, 0.4
_LONGEST_COUNTED = 64
_NEGLIGIBLE = 0.003  # of the best row's worth


class Start(NamedTuple):
    """A place in the input from which to match the rest."""

    head: Sequence[Phrase]  # the conversion of the input before it
    reading: str  # the input after it
    context: str  # the text before the cursor, and then `head`
    among: Sequence[DocumentIndex]  # the indexes to look in
    belief: float = 1.0  # the chance that a phrase really begins here


class _Guess(NamedTuple):
    probability: float
    matched: int  # the characters that are typed
    first_word: str
    source: DocumentIndex


class _Row(NamedTuple):
    probability: float
    saving: float  # in keys
    tail: str
    start: Start
    source: DocumentIndex


def suggest(
    indexes: Sequence[DocumentIndex],
    starts: Sequence[Start],
    pending: Sequence[str],
    limit: int,
    analyse: Analyse,
    fits: Fits | None = None,
    unlike: DocumentIndex | None = None,
) -> list[Suggestion]:
    """`pending` has the kana that the letters after the reading may become.

    `analyse(surface, reading)` finds a row's words, given the beginning of its reading.
    `unlike` is an index of another kind of text, which can share a context only by chance.
    """
    following = tuple(pending)
    rows: dict[str, _Row] = {}
    for start in sorted(starts, key=lambda start: -len(start.reading)):
        head = surface_of(start.head)
        # If the documents take "gen" for 源氏, the head 下 that leaves only "n" is likely wrong.
        # Nor does a new word begin at the "s" of "yoros" if they have よろしい.
        rivals = [
            row.probability
            for surface, row in rows.items()
            if len(row.start.reading) > len(start.reading)
            and not (start.reading and surface.startswith(head))
        ]
        likelihood = start.belief * (1 - max(rivals, default=0)) ** _DISTRUST
        if likelihood < _UNLIKELY:
            continue
        tally = partial(_completions, start.reading, following)
        guesses = _predict(start.among, start.context, tally, unlike)
        chances = [guess.probability for guess in guesses.values()]
        if fits and len(guesses) > 1:
            chances = _reshared(chances, fits(start, [g.first_word for g in guesses.values()]))
        for (tail, (_, matched, _, source)), chance in zip(guesses.items(), chances, strict=True):
            probability = chance * likelihood
            rival = rows.get(head + tail)
            if rival is None or rival.probability < probability:
                rows[head + tail] = _Row(probability, _saving(tail[matched:]), tail, start, source)
    chosen = _choose(rows, limit)
    return [_suggestion(text, rows[text], indexes, following, analyse) for text in chosen]


def _reshared(chances: list[float], factors: list[float]) -> list[float]:
    """Their sum stays: it says how sure the documents are of having the right row at all."""
    weights = list(map(mul, chances, factors))
    scale = sum(chances) / (sum(weights) or 1)
    return [weight * scale for weight in weights]


def exact(
    indexes: Sequence[DocumentIndex], reading: str, context: str, limit: int
) -> list[tuple[str, int]]:
    """(surface, count) of the strings whose whole reading is `reading`, likeliest first."""
    if not reading:
        return []
    guesses = _predict(indexes, context, lambda index, before: index.cutter.wholes(reading, before))
    ranked = sorted(guesses, key=lambda surface: -guesses[surface].probability)[:limit]
    return [
        (surface, next(filter(None, (i.count(surface) for i in indexes)))) for surface in ranked
    ]


def _completions(typed: str, pending: tuple[str, ...], index: DocumentIndex, context: str) -> Tally:
    return index.cutter.completions(typed, pending, context)


def _predict(
    indexes: Sequence[DocumentIndex],
    context: str,
    tally: Callable[[DocumentIndex, str], Tally],
    unlike: DocumentIndex | None = None,
) -> dict[str, _Guess]:
    """PPM, method A.

    A context met C times keeps C / (C + 1) of the probability and lets the rest escape to the next
    shorter one. The indexes count as one text.
    """
    orders: list[tuple[float, list[tuple[DocumentIndex, Sequence[Cut]]]]] = []
    for order in range(min(MAX_ORDER, len(context)) + 1):
        total, found = 0.0, []
        for index in indexes:
            weight, cuts = tally(index, context[len(context) - order :])
            if weight:
                total += weight
                found.append((index, cuts))
        if not found:
            break
        orders.append((total, found))
        indexes = [index for index, _ in found if index is not unlike]

    sums: dict[str, float] = {}
    first_met: dict[str, tuple[int, str, DocumentIndex]] = {}
    escape = 1.0
    for total, found in reversed(orders):
        escape /= total * _OCCURRENCE + 1
        for index, cuts in found:
            for surface, weight, matched, first_word in cuts:
                sums[surface] = sums.get(surface, 0.0) + escape * weight * _OCCURRENCE
                first_met.setdefault(surface, (matched, first_word, index))
    return {surface: _Guess(sums[surface], *met) for surface, met in first_met.items()}


@lru_cache(1024)
def _saving(untyped: str) -> float:
    keys = sum([_KANJI_KEYS if char >= "\u3400" else _KANA_KEYS for char in untyped])
    return max(math.pow(keys, _DIMINISHING), _LEAST_SAVING)


def _choose(rows: dict[str, _Row], limit: int) -> Iterator[str]:
    """Again and again, the row that adds most to the keys that the page is expected to save.

    Whoever wants 源氏の君 is partly served by 源氏, so each is worth less once the other is shown.
    Worth only falls, so a row needs weighing again only when it comes to the top.
    """
    queue = [(-row.probability * row.saving, surface) for surface, row in rows.items()]
    heapify(queue)
    least = -queue[0][0] * _NEGLIGIBLE if queue else 0.0
    shown: list[str] = []
    while queue and len(shown) < limit:
        bound, surface = heappop(queue)
        row = rows[surface]
        served = saved = 0.0
        longer = "\0"
        for other in shown:  # in order, so each row comes straight before those that extend it
            if surface.startswith(other):
                saved = max(saved, rows[other].saving)
            elif other.startswith(surface) and not other.startswith(longer):
                served += rows[other].probability
                longer = other
        worth = max(row.probability - served, 0) * max(row.saving - saved, 0)
        if worth < least and (served or saved):
            continue
        if worth < -bound and queue and worth < -queue[0][0]:
            heappush(queue, (-worth, surface))
        else:
            insort(shown, surface)
            yield surface


def _suggestion(
    surface: str,
    row: _Row,
    indexes: Sequence[DocumentIndex],
    pending: tuple[str, ...],
    analyse: Analyse,
) -> Suggestion:
    """Only a row that stands whole in the documents has a count: 今日は|赤シャツ has none."""
    tail, start = row.tail, row.start
    source = next(index for index in indexes if index is row.source or index.count(tail))
    count = source.count(surface) if len(surface) <= _LONGEST_COUNTED else 0
    own = surface if count else tail
    before = start.context.removesuffix(own[: -len(tail)])[-MAX_ORDER:]
    return Suggestion(
        surface[: -len(own)],
        own,
        lambda: [*start.head, *analyse(tail, source.read_on(tail, start.reading, pending))],
        count=count,
        locate=partial(source.locate, own, before) if source.has_files else None,
        quote=partial(source.quote, own, before) if source.has_files else None,
    )
