"""The measures of a trial, after Soukoreff and MacKenzie (CHI 2003), adapted to conversion.

Their input stream has a character for each key. Here keys become kana, and kana become text, so
the error classes count characters on the screen, and keys are counted apart. docs/studies.md
defines each measure.
"""

from collections.abc import Iterator
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from tuikkc.lab.study.record import Key, Trial
from tuikkc.lab.study.stimuli import comparable

# Those that are averaged and compared, with their titles.
MEASURES = {
    "cpm": "Characters per minute",
    "kspc": "Keys per character",
    "corrected_error_rate": "Corrected errors (%)",
    "uncorrected_error_rate": "Uncorrected errors (%)",
    "total_error_rate": "Total errors (%)",
    "msd_error_rate": "MSD error rate (%)",
    "conversions": "Conversions per phrase",
    "mean_rank": "Rank of choices",
    "first_choice_share": "Choices of rank 1 (%)",
    "prediction_share": "Choices taken while typing (%)",
    "documents_share": "Choices from documents (%)",
    "choice_seconds": "Time to choose (s)",
}

_EDITS = ("backspace", "delete", "discard")


class Choice(NamedTuple):
    """A conversion or a prediction that was committed."""

    how: str
    pane: str
    rank: int
    seconds: float
    input: str
    offered: str
    confirmed: str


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
    return found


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
    }
