"""Reading keys as they were meant: at every key, and once more with more care at Space."""

import re
from collections.abc import Mapping, Sequence

from tuikkc.convert.decoder import Decoder
from tuikkc.convert.edge import Edge
from tuikkc.convert.keystrokes import ranking
from tuikkc.convert.keystrokes.evident import EvidentRepairs
from tuikkc.convert.keystrokes.latin_search import LatinSearch
from tuikkc.convert.keystrokes.ranking import Reading
from tuikkc.convert.keystrokes.shortlist import APART, Shortlist
from tuikkc.convert.phrases import Role, role_of
from tuikkc.convert.sentence_converter import SentenceConverter
from tuikkc.lexicon import classes
from tuikkc.lm.latin_words import OwnWords
from tuikkc.settings.schema import Settings
from tuikkc.text.composer import Composer
from tuikkc.text.difference import difference
from tuikkc.text.romaji import type_line
from tuikkc.text.romaji_rules import Table

_LAG = 8  # keys of plain romaji by which the search may fall behind
_ALERT = 3  # keys for which it keeps up after a common word: "issue" is clear once "wo" follows
_LETTER_LEFT = re.compile("[A-Z]|[a-z][^a-z]|[a-z]{3}")
_NO_JAPANESE = re.compile("[A-Z][ -~、。，．・／ー「」〜？！（）｛｝]*")
_OWN_WORD = 5.0  # in favour of a reading, for each of the user's own words that it has more
_SURE_LENGTH = 4  # kana of a number or a string of the documents that are not there by chance

Stretch = tuple[int, int]


class KeyReader:
    def __init__(self, converter: SentenceConverter, table: Table, settings: Settings) -> None:
        self._converter, self._models = converter, converter.lattice.key_models
        self.table, self._capitals = table, settings.capitals
        self.finds_words = settings.latin_words and table.is_romaji
        self._ranks = settings.method == "statistical"  # the other method has no score to ask
        self.repairs = settings.repairs and self._ranks
        self._weights = ranking.shipped_weights()
        self._search = LatinSearch(self._models, table, settings.capitals == "latin")
        self._behind = self._alert = 0
        self._evident = EvidentRepairs(self._models, self._weights.rough)
        search = self._search if self.finds_words else None
        self.shortlist = Shortlist(converter.lattice, search, self.repairs, self._weights)

    def personalize(self, written: OwnWords, registered: Mapping[str, int]) -> None:
        """Take in the Latin words of the user's text and those of their dictionary."""
        own = dict(written)
        for word, count in registered.items():
            own[word.lower()] = {word: count, **own.get(word.lower(), {})}
        self._models.latin.personalize(own)
        self._search.reset()

    def composer(self) -> Composer:
        return Composer(self.table, self._capitals, finds_words=self.finds_words)

    def type(self, composer: Composer, key: str) -> None:
        """Type a key, and show the Latin words that are clear by now."""
        shown = composer.text[: composer.cursor]
        composer.type(key)
        if self.finds_words and not composer.latin and self._is_due(composer):
            strokes, old = composer.strokes()
            composer.read_words(self._search.while_typing(strokes, shown), old)
            _keep_english(composer)

    def _is_due(self, composer: Composer) -> bool:
        """While the keys are plain romaji the search has nothing to show, and runs in batches."""
        if composer.cursor == len(composer.kinds) == 1:
            self._behind = self._alert = 0
        last = composer.text[max(composer.cursor - 6, 0) : composer.cursor]
        if self._models.latin.ends_in_common_word(composer.last_keys(12)):
            self._alert = _ALERT + 1
        self._behind, self._alert = self._behind + 1, max(self._alert - 1, -1)
        lags = self._behind >= _LAG and not last[-1:].isascii()  # half a kana tells it little
        if self._alert >= 1 or lags or _LETTER_LEFT.search(last):
            self._behind = 0
        return not self._behind

    def composed(self, keys: str) -> Composer:
        """For keys that came all at once, with no more to follow."""
        composer = self.composer()
        if not self.finds_words:
            type_line(composer, keys)
        elif keys:
            for key in keys:
                composer.type(key)
            strokes, old = composer.strokes()
            composer.read_words(self._search.finished(strokes)[0], old)
            _keep_english(composer)
        composer.settle()
        return composer

    def drafted(self, composer: Composer, end: int) -> Composer:
        """With the evident slips before `end` repaired. Without any, it is `composer` itself."""
        found = self._evident.of(composer, end) if self.repairs else ()
        typed = composer.part() if found else composer
        for repair in reversed(found):
            typed.repair(*repair[:3])
            typed.cursor = len(typed.text)
        return typed

    def settled(self, composer: Composer, context: str) -> Composer:
        """The reading to convert: a copy with the best placing of words, and slips repaired."""
        typed = composer.part()
        if not (self._ranks and typed.text) or is_english(typed):
            return typed
        chosen: list[tuple[int, int, Composer]] = []
        for reading in self._better(typed, context):
            other = reading.composed()
            (start, end), grown = _changed(typed, other), len(other.text) - len(typed.text)
            if all(end + APART <= first or last + APART <= start for first, last, _ in chosen):
                chosen.append((start, end, other.part(start, end + grown)))
        for start, end, part in sorted(chosen, key=lambda change: -change[0]):
            typed.splice(start, end, part)
        if self.repairs:
            self._mark_misreadings(typed, context)
        return typed

    def _better(self, typed: Composer, context: str) -> list[Reading]:
        """The readings that beat `typed`, best first."""
        if not (readings := self.shortlist.of(typed)):
            return []
        text = typed.text
        decoder = self._converter.decode(text, context)
        sure = [stretch for stretch, edge in ranking.best_edges(decoder) if _is_sure(edge)]
        readings = [
            r for r in readings if not (r.repair and _meets(difference(text, r.text), sure))
        ]
        forks = ranking.add_conversion_costs(decoder, readings) if readings else []
        scores = [float(reading.features @ self._weights.full) for reading in readings]
        for at, (reading, fork) in enumerate(zip(readings, forks, strict=True)):
            if not reading.repair:
                ours, theirs = difference(text, reading.text), difference(reading.text, text)
                scores[at] += _OWN_WORD * (_own_words(decoder, ours) - _own_words(fork, theirs))
        order = sorted(range(len(scores)), key=scores.__getitem__)
        return [readings[at] for at in order if scores[at] < 0]

    def _mark_misreadings(self, typed: Composer, context: str) -> None:
        """The dictionary itself gives 雰囲気 for ふいんき. That should be shown as a repair too."""
        text, rows_at = typed.text, self._models.spellings.misreadings_at
        if found := {
            (at, *row[:2]): row.right for at in range(len(text)) for row in rows_at(text, at)
        }:
            for (start, end), edge in ranking.best_edges(self._converter.decode(text, context)):
                right = found.get((start, edge.word.reading, edge.word.surface))
                if right and not _is_own(edge):
                    typed.repair(start, end, right)


def is_english(composer: Composer) -> bool:
    """Whether it starts with a capital and has no kana, so that its punctuation is English too."""
    return composer.finds_words and _NO_JAPANESE.fullmatch(composer.text) is not None


def _keep_english(composer: Composer) -> None:
    if is_english(composer):
        strokes, old = composer.strokes()
        composer.read_words(((0, len(strokes)),), old)


def _changed(typed: Composer, other: Composer) -> Stretch:
    """The stretch of `typed` outside which `other` has the same characters, made the same way."""
    first, second = ("".join(map(str.__add__, c.kinds, c.text)) for c in (typed, other))
    start, end = difference(first, second)
    return start // 2, (end + 1) // 2


def _is_own(edge: Edge) -> bool:
    return edge.word.source in ("user", "learned")


def _is_sure(edge: Edge) -> bool:
    """Whether a word shows by its mere presence that its keys were meant."""
    telling = edge.word.source == "substring" or role_of(edge.word.left) is Role.NUMBER
    is_counter = classes.names()[edge.word.left] == "名詞,接尾,助数詞"  # せんえん is no せんねん
    return _is_own(edge) or is_counter or (telling and edge.length >= _SURE_LENGTH)


def _meets(stretch: Stretch, others: Sequence[Stretch]) -> bool:
    return any(start < stretch[1] and stretch[0] < end for start, end in others)


def _own_words(decoder: Decoder, stretch: Stretch) -> int:
    edges = ranking.best_edges(decoder)
    return sum(_is_own(edge) and _meets(stretch, [place]) for place, edge in edges)
