"""The scenes. Each gives keys to the editor, and reads off it what its captions say.

The keys are found by the simulated typist, in a rehearsal on a twin of the input method.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from tuikkc.errors import TuikkcError
from tuikkc.ime.method import InputMethod
from tuikkc.lab.demo import captions
from tuikkc.lab.demo.material import Material, Sentence
from tuikkc.lab.typist import Strategy, Typist
from tuikkc.lexicon.align import align
from tuikkc.messages import _
from tuikkc.text.kana import has_kanji
from tuikkc.text.romaji import to_romaji
from tuikkc.ui.editor.editor import Editor

# Seconds at the normal pace.
_TYPING, _CORRECTING, _CHOOSING, _READING = 0.09, 0.07, 0.9, 3.0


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
    """`open_method(documents, learning)` gives an input method that has learned nothing."""

    def __init__(
        self, editor: Editor, material: Material, open_method: Callable[[bool, bool], InputMethod]
    ) -> None:
        self.caption = ""
        self.runs: dict[str, Run] = {}
        self.scenes: Sequence[Callable[[], Iterator[Beat]]] = (
            lambda: self._convert_and_correct(captions.WITHOUT, documents=False),
            lambda: self._convert_and_correct(captions.WITH, documents=True),
            self._use_the_panes,
            self._mix_kanji_and_kana,
            self._learn_a_correction,
        )
        self._editor, self._material, self._open_method = editor, material, open_method

    def _convert_and_correct(self, title: str, *, documents: bool) -> Iterator[Beat]:
        self._editor.restart(self._open_method(documents, False))
        yield self._say(captions.INTRODUCTIONS[title], self._material.name)
        run = Run()
        for sentence, keys in self._rehearse(self._material.sentences, "space", documents, False):
            converted = keys.index("space") + 1 if "space" in keys else len(keys) - 1
            self._say(captions.TYPING, sentence.text)
            yield from self._press(keys[:converted], _TYPING)
            run.first.append(self._editor.input.method.view.preedit)
            run.errors.append(Levenshtein.distance(run.first[-1], sentence.text))
            yield self._verdict(sentence, captions.CORRECTING)
            yield from self._press(keys[converted:], _CORRECTING)
            run.keys.append(len(keys))
            yield from self._end_line(sentence)
        self.runs[title] = run

    def _use_the_panes(self) -> Iterator[Beat]:
        self._editor.restart(self._open_method(True, False))
        yield self._say(captions.INTRODUCTIONS[captions.PANES], self._material.name)
        run = Run()
        for sentence, keys in self._rehearse(self._material.sentences, "both", True, False):
            self._say(captions.TYPING, sentence.text)
            for key in keys:
                yield from self._press([key], _CHOOSING if key in ("tab", "s-tab") else 2 * _TYPING)
            run.keys.append(len(keys))
            yield self._say(captions.KEYS_TAKEN, sentence.text, len(keys))
            yield from self._end_line(sentence)
        self.runs[captions.PANES] = run

    def _mix_kanji_and_kana(self) -> Iterator[Beat]:
        self._editor.restart(self._open_method(True, False))
        sentence = self._material.sentences[0]
        keys = _mixed_keys(sentence)
        yield self._say(captions.MIXED, "、".join(filter(has_kanji, keys)))
        for key in keys:
            yield from self._press([key], _CHOOSING if has_kanji(key) else _TYPING)
        yield Beat(_READING / 2)
        yield from self._press(["space"], _TYPING)
        yield self._verdict(sentence, captions.WRONG)
        yield from self._press(["enter"], _CHOOSING)

    def _learn_a_correction(self) -> Iterator[Beat]:
        self._editor.restart(self._open_method(False, True))
        sentence = self._easiest_mistake()
        yield self._say(captions.LEARNING, sentence.text)
        typed = [*to_romaji(sentence.reading), "space"]
        for _sentence, keys in self._rehearse([sentence], "space", False, True):
            yield from self._press(keys[: len(typed)], _TYPING)
            yield self._verdict(sentence, captions.CORRECTING)
            yield from self._press(keys[len(typed) :], 3 * _CORRECTING)
        yield from self._end_line(sentence)
        yield self._say(captions.AGAIN, sentence.text)
        yield from self._press(typed, _TYPING)
        yield self._verdict(sentence, captions.WRONG)
        yield from self._press(["enter"], _CHOOSING)

    def _easiest_mistake(self) -> Sentence:
        """The one that the first scene mended in the fewest keys, or a pun if it had none."""
        run = self.runs.get(captions.WITHOUT, Run())
        wrong = [
            (keys - len(to_romaji(sentence.reading)), sentence)
            for sentence, keys, errors in zip(
                self._material.sentences, run.keys, run.errors, strict=False
            )
            if errors
        ]
        return min(wrong)[1] if wrong else Sentence((("感字", "かんじ"),))

    def _rehearse(
        self, sentences: Sequence[Sentence], strategy: Strategy, documents: bool, learning: bool
    ) -> Iterator[tuple[Sentence, list[str]]]:
        with closing(self._open_method(documents, learning)) as twin:
            for sentence in sentences:
                effort = Typist(twin, strategy).type(
                    sentence.text, sentence.reading, sentence.words
                )
                twin.press("enter")
                yield sentence, effort.keys

    def _press(self, keys: Sequence[str], seconds: float) -> Iterator[Beat]:
        for key in keys:
            self._editor.press(key)
            yield Beat(seconds, key)

    def _end_line(self, sentence: Sentence) -> Iterator[Beat]:
        written = self._editor.draft.text.rpartition("\n")[2]
        if written != sentence.text:  # then the count of keys would mean nothing
            raise TuikkcError(f"the demonstration's keys gave {written}, not {sentence.text}")
        self._editor.press("enter")
        yield Beat(_CHOOSING)

    def _verdict(self, sentence: Sentence, if_wrong: str) -> Beat:
        errors = Levenshtein.distance(self._editor.input.method.view.preedit, sentence.text)
        return self._say(if_wrong if errors else captions.RIGHT, sentence.text, errors)

    def _say(self, caption: str, *values: object) -> Beat:
        self.caption = _(caption).format(*values)
        return Beat(_READING + len(self.caption) / 60)


def _mixed_keys(sentence: Sentence) -> list[str]:
    """Romaji, but for every second kanji, which is given as it is."""
    keys: list[str] = []
    kana, given = "", False
    for surface, reading in (unit for word in sentence.words for unit in align(*word)):
        if len(surface) == 1 and has_kanji(surface):
            given = not given
            if not given:
                keys += [*to_romaji(kana), surface]
                kana = ""
                continue
        kana += reading
    return [*keys, *to_romaji(kana)]
