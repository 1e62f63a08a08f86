"""Finding the bunsetsu forms of a text: an independent part, and dependent words after it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from tuikkc.convert.bunsetsu import grammar
from tuikkc.convert.bunsetsu.grammar import Kind
from tuikkc.lexicon.system import LONGEST, SystemLexicon
from tuikkc.lexicon.word import NOUN, NUMBER, Word
from tuikkc.text.kana import KATAKANA, has_kanji, is_converted

_LITERAL = re.compile(
    f"(?P<number>[0-9０-９]+(?:[.,][0-9０-９]+)*)|[A-Za-zＡ-Ｚａ-ｚ]+|[{KATAKANA}][{KATAKANA}ー]*"
)
_LITERAL_RARITY = 20.0
_MOST_WORDS = 12  # in one bunsetsu; it keeps the work linear on ののの...
NEVER_FIRST = "ぁぃぅぇぉゃゅょー"


class Token(NamedTuple):
    """A word found in the text."""

    end: int
    word: Word
    kind: Kind
    rarity: float  # -ln P


class Form(NamedTuple):
    """A row of words from some place in the text."""

    end: int
    words: tuple[Word, ...]
    rarity: float

    def plus(self, token: Token) -> "Form":
        return Form(token.end, (*self.words, token.word), self.rarity + token.rarity)


class Forms:
    """The words and bunsetsu forms of a text without punctuation."""

    def __init__(self, lexicon: SystemLexicon, text: str) -> None:
        self.text = text
        self._lexicon = lexicon
        self._tokens: list[list[Token]] = [[] for _ in range(len(text) + 1)]
        self._forms: dict[int, list[Form]] = {}
        for end in range(1, len(text) + 1):
            if end == len(text) or text[end] not in NEVER_FIRST:
                for length, entries in self._ending(text[max(end - LONGEST, 0) : end]):
                    self._tokens[end - length] += self._common(entries, end)
        for match in _LITERAL.finditer(text):
            kind, word_class = (Kind.NUMBER, NUMBER) if match["number"] else (Kind.NOUN, NOUN)
            word = Word(match[0], match[0], word_class, word_class, "unknown")
            rarity = 0.0 if match["number"] else _LITERAL_RARITY
            self._tokens[match.start()].append(Token(match.end(), word, kind, rarity))

    def _ending(self, text: str) -> Iterator[tuple[int, Sequence[int]]]:
        for backwards in self._lexicon.readings_ending(text):
            yield len(backwards), self._lexicon.lookup(backwards[::-1])
        if is_converted(text):
            from tuikkc.lexicon.mixed import MixedLexicon

            if (mixed := MixedLexicon.open()).lexicon is self._lexicon:
                yield from mixed.ending(text)

    def _common(self, entries: Sequence[int], end: int) -> Iterable[Token]:
        """Of homophones that the grammar cannot tell apart, the commonest."""
        lexicon, best = self._lexicon, dict[tuple[int, int], Token]()
        for entry in sorted(entries, key=lexicon.rarity.item):
            pair = lexicon.left.item(entry), lexicon.right_of(entry)
            if pair not in best:
                word, rarity = lexicon.word(entry), lexicon.rarity.item(entry) / 8
                kind = grammar.kind_of(word)
                # A kanji that was given vouches for a word, however rare.
                vouched = kind is not Kind.OTHER and has_kanji(self.text[end - 1])
                is_digits = kind is Kind.NUMBER and word.surface.isascii()
                if (vouched or rarity <= grammar.rarest(kind, len(word.reading))) and not is_digits:
                    best[pair] = Token(end, word, kind, rarity)
        return best.values()

    def tokens(self, start: int, *kinds: Kind) -> list[Token]:
        return [token for token in self._tokens[start] if token.kind in kinds]

    def at(self, start: int) -> list[Form]:
        """The commonest form for each place where one from `start` ends, longest first."""
        if start not in self._forms:
            self._forms[start] = self.complete(self._independent_parts(start))
        return self._forms[start]

    def _independent_parts(self, start: int) -> list[Form]:
        nothing = Form(start, (), 0.0)
        parts = [nothing.plus(token) for token in self.tokens(start, Kind.NOUN, Kind.FREE)]
        # Affixes join only words of two or more kanji: otherwise false compounds abound.
        stems = [part for part in parts if _takes_affixes(part.words[0])]
        prefixed = [
            nothing.plus(prefix).plus(token)
            for prefix in self.tokens(start, Kind.PREFIX)
            for token in self.tokens(prefix.end, Kind.NOUN)
            if _takes_affixes(token.word)
        ]
        suffixed = self._extended(stems + prefixed, Kind.SUFFIX)
        numbers = longer = [nothing.plus(token) for token in self.tokens(start, Kind.NUMBER)]
        while longer and len(longer[0].words) < _MOST_WORDS // 2:
            longer = list({f.end: f for f in self._extended(longer, Kind.NUMBER)[::-1]}.values())
            numbers = numbers + longer
        counted = self._extended(numbers, Kind.COUNTER)
        parts += prefixed + suffixed + numbers + counted
        return parts + [
            part.plus(token)
            for part in parts
            for token in self.tokens(part.end, Kind.FREE)
            if grammar.inflects(part.words[-1], token.word)
        ]

    def _extended(self, forms: Iterable[Form], kind: Kind) -> list[Form]:
        return [form.plus(token) for form in forms for token in self.tokens(form.end, kind)]

    def complete(self, parts: Iterable[Form]) -> list[Form]:
        """Add every row of dependent words that connects, and keep what may end a bunsetsu."""
        best: dict[tuple[int, int], Form] = {}  # by end and by the class of the last word
        waiting = list(parts)
        for form in waiting:
            last = form.words[-1]
            rival = best.get((form.end, last.right))
            if rival is None or form.rarity < rival.rarity:
                best[form.end, last.right] = form
                if len(form.words) < _MOST_WORDS:
                    waiting += [
                        form.plus(token)
                        for token in self.tokens(form.end, Kind.DEPENDENT)
                        if grammar.connects(self._lexicon, last, token.word)
                    ]
        by_end: dict[int, Form] = {}
        for form in sorted(best.values(), key=lambda form: (-form.end, form.rarity)):
            if grammar.is_terminal(form.words[-1]):
                by_end.setdefault(form.end, form)
        return list(by_end.values())


def _takes_affixes(word: Word) -> bool:
    return grammar.is_noun(word) and sum(map(has_kanji, word.surface)) >= 2
