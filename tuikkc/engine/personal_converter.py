"""Conversion with the user's own words and models joined to the general ones."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import starmap
from operator import is_
from typing import TYPE_CHECKING

from tuikkc.convert.keystrokes.reader import KeyReader
from tuikkc.convert.sentence_converter import TOGETHER, SentenceConverter, stream
from tuikkc.engine.personalization import Personalization
from tuikkc.engine.spelling_style import spelling_for
from tuikkc.engine.user_data import UserData
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.user.entry import LONGEST_READING
from tuikkc.lexicon.word import Phrase, surface_of
from tuikkc.lm.models import Models
from tuikkc.messages import _
from tuikkc.settings.schema import Settings
from tuikkc.text.composer import WORD, Composer
from tuikkc.text.romaji_rules import Table

if TYPE_CHECKING:
    from tuikkc.convert.bunsetsu import LongestMatch

_WORDS_BEFORE = 3


class PersonalConverter:
    def __init__(self, settings: Settings, models: Models, user: UserData, table: Table) -> None:
        self._settings, self._user = settings, user
        self.statistical = SentenceConverter(SystemLexicon.open(), models, settings.mixed_input)
        self.keys = KeyReader(self.statistical, table, settings)
        self.spelling = spelling_for(settings, user)
        self._personalization = Personalization(self.statistical, user)
        self.with_choices = self._personalization.with_choices
        self._last: tuple[str, str, list[Phrase]] | None = None
        self._latin_words: tuple[object, object] = None, None

    def connect(self) -> None:
        """Call when anything that is known about the user has changed."""
        self._personalization.connect()
        self._last = None
        known = self._user.latin_words(), self._user.dictionary.latin_words()
        if any(known) or any(self._latin_words):
            if not all(map(is_, known, self._latin_words)):
                self.keys.personalize(*known)
            self._latin_words = known

    @cached_property
    def _longest_match(self) -> "LongestMatch | None":
        if self._settings.method == "statistical":
            return None
        from tuikkc.convert.bunsetsu import LongestMatch

        return LongestMatch(SystemLexicon.open())

    def convert(self, reading: str, context: str = "") -> list[Phrase]:
        """The phrases' readings join to `reading`, which may hold any characters."""
        if not reading:
            return []
        if not self._last or self._last[:2] != (reading, context):
            phrases = self._convert(self.statistical.convert, reading, context)
            self._last = reading, context, self.spelling.phrases(phrases)
        return list(self._last[2])

    def draft(self, reading: str, context: str = "") -> list[Phrase]:
        """`convert` for a reading that is still being typed, before the `spelling` setting."""
        return self._convert(self.statistical.draft, reading, context) if reading else []

    def for_keys(self, reading: str, keys: str, *, leading: bool) -> list[Phrase]:
        """The user's words whose reading is these very keys, such as an address for addr."""
        find = self._user.dictionary.leading if leading else self._user.dictionary.lookup
        by_reading = find(reading) if leading else ()
        return [Phrase(reading, (word,)) for word in find(reading, keys) if word not in by_reading]

    def as_registered(self, composer: Composer) -> Composer | None:
        """A copy whose text is a reading of the user's dictionary, if the keys can be read so.

        Such keys hold no slip and no Latin word, however much yoroone looks as if it did.
        """
        leading = self._user.dictionary.leading
        if not self._user.dictionary or len(composer.text) > LONGEST_READING:
            return None
        typed = composer.part()
        if WORD in typed.kinds and not leading(typed.text):
            typed.read_words(())
            typed.settle()
        return typed if leading(typed.text) else None

    def _convert(
        self, search: Callable[[str, str], list[Phrase]], reading: str, context: str
    ) -> list[Phrase]:
        if own := self._user.dictionary.leading(reading):
            phrases = [Phrase(reading, (own[0],))]
        elif self._longest_match:
            phrases = self._longest_match.convert(reading)
        else:
            phrases = search(reading, context)
        return self.with_choices(phrases, reading, context)

    def prepare(self, inputs: Sequence[tuple[str, str]]) -> None:
        """Say which (reading, context) pairs come next, so that they can be searched together."""
        if not self._longest_match:
            self.statistical.prepare(inputs)

    def convert_all(self, inputs: Sequence[tuple[str, str]]) -> Iterator[list[Phrase]]:
        for first in range(0, len(inputs), TOGETHER):
            self.prepare(batch := inputs[first : first + TOGETHER])
            yield from starmap(self.convert, batch)

    def stream(self, reading: str, context: str = "") -> Iterator[Phrase]:
        """`convert` for text of any length."""
        return stream(self.convert, reading, context)

    def sentences(self, reading: str, context: str = "", count: int = 5) -> list[list[Phrase]]:
        """The best conversions that differ in their surface."""
        first = self.convert(reading, context)
        if self._longest_match:
            others = [
                [*first[:at], other, *first[at + 1 :]]
                for at, phrase in enumerate(first[:count])
                for other in self.candidates(phrase.reading)[:count]
            ]
        else:
            others = self.statistical.sentences(reading, context, count) if reading else []
        others = list(map(self.spelling.phrases, others))
        distinct = {surface_of(phrases): phrases for phrases in reversed(others)}
        order = dict.fromkeys(map(surface_of, [first, *others]))
        return [first, *(distinct[surface] for surface in list(order)[1:count])]

    def candidates(self, reading: str, context: str = "", after: str = "") -> list[Phrase]:
        """For one phrase, best first. `after` is the converted text that follows it."""
        from tuikkc.convert.candidates import candidates, distinct

        found = self.spelling.candidates(candidates(self.statistical, reading, context, after))
        own = [Phrase(reading, (word,)) for word in self._user.dictionary.leading(reading)]
        own += self._personalization.chosen(reading)
        return list(distinct([*own, *found]))

    def analyse(self, text: str, context: str = "") -> list[Phrase]:
        """The phrases of written text, with their readings in kana."""
        return self.statistical.analyse(text, context) if text else []

    def words_before(self, context: str) -> tuple[str, ...]:
        """The last words of the sentence that `context` leaves open."""
        surfaces = [word.surface for word in self.statistical.words_of(context)[-_WORDS_BEFORE:]]
        return tuple(
            surfaces[len(surfaces) - surfaces[::-1].index("\n") :] if "\n" in surfaces else surfaces
        )

    def explain(self, reading: str, context: str = "") -> list[str]:
        from tuikkc.convert.explanation import explain

        if self._longest_match:
            return self._longest_match.explain(reading)
        lines = explain(self.statistical, reading, context) if reading else []
        shown = surface_of(self.convert(reading, context))
        searched = (
            self.spelling.phrases(self.statistical.convert(reading, context)) if lines else []
        )
        if lines and shown != surface_of(searched):
            first = _("first  {text} (an earlier choice of yours, or an abbreviation)")
            lines.append("   " + first.format(text=shown))
        return lines
