"""What every scene does: give keys to the editor, and read off it what the captions say."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from tuikkc.errors import TuikkcError
from tuikkc.ime.method import InputMethod
from tuikkc.ime.view import View
from tuikkc.lab.demo.material import Material, Sentence
from tuikkc.lab.typist import Strategy, Typist
from tuikkc.messages import _
from tuikkc.ui.editor.editor import Editor

# Seconds at the normal pace.
TYPING, CORRECTING, CHOOSING, READING = 0.09, 0.07, 0.9, 3.0


class Setup(NamedTuple):
    documents: bool = False
    learning: bool = False


class Beat(NamedTuple):
    seconds: float  # to wait afterwards
    key: str = ""  # that was pressed


@dataclass
class Run:
    """What it took to type all the sentences, as counted on the editor."""

    keys: list[int] = field(default_factory=list)  # for each sentence
    first: list[str] = field(default_factory=list)  # each one's first conversion
    errors: list[int] = field(default_factory=list)  # the wrong characters in that


class Script:
    """`open_method` gives an input method that has learned nothing."""

    def __init__(
        self, editor: Editor, material: Material, open_method: Callable[[Setup], InputMethod]
    ) -> None:
        self.editor, self.material, self.open_method = editor, material, open_method
        self.caption = ""
        # For the last screen, by title, so that a scene that is played again replaces its own.
        self.findings: dict[str, list[str]] = {}
        self.runs: dict[str, Run] = {}

    @property
    def view(self) -> View:
        return self.editor.input.method.view

    def begin(self, setup: Setup) -> None:
        self.editor.restart(self.open_method(setup))

    def say(self, *lines: str) -> Beat:
        self.caption = "\n".join(lines)
        return Beat(READING + len(self.caption) / 60)

    def press(self, keys: Sequence[str], seconds: float = TYPING) -> Iterator[Beat]:
        for key in keys:
            self.editor.press(key)
            yield Beat(seconds, key)

    def errors(self, wanted: str) -> int:
        return Levenshtein.distance(self.view.preedit, wanted)

    def verdict(self, wanted: str) -> str:
        """On the conversion that the editor shows now."""
        if errors := self.errors(wanted):
            return _("Wrong characters: {count}.").format(count=errors)
        return _("Right at the first conversion.")

    def rehearse(
        self, sentences: Sequence[Sentence], strategy: Strategy, setup: Setup
    ) -> Iterator[tuple[Sentence, list[str]]]:
        """The keys that the simulated typist needs for each, on a twin of the input method."""
        with closing(self.open_method(setup)) as twin:
            for sentence in sentences:
                typist = Typist(twin, strategy)
                effort = typist.type(sentence.text, sentence.reading, sentence.words)
                twin.press("enter")
                yield sentence, effort.keys

    def end_line(self, wanted: str | None = None) -> Iterator[Beat]:
        written = self.editor.draft.text.rpartition("\n")[2]
        if wanted not in (None, written):  # then the count of keys would mean nothing
            problem = _("the demonstration's keys gave {written}, not {wanted}")
            raise TuikkcError(problem.format(written=written, wanted=wanted))
        self.editor.press("enter")
        yield Beat(CHOOSING)


def first_conversion(method: InputMethod, keys: Sequence[str]) -> str:
    """What Space makes of `keys`. Nothing is committed or learned."""
    for key in (*keys, "space"):
        shown = method.press(key).preedit
    discard(method)
    return shown


def discard(method: InputMethod) -> None:
    while method.view.spans:
        method.press("esc")
