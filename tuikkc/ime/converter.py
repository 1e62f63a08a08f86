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
from tuikkc.messages import _
from tuikkc.text.composer import REPAIRED, Composer
from tuikkc.text.printable import printable

_DECOMPOSED_KANA = re.compile("[ぁ-ヾ][\u3099\u309a]")  # as macOS writes が
# Keys of a long line that are read together: up to a comma or a stop, or else to a vowel.
_PIECE = re.compile(r".{1,300}\Z|.{100,300}(?:[a-z][,.](?!\d)|\s)|.{100,300}[aiueo]|.{1,300}")
_WIDTH_BATCH = 100  # phrases of a long line that are adjusted at a time


def cleaned(line: str) -> str:
    """Without control characters other than tabs, and with each kana as one character."""
    line = "\t".join(printable(field, "") for field in line.split("\t"))
    return _DECOMPOSED_KANA.sub(lambda kana: unicodedata.normalize("NFC", kana[0]), line)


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
        self._keys = self.engine.converter.keys

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def convert(self, text: str, context: str = "") -> str:
        """The best conversion of each line. `context` is the text that comes before it."""
        return "\n".join(surface_of(self.phrases(line, context)) for line in text.split("\n"))

    def reading(self, line: str, context: str = "") -> str:
        """What is converted for a line: its kana, without control characters other than tabs."""
        return "".join([phrase.reading for phrase in self.phrases(line, context)])

    def phrases(self, line: str, context: str = "") -> Iterator[Phrase]:
        """The best conversion, each phrase with its `reading` and `surface`. Any length will do."""
        line, context = cleaned(line), context[-CONTEXT_LENGTH:]
        if len(line) <= MAX_COMPOSITION:
            yield from self._read(line, context)[1]
            return
        if line.isascii():
            pieces = map(self._keys.composed, _PIECE.findall(line))
            line = "".join([self._keys.settled(piece, "").text for piece in pieces])
        stream = self.engine.converter.stream(line, context)
        while batch := list(islice(stream, _WIDTH_BATCH)):
            yield from self._candidates.in_usual_width(batch)

    def candidates(self, line: str, context: str = "", count: int = 5) -> list[str]:
        """Up to `count` conversions, best first; one, for a line of over 1,000 characters."""
        line, context = cleaned(line), context[-CONTEXT_LENGTH:]
        if count < 2 or not 0 < len(line) <= MAX_COMPOSITION:
            return [surface_of(self.phrases(line, context))][: max(count, 0)]
        typed, best = self._read(line, context)
        surfaces = [surface_of(best)]
        if len(best) == 1:
            surfaces += [each.surface for each in self._candidates.of(best[0], typed, context, "")]
        else:
            converter = self.engine.converter
            if REPAIRED in typed.kinds:
                surfaces.append(surface_of(converter.convert(typed.literal().text, context)))
            if self.engine.settings.special_candidates:
                surfaces += map(surface_of, self._candidates.number_style.in_each_style(best))
            surfaces += map(surface_of, converter.sentences(typed.text, context, count))
            if len(set(surfaces)) < count:  # the decoder's beam holds only the close rivals
                surfaces += self._one_phrase_changed(best, context, count)
        return list(dict.fromkeys(surfaces))[:count]

    def predict(
        self, prefix: str, context: str = "", count: int | None = None
    ) -> tuple[list[Suggestion], list[Suggestion]]:
        """The documents pane and the dictionary pane; for no prefix, likely next words."""
        context = context[-CONTEXT_LENGTH:]
        count = count or self.engine.settings.page_size
        if len(prefix) > MAX_COMPOSITION:
            message = _("a prefix can have {most} characters, not {count}")
            raise TuikkcError(message.format(most=MAX_COMPOSITION, count=len(prefix)))
        composer = self._keys.composer()
        if prefix.isascii():
            for key in printable(prefix, ""):
                self._keys.type(composer, key)
        else:
            composer.insert(cleaned(printable(prefix, "")))
        if not composer.text:
            return [], self.engine.panes.next_words(context)[:count]
        rows = self._candidates.panes(composer, context)
        menu = Menu(count, *rows)
        return menu.page("documents"), menu.page("dictionary")

    def close(self) -> None:
        self.engine.close()

    def _read(self, line: str, context: str) -> tuple[Composer, list[Phrase]]:
        if line.isascii():
            composer = self._keys.composed(line)
        else:
            composer = self._keys.composer()
            composer.insert(line)
        return self._candidates.read(composer, context) if line else (composer, [])

    def _one_phrase_changed(self, best: list[Phrase], context: str, count: int) -> list[str]:
        """Each phrase's first candidate in its place, then each one's second, and so on."""
        ranked = []
        for at, phrase in enumerate(best[:count]):
            before, after = surface_of(best[:at]), surface_of(best[at + 1 :])
            others = self.engine.converter.candidates(phrase.reading, context + before, after)[
                :count
            ]
            ranked += [(rank, at, before + p.surface + after) for rank, p in enumerate(others)]
        return [surface for *_place, surface in sorted(ranked)]
