"""The lattice's edges and the paths through them."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from tuikkc.lexicon.word import Phrase, Word
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import key_of

_RECENT = 80  # characters of a sentence in which a word counts as repeated

cached_key = lru_cache(maxsize=1 << 12)(key_of)


class Edge(NamedTuple):
    """A word that may stand for some characters of the input. Its numbers are in nats."""

    word: Word
    length: int  # of the input that it covers
    key: int  # of its surface
    cost: float  # -ln P(word | its class)
    rarity: float  # -ln P(word), for the models that do not know it
    reading_cost: float = 0.0  # -ln P(reading | surface)
    penalty: float = 0.0  # for a repaired slip
    expected: float = 0.0  # P(word) in the user's documents
    ceiling: float = math.inf  # the most that the models may charge for a word the user vouches for
    usual: int = 0  # of a variant such as 吾々, the key of the spelling that the models know

    @property
    def general_key(self) -> int:
        """By which the general models know its word."""
        return self.usual or self.key


def vouched(word: Word, length: int, ceiling: float = 10.0) -> Edge:
    """A word that is wanted however odd it looks. A short one must still not break up others."""
    ceiling += 3 * max(3 - len(word.reading), 0)
    return Edge(word, length, cached_key(word.surface), 8.0, 14.0, ceiling=ceiling)


class Context(NamedTuple):
    """What the text before the input holds."""

    said: frozenset[int]  # the keys of its content words
    seen: frozenset[str]  # its characters

    def echoes(self, key: int, kanji: str, sentence: str) -> tuple[bool, bool, bool]:
        """Whether it has a word, or its kanji, and whether the sentence so far has those."""
        if kanji:
            return key in self.said, self.seen.issuperset(kanji), kanji in sentence[-_RECENT:]
        return key in self.said, False, False


class Path:
    """A conversion of the input up to some point, as a list linked backwards."""

    __slots__ = (
        "carried", "context", "cost", "edge", "phrases", "previous", "record", "right", "rivals",
        "row", "state", "tail", "text",
    )  # fmt: skip

    cost: float
    edge: Edge
    previous: "Path | None"  # None at the start, where `edge` is the last word of the context
    text: str  # its surfaces
    tail: str  # the last few characters of the context and `text`, folded
    right: int  # the word class that the next word follows
    context: Context
    record: bytes  # its part of a row of `word_cost.EXTENSION`
    row: int  # of its last word, in the recurrent model
    state: Array | None  # that model's, once `Scorer.states` has been asked for it
    carried: Array | None  # from `state` to the states of the paths that extend this one
    rivals: list[tuple[float, "Path", Edge]]  # dearer ways to the same ending, for the n best
    phrases: tuple[Phrase, ...] | None  # kept once asked for, so a long input is not cut again

    def steps(self) -> Iterator["Path"]:
        """This path and those that it extends, without the start."""
        path = self
        while path.previous is not None:
            yield path
            path = path.previous

    def edges(self) -> list[Edge]:
        return [step.edge for step in self.steps()][::-1]


def edges_text(edges: list[Edge]) -> str:
    return "".join([edge.word.surface for edge in edges])
