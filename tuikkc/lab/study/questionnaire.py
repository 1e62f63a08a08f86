"""The questions asked after each condition, and their scores.

The two built-in scales have the structure and scoring of Brooke's System Usability Scale and of
the raw NASA Task Load Index. The wording is our own, in both languages, and is not validated.
"""

from collections.abc import Mapping
from statistics import fmean
from typing import NamedTuple

from tuikkc.messages import N_, _, language, speaking


class Wording(NamedTuple):
    """A text for participants, in both languages. The record keeps both, to notice a change."""

    en: str = ""
    ja: str = ""

    def __str__(self) -> str:
        return self.ja if language() == "ja" else self.en


def _in_both(message: str) -> Wording:
    with speaking("ja"):
        return Wording(message, _(message))


class Question(NamedTuple):
    name: str
    text: Wording
    values: range  # the points of the scale; empty for an answer in words
    low: Wording = Wording()
    high: Wording = Wording()


DISAGREE = _in_both(N_("Strongly disagree"))
AGREE = _in_both(N_("Strongly agree"))
_LITTLE = _in_both(N_("Very little"))
_MUCH = _in_both(N_("Very much"))

# Odd items praise and even items blame, as the scoring expects.
_SUS = [
    N_("I would be glad to type this way every day."),
    N_("There was more to it than the task needed."),
    N_("Typing this way came easily."),
    N_("I could not manage without someone to help me."),
    N_("Its features worked well together."),
    N_("It often behaved differently in like cases."),
    N_("Most people would get the hang of it soon."),
    N_("It felt clumsy and got in my way."),
    N_("I was sure of what each key would do."),
    N_("There was a lot to take in before I could start."),
]

_TLX = {
    "mental": N_("How much did you have to think, look and remember?"),
    "physical": N_("How much work was it for your hands and eyes?"),
    "temporal": N_("How pressed for time did you feel?"),
    "performance": N_("How far did you fall short of what you meant to do?"),
    "effort": N_("How much did you have to push yourself?"),
    "frustration": N_("How much did it get on your nerves?"),
}

SCALES = {
    "sus": [
        Question(f"sus_{number}", _in_both(text), range(1, 6), DISAGREE, AGREE)
        for number, text in enumerate(_SUS, 1)
    ],
    "tlx": [
        Question(f"tlx_{name}", _in_both(text), range(0, 101, 5), _LITTLE, _MUCH)
        for name, text in _TLX.items()
    ],
}


def scores(answers: Mapping[str, int | str | None]) -> dict[str, float]:
    """`sus`, `tlx` and each numeric answer. A scale with an item unanswered has no score."""
    numbers = {name: float(value) for name, value in answers.items() if isinstance(value, int)}
    sus, tlx = ([numbers[q.name] for q in SCALES[s] if q.name in numbers] for s in ("sus", "tlx"))
    found = {}
    if len(sus) == len(_SUS):
        found["sus"] = 2.5 * (sum(x - 1 for x in sus[::2]) + sum(5 - x for x in sus[1::2]))
    if len(tlx) == len(_TLX):
        found["tlx"] = fmean(tlx)
    return found | {name: x for name, x in numbers.items() if not name.startswith("sus_")}
