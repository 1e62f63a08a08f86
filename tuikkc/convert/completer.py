"""The right pane: the reading as it stands, its likeliest completions, and set phrases."""

import math
from collections.abc import Container, Sequence
from functools import partial
from operator import attrgetter

from tuikkc.convert.completion_ranking import CompletionRanking, Option, Own
from tuikkc.convert.completion_sources import kana_saved
from tuikkc.convert.edge import Path
from tuikkc.convert.sentence_converter import SentenceConverter, path_phrases, phrases_of
from tuikkc.convert.suggestion import Suggestion
from tuikkc.lexicon.word import Phrase, surface_of
from tuikkc.lm.collocations import Collocation
from tuikkc.text.kana import is_hiragana

_COMPLETIONS, _NEXT_WORDS = 12, 40  # that the rows are chosen from
_EXACT = 3  # conversions of the reading as it stands
_MARGIN, _EXACT_MARGIN = 9.0, 5.0  # over the first row's cost; beyond it a row is junk
_SAVING = 1.2  # from the fourth row on, this times ln(kana saved) favours the longer rows
_SURE = 3  # the rows before that, which go by their chance alone
_SET_PHRASES, _SET_PHRASE_KANA = 2, 3  # rows, and the kana that call for them


class Completer:
    def __init__(self, converter: SentenceConverter, own: Own) -> None:
        self._converter = converter
        self._scorer, self._lattice = converter.scorer, converter.lattice
        self.ranking = CompletionRanking(self._scorer, self._lattice, own)

    def rows(
        self, reading: str, pending: tuple[str, ...], context: str,
        conversion: Sequence[Phrase], limit: int, elsewhere: Container[str] = (),
    ) -> list[Suggestion]:  # fmt: skip
        """`pending` has the kana that may come next. `conversion` is what Space would give, and is
        empty if the keys do not end in a kana. Only the top rows may repeat one that is shown
        `elsewhere`.
        """
        options = self.options(reading, pending, context, conversion)
        rows = [self._row(option) for option in self._choose(options, limit, elsewhere)]
        if conversion:
            self._place(conversion, rows, options)
        shown = {row.surface for row in rows[:_SURE]}
        phrases = [
            row for row in self._set_phrases(reading, pending, context) if row.surface not in shown
        ]
        rows[_SURE:_SURE] = phrases
        return list({row.surface: row for row in rows}.values())[:limit]

    def options(
        self, reading: str, pending: tuple[str, ...], context: str, conversion: Sequence[Phrase]
    ) -> list[Option]:
        """Cheapest first."""
        exact = self._exact(conversion, context) if conversion else []
        starts = self._converter.word_starts(reading, context, bool(pending))
        completions = self.ranking.completions(starts, reading, pending, _COMPLETIONS)
        return sorted(exact + completions, key=attrgetter("cost"))

    def _exact(self, conversion: Sequence[Phrase], context: str) -> list[Option]:
        first, reading = surface_of(conversion), "".join([each.reading for each in conversion])
        paths = self._converter.decode(reading, context).paths(len(reading))
        # The user's corrections and style may have changed it. Unless that is at the cursor, it
        # is no likelier for that: 5000円を腹 is as much junk as 五千円を腹.
        plain = first
        if all(path.text != first for path in paths):
            last = conversion[-1].surface if len(conversion) > 1 else first
            plain = next((path.text for path in paths if path.text.endswith(last)), first)
        paths = [path for at, path in enumerate(paths) if at < _EXACT or path.text == plain]
        options = self.ranking.exact(paths, reading, plain)
        return [o._replace(surface=first) if o.surface == plain else o for o in options]

    def _choose(
        self, options: list[Option], limit: int, elsewhere: Container[str] = ()
    ) -> list[Option]:
        """The likeliest few, and then those that save most keys for their chance."""
        chosen: list[Option] = []
        later: list[Option] = []
        completed: tuple[str, ...] = ()  # the surfaces of the completions among `chosen`
        readings, suppressed = set(), self._lattice.suppressed
        for option in options:
            item, surface = option.item, option.surface
            if option.cost > options[0].cost + (_MARGIN if item else _EXACT_MARGIN):
                continue
            if item and suppressed and any(word[1::-1] in suppressed for word in item.words):
                continue
            # One spelling of each completion: the others are in its list.
            if (reading := option.typed + item.reading if item else surface) in readings:
                continue
            readings.add(reading)
            # 設定する adds nothing to the chance that 設定 is right.
            if len(chosen) < _SURE and not surface.startswith(completed):
                chosen.append(option)
                completed += (surface,) if item else ()
            elif item and surface not in elsewhere:
                later.append(option)
        later.sort(key=lambda option: option.cost - _SAVING * math.log(option.saved + 0.5))
        return (chosen + later)[:limit]

    def _place(
        self, conversion: Sequence[Phrase], rows: list[Suggestion], options: list[Option]
    ) -> None:
        """Put Space's row among the top three, unless it is junk such as 入呂 for にゅうりょ."""
        row = Suggestion("", surface_of(conversion), lambda: conversion)
        own = next((o for o in options if not o.item and o.surface == row.surface), None)
        at = next((at for at, each in enumerate(rows) if each.surface == row.surface), None)
        if own is None:  # the search did not find it, so the user chose or registered it
            rows.insert(0, row)
        elif at is not None and at < _SURE:
            rows[at] = row
        elif own.cost < options[0].cost + _EXACT_MARGIN or _is_one_word(conversion):
            rows.insert(_SURE - 1, row)

    def _set_phrases(
        self, reading: str, pending: tuple[str, ...], context: str
    ) -> list[Suggestion]:
        """For the input since its last comma or full stop."""
        at = max(map(reading.rfind, "、。！？")) + 1
        table, prefix = self._scorer.models.set_phrases, reading[at:]
        if not (table and len(prefix) + bool(pending) >= _SET_PHRASE_KANA and is_hiragana(prefix)):
            return []
        items = table.ranked(table.starting(prefix, pending, 2 * _SET_PHRASES))
        fitting = {i.reading: i for i in reversed(items) if kana_saved(i, prefix, pending)}
        if not fitting:
            return []
        path, suppressed = (
            self._converter.decode(reading, context).paths(at)[0],
            self._lattice.suppressed,
        )
        return [
            self._completed(path, reading[:at], item)
            for item in list(reversed(fitting.values()))[:_SET_PHRASES]
            if not any(word[1::-1] in suppressed for word in item.words)
        ]

    def next_words(self, context: str, limit: int) -> list[Suggestion]:
        options = self.ranking.next_words(self._converter.start(context), _NEXT_WORDS)
        options.sort(key=lambda option: option.cost - _SAVING * math.log(option.saved + 0.5))
        return [self._row(option) for option in self._choose(options, limit)]

    def _row(self, option: Option) -> Suggestion:
        if option.item:
            return self._completed(option.path, option.typed, option.item)
        return Suggestion("", option.surface, partial(path_phrases, option.path, option.typed))

    def _completed(self, path: Path, typed: str, item: Collocation) -> Suggestion:
        return Suggestion(path.text, item.surface, partial(self._phrases, path, typed, item))

    def _phrases(self, path: Path, typed: str, item: Collocation) -> Sequence[Phrase]:
        edges = [*path.edges(), *map(self._lattice.edge_of, item.words)]
        return phrases_of(edges, typed + item.reading)


def _is_one_word(conversion: Sequence[Phrase]) -> bool:
    """One word of a dictionary with only kana after it, as 競って is."""
    rest = conversion[0].words[1:]
    is_known = all(word.source != "unknown" for word in conversion[0].words)
    return len(conversion) == 1 and is_known and all(is_hiragana(w.surface) for w in rest)
