"""Candidates that read a phrase's keys in another way: まけ beside make, and a slip as typed."""

from collections.abc import Iterator, Sequence

from tuikkc.engine.personal_converter import PersonalConverter
from tuikkc.lexicon.word import Phrase, Word, surface_of
from tuikkc.text.composer import LOOSE, REPAIRED, WORD, Composer
from tuikkc.text.kana import is_hiragana
from tuikkc.text.latin import LATIN_WORD

# Like the other labels of candidates, these are in Japanese in every language.
REPAIR_LABEL, LITERAL_LABEL, KEYS_LABEL, ENGLISH_LABEL = "補正", "入力どおり", "英字", "英語"

# How many ordinary candidates stand before each kind.
_BEFORE_RIVALS, _BEFORE_REPAIRS, _BEFORE_LATIN, _BEFORE_ENGLISH = 1, 3, 4, 6
_REPAIRS, _KANA_READINGS = 2, 3


def joined(phrases: Sequence[Phrase], reading: str) -> Phrase:
    """Several phrases as one candidate for `reading`."""
    words = tuple(word for phrase in phrases for word in phrase.words)
    return Phrase(reading, words, phrases[0].label if len(phrases) == 1 else "")


def as_repair(phrase: Phrase) -> Phrase:
    """Labelled with the reading that it was taken to have."""
    return phrase._replace(label=f"{REPAIR_LABEL} {phrase.reading}")


def is_repair(phrase: Phrase) -> bool:
    return phrase.label.startswith(REPAIR_LABEL)


def as_romaji(typed: Composer) -> Composer:
    """Without repairs, and without those Latin words in lower case that are good romaji."""
    literal = typed.literal()
    strokes, words = literal.strokes()
    for word in words:
        if strokes[slice(*word)].islower():
            other, fewer = literal.part(), tuple(each for each in words if each != word)
            other.read_words(fewer)
            other.settle()
            if other.kinds.count(LOOSE) <= literal.kinds.count(LOOSE):
                literal, words = other, fewer
    return literal


class OtherReadings:
    """For one phrase. Each candidate has the reading that it stands for."""

    def __init__(self, converter: PersonalConverter, typed: Composer, context: str) -> None:
        self._converter, self._typed, self._context = converter, typed, context
        self._models = converter.statistical.lattice.key_models

    def added_to(self, listed: list[Phrase]) -> list[Phrase]:
        first = listed[0]
        rivals = [*self._literal(), *self._usual_case(first), *self._kana()]
        return [
            *listed[:_BEFORE_RIVALS],
            *rivals,
            *listed[_BEFORE_RIVALS:_BEFORE_REPAIRS],
            *self._repairs(),
            *self._misread(first),
            *listed[_BEFORE_REPAIRS:_BEFORE_LATIN],
            *self._latin(first),
            *listed[_BEFORE_LATIN:_BEFORE_ENGLISH],
            *self._english(first),
            *listed[_BEFORE_ENGLISH:],
            *self._keys(),
        ]

    def _converted(self, reading: str) -> Phrase:
        return joined(self._converter.convert(reading, self._context), reading)

    def _literal(self) -> Iterator[Phrase]:
        if REPAIRED in self._typed.kinds:
            reading = self._typed.literal().text
            yield self._converted(reading)._replace(label=LITERAL_LABEL)
            yield Phrase.of(reading, reading, "unknown", LITERAL_LABEL)

    def _usual_case(self, first: Phrase) -> Iterator[Phrase]:
        def usual(word: Word) -> Word:
            if not LATIN_WORD.fullmatch(word.surface):
                return word
            return word._replace(surface=self._models.latin.usual_case(word.surface))

        yield first._replace(words=tuple(map(usual, first.words)), label="")

    def _kana(self) -> list[Phrase]:
        if WORD not in self._typed.kinds:
            return []
        reading = as_romaji(self._typed).text
        if reading == self._typed.literal().text:
            return []
        return self._converter.candidates(reading, self._context)[:_KANA_READINGS]

    def _repairs(self) -> Iterator[Phrase]:
        found = self._converter.keys.shortlist.of(self._typed.literal(), doubtful=True)
        others = [each.text for each in found if each.repair and each.text != self._typed.text]
        return (as_repair(self._converted(reading)) for reading in others[:_REPAIRS])

    def _misread(self, first: Phrase) -> Iterator[Phrase]:
        """既出 for がいしゅつ, which is also a word and so is never repaired unasked."""
        for wrong, surface, right in self._models.spellings.misreadings_at(first.reading):
            ending = _ending(first, len(wrong))
            if ending is not None and self._converter.keys.repairs:
                reading = right + first.reading[len(wrong) :]
                yield as_repair(Phrase(reading, (Word(surface, right), *ending)))

    def _latin(self, first: Phrase) -> Iterator[Phrase]:
        """makeを for 負けを."""
        for length, ending in _stems(first):
            stem = self._typed.part(0, length)
            keys = stem.keys
            is_word = WORD not in stem.kinds and len(keys) > 2 and self._converter.keys.finds_words
            if is_word and self._models.latin.is_listed(keys):
                word = Word(keys, keys, source="unknown")
                yield Phrase(keys + first.reading[length:], (word, *ending), KEYS_LABEL)

    def _english(self, first: Phrase) -> Iterator[Phrase]:
        for length, ending in _stems(first):
            stem = first.reading[:length]
            for spelling in self._models.spellings.english(stem):
                word = Word(spelling, stem, source="unknown")
                yield Phrase(first.reading, (word, *ending), ENGLISH_LABEL)

    def _keys(self) -> Iterator[Phrase]:
        keys = self._typed.keys
        if keys.isascii() and LATIN_WORD.search(keys) and self._typed.table.is_romaji:
            yield Phrase.of(keys, keys, "unknown", KEYS_LABEL)


def _stems(phrase: Phrase) -> Iterator[tuple[int, tuple[Word, ...]]]:
    """Each length of reading after which only hiragana and marks follow, with those words."""
    for length in range(len(phrase.reading), 1, -1):
        if (ending := _ending(phrase, length)) is not None:
            yield length, ending


def _ending(phrase: Phrase, length: int) -> tuple[Word, ...] | None:
    rest = phrase.reading[length:]
    for count in range(len(phrase.words), 0, -1):
        ending = phrase.words[count:]
        if surface_of([Phrase("", ending)]) == rest:
            return ending if not rest or is_hiragana(rest.rstrip("、。，．？！") or "あ") else None
    return None
