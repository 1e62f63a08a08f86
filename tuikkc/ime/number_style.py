"""The style in which the user last chose to write a number, for the numbers that follow."""

from collections.abc import Sequence
from itertools import compress, count
from typing import NamedTuple

from tuikkc.convert.numerals.spelling import Style, in_full_width, spell
from tuikkc.convert.numerals.styles import Number, numbers_in
from tuikkc.convert.special.widths import half_width
from tuikkc.learning.log.log_file import Log
from tuikkc.learning.log.records import Confirmation, standing
from tuikkc.lexicon.word import Phrase, surface_of
from tuikkc.store.paths import Home

_RECENT = 500  # records of the log to look at; each use of a style renews it
_LABELLING = ("年", "年度", "年代", "番", "番地", "号")  # nobody writes 2,025年
_ANY_NUMBER = ""
_UNSETTLED = 4  # phrases at the end of a conversion that the next keys often change


class _Habit(NamedTuple):
    style: Style
    wide: bool

    def numeral(self, number: Number) -> str:
        ungrouped = self.style is Style.GROUPED and number.counter in _LABELLING
        text = spell(number.value or 0, Style.DIGITS if ungrouped else self.style)
        return in_full_width(text) if self.wide else text


class NumberStyle:
    """Derived from the log, like all that is learned, and not before a number needs it.

    A choice reaches all numbers that are typed in kana. Two kinds say less, and stay narrow. A
    choice for typed digits holds for that counter. Kanji for 一つ or 二人, which even writers of
    digits prefer, holds for that number.
    """

    def __init__(self, home: Home, learning: bool) -> None:
        self._home, self._learning = home, learning
        self._habits: dict[str, _Habit] | None = None  # by `_scope`
        self._settled: tuple[list[Phrase], list[Phrase]] = [], []  # for `as_it_grows`: in and out

    def _known(self) -> dict[str, _Habit]:
        if self._habits is None:
            self._habits = {}
            for confirmation in standing(Log(self._home).tail(_RECENT).records):
                self.learn(confirmation)
        return self._habits

    def apply(
        self, phrases: Sequence[Phrase], in_list: bool = False, wanted: _Habit | None = None
    ) -> list[Phrase]:
        """Without a habit, numbers in a row still agree: 3月20日, and not 3月二十日.

        What a habit has rewritten is not learned as a word, unless it is chosen from a list.
        `wanted` stands in for the user's general habit.
        """
        result, found = list(phrases), list(map(numbers_in, phrases))
        places = list(compress(count(), found))
        for at in places:
            found[at] = [number for number in found[at] if number.is_quantity]
        for at in places:
            phrase, row = result[at], _row(found, at)
            for number in reversed(found[at]):  # from the last, since words are merged
                if number.is_idiom and len(row) == 1:
                    continue
                habit = self._habit(number, wanted)
                if not (habit or number.typed_in_digits) and row[0] is not number:
                    numeral = _habit_of(row[0], None).numeral(number)
                else:
                    numeral = habit.numeral(number) if habit else number.numeral
                if numeral != number.numeral:
                    learnable = in_list or not habit
                    phrase = number._replace(phrase=phrase).written(numeral, "", learnable)
            result[at] = phrase
        return result

    def as_it_grows(self, phrases: list[Phrase]) -> list[Phrase]:
        """`apply`, without going through the start of a long conversion again at every key."""
        given, done = self._settled
        if phrases[: len(given)] != given:
            given = done = []
        result, cut = done + self.apply(phrases[len(given) :]), len(phrases) - _UNSETTLED
        if cut > len(given) and not numbers_in(phrases[cut - 1]):  # so that no row is cut
            self._settled = phrases[:cut], result[:cut]
        return result

    def in_each_style(self, phrases: Sequence[Phrase]) -> list[list[Phrase]]:
        """Those that differ from `phrases`. They may be the same as each other."""
        styles = Style.DIGITS, Style.KANJI, Style.MIXED
        found = [self.apply(phrases, wanted=_Habit(style, False)) for style in styles]
        return [each for each in found if surface_of(each) != surface_of(phrases)]

    def after_choice(self, phrases: Sequence[Phrase], old: Phrase, new: Phrase) -> list[Phrase]:
        """A sentence in which `new` has taken the place of `old`: 3月 brings 20日 along."""
        numerals = [number.numeral for number in numbers_in(old)]
        for number in numbers_in(new):
            if number.is_quantity and not number.is_idiom and number.numeral not in numerals:
                habit = _habit_of(number, self._habit(number))
                if habit.numeral(number) == number.numeral and not _is_narrow(number, habit):
                    return self.apply(phrases, wanted=habit)
        return list(phrases)

    def _habit(self, number: Number, wanted: _Habit | None = None) -> _Habit | None:
        habits = self._known() if self._learning else {}
        general = None if number.typed_in_digits else wanted or habits.get(_ANY_NUMBER)
        return habits.get(_scope(number), general)

    def learn(self, confirmation: Confirmation) -> None:
        self._settled = [], []
        if self._habits is None or confirmation.how == "typed":
            return
        offered = {phrase.surface for phrase in confirmation.offered}
        for phrase in confirmation.confirmed:
            chosen = confirmation.how == "conversion" and phrase.surface not in offered
            for number in numbers_in(phrase):
                renewed = number.words[0].source == "special" and not number.typed_in_digits
                if (chosen or renewed) and number.is_quantity and not number.is_idiom:
                    self._note(self._habits, number)

    def _note(self, habits: dict[str, _Habit], number: Number) -> None:
        habit = _habit_of(number, self._habit(number))
        if habit.numeral(number) != number.numeral:  # 壱万円 is for one cheque
            return
        if number.typed_in_digits and number.phrase.reading.startswith(half_width(number.numeral)):
            habits.pop(_scope(number), None)  # as it was typed, whatever its width
        elif _is_narrow(number, habit):
            habits[_scope(number)] = habit
        else:
            habits.pop(_scope(number), None)
            habits[_ANY_NUMBER] = habit

    def reset(self) -> None:
        """The log has changed in another way than by growing."""
        self._habits, self._settled = None, ([], [])


def _scope(number: Number) -> str:
    return number.counter if number.typed_in_digits else number.digits + number.counter


def _is_narrow(number: Number, habit: _Habit) -> bool:
    """Whether this choice says nothing of other numbers."""
    is_small = number.digits in ("1", "2") or number.counter == "つ"
    return number.typed_in_digits or (is_small and habit.style is Style.KANJI)


def _habit_of(example: Number, present: _Habit | None) -> _Habit:
    """15 fits several styles, so the present one stays if it is among them."""
    wide = half_width(example.numeral) != example.numeral
    styles = [present.style, *Style] if present else list(Style)
    habits = [_Habit(style, wide) for style in styles]
    fitting = (habit for habit in habits if habit.numeral(example) == example.numeral)
    return next(fitting, _Habit(Style.KANJI, False))


def _row(found: list[list[Number]], at: int) -> list[Number]:
    """The numbers of a phrase and of those that adjoin it with no word between: 三月|二十日."""
    first = last = at
    while first and _adjoin(found[first - 1], found[first]):
        first -= 1
    while last + 1 < len(found) and _adjoin(found[last], found[last + 1]):
        last += 1
    return [number for numbers in found[first : last + 1] for number in numbers]


def _adjoin(left: list[Number], right: list[Number]) -> bool:
    if not (left and right):
        return False
    return left[-1].stop == len(left[-1].phrase.words) and right[0].first == 0
