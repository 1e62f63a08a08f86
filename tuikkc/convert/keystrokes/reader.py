"""Reading keys as they were meant: at every key, and once more with more care at Space."""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from tuikkc.convert.decoder import Decoder
from tuikkc.convert.edge import Edge
from tuikkc.convert.keystrokes import ranking, repairs
from tuikkc.convert.keystrokes.latin_search import LatinSearch
from tuikkc.convert.keystrokes.ranking import Reading, Scored
from tuikkc.convert.keystrokes.repairs import Repair
from tuikkc.convert.phrases import Role, role_of
from tuikkc.convert.sentence_converter import SentenceConverter
from tuikkc.lm.latin_words import OwnWords
from tuikkc.settings.schema import Settings
from tuikkc.text.composer import Composer, Spans
from tuikkc.text.difference import difference
from tuikkc.text.romaji import type_line
from tuikkc.text.romaji_rules import Table

_PLACINGS = 4  # of Latin words, for each `_STRETCH` characters
_SUSPECTS = 5  # syllables that are searched for a slip, likewise
_CONVERTED = 6  # readings that get the converter's score, likewise
_STRETCH = 40
_ROUGH_LIMIT, _ROUGH_MARGIN = 3.0, 7.0  # over the first reading, and over the best
_APART = 3  # characters between two changes that are judged each by itself
_OWN_WORD = 5.0  # in favour of a reading, for each of the user's own words that it has more
_SURE_LENGTH = 4  # kana of a number or a string of the documents that are not there by chance
_NO_JAPANESE = re.compile("[A-Z][ -~、。，．・／ー「」〜？！（）｛｝]*")


class KeyReader:
    def __init__(self, converter: SentenceConverter, table: Table, settings: Settings) -> None:
        self._converter, self._models = converter, converter.lattice.key_models
        self.table, self._capitals = table, settings.capitals
        self.finds_words = settings.latin_words and table.is_romaji
        self.converts = settings.method == "statistical"  # another method has no score to ask
        self.repairs = settings.repairs and self.converts
        self.search = LatinSearch(self._models, table, settings.capitals == "latin")
        self.weights = ranking.shipped_weights()

    def personalize(self, written: OwnWords, registered: Mapping[str, int]) -> None:
        """Take in the Latin words of the user's text and those of their dictionary."""
        own = dict(written)
        for word, count in registered.items():
            own[word.lower()] = {word: count, **own.get(word.lower(), {})}
        self._models.latin.personalize(own)
        self.search.reset()

    def composer(self) -> Composer:
        return Composer(self.table, self._capitals, finds_words=self.finds_words)

    def type(self, composer: Composer, key: str) -> None:
        """Type a key, and show the Latin words that are clear by now."""
        shown = composer.text[: composer.cursor]
        composer.type(key)
        if self.finds_words and not composer.latin:
            strokes, old = composer.strokes(composer.cursor)
            _place(composer, old, self.search.while_typing(strokes, shown))
            if is_english(composer):
                _place(composer, composer.strokes(composer.cursor)[1], ((0, len(strokes)),))

    def composed(self, keys: str) -> Composer:
        """For keys that came all at once, with no more to follow."""
        composer = self.composer()
        if not self.finds_words:
            type_line(composer, keys)
        elif keys:
            for key in keys:
                composer.type(key)
            strokes, old = composer.strokes(composer.cursor)
            _place(composer, old, self.search.finished(strokes)[0])
            if is_english(composer):
                composer.read_words(((0, len(strokes)),))
        composer.settle()
        return composer

    def settled(self, composer: Composer, context: str) -> Composer:
        """The reading to convert: a copy with the best placing of words, and slips repaired."""
        typed = composer.part()
        if not (self.converts and typed.text) or is_english(typed):
            return typed
        chosen: list[tuple[int, int, Composer]] = []
        for _, reading in [pair for pair in self.ranked(typed, context) if pair[0] < 0]:
            other = reading.composed()
            start, end = _changed(typed, other)
            grown = len(other.text) - len(typed.text)
            if all(end + _APART <= a or b + _APART <= start for a, b, _ in chosen):
                chosen.append((start, end, other.part(start, end + grown)))
        for start, end, part in sorted(chosen, key=lambda change: -change[0]):
            typed.splice(start, end, part)
        if self.repairs:
            self._mark_misreadings(typed, context)
        return typed

    def ranked(self, typed: Composer, context: str) -> list[tuple[float, Reading]]:
        """Other readings, best first, each with its score. That of `typed` is 0."""
        readings = self.shortlist(typed)
        if not readings:
            return []
        decoder = self._converter.decode(typed.text, context)
        sure = [span for span, edge in _best_edges(decoder) if _is_sure(edge)]
        readings = [r for r in readings if not (r.repair and _touches(typed, r, sure))]
        forks = ranking.add_conversion_costs(decoder, readings) if readings else []
        scored = []
        for reading, fork in zip(readings, forks, strict=True):
            score = float(reading.features @ self.weights.full)
            if not reading.repair:
                mine = _own_words(decoder, *difference(typed.text, reading.text))
                score += _OWN_WORD * (
                    mine - _own_words(fork, *difference(reading.text, typed.text))
                )
            scored.append((score, reading))
        return sorted(scored, key=lambda pair: pair[0])

    def shortlist(self, typed: Composer, limit: float = _ROUGH_LIMIT) -> list[Reading]:
        """The readings that are worth converting, best first by the rough score."""
        stretches = 1 + len(typed.text) // _STRETCH
        others = list(self._placings(typed, _PLACINGS * stretches))
        proposed = list(self._habits(typed))
        syllables = repairs.syllables(typed) if self.repairs else []
        if not (others or proposed or syllables):
            return []
        first = Scored(typed, self._models)
        proposed += self._slips(first, syllables, _SUSPECTS * stretches)
        found = self._repaired(first, proposed, first, _CONVERTED * stretches)
        for other in others:
            scored = Scored(other, self._models)
            found.append(Reading(other, None, scored.features - first.features))
            if (
                self.repairs
                and scored.features[ranking.SPELLING] < first.features[ranking.SPELLING]
            ):
                # What looked like a word may be a slip: the "mad" of arimadsu.
                start, end = difference(other.kinds, typed.kinds)
                near = [s for s in repairs.syllables(other) if s.end >= start and s.start <= end]
                found += self._repaired(scored, self._slips(scored, near, 3), first, _CONVERTED)
        rough = [float(reading.features @ self.weights.rough) for reading in found]
        places = [difference(typed.text, reading.text) for reading in found]
        kept: dict[object, int] = {}
        for at in sorted(range(len(found)), key=rough.__getitem__):
            start, end = places[at]
            rivals = [
                k
                for k in kept.values()
                if places[k][0] < end + _APART > start < places[k][1] + _APART
            ]
            if rough[at] < min([limit] + [rough[k] + _ROUGH_MARGIN for k in rivals]) and (
                len(rivals) < _CONVERTED and len(kept) < (_CONVERTED + 2) * stretches
            ):
                kept.setdefault((found[at].text, not found[at].repair), at)
        return [found[at] for at in kept.values()]

    def _placings(self, typed: Composer, count: int) -> Iterator[Composer]:
        strokes, old = typed.strokes(len(typed.text))
        if self.finds_words and re.search("[A-Za-z]", strokes):
            for words in self.search.finished(strokes)[:count]:
                if words != old:
                    other = typed.part()
                    _place(other, old, words)
                    other.settle()
                    yield other

    def _habits(self, typed: Composer) -> Iterator[Repair]:
        if self.repairs:
            lexicon = self._converter.lattice.lexicon
            yield from repairs.habits(typed, self._models.spellings, lexicon)

    def _slips(
        self, scored: Scored, syllables: Sequence[repairs.Syllable], count: int
    ) -> list[Repair]:
        """In the syllables with a stranded letter, and in those that surprise the model most."""
        if not self.table.is_usual:
            return []

        def suspicion(at: int) -> float:
            start, end, _ = syllables[at]
            near = any(start - 1 <= place <= end for place in scored.stranded)
            return scored.cost(start, end + 3) + 100 * near

        return [
            repair
            for at in sorted(range(len(syllables)), key=suspicion)[-count:]
            for repair in repairs.slips(self.table, *syllables[at : at + 2])
        ]

    def _repaired(
        self, scored: Scored, proposed: Sequence[Repair], first: Scored, count: int
    ) -> list[Reading]:
        """The best `count` places' worth of these repairs."""
        if not proposed:
            return []
        table = scored.repaired(proposed) + (scored.features - first.features)
        best = np.argsort(table @ self.weights.rough, kind="stable")[: 2 * count].tolist()
        return [Reading(scored.typed, proposed[at], table[at]) for at in best]

    def _mark_misreadings(self, typed: Composer, context: str) -> None:
        """The dictionary itself gives 雰囲気 for ふいんき. It should be shown as a repair too."""
        text, at_start = typed.text, self._models.spellings.misreadings_at
        found = {(at, *row[:2]): row.right for at in range(len(text)) for row in at_start(text, at)}
        for (start, end), edge in (
            _best_edges(self._converter.decode(text, context)) if found else ()
        ):
            right = found.get((start, edge.word.reading, edge.word.surface))
            if right and not _is_own(edge):
                typed.repair(start, end, right)


def is_english(composer: Composer) -> bool:
    """Whether it starts with a capital and has no kana, so that its punctuation is English too."""
    return composer.finds_words and _NO_JAPANESE.fullmatch(composer.text) is not None


def _place(composer: Composer, old: Spans, new: Spans) -> None:
    if changed := set(old) ^ set(new):
        composer.read_words(new, min(changed)[0])


def _changed(typed: Composer, other: Composer) -> tuple[int, int]:
    """The stretch of `typed` outside which `other` has the same characters, made the same way."""
    first, second = (
        "".join(map("".join, zip(c.kinds, c.text, strict=True))) for c in (typed, other)
    )
    start, end = difference(first, second)
    return start // 2, (end + 1) // 2


def _best_edges(decoder: Decoder) -> Iterator[tuple[tuple[int, int], Edge]]:
    """The words of the best conversion with their places, the last first."""
    end = len(decoder.text)
    for step in decoder.finished()[0][1].steps():
        yield (end - step.edge.length, end), step.edge
        end -= step.edge.length


def _is_own(edge: Edge) -> bool:
    return edge.word.source in ("user", "learned")


def _is_sure(edge: Edge) -> bool:
    """Whether a word shows by its mere presence that its keys were meant."""
    telling = edge.word.source == "substring" or role_of(edge.word.left) is Role.NUMBER
    return _is_own(edge) or (telling and edge.length >= _SURE_LENGTH)


def _touches(typed: Composer, reading: Reading, spans: Sequence[tuple[int, int]]) -> bool:
    start, end = difference(typed.text, reading.text)
    return any(first < end and start < last for first, last in spans)


def _own_words(decoder: Decoder, start: int, end: int) -> int:
    return sum(_is_own(e) and a < end and start < b for (a, b), e in _best_edges(decoder))
