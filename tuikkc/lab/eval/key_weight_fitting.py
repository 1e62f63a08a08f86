"""Fit the weights that choose among the readings of keys: Latin words and repairs.

Each item gives the readings that Space would compare. The weights make the true one likeliest
under a softmax. Repairs of clean kana then get the least margin that keeps false ones rare.
"""

import argparse
import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.convert.keystrokes import ranking
from tuikkc.convert.keystrokes.ranking import CLEAN, FEATURES, FROM_CONVERSION, Weights
from tuikkc.convert.sentence_converter import TOGETHER
from tuikkc.engine.personal_converter import PersonalConverter
from tuikkc.errors import TuikkcError
from tuikkc.lab.eval.harness import fresh_engine, print_table, progress
from tuikkc.lab.eval.log_linear import Choices, fit
from tuikkc.lab.eval.score import normal
from tuikkc.lab.eval.typed_keys import SLIP, TypedItem, read_typed
from tuikkc.messages import _
from tuikkc.store.arrays import Array

_FALSE_REPAIRS = 1 / 500  # of correct sentences; the promise is 1 in 200, for any writer
_DECAY = 0.02  # towards 0, for features that few items have
_HABIT_EVERY = 4  # of the plain items that allow it, to type again with a habit
# How some people type ん: konnichiha for こんにちは, and shimbun.
_HABITS = re.compile("(?<=[aiueo])nnn(?=[aiueo])|(?<=[aiueo])nn?(?=[bp])")


class Case(NamedTuple):
    """The readings of one item. The first is the keys as they stand."""

    features: Array
    right: Array  # which of them are the true reading
    correct: bool  # whether the keys have no slip


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("set", type=Path, metavar="SET", help=_("a JSON Lines file of items with their keys"))
    output = _("where to write the weights (default: the file that tuikkc reads)")
    add("--output", type=Path, default=ranking.WEIGHTS_FILE, metavar="FILE", help=output)


def run(args: argparse.Namespace) -> None:
    items = read_typed(args.set)
    with fresh_engine() as engine:
        found = list(cases(engine.converter, [*items, *with_habits(items)]))
    weights = fitted(found)
    stored = {
        stage: dict(zip(FEATURES, values.round(2).tolist(), strict=True))
        for stage, values in weights._asdict().items()
    }
    args.output.write_text(json.dumps(stored, indent=2) + "\n")
    print_table(
        [["feature", *stored], *zip(FEATURES, *map(np.ndarray.tolist, weights), strict=True)]
    )
    for name, correct in (("without a slip", True), ("with a slip", False)):
        own = [case for case in found if case.correct == correct]
        right = sum(case.right[(case.features @ weights.full).argmin()] for case in own)
        print(f"{name}: the first choice is the true reading for {right} of {len(own)}")


def with_habits(items: Sequence[TypedItem]) -> list[TypedItem]:
    plain = [each for each in items if each.kind == "plain" and _HABITS.search(each.keys)]
    return [
        TypedItem(item, _HABITS.sub(lambda n: "nn" if n[0] == "nnn" else "m", keys, 1), SLIP)
        for item, keys, _kind in plain[::_HABIT_EVERY]
    ]


def cases(converter: PersonalConverter, items: Sequence[TypedItem]) -> Iterator[Case]:
    reader, statistical = converter.keys, converter.statistical
    for first in progress(range(0, len(items), TOGETHER), "items"):
        batch = []
        for each in items[first : first + TOGETHER]:
            typed = reader.composed(each.keys)
            batch.append((each, typed, reader.shortlist.of(typed)))
        statistical.prepare([(typed.text, "") for _e, typed, readings in batch if readings])
        for each, typed, readings in batch:
            if readings:
                ranking.add_conversion_costs(statistical.decode(typed.text, ""), readings)
            texts = [typed.text, *(reading.text for reading in readings)]
            features = np.array([np.zeros(len(FEATURES)), *(r.features for r in readings)])
            right = np.array([normal(text) == normal(each.item.reading) for text in texts])
            yield Case(features, right, each.kind != SLIP)


def fitted(found: Sequence[Case]) -> Weights:
    telling = [case for case in found if case.right.any() and not case.right.all()]
    if len(telling) < 10 * len(FEATURES):
        raise TuikkcError(_("too few items have a Latin word or a slip to fit weights on"))
    rough = _fit_only(telling, ~np.isin(range(len(FEATURES)), FROM_CONVERSION))
    full = _fit_only(telling, np.ones(len(FEATURES), bool))
    full[CLEAN] += _margin([case for case in found if case.correct and case.right.any()], full)
    return Weights(rough, full)


def _fit_only(found: Sequence[Case], used: Array) -> Array:
    lists = [Choices(case.features * used, case.right) for case in found]
    return fit(lists, np.zeros(len(used)), _DECAY)


def _margin(correct: Sequence[Case], weights: Array) -> float:
    """What repairs of clean kana must win by, so that few of these sentences get one."""
    leads = []
    for features, _right, _correct in correct:
        scores, clean = features @ weights, features[:, CLEAN] > 0
        leads.append(scores[~clean].min() - scores[clean].min(initial=np.inf))
    return max(float(sorted(leads)[-1 - int(_FALSE_REPAIRS * len(leads))]), 0.0)
