"""Fit the search: estimates that are close to the full score, and a beam that loses little.

Neither needs the right answers. A search is good if it finds what a very wide one finds.
"""

import argparse
import json
from collections.abc import Sequence
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

from tuikkc.convert.beam import ESTIMATE, FILE, FIRST_LOOK, Beam
from tuikkc.convert.edge import Path as LatticePath
from tuikkc.convert.estimator import Estimator
from tuikkc.convert.lattice import Lattice
from tuikkc.convert.scorer import Extensions
from tuikkc.convert.sentence_converter import TOGETHER, SentenceConverter
from tuikkc.convert.word_cost import WordCost
from tuikkc.lab.eval.harness import fresh_engine, progress
from tuikkc.lab.eval.sets import Item, read_set
from tuikkc.messages import _
from tuikkc.store.arrays import Array
from tuikkc.store.files import save_file

Values = dict[str, Any]

_WIDEST = Beam(start_margin=16, rough_margin=12, pairs=60, margin=11, width=14)
_SAMPLED = Beam(start_margin=10, rough_margin=9, pairs=30, margin=7, width=7)
_STEPS = {
    "word": 0.5, "bound word": 0.5, "long word": 0.5, "unknown word": 1,
    "start_margin": 1, "rough_margin": 0.75, "pairs": 3, "margin": 0.75, "width": 1,
}  # fmt: skip
# Time is counted and not taken, so that the fit comes out the same on any machine. In scored pairs:
_PATH_WORK, _WORD_WORK = 3.0, 0.25  # a path that is kept; a word that is estimated
_NATS_PER_PAIR = 1e-4  # how much worse a conversion may be, to score one pair less
_WORST = 5.0  # nats; a conversion that loses more is no more wrong


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("sets", nargs="+", type=Path, metavar="SET", help=_("sets meant for tuning"))
    add("--items", type=int, metavar="N", help=_("use only the first N items of each set"))
    add("--store", action="store_true", help=_("also replace the weights that tuikkc uses"))


def run(args: argparse.Namespace) -> None:
    items = [item for path in args.sets for item in read_set(path)[: args.items]]
    fitted = json.loads(FILE.read_bytes())
    with fresh_engine() as engine:
        converter = engine.converter.statistical
        ESTIMATE.update(fitted_estimate(converter, items[::4]))
        converter.estimator = Estimator(converter.scorer)
        beam = fitted_beam(converter, items, fitted["beam"] | FIRST_LOOK)
    FIRST_LOOK.update({name: beam.pop(name) for name in FIRST_LOOK})
    fitted |= {"first look": FIRST_LOOK, "estimate": ESTIMATE, "beam": beam}
    print(text := json.dumps(fitted, indent=1))
    if args.store:
        save_file(FILE, (text + "\n").encode())


def _search(
    converter: SentenceConverter, items: Sequence[Item], beam: Beam
) -> tuple[list[Extensions], Array]:
    """All that was scored for a few items, and the least cost that was found for each."""
    scored, extend = [], converter.scorer.extend

    def recorded(paths: Sequence[LatticePath], word_costs: Sequence[WordCost]) -> Extensions:
        scored.append(extend(paths, word_costs))
        return scored[-1]

    inputs, converter.beam = [(item.reading, item.context) for item in items], beam
    with patch.object(converter.scorer, "extend", recorded):
        converter.prepare(inputs)
    return scored, np.array([converter.decode(*each).finished()[0][0] for each in inputs])


def _batches(items: Sequence[Item]) -> list[Sequence[Item]]:
    return [items[at : at + TOGETHER] for at in range(0, len(items), TOGETHER)]


def fitted_estimate(converter: SentenceConverter, items: Sequence[Item]) -> dict[str, float]:
    """By least squares, on the pairs that a wide search scores."""
    rows, wanted = [], []
    for batch in progress(_batches(items), "estimates"):
        for each in _search(converter, batch, _SAMPLED)[0]:
            step, table = each.step, each.step.table
            features = converter.estimator.features([cost.edge for cost in step.word_costs])
            features[:, 0] = step.recurrent_costs
            costs = each.costs - table["so_far"] - table["penalty"] - step.connection
            free = np.isinf(table["ceiling"])
            rows.append(features[free])
            wanted.append(costs[free])
    weights = np.linalg.lstsq(np.concatenate(rows, dtype=float), np.concatenate(wanted))[0]
    return dict(zip(ESTIMATE, weights.round(3).tolist(), strict=True))


def _cost_and_work(
    converter: SentenceConverter, items: Sequence[Item], beam: Beam
) -> tuple[Array, float]:
    with patch.object(converter.estimator, "costs", wraps=converter.estimator.costs) as estimated:
        scored, costs = _search(converter, items, beam)
    calls = [call.args for call in estimated.call_args_list]
    paths = {path for _, columns in calls for column in columns for path in column.paths}
    words = sum(len(block.keys) for blocks, _ in calls for block in blocks)
    pairs = sum(len(each.costs) for each in scored)
    return costs, pairs + _PATH_WORK * len(paths) + _WORD_WORK * words


def fitted_beam(converter: SentenceConverter, items: Sequence[Item], start: Values) -> Values:
    """By coordinate descent on what the search loses, with a price for its work.

    `start` has the fields of a beam and those of `FIRST_LOOK`.
    """
    batches = _batches(items)
    least = [_search(converter, batch, _WIDEST)[1] for batch in progress(batches, "widest")]

    @cache
    def loss(*values: float) -> float:
        named: Values = dict(zip(start, values, strict=True))
        FIRST_LOOK.update({name: named.pop(name) for name in FIRST_LOOK})
        converter.lattice = Lattice(converter.scorer.lexicon, converter.scorer.models)
        found = [_cost_and_work(converter, b, Beam(**named)) for b in progress(batches, "beam")]
        costs, work = zip(*found, strict=True)
        lost = np.clip(np.concatenate(costs) - np.concatenate(least), 0, _WORST).mean()
        print(
            *values, f"loses {lost:.3f} nats for a work of {sum(work) / len(items):.0f}", flush=True
        )
        return float(lost + _NATS_PER_PAIR * sum(work) / len(items))

    best = start
    for name, sign in product(_STEPS, (1, -1)):
        while (value := best[name] + sign * _STEPS[name]) > 0:
            tried = best | {name: value}
            if loss(*tried.values()) >= loss(*best.values()):
                break
            best = tried
    return best
