"""A sentence as its writer knows it: which kana stand for which characters."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, groupby

from tuikkc.errors import TuikkcError
from tuikkc.lexicon.align import align
from tuikkc.lexicon.kanji import KanjiReadings
from tuikkc.messages import _
from tuikkc.text.kana import has_kanji, is_hiragana, is_katakana
from tuikkc.text.romaji import to_kana, to_romaji

Pair = tuple[str, str]  # surface, reading


def can_be_typed(reading: str) -> bool:
    return bool(reading) and " " not in reading and to_kana(to_romaji(reading)) == reading


class Sentence:
    """Places are offsets in the reading. `cuts` gives the offset in the text for those with one."""

    def __init__(self, text: str, reading: str, words: Iterable[Sequence[str]] | None) -> None:
        if not can_be_typed(reading):
            raise TuikkcError(
                _("the simulated typist cannot type {reading} in romaji").format(reading=reading)
            )
        pairs = [(word[0], word[1]) for word in words or ()]
        if ("".join(s for s, _ in pairs), "".join(r for _, r in pairs)) != (text, reading):
            pairs = _guess_words(_units(text, reading))
        self.text = text
        self._words = [_units(*pair) for pair in pairs]
        self._lay_out()

    def _lay_out(self) -> None:
        units = [unit for word in self._words for unit in word]
        self.reading = "".join(reading for _, reading in units)
        in_reading = accumulate((len(reading) for _, reading in units), initial=0)
        in_text = accumulate((len(surface) for surface, _ in units), initial=0)
        self.cuts = dict(zip(in_reading, in_text, strict=True))
        self._places = {offset: place for place, offset in self.cuts.items()}
        self.word_ends = list(accumulate(sum(len(r) for _, r in word) for word in self._words))

    def between(self, start: int, end: int) -> str:
        return self.text[self.cuts[start] : self.cuts[end]]

    def reach(self, start: int, surface: str) -> int | None:
        """Where `surface` ends if the sentence goes on with it at `start`."""
        offset = self.cuts[start]
        return (
            self._places.get(offset + len(surface))
            if self.text.startswith(surface, offset)
            else None
        )

    def ends_phrase(self, place: int) -> bool:
        """Roughly: a comma has just been typed, or a word in kanji or katakana follows kana."""
        if place not in self.word_ends or place == len(self.reading):
            return False
        before, after = self.text[self.cuts[place] - 1], self.text[self.cuts[place]]
        return not before.isalnum() or (
            is_hiragana(before) and after.isalnum() and not is_hiragana(after)
        )

    def read_otherwise(self, start: int, *, as_written: bool) -> str:
        """Give the unit at `start` its kanji's usual readings, or itself, as its reading."""
        place = 0
        for word in self._words:
            for at, (surface, reading) in enumerate(word):
                if place == start:
                    units = [(char, char if as_written else _usual(char)) for char in surface]
                    word[at : at + 1] = units
                    self._lay_out()
                    return "".join(reading for _, reading in units)
                place += len(reading)
        raise ValueError(f"no unit starts at {start}")


def _usual(char: str) -> str:
    readings = KanjiReadings.open().readings(char)
    return readings[0][0] if readings else char


def _units(surface: str, reading: str) -> list[Pair]:
    units = align(surface, reading)
    return units if all(map(all, units)) else [(surface, reading)]


def _guess_words(units: list[Pair]) -> list[Pair]:
    """Each run of one kind of character."""
    runs = groupby(
        units, lambda unit: (has_kanji(unit[0]), is_katakana(unit[0]), unit[0].isalnum())
    )
    words = [list(run) for _, run in runs]
    return [("".join(s for s, _ in word), "".join(r for _, r in word)) for word in words]
