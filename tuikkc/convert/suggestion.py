"""A row of a pane: a way to finish what is being typed."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from tuikkc.lexicon.word import Phrase, surface_of


@dataclass(unsafe_hash=True)  # a frozen one takes three times as long to make
class Suggestion:
    """Taking a suggestion commits `head + tail` in place of the whole composition."""

    head: str  # the conversion of the input before the part that was matched
    tail: str
    # Finding readings and words takes a search, so it waits until someone asks.
    analyse: Callable[[], Sequence[Phrase]]
    label: str = ""
    count: int = 0  # how often the whole row stands in the documents; 0 if that is not known
    locate: Callable[[], str] | None = None  # gives "FILE:LINE" of a place where `tail` stands
    quote: Callable[[], str] | None = None  # gives the sentence at that place

    @property
    def surface(self) -> str:
        return self.head + self.tail

    @cached_property
    def phrases(self) -> Sequence[Phrase]:
        return self.analyse()

    def source(self) -> str:
        """Where the row comes from, as "FILE:LINE: sentence". Empty if not from a document."""
        return ": ".join([part() for part in (self.locate, self.quote) if part])

    @property
    def reading(self) -> str:
        return "".join(phrase.reading for phrase in self.phrases)


def rewritten(
    rows: Iterable[Suggestion], change: Callable[[list[Phrase]], list[Phrase]]
) -> list[Suggestion]:
    """Each with its phrases changed, less those that have become the same as an earlier one."""
    distinct: dict[str, Suggestion] = {}
    for row in rows:
        phrases = change(list(row.phrases))
        if (surface := surface_of(phrases)) != row.surface:
            head = row.head if surface.startswith(row.head) else ""
            head = surface.removesuffix(row.tail) if surface.endswith(row.tail) else head
            row = replace(row, head=head, tail=surface[len(head) :], analyse=phrases.copy)
        distinct.setdefault(surface, row)
    return list(distinct.values())
