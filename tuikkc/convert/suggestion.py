"""A row of a pane: a way to finish what is being typed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from tuikkc.lexicon.word import Phrase


@dataclass(frozen=True)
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
