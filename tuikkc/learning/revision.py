"""A conversion while the user's corrections are put into it, and how well a word fits there."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import groupby, pairwise

from tuikkc.convert.phrases import phrase_starts
from tuikkc.convert.scorer import Scorer
from tuikkc.convert.sentence_converter import SentenceConverter
from tuikkc.learning.corrections import REACH, Correction, Words, reading_of
from tuikkc.learning.lemmas import parts
from tuikkc.lexicon.word import EDGE, Phrase, Word
from tuikkc.text.kana import is_converted

_LINE_END = Word("\n", "\n", EDGE, EDGE)
_CONTEXT = -1  # in place of a phrase's number
_BEFORE, _AFTER = 4, 2  # words that count for `Referee.gap`


class Referee:
    """What the converter knows, as far as corrections need it. Make a new one when that changes."""

    def __init__(self, converter: SentenceConverter, tells_kinds: bool = False) -> None:
        """`tells_kinds`: the log is long enough to tell the user's kind of text from others."""
        self._converter, self.tells_kinds = converter, tells_kinds
        self._general = Scorer(converter.scorer.lexicon, converter.scorer.models)
        self._gap = lru_cache(maxsize=256)(self._score)
        self.likeness = lru_cache(maxsize=32)(converter.scorer.likeness)

    def gap(self, change: Correction, personal: bool = True) -> float:
        """How much more the chosen words cost than the rejected ones, between their neighbours.

        This is the least bonus that would have put them first there.
        """
        before, rejected, chosen, after = change
        scorer, after = self._converter.scorer if personal else self._general, after[:_AFTER]
        return self._gap(scorer, before[-_BEFORE:], rejected + after, chosen + after)

    def _score(self, scorer: Scorer, before: Words, first: Words, second: Words) -> float:
        edge_of = self._converter.lattice.edge_of
        (start,) = scorer.starts([[_LINE_END, *(w for w in before if w.surface != "\n")]])
        old, new = scorer.follow(start, [list(map(edge_of, words)) for words in (first, second)])
        return new.cost - old.cost

    def allows(self, words: Sequence[Word]) -> bool:
        """Not if the user dictionary suppresses one of them."""
        return not any(word[1::-1] in self._converter.lattice.suppressed for word in words)


class Revision:
    """`words` has the last words of the context, and from `first` on those of the conversion."""

    def __init__(
        self,
        phrases: Sequence[Phrase],
        context: Sequence[Word],
        referee: Referee,
        usual: Callable[[], bool],
    ) -> None:
        """`usual` tells if this is the user's usual kind of text."""
        self.referee, self.usual, self._context = referee, usual, context
        self._phrases, self._changed = phrases, set[int]()
        self.words = list(context[-REACH:])
        self.first = len(self.words)
        self._owners = [_CONTEXT] * self.first  # by word, the number of its phrase
        for number, phrase in enumerate(phrases):
            for word in phrase.words:
                self.words += parts(word)
            self._owners += [number] * (len(self.words) - len(self._owners))
        self._text = (*context, *self.words[self.first :])

    def change(self, start: int, end: int, chosen: Words) -> Correction:
        """What putting `chosen` in place of `words[start:end]` would be."""
        words = self.words
        before, after = words[max(start - REACH, 0) : start], words[end : end + REACH]
        return Correction(tuple(before), tuple(words[start:end]), chosen, tuple(after))

    def is_far_from(self, taught: Correction) -> bool:
        """Whether `taught` was made in the user's usual kind of text, while this one is more
        likely of another kind: a diary's たいへん says little about a report.
        """
        return (
            self.referee.tells_kinds
            and not self.usual()
            and self.referee.likeness(taught.before + taught.chosen + taught.after) > 0
            and taught.chosen[0].surface not in [each.surface for each in self._context]
            and self.referee.likeness(self._text) < 0
        )

    def replace(self, start: int, end: int, chosen: Words) -> None:
        """Unless the user typed that part in kanji or katakana, or has suppressed a new word."""
        owners = set(self._owners[start:end])
        given = any(is_converted(self._phrases[owner].reading) for owner in owners)
        if given or not self.referee.allows(chosen):
            return
        owner = self._owners[start]
        self._owners = [owner if each in owners else each for each in self._owners]
        self.words[start:end], self._owners[start:end] = chosen, [owner] * len(chosen)
        self._changed.add(owner)

    def phrases(self) -> list[Phrase]:
        if not self._changed:
            return list(self._phrases)
        owned = zip(self._owners[self.first :], self.words[self.first :], strict=True)
        groups = {n: tuple(w for _n, w in pairs) for n, pairs in groupby(owned, lambda p: p[0])}
        result = []
        for number, end in pairwise([*groups, len(self._phrases)]):
            phrase, words = self._phrases[number], groups[number]
            typed = "".join([each.reading for each in self._phrases[number:end]])
            if number not in self._changed:
                result.append(phrase)
            elif end > number + 1 and typed == reading_of(words):  # joined ones are cut anew
                cuts = pairwise([*phrase_starts(words), len(words)])
                result += [Phrase(reading_of(words[a:b]), words[a:b]) for a, b in cuts]
            else:
                result.append(phrase._replace(reading=typed, words=words))
        return result
