"""The candidate list of one phrase."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from tuikkc.convert.beam import Beam
from tuikkc.convert.edge import Edge
from tuikkc.convert.lattice import Lattice
from tuikkc.convert.sentence_converter import SentenceConverter, phrases_of
from tuikkc.convert.written_text import context_words
from tuikkc.lexicon import classes
from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.lexicon.word import Phrase
from tuikkc.store.arrays import Array
from tuikkc.text.kana import has_kanji, is_hiragana, to_hiragana, to_katakana

_WIDE = Beam(start_margin=18, rough_margin=20, pairs=64, margin=14, width=12, alike=6)
_SEARCHED = 24
_STEMS = 3  # ways to cut the phrase into a stem and an ending whose every stem is listed
# A string of several content words is made up by the search, so it must be nearly the best.
_MADE_UP_MARGIN = 3.5
_WORST_CONNECTION = 8000  # between a stem and its ending; beyond it they do not go together
_KANA_BY = 12  # hiragana and katakana stand no lower than this


def candidates(
    converter: SentenceConverter, reading: str, context: str, after: str
) -> list[Phrase]:
    """Best first: what the models make of it, then both kana, then the remaining single kanji."""
    scorer, lattice = converter.scorer, converter.lattice
    searched = converter.search(reading, context, _WIDE).best(_SEARCHED)
    sequences = [
        edges
        for cost, edges in searched
        if (cost < searched[0][0] + _MADE_UP_MARGIN or _is_plain(edges))
        and (cost == searched[0][0] or _is_credible(lattice, edges, reading))
    ]
    endings = (
        {0: []}
        | {  # type: ignore[var-annotated]
            sum(edge.length for edge in edges[1:]): edges[1:]
            for edges in reversed(list(filter(_is_plain, sequences)))
        }
    )
    endings = dict(list(endings.items())[:1] + list(endings.items())[1:][-_STEMS:])
    for length, ending in endings.items():
        for stem in _stems(converter, reading[: len(reading) - length]):
            left = ending[0].word.left if ending else None
            if (
                left is None
                or scorer.lexicon.connection_cost(stem.word.right, left) < _WORST_CONNECTION
            ):
                sequences.append([stem, *ending])

    order = _costs(converter, context, sequences, after).argsort(kind="stable")
    best, *others = [sequences[at] for at in order]
    listed = [best, *(edges for edges in others if _is_credible(lattice, edges, reading))]
    found = list(distinct([Phrase(reading, tuple(e.word for e in edges)) for edges in listed]))
    if not has_kanji(reading):
        forms = [to_katakana(reading)] if reading != to_hiragana(reading) else []
        forms = forms or [reading, to_katakana(reading)]
        known = {phrase.surface: phrase for phrase in found}
        kana = [known.get(form) or Phrase.of(form, reading, "unknown") for form in forms]
        found[_KANA_BY:_KANA_BY] = kana
    for length, ending in endings.items():
        stem_reading = reading[: len(reading) - length]
        if not ending or classes.names()[ending[0].word.left].startswith("助詞"):
            for kanji, _ in KanjiReadings.open().kanji(stem_reading):
                (word,) = Phrase.of(kanji, stem_reading, "dictionary").words
                found.append(Phrase(reading, (word, *(edge.word for edge in ending))))
    return [
        phrase
        for phrase in distinct(found)
        if not any(word[1::-1] in lattice.suppressed for word in phrase.words)
    ] or [Phrase.of(reading, reading, "unknown")]


def _is_plain(edges: Sequence[Edge]) -> bool:
    """One known word, and then only the kana that inflect or follow it."""
    first, *rest = (edge.word for edge in edges)
    typed = "".join(edge.word.reading for edge in edges)
    return (
        first.source != "unknown"
        and (first.source == "substring" or not edges[0].penalty)
        and all(is_hiragana(word.surface) and word.source == "dictionary" for word in rest)
        and len(phrases_of(edges, typed)) == 1
    )


def _is_credible(lattice: Lattice, edges: Sequence[Edge], reading: str) -> bool:
    """Scraps of the documents lose to the right word, but often beat its homophones: 切符 can be
    read as さいふ, and would stand second to 財布.
    """
    ends, substrings = accumulate(edge.length for edge in edges), lattice.substrings
    return not substrings or all(
        substrings.is_credible(edge.word.surface, reading[end - edge.length : end])
        for edge, end in zip(edges, ends, strict=True)
        if edge.word.source == "substring"
    )


def _stems(converter: SentenceConverter, typed: str) -> Iterator[Edge]:
    """Every word for all of `typed`, however rare."""
    lattice = converter.lattice
    if is_hiragana(typed):
        yield from (lattice.edge(e, len(typed), typed) for e in lattice.lexicon.lookup(typed))
    else:
        for length, entries, reading, penalty, _ in lattice.entries(typed):
            if length == len(typed) and not penalty:
                yield from (lattice.edge(entry, length, reading) for entry in entries)
    costs = [0.0] + [math.inf] * (len(typed) - 1)  # no word starts inside it
    edges = lattice.from_sources(typed, costs, math.inf)
    yield from (edge for edge in edges if edge.length == len(typed))


def _costs(
    converter: SentenceConverter, context: str, sequences: list[list[Edge]], after: str
) -> Array:
    """Of each sequence between the context and the first word of `after`."""
    scorer = converter.scorer
    paths = scorer.follow(converter.start(context), sequences)
    following = context_words(after[:12], scorer.lexicon, scorer.models.boundaries)[1:2]
    if following:
        word_cost = scorer.word_cost(converter.lattice.edge_of(following[0]))
        return np.array(scorer.extend(paths, [word_cost] * len(paths)).costs)
    return np.dot(scorer.endings(paths), scorer.weights) + [path.cost for path in paths]  # type: ignore[no-any-return]


def distinct(phrases: list[Phrase]) -> Iterator[Phrase]:
    seen = set()
    for phrase in phrases:
        if phrase.surface not in seen:
            seen.add(phrase.surface)
            yield phrase
