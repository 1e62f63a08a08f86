"""A simulated typist's keys, and how the typist puts a conversion right."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.ime.method import InputMethod
from tuikkc.ime.view import Pane
from tuikkc.lab.aligned_sentence import Sentence
from tuikkc.messages import _
from tuikkc.text.kana import to_katakana
from tuikkc.text.romaji import to_romaji

# Pages of candidates that are read before giving up; a single kanji is looked for to the last.
_PAGES_FOR_PHRASE, _PAGES_FOR_WORD = 2, 4
_MOST_KEYS_PER_CHARACTER = 200


class Choice(NamedTuple):
    """A row taken from a pane in place of converting."""

    pane: Pane
    rank: int  # from 1
    surface: str


@dataclass
class Effort:
    keys: list[str] = field(default_factory=list)  # every key, in order
    text: str = ""  # what was committed
    choices: list[Choice] = field(default_factory=list)
    corrections: int = 0  # phrases that were converted wrongly
    pasted: int = 0  # characters that no reading gave, entered as one key each


class Keyboard:
    """Presses keys and counts them."""

    def __init__(self, method: InputMethod, sentence: Sentence) -> None:
        self._method = method
        self._most = _MOST_KEYS_PER_CHARACTER * len(sentence.text)
        self._keys = {
            (state, action): keys[0]
            for state, bound in method.bindings().items()
            for action, keys in bound
        }
        self.view = method.view
        self.effort = Effort()

    def press(self, key: str) -> None:
        if len(self.effort.keys) >= self._most:
            raise TuikkcError(
                _("the simulated typist is stuck at {text}").format(text=self.view.preedit)
            )
        self.effort.keys.append(key)
        self.view = self._method.press(key)
        self.effort.text += self.view.committed

    def do(self, action: str, times: int = 1) -> None:
        for _time in range(times):
            self.press(self._keys[self.view.state, action])

    def type(self, reading: str) -> None:
        for key in to_romaji(reading):
            self.press(key)


class Corrector:
    """Converts the composition, the sentence from `start` to `end`, and mends it from the left."""

    def __init__(
        self, keyboard: Keyboard, sentence: Sentence, start: int, end: int, left_pane: bool
    ) -> None:
        self._keyboard, self._sentence = keyboard, sentence
        self._start, self._left_pane = start, left_pane
        self._untyped = len(sentence.reading) - end  # which stays, if readings before it change
        self._reread: set[int] = set()

    def convert(self) -> int:
        """Leaves the right text shown but not committed. Returns where it ends."""
        self._keyboard.do("convert")
        while wrong := self._first_wrong():
            number, place = wrong
            self._keyboard.effort.corrections += 1
            self._move_to(number)
            if self._is_misread(number, place):
                self._enter_as_kana(number, place)
            elif not any(self._try(number, place, end) for end in self._ends(number, place)):
                self._retype(number, place)
        return self._start + sum(map(len, self._keyboard.view.readings))

    def _first_wrong(self) -> tuple[int, int] | None:
        """The number of the phrase, and its place in the sentence."""
        view = self._keyboard.view
        wrong, place, shown = (0, self._start), self._start, ""
        for number, (span, reading) in enumerate(zip(view.spans, view.readings, strict=True), 1):
            place, shown = place + len(reading), shown + span.text
            if self._sentence.reach(self._start, shown) == place:
                wrong = number, place
        return wrong if wrong[0] < len(view.spans) else None

    def _rest(self, place: int) -> str:
        return self._sentence.reading[place : len(self._sentence.reading) - self._untyped]

    def _is_misread(self, number: int, place: int) -> bool:
        """Whether Space took keys from here on for a Latin word or a slip: hatena for はてな."""
        readings, rest = self._keyboard.view.readings[number:], self._rest(place)
        return not rest.startswith(readings[0]) and sum(map(len, readings)) != len(rest)

    def _enter_as_kana(self, number: int, place: int) -> None:
        """Kana have no keys to misread. It takes a key each, more than a person would need."""
        keyboard = self._keyboard
        self._reopen(number, place)
        keyboard.do("discard")
        for kana in self._rest(place):
            keyboard.press(kana)
        keyboard.do("convert")

    def _reopen(self, number: int, place: int) -> None:
        """Commit the phrases before this one, and go back to the reading of the rest."""
        self._keyboard.do("commit-first", number)
        self._start = place
        self._keyboard.do("back")

    def _move_to(self, number: int) -> None:
        keyboard = self._keyboard
        styles = [span.style for span in keyboard.view.spans]
        focus, last = styles.index("focused"), len(styles) - 1
        if 1 + last - number < number - focus:
            keyboard.do("end")
            focus = last
        keyboard.do("phrase-right" if focus < number else "phrase-left", abs(number - focus))

    def _ends(self, number: int, place: int) -> Iterator[int]:
        """Where to have the phrase end: as it is, round the wrong word, or after one unit."""
        sentence, view = self._sentence, self._keyboard.view
        end = place + len(view.readings[number])
        limit = self._start + sum(map(len, view.readings))
        offset = sentence.cuts[place]
        pairs = zip(view.spans[number].text, sentence.text[offset:], strict=False)
        offset += len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
        word_ends = [at for at in sentence.word_ends if place < at < limit] + [limit]
        after = next((at for at in word_ends if sentence.cuts[at] > offset), limit)
        before = max((at for at in word_ends if at < after), default=after)
        unit = min(at for at in sentence.cuts if at > place)
        as_it_is = [end] if end >= after and end in sentence.cuts else []
        yield from dict.fromkeys([*as_it_is, after, before, unit])

    def _try(self, number: int, place: int, end: int) -> bool:
        keyboard, sentence = self._keyboard, self._sentence
        while (length := len(keyboard.view.readings[number])) != end - place:
            keyboard.do("extend" if length < end - place else "shrink")
            wrong = self._first_wrong()
            if not wrong or wrong[0] > number:
                return True
        wanted, reading = sentence.between(place, end), sentence.reading[place:end]
        if wanted in (reading, to_katakana(reading)):
            keyboard.do("hiragana" if wanted == reading else "katakana")
            return keyboard.view.spans[number].text == wanted
        if not any(place < at < end for at in sentence.cuts):
            return self._look_for(wanted, None)
        one_word = not any(place < at < end for at in sentence.word_ends)
        return self._look_for(wanted, _PAGES_FOR_WORD if one_word else _PAGES_FOR_PHRASE)

    def _look_for(self, wanted: str, pages: int | None) -> bool:
        keyboard = self._keyboard
        keyboard.do("next")
        read = 0
        while True:
            view = keyboard.view
            rows = [row.surface for row in view.dictionary]
            if wanted not in rows and self._left_pane:
                rows = [row.surface for row in view.documents]
                keyboard.do("other-pane", wanted in rows)
            if wanted in rows:
                if rows.index(wanted) != keyboard.view.selected:
                    keyboard.press(str(rows.index(wanted) + 1))
                return True
            read += 1
            number, total = view.position
            if read == pages or number - 1 - view.selected + len(view.dictionary) >= total:
                return False
            keyboard.do("next-page")

    def _retype(self, number: int, place: int) -> None:
        """No list has the character under this reading, so type another reading in its place."""
        keyboard, sentence = self._keyboard, self._sentence
        length = len(keyboard.view.readings[number])
        self._reopen(number, place)
        keyboard.do("home")
        as_written = place in self._reread
        self._reread.add(place)
        reading = sentence.read_otherwise(place, as_written=as_written)
        keyboard.effort.pasted += len(reading) * as_written
        keyboard.type(reading)  # first, because an empty composition would end
        keyboard.do("delete", length)
        keyboard.do("convert")
