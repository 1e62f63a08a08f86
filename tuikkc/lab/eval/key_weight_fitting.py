"""Fit the weights that choose among the readings of keys: Latin words and repairs.

Each item gives the readings that Space would compare. The weights make the true one likeliest
under a softmax. Repairs then get the least margins that keep false ones rare.
"""

import argparse
import json
import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.convert.keystrokes import ranking
from tuikkc.convert.keystrokes.ranking import (
    CLEAN,
    FEATURES,
    FROM_CONVERSION,
    LETTERS,
    SURPRISE,
    Weights,
)
from tuikkc.convert.keystrokes.repairs import HABIT
from tuikkc.convert.keystrokes.shortlist import LIMIT
from tuikkc.convert.sentence_converter import TOGETHER
from tuikkc.engine.personal_converter import PersonalConverter
from tuikkc.errors import TuikkcError
from tuikkc.lab.eval.harness import fresh_engine, print_table, progress
from tuikkc.lab.eval.log_linear import Choices, fit
from tuikkc.lab.eval.score import normal
from tuikkc.lab.eval.typed_keys import SLIP, TypedItem, read_typed
from tuikkc.messages import _
from tuikkc.store.arrays import Array

# Of the correct sentences of each kind, for each of the two sorts of repair. The promise is 1 in
# 200, for any writer, and some write a variable or an acronym in every other sentence.
_FALSE_REPAIRS = 1 / 1600
_CORRECT = 10  # slips that are better left alone than one correct sentence changed
_GIVEN_UP = 0.02  # of the repairs that would be right, for each limit that saves time
_DECAY = 0.02  # towards 0, for features that few items have
_HABIT_EVERY = 4  # of the plain items that allow it, to type again with a habit
# How some people type ん: konnichiha for こんにちは, and shimbun.
_HABITS = re.compile("(?<=[aiueo])nnn(?=[aiueo])|(?<=[aiueo])nn?(?=[bp])")


class Case(NamedTuple):
    """The readings of one item. The first is the keys as they stand."""

    features: Array
    right: Array  # which of them are the true reading
    kind: str

    @property
    def repairs(self) -> Array:
        return np.asarray(self.features[:, [LETTERS, CLEAN]].any(axis=1))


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
    rough, full = weights.rough.round(2).tolist(), weights.full.round(2).tolist()
    stored = {
        "rough": dict(zip(FEATURES, rough, strict=True)),
        "full": dict(zip(FEATURES, full, strict=True)),
        "limit": round(weights.limit, 2),
        "surprise": round(weights.surprise, 2),
    }
    args.output.write_text(json.dumps(stored, indent=2) + "\n")
    print_table([["feature", "rough", "full"], *zip(FEATURES, rough, full, strict=True)])
    for name, correct in (("without a slip", True), ("with a slip", False)):
        own = [case for case in found if (case.kind != SLIP) == correct]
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
    reader.shortlist.weights = reader.shortlist.weights._replace(limit=LIMIT, surprise=0.0)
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
            yield Case(features, right, each.kind)


def fitted(found: Sequence[Case]) -> Weights:
    telling = [case for case in found if case.right.any() and not case.right.all()]
    if len(telling) < 10 * len(FEATURES):
        raise TuikkcError(_("too few items have a Latin word or a slip to fit weights on"))
    used = ~np.isin(range(len(FEATURES)), FROM_CONVERSION)
    rough = _fit([Choices(case.features * used, case.right) for case in telling])
    lists = [Choices(case.features, case.right) for case in telling if case.kind == SLIP]
    correct = [case for case in found if case.kind != SLIP]
    for case in correct:
        # Where a Latin word was missed, no reading is right, but a repair is still wrong.
        right = case.right if case.right.any() else ~case.repairs
        lists += [] if right.all() else [Choices(case.features, right, share=_CORRECT)]
    full = _fit(lists)
    for sort in LETTERS, CLEAN:
        kinds = {case.kind for case in correct}
        full[sort] += max(_margin([c for c in correct if c.kind == k], full, sort) for k in kinds)
    firsts = [(case, (case.features @ full).argmin()) for case in telling]
    won = np.array([c.features[at] for c, at in firsts if c.right[at] and c.repairs[at]])
    limit = np.quantile(won @ rough, 1 - _GIVEN_UP)
    slips = won[(won[:, CLEAN] > 0) & (won[:, FEATURES.index(HABIT)] == 0)]
    return Weights(rough, full, float(limit), float(np.quantile(slips[:, SURPRISE], _GIVEN_UP)))


def _fit(lists: Sequence[Choices]) -> Array:
    return fit(lists, np.zeros(len(FEATURES)), _DECAY)


def _margin(correct: Sequence[Case], weights: Array, sort: int) -> float:
    """What repairs of one sort must win by, so that few of these sentences get one."""
    leads = [0.0]
    for case in correct:
        scores = case.features @ weights
        own = scores[case.features[:, sort] > 0]
        leads.append(scores[~case.repairs].min() - own.min(initial=np.inf))
    return max(float(sorted(leads)[-1 - math.ceil(_FALSE_REPAIRS * len(leads))]), 0.0)
