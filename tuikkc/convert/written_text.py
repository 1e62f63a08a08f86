"""Text that is written already: its words and their readings."""

import re
from collections.abc import Sequence
from functools import lru_cache

from tuikkc.convert.edge import Edge
from tuikkc.convert.lattice import Entries, Lattice
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import ANY, EDGE, NOUN, Word
from tuikkc.lm.boundaries import Boundaries
from tuikkc.text.hashing import fold
from tuikkc.text.kana import is_katakana, to_hiragana

CONTEXT_LENGTH = 400
_LONGEST_WORD = 12
_READINGS = 8  # of one surface
_LINE_END = Word("\n", "\n", EDGE, EDGE)
_SENTENCE_END = re.compile(r"(?<=[。!?！？])(?![」』）)。!?！？\n])|\s*\n\s*")


class WrittenLattice:
    """The ways to read a text as it stands."""

    def __init__(self, lattice: Lattice) -> None:
        self._lattice = lattice
        self.suppressed: frozenset[tuple[str, str]] = frozenset()
        self.edge = lattice.edge

    def entries(self, text: str) -> list[Entries]:
        spelled, found = self._lattice.lexicon.spelled, []
        for length in range(1, min(len(text), _LONGEST_WORD) + 1):
            surface = text[-length:]
            if not surface.isascii() and (entries := spelled(surface)):
                found.append(self._lattice.group(length, tuple(entries[:_READINGS])))
        return found

    def others(
        self, text: str, costs: Sequence[float], limit: float, always: bool, handicap: float
    ) -> list[Edge]:
        """The `handicap` does not apply to words that stand there already."""
        edges = self._lattice.others(text, costs, limit, False)
        kept = [edge for edge in edges if edge.word.surface == text[-edge.length :]]
        if always and not any(edge.length == 1 for edge in kept):
            kept.append(self._lattice.character(text[-1]))
        return kept


def context_words(context: str, lexicon: SystemLexicon, boundaries: Boundaries) -> list[Word]:
    """The end of `context` as the models read it: a sentence a line, after a line end.

    This runs after every commit, so it takes each word's commonest entry and makes no search.
    """
    text = _SENTENCE_END.sub("\n", context[-CONTEXT_LENGTH:]).lstrip("\n")
    return [_LINE_END, *(_usual_word(surface, lexicon) for surface in boundaries.words(text))]


@lru_cache(maxsize=1024)
def _usual_word(surface: str, lexicon: SystemLexicon) -> Word:
    if surface == "\n":
        return _LINE_END
    if entries := lexicon.spelled(surface) or lexicon.spelled(fold(surface)):
        return lexicon.word(entries[0])._replace(surface=surface)
    word_class = NOUN if is_katakana(surface) or surface.isascii() else ANY
    return Word(surface, to_hiragana(surface), word_class, word_class, "unknown")
