"""Conversion without keys, for programs and the command line. It never writes the log."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import islice
from os import PathLike
from typing import Self

from tuikkc.convert.suggestion import Suggestion
from tuikkc.engine.engine import Engine
from tuikkc.errors import TuikkcError
from tuikkc.ime.candidate_lists import Candidates
from tuikkc.ime.menu import Menu
from tuikkc.ime.method import user_engine
from tuikkc.ime.session import CONTEXT_LENGTH, MAX_COMPOSITION
from tuikkc.lexicon.word import Phrase, surface_of
from tuikkc.text.composer import Composer
from tuikkc.text.printable import printable
from tuikkc.text.romaji import to_kana

_DECOMPOSED_KANA = re.compile("[ぁ-ヾ][\u3099\u309a]")  # as macOS writes が
_WIDTH_BATCH = 100  # phrases of a long line that are adjusted at a time


class Converter:
    """A line of ASCII is romaji. In any other line, Latin letters stay as they are."""

    def __init__(
        self,
        docs: Sequence[str | PathLike[str]] = (),
        *,
        private: bool = False,
        engine: Engine | None = None,
    ) -> None:
        self.engine = engine or user_engine(docs, private)
        self._candidates = Candidates(self.engine)
        settings = self.engine.settings
        self._romaji = settings.punctuation, settings.slash, settings.capitals

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def convert(self, text: str, context: str = "") -> str:
        """The best conversion of each line. `context` is the text that comes before it."""
        return "\n".join(surface_of(self.phrases(line, context)) for line in text.split("\n"))

    def reading(self, line: str) -> str:
        """What is converted for a line: its kana, without control characters other than tabs."""
        line = "\t".join(printable(field, "") for field in line.split("\t"))
        if line.isascii():
            return to_kana(line, *self._romaji)
        return _DECOMPOSED_KANA.sub(lambda kana: unicodedata.normalize("NFC", kana[0]), line)

    def phrases(self, line: str, context: str = "") -> Iterator[Phrase]:
        """The best conversion, each phrase with its `reading` and `surface`. Any length will do."""
        reading, context = self.reading(line), context[-CONTEXT_LENGTH:]
        if len(reading) > MAX_COMPOSITION:
            stream = self.engine.converter.stream(reading, context)
            while batch := list(islice(stream, _WIDTH_BATCH)):
                yield from self._candidates.in_usual_width(batch)
        elif reading:
            yield from self._candidates.convert(reading, context)

    def candidates(self, line: str, context: str = "", count: int = 5) -> list[str]:
        """Up to `count` conversions, best first; one, for a line of over 1,000 characters."""
        reading, context = self.reading(line), context[-CONTEXT_LENGTH:]
        best = list(self.phrases(line, context))
        surfaces = [surface_of(best)]
        if count > 1 and len(best) == 1:
            surfaces += [phrase.surface for phrase in self._candidates.of(best[0], context, "")]
        elif count > 1 and 0 < len(reading) <= MAX_COMPOSITION:
            surfaces += map(surface_of, self.engine.converter.sentences(reading, context, count))
            if len(set(surfaces)) < count:  # the decoder's beam holds only the close rivals
                surfaces += self._one_phrase_changed(best, context, count)
        return list(dict.fromkeys(surfaces))[: max(count, 0)]

    def predict(
        self, prefix: str, context: str = "", count: int | None = None
    ) -> tuple[list[Suggestion], list[Suggestion]]:
        """The documents pane and the dictionary pane; for no prefix, likely next words."""
        context = context[-CONTEXT_LENGTH:]
        count = count or self.engine.settings.page_size
        if len(prefix) > MAX_COMPOSITION:
            raise TuikkcError(f"a prefix can have {MAX_COMPOSITION} characters, not {len(prefix)}")
        composer = Composer(*self._romaji)
        if prefix.isascii():
            for key in printable(prefix, ""):
                composer.type(key)
        else:
            composer.insert(self.reading(printable(prefix, "")))
        if not composer.text:
            return [], self.engine.panes.next_words(context)[:count]
        reading = composer.text.removesuffix(composer.pending)
        rows = self._candidates.suggest(reading, composer.pending, context)
        menu = Menu(count, *rows)
        return menu.page("documents"), menu.page("dictionary")

    def close(self) -> None:
        self.engine.close()

    def _one_phrase_changed(self, best: list[Phrase], context: str, count: int) -> list[str]:
        """Each phrase's first candidate in its place, then each one's second, and so on."""
        ranked = []
        for at, phrase in enumerate(best[:count]):
            before, after = surface_of(best[:at]), surface_of(best[at + 1 :])
            others = self.engine.converter.candidates(phrase.reading, context + before, after)[
                :count
            ]
            ranked += [(rank, at, before + p.surface + after) for rank, p in enumerate(others)]
        return [surface for *_, surface in sorted(ranked)]
