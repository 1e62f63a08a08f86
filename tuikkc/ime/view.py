"""What the input method answers to a key: plain data for a front end to draw."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from tuikkc.convert.suggestion import Suggestion

State = Literal["off", "idle", "composing", "choosing", "converting"]
Pane = Literal["documents", "dictionary"]


class Span(NamedTuple):
    """A stretch of the preedit."""

    text: str
    style: Literal["typed", "converted", "focused"]


@dataclass(frozen=True)
class View:
    """After a key, delete `erase` characters before the cursor, insert `committed`, and then
    handle the key yourself unless it was `used`.
    """

    state: State = "idle"  # "choosing" is inside a pane, before converting
    used: bool = True
    erase: int = 0
    committed: str = ""
    spans: Sequence[Span] = ()
    cursor: int = 0  # in characters of the preedit
    # The page of each pane that is on show. While converting they list the focused phrase's
    # candidates; while idle, `dictionary` has likely next words.
    documents: Sequence[Suggestion] = ()
    dictionary: Sequence[Suggestion] = ()
    pane: Pane | None = None  # where the highlight is, if anywhere
    selected: int = 0  # the highlighted row of that page
    position: tuple[int, int] = (0, 0)  # the highlighted candidate's number and the pane's total
    private: bool = False
    message: str = ""  # something to tell the user once
    readings: Sequence[str] = ()  # while converting, the input that each span stands for
    repaired: Sequence[int] = ()  # the numbers of the spans whose reading was repaired

    @property
    def preedit(self) -> str:
        return "".join(span.text for span in self.spans)
