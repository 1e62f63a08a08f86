"""What a simulated user confirms after correcting a conversion, without typing the keys."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from tuikkc.convert.phrases import phrase_starts
from tuikkc.lab.eval.sets import Item
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import ANY, Phrase, Word, surface_of

_LONGEST = 4  # of the item's words that may make one word of the dictionary


def _words(lexicon: SystemLexicon, pairs: Sequence[tuple[str, str]]) -> list[Word]:
    """The item's (surface, reading) pairs as the dictionary's words, joined where it joins them."""
    words, at = [], 0
    while at < len(pairs):
        for end in range(min(at + _LONGEST, len(pairs)), at, -1):
            surface, reading = ("".join(column) for column in zip(*pairs[at:end], strict=True))
            entries = [e for e in lexicon.spelled(surface) if e in lexicon.lookup(reading)]
            if entries and (end == at + 1 or lexicon.left[entries[0]] == lexicon.right[entries[0]]):
                words.append(lexicon.word(entries[0]))
                break
        else:
            words.append(Word(surface, reading, ANY, ANY, "unknown"))
        at = end
    return words


def _pairs(item: Item) -> list[tuple[str, str]]:
    return item.words or [(item.answers[0], item.reading)]


def _phrases(words: Sequence[Word]) -> list[Phrase]:
    starts = phrase_starts(words) if words else []
    groups = [tuple(words[a:b]) for a, b in pairwise([*starts, len(words)])]
    return [Phrase("".join(word.reading for word in group), group) for group in groups]


def corrected(offered: Sequence[Phrase], item: Item) -> list[Phrase]:
    """The offered phrases that are right, and between them the item's own words."""
    if surface_of(offered) in item.answers:
        return list(offered)
    pairs, lexicon = _pairs(item), SystemLexicon.open()
    places, typed = {0: 0}, 0  # from a place in the reading to the pair that starts there
    for number, (_, reading) in enumerate(pairs, 1):
        places[typed := typed + len(reading)] = number
    result: list[Phrase] = []
    typed = done = 0
    for phrase in offered:
        first, end = places.get(typed), places.get(typed := typed + len(phrase.reading))
        if first is not None and end and "".join(s for s, _ in pairs[first:end]) == phrase.surface:
            result += [*_phrases(_words(lexicon, pairs[done:first])), phrase]
            done = end
    return result + _phrases(_words(lexicon, pairs[done:]))


def by_phrase(item: Item) -> Iterator[Item]:
    """The item as one for each of its phrases."""
    pairs, context = iter(_pairs(item)), item.context
    for phrase in _phrases(_words(SystemLexicon.open(), _pairs(item))):
        own: list[tuple[str, str]] = []
        while sum(len(surface) for surface, _ in own) < len(phrase.surface):
            own.append(next(pairs))
        yield Item(item.id, phrase.reading, [phrase.surface], context=context, words=own)
        context += phrase.surface
