"""The engine's answers as a typist sees them: with special candidates, labels and widths."""

from collections.abc import Iterable
from dataclasses import replace

from tuikkc.convert.numerals.styles import restyled, usual_styles
from tuikkc.convert.special import computed, special_candidates
from tuikkc.convert.special.brackets import other_brackets
from tuikkc.convert.special.calculator import calculate
from tuikkc.convert.special.dates import ERA_NAMED, dates
from tuikkc.convert.special.numbers import numbers
from tuikkc.convert.special.symbols import code_point, symbols
from tuikkc.convert.special.widths import both_widths, half_width_katakana
from tuikkc.engine.engine import Engine
from tuikkc.ime.menu import Row, suggestion_of
from tuikkc.ime.number_style import NumberStyle
from tuikkc.ime.other_readings import REPAIR_LABEL, OtherReadings, as_repair, joined
from tuikkc.ime.width_preferences import WidthPreferences
from tuikkc.lexicon.word import Phrase
from tuikkc.text.composer import REPAIRED, Composer, last_kana
from tuikkc.text.kana import has_kanji

SUBSTRING_LABEL = "文書"

# How many ordinary candidates stand before each kind of special one.
_BEFORE_COMPUTED = 3
_BEFORE_SYMBOLS = 5
_BEFORE_MORE_SYMBOLS = 14
_EARLY_SYMBOLS = 2


class Candidates:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.habits = WidthPreferences(engine.home)
        self.number_style = NumberStyle(engine.home, engine.settings.learning)
        self._special = engine.settings.special_candidates

    def read(self, composer: Composer, context: str) -> tuple[Composer, list[Phrase]]:
        """What Space gives: the reading that the keys most likely meant, and its conversion."""
        if own := self.engine.converter.for_keys(composer.text, composer.keys, leading=True):
            return composer, own[:1]
        if registered := self.engine.converter.as_registered(composer):
            composer = registered
        elif not (self._special and (_answers(composer.text) or _is_one_thing(composer.text))):
            composer = self.engine.converter.keys.settled(composer, context)
        phrases = self.convert(composer.text, context)
        return composer, _with_repairs(phrases, composer) if REPAIRED in composer.kinds else phrases

    def live(self, composer: Composer, context: str) -> list[Phrase]:
        """The conversion to show in place of what is being typed, without its pending letters."""
        pending, reader = composer.pending, self.engine.converter.keys
        draft = reader.drafted(composer, len(composer.text) - len(pending))
        reading = draft.text.removesuffix(pending) + last_kana(reader.table, pending)
        phrases = self.convert(reading, context) if reading else []
        return phrases if draft is composer else _with_repairs(phrases, draft)

    def convert(self, reading: str, context: str) -> list[Phrase]:
        """The first conversion."""
        if self._special and (answers := _answers(reading)):
            return answers[:1]
        phrases = self.engine.converter.convert(reading, context)
        if self._special and len(phrases) > 1:
            # みぎやじるし has its → only as one phrase.
            whole = _is_one_thing(reading)
            phrases = [joined(phrases, reading)] if whole else _with_whole_years(phrases)
        return self.in_usual_width(phrases)

    def in_usual_width(self, phrases: list[Phrase]) -> list[Phrase]:
        phrases = self.number_style.as_it_grows(phrases)
        return self.habits.apply(phrases) if self.engine.settings.learning else phrases

    def best(self, reading: str, context: str, after: str) -> Phrase:
        """The first conversion of `reading` as a single phrase."""
        return self.in_usual_width(self.engine.converter.candidates(reading, context, after)[:1])[0]

    def of(self, first: Phrase, typed: Composer, context: str, after: str) -> list[Phrase]:
        """The list for a phrase, with `first` on top. `typed` has its keys."""
        others = self.engine.converter.candidates(first.reading, context, after)
        others = [self.number_style.apply([other], in_list=True)[0] for other in others]
        ordinary = _distinct([first, *others])
        own = self.engine.converter.for_keys(first.reading, typed.keys, leading=False)
        ordinary = _distinct([*ordinary[:_BEFORE_COMPUTED], *own, *ordinary[_BEFORE_COMPUTED:]])
        if REPAIRED in typed.kinds:
            ordinary = list(map(as_repair, ordinary))
        listed = [_marked(phrase) for phrase in self.with_specials(ordinary)]
        return _distinct(OtherReadings(self.engine.converter, typed, context).added_to(listed))

    def with_specials(self, ordinary: list[Phrase]) -> list[Phrase]:
        if not self._special:
            return ordinary
        reading = ordinary[0].reading
        styles = [found for found in map(restyled, ordinary[:_BEFORE_SYMBOLS]) if found] or [[]]
        specials = special_candidates(reading) + _with_ending(ordinary[0]) + styles[0]
        specials += other_brackets(ordinary[0]) + both_widths(ordinary[0])
        worked_out = [phrase for phrase in specials if _is_worked_out(phrase)]
        named = [phrase for phrase in specials if not _is_worked_out(phrase)]
        narrow = Phrase.of(half_width_katakana(reading), reading, "unknown", "半角")
        first = 1 if _answers(reading) else _BEFORE_COMPUTED
        labels = {phrase.surface: phrase.label for phrase in reversed(specials)}
        usual = usual_styles(ordinary[0])
        homophones = [p for p in ordinary[1:first] if not usual or has_kanji(p.surface)]
        everything = _distinct(
            [
                ordinary[0],
                *usual[:1],
                *homophones,  # 三階 after 三回
                *usual[1:],
                *ordinary[1:first],
                *worked_out,
                *ordinary[first:_BEFORE_SYMBOLS],
                *named[:_EARLY_SYMBOLS],
                *ordinary[_BEFORE_SYMBOLS:_BEFORE_MORE_SYMBOLS],
                *named[_EARLY_SYMBOLS:],
                *ordinary[_BEFORE_MORE_SYMBOLS:],
                *(phrase for found in styles[1:] for phrase in found),  # 十五戸 after 十五個
                narrow,
            ]
        )
        return [p._replace(label=p.label or labels.get(p.surface, "")) for p in everything]

    def panes(self, composer: Composer, context: str) -> tuple[list[Row], list[Row]]:
        """The rows of both panes for what is being typed."""
        text = composer.text
        pending = composer.pending if composer.cursor == len(text) else ""
        draft = self.engine.converter.keys.drafted(composer, len(text) - len(pending))
        documents, dictionary = self.suggest(draft.text.removesuffix(pending), pending, context)
        if draft is not composer:
            dictionary = [_labelled(row, REPAIR_LABEL) for row in dictionary]
        if own := self._own_rows(composer, context):
            surfaces = {phrase.surface for phrase in own}
            dictionary = [*own, *(row for row in dictionary if row.surface not in surfaces)]
        return documents, dictionary

    def _own_rows(self, composer: Composer, context: str) -> list[Row]:
        """The user's words for all that has been typed."""
        converter = self.engine.converter
        rows: list[Row] = [*converter.for_keys(composer.text, composer.keys, leading=True)]
        if not rows and (registered := converter.as_registered(composer)):
            rows.append(suggestion_of(*self.convert(registered.text, context)))
        return rows

    def suggest(self, reading: str, pending: str, context: str) -> tuple[list[Row], list[Row]]:
        """The rows of both panes for `reading` and the letters that wait after it."""
        table = self.engine.converter.keys.table
        documents, found = self.engine.panes.suggest(
            reading,
            table.continuations(pending),
            context,
            last_kana(table, pending),
            self.in_usual_width,
        )
        dictionary: list[Row] = [*found]
        if pending and reading and not found:
            letters = Phrase.of(pending, pending, "unknown")
            dictionary = [suggestion_of(*self.engine.converter.draft(reading, context), letters)]
        elif reading and not pending and self._special:
            dictionary = _with_special_rows(dictionary, reading)
        return [*documents], dictionary


def _labelled(row: Row, label: str) -> Row:
    return row._replace(label=label) if isinstance(row, Phrase) else replace(row, label=label)


def _with_repairs(phrases: list[Phrase], typed: Composer) -> list[Phrase]:
    """Labelled, and joined where one repair spans two, so that each has its own keys."""
    starts, result, at = {start for start, _, _ in typed.rows()}, list[Phrase](), 0
    for phrase in phrases:
        kinds = typed.kinds[at : at + len(phrase.reading)]
        if at not in starts and kinds.startswith(REPAIRED):
            phrase = joined([result[-1], phrase], result.pop().reading + phrase.reading)
        result.append(as_repair(phrase) if REPAIRED in kinds else phrase)
        at += len(kinds)
    return result


def _with_special_rows(rows: list[Row], reading: str) -> list[Row]:
    """Dates and symbols come last, since きょう is more often the start of another word."""
    if named := dates(reading) + symbols(reading):
        listed = {row.surface for row in rows}
        rows = rows + [phrase for phrase in named if phrase.surface not in listed]
    return [*_answers(reading), *rows]


def _with_whole_years(phrases: list[Phrase]) -> list[Phrase]:
    """平成 and 20年に as one phrase, so that its list can have 2008年に."""
    for at in reversed(range(len(phrases) - 1)):
        if phrases[at].reading in ERA_NAMED and phrases[at + 1].reading[0].isdigit():
            pair = phrases[at : at + 2]
            phrases[at : at + 2] = [joined(pair, pair[0].reading + pair[1].reading)]
    return phrases


def _answers(reading: str) -> list[Phrase]:
    """What leads the list, because 1+2= and U+0041 are no words that could be pushed aside."""
    return calculate(reading) + code_point(reading)


def _is_one_thing(reading: str) -> bool:
    return bool(computed(reading) or symbols(reading) or numbers(reading))


def _with_ending(phrase: Phrase) -> list[Phrase]:
    """きょうは has the dates of きょう, each followed by は."""
    stem = ""
    for count, word in enumerate(phrase.words[:-1], 1):
        stem += word.reading
        if phrase.reading.startswith(stem) and (found := dates(stem)):
            ending = phrase.words[count:]
            return [Phrase(phrase.reading, date.words + ending, date.label) for date in found]
    return []


def _is_worked_out(phrase: Phrase) -> bool:
    return any(word.source == "special" for word in phrase.words)


def _marked(phrase: Phrase) -> Phrase:
    if not phrase.label and any(word.source == "substring" for word in phrase.words):
        return phrase._replace(label=SUBSTRING_LABEL)
    return phrase


def _distinct(phrases: Iterable[Phrase]) -> list[Phrase]:
    by_surface: dict[str, Phrase] = {}
    for phrase in phrases:
        by_surface.setdefault(phrase.surface, phrase)
    return list(by_surface.values())
