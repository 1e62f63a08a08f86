"""A simulated typist, who enters a sentence through `InputMethod.press` and nothing else.

The typist makes no slips and reads every row on show at no cost, but knows nothing that is not on
the screen. Every key counts: letters, Space, Tab, digits, arrows, paging and Enter.
"""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from tuikkc.errors import TuikkcError
from tuikkc.ime.method import InputMethod
from tuikkc.ime.view import Pane, View
from tuikkc.lab.aligned_sentence import Sentence
from tuikkc.lab.correcting import Choice, Corrector, Effort, Keyboard
from tuikkc.messages import _
from tuikkc.text.romaji import to_romaji

__all__ = ["Choice", "Effort", "Strategy", "Typist"]

Strategy = Literal["space", "right", "both"]

_PANES: dict[Strategy, tuple[Pane, ...]] = {
    "space": (),
    "right": ("dictionary",),
    "both": ("documents", "dictionary"),
}


class Row(NamedTuple):
    """A row on show that agrees with the sentence."""

    pane: Pane
    number: int  # from 0
    surface: str
    end: int  # the place in the sentence that it reaches


def right_rows(view: View, panes: Iterable[Pane], sentence: Sentence, start: int) -> list[Row]:
    return [
        Row(pane, number, row.surface, end)
        for pane in panes
        for number, row in enumerate(getattr(view, pane))
        if (end := sentence.reach(start, row.surface))
    ]


def take(keyboard: Keyboard, row: Row) -> None:
    """The top row is only highlighted: the next letter, or Enter, commits it."""
    if keyboard.view.state == "idle":
        keyboard.do("next-words")
    else:
        keyboard.do("predict" if row.pane == "documents" else "predict-dictionary")
    if row.number:
        keyboard.press(str(row.number + 1))
    keyboard.effort.choices.append(Choice(row.pane, row.number + 1, row.surface))


class Typist:
    """The "space" typist types the whole sentence, converts and corrects it.

    The others also take a row of their panes whenever that saves keys, and mend a wrong conversion
    at the end of its phrase, since no row can be right while it stands.
    """

    def __init__(self, method: InputMethod, strategy: Strategy = "both") -> None:
        self._method = method
        self._panes = _PANES[strategy]

    def type(self, text: str, reading: str, words: Iterable[Sequence[str]] | None = None) -> Effort:
        """`words` are (surface, reading) pairs. Raises TuikkcError if romaji cannot type it."""
        sentence = Sentence(text, reading, words)
        keyboard = Keyboard(self._method, sentence)
        place = 0
        while place < len(sentence.reading):
            if keyboard.view.state != "idle" and sentence.reading[place].isdigit():
                keyboard.do("commit")  # or the digit would pick a row
            place = self._compose(keyboard, sentence, place)
        if keyboard.view.state != "idle":
            keyboard.do("commit")
        if keyboard.effort.text != text:
            message = _("the simulated typist wrote {written} for {text}")
            raise TuikkcError(message.format(written=keyboard.effort.text, text=text))
        return keyboard.effort

    def _compose(self, keyboard: Keyboard, sentence: Sentence, start: int) -> int:
        """Enter the sentence from `start` as far as one composition goes; return that place."""
        keys = to_romaji(sentence.reading[start:])
        for typed in range(len(keys) + 1):
            if typed:
                keyboard.press(keys[typed - 1])
            elif keyboard.view.state != "idle":
                continue  # the rows on show belong to what went before
            view = keyboard.view
            rows = right_rows(view, self._panes, sentence, start)
            savings = [_saving(sentence, row, len(keys) - typed) for row in rows]
            best = max(savings, default=None)
            place = start + len(view.preedit)
            at_break = typed == len(keys) or (
                bool(self._panes)
                and typed > 0
                and sentence.reading.startswith(view.preedit, start)
                and sentence.ends_phrase(place)
            )
            if typed == len(keys) and view.preedit == sentence.text[sentence.cuts[start] :]:
                return len(sentence.reading)
            needs_mending = at_break and not any(
                (row.pane, row.number, row.end) == ("dictionary", 0, place) for row in rows
            )
            if best is not None and (best > 0 or needs_mending):
                row = rows[savings.index(best)]
                if best > 0 or row.end >= place:
                    take(keyboard, row)
                    return row.end
            if needs_mending:
                break
        end = len(sentence.reading) if typed == len(keys) else place
        return Corrector(keyboard, sentence, start, end, "documents" in self._panes).convert()


def _saving(sentence: Sentence, row: Row, keys_left: int) -> int:
    """How many keys fewer the sentence takes if `row` is taken now than if it is typed out."""
    if row.end == len(sentence.reading):
        return keys_left  # Tab and a digit or Enter, for Space and Enter
    return keys_left - len(to_romaji(sentence.reading[row.end :])) - (2 if row.number else 1)
