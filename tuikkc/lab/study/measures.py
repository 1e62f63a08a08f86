"""The measures of a trial, after Soukoreff and MacKenzie (CHI 2003), adapted to conversion.

Their input stream has a character for each key. Here keys become kana, and kana become text, so
the error classes count characters on the screen, and keys are counted apart. docs/studies.md
defines each measure.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from tuikkc.lab.study.record import Key, Trial
from tuikkc.lab.study.stimuli import comparable
from tuikkc.messages import N_

# Those that are averaged and compared, with their titles.
MEASURES = {
    "cpm": N_("Characters per minute"),
    "kspc": N_("Keys per character"),
    "corrected_error_rate": N_("Corrected errors (%)"),
    "uncorrected_error_rate": N_("Uncorrected errors (%)"),
    "total_error_rate": N_("Total errors (%)"),
    "msd_error_rate": N_("MSD error rate (%)"),
    "conversions": N_("Conversions per phrase"),
    "mean_rank": N_("Rank of choices"),
    "first_choice_share": N_("Choices of rank 1 (%)"),
    "prediction_share": N_("Choices taken while typing (%)"),
    "documents_share": N_("Choices from documents (%)"),
    "choice_seconds": N_("Time to choose (s)"),
    "first_right_share": N_("Right at the first Space (%)"),
    "personal_share": N_("Not first without personalization (%)"),
}

_EDITS = ("backspace", "delete", "discard")
_RESIZES = ("shrink", "extend")


class Choice(NamedTuple):
    """A conversion or a prediction that was committed."""

    how: str
    pane: str
    rank: int
    seconds: float
    input: str
    offered: str
    confirmed: str
    general: str | None = None  # what would have come first without documents and learning


def _steps(trial: Trial) -> Iterator[tuple[Key, Key]]:
    """Each key, after what was on the screen before it."""
    blank = Key(0.0, 0.0, "", "", "", 0, trial.start.view, [])
    return pairwise([blank, *trial.keys])


def choices(trial: Trial) -> list[Choice]:
    """Choosing is timed from the last key of the reading, not from Space or Tab, since people
    search the panes before they press either.
    """
    found, since = [], trial.keys[0].time
    for before, key in _steps(trial):
        found += [
            Choice(c.how, c.pane, c.rank, key.time - since, c.input, c.offered, c.confirmed)
            for c in key.commits
            if c.how != "typed"
        ]
        typed = not key.action and len(key.key) == 1 and key.view.state == "composing"
        if typed or key.action in _EDITS or key.text != before.text:
            since = key.time
    general = trial.end.general if trial.end else None
    if general is None or len(general) != len(found):
        return found
    return [choice._replace(general=text) for choice, text in zip(found, general, strict=True)]


@dataclass
class _Conversion:
    shown: str  # by the first Space
    committed: list[str] = field(default_factory=list)  # in parts, if a phrase at a time
    resized: bool = False


def right_at_first(trial: Trial) -> list[bool]:
    """For each conversion, whether it was committed as the first Space showed it.

    One that was abandoned, or taken back by undo and changed, was not. Live conversion needs no
    Space, so there what was on the screen counts.
    """
    conversions: list[_Conversion] = []
    current = None  # none for a conversion that F7 or reconversion began
    sources: list[_Conversion | None] = []  # of each commit that undo can take back
    for before, key in _steps(trial):
        was_converting = before.view.state == "converting"
        for commit in key.commits:
            if not was_converting:
                current = _Conversion(commit.offered) if commit.how == "conversion" else None
                conversions += [current] if current else []
            if current:
                current.committed.append(commit.confirmed)
            sources.append(current)
        if key.action == "undo" and key.view.erase and sources:
            if current := sources.pop():
                current.committed.pop()
        elif key.view.state == "converting" and not was_converting:
            current = _Conversion(key.view.preedit) if key.action == "convert" else None
            conversions += [current] if current else []
        elif current and key.action in _RESIZES and key.view.spans != before.view.spans:
            current.resized = True
    return ["".join(one.committed) == one.shown and not one.resized for one in conversions]


def _erased_text(before: Key, key: Key) -> int:
    """Committed characters that the key took back, by deleting, undoing or reconverting."""
    shortened = len(before.text) + len(key.view.committed) - len(key.text)
    return max(shortened, key.view.erase)


def _erased_reading(before: Key, key: Key) -> int:
    """Kana and pending letters that the key removed before they were committed."""
    if key.action == "discard" and key.view.state == "idle":
        return len(before.view.preedit)
    return int(key.action in ("backspace", "delete") and key.view.preedit != before.view.preedit)


def measure(trial: Trial) -> dict[str, float | None]:
    """A measure that the trial does not define, such as the rank of no choices, is None."""
    presented, transcribed = comparable(trial.start.text), comparable(trial.transcribed)
    steps = list(_steps(trial))
    seconds = trial.keys[-1].time - trial.keys[0].time
    longer = max(len(presented), len(transcribed))
    not_fixed = Levenshtein.distance(presented, transcribed)
    erased_text = sum(_erased_text(*step) for step in steps)
    erased_reading = sum(_erased_reading(*step) for step in steps)
    fixed = erased_text + erased_reading
    entered = longer + fixed  # C + INF + IF
    chosen = choices(trial)

    def mean(values: list[float]) -> float | None:
        return fmean(values) if values else None

    return {
        "characters": len(transcribed),
        "keys": len(trial.keys),
        "reading_seconds": trial.keys[0].time,
        "seconds": seconds,
        "cpm": 60 * (len(transcribed) - 1) / seconds if seconds and transcribed else None,
        "kspc": len(trial.keys) / len(transcribed) if transcribed else None,
        "correct": longer - not_fixed,
        "incorrect_not_fixed": not_fixed,
        "incorrect_fixed": fixed,
        "erased_text": erased_text,
        "erased_reading": erased_reading,
        "corrected_error_rate": 100 * fixed / entered,
        "uncorrected_error_rate": 100 * not_fixed / entered,
        "total_error_rate": 100 * (fixed + not_fixed) / entered,
        "msd_error_rate": 100 * not_fixed / longer,
        "conversions": sum(
            key.view.state == "converting" != before.view.state for before, key in steps
        ),
        "choices": len(chosen),
        "mean_rank": mean([choice.rank for choice in chosen]),
        "first_choice_share": mean([100 * (choice.rank == 1) for choice in chosen]),
        "prediction_share": mean([100 * (choice.how == "prediction") for choice in chosen]),
        "documents_share": mean([100 * (choice.pane == "documents") for choice in chosen]),
        "choice_seconds": mean([choice.seconds for choice in chosen]),
        "max_latency": max(key.latency for key in trial.keys),
        "first_right_share": mean([100 * right for right in right_at_first(trial)]),
        "personal_share": mean(
            [100 * (c.confirmed != c.general) for c in chosen if c.general is not None]
        ),
    }
