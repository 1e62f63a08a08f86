"""Fit the weights of numbers typed in kana, on random numbers and on ordinary sentences.

Each round converts with the latest weights and adds the best conversions to each input's list.
The next weights are those with the least expected error on the lists.
"""

import argparse
import json
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

from tuikkc.convert.edge import Edge
from tuikkc.convert.numerals.counters import counters
from tuikkc.convert.numerals.source import WEIGHTS_FILE, Features, Numerals, shipped_weights
from tuikkc.convert.sentence_converter import TOGETHER, SentenceConverter
from tuikkc.lab.eval.harness import fresh_engine, print_table, progress
from tuikkc.lab.eval.numbers import Case, is_right, random_cases
from tuikkc.lab.eval.score import closest
from tuikkc.lab.eval.sets import Item, read_set
from tuikkc.lexicon.word import Word
from tuikkc.messages import _
from tuikkc.store.arrays import Array

_SEED = -1000  # not that of the measure
_NUMBERS_PER_ITEM = 0.25
_ROUNDS, _CHOICES = 3, 8
_ORDINARY = 2.0  # what an edit in ordinary text counts, where a wrong number counts 1
_TEMPERATURE, _DECAY = 0.5, 0.02


class Input(NamedTuple):
    reading: str
    context: str
    error: Callable[[str], float]  # of an output
    # By their edges: the conversions found so far, as error, other costs, and features.
    found: dict[tuple[Word, ...], list[float]]


class _Noted(Numerals):
    """Keeps the features of each edge that it makes."""

    def __init__(self, weights: Features) -> None:
        super().__init__(weights)
        self.features: dict[tuple[Word, float], Features] = {}

    def edge(self, word: Word, rarity: float, features: Features) -> Edge:
        edge = super().edge(word, rarity, features)
        self.features[word, edge.reading_cost] = features
        return edge


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("sets", nargs="+", type=Path, metavar="SET", help=_("sets meant for tuning"))
    output = _("where to write the weights (default: the file that tuikkc reads)")
    add("--output", type=Path, default=WEIGHTS_FILE, metavar="FILE", help=output)


def _inputs(items: Sequence[Item]) -> Iterator[Input]:
    def wrong_number(case: Case, output: str) -> float:
        return not is_right(case, output)

    def edits(item: Item, output: str) -> float:
        return _ORDINARY * closest(item, output)[0]

    for case in random_cases(int(_NUMBERS_PER_ITEM * len(items)), Random(_SEED)):
        yield Input(case.typed, "", partial(wrong_number, case), {})
    # Words that sound like a number (誤解, 発展) are also typed alone.
    words = [Item("", kana, [word]) for item in items for word, kana in item.words or ()]
    words = [word for word in words if len(word.reading) in _number_lengths(word.reading)]
    for item in {item.reading: item for item in [*words, *items]}.values():
        if any(_number_lengths(item.reading[: end + 1]) for end in range(len(item.reading))):
            yield Input(item.reading, item.context, partial(edits, item), {})


def _number_lengths(text: str) -> list[int]:
    return [number.length for number in counters().ending(text)]


def _convert(converter: SentenceConverter, inputs: Sequence[Input], weights: Features) -> None:
    """Add to what has been found for each input."""
    numerals = converter.lattice.numerals = _Noted(weights)
    converter.personalize(None, {})  # which drops the searches that it keeps
    scorer = converter.scorer

    def weighted(edge: Edge) -> float:
        features = scorer.coster.features(edge, scorer.coster.row(edge.word, edge.key))
        return sum(scorer.weights[feature] * value for feature, value in features)

    for first in progress(range(0, len(inputs), TOGETHER), "numbers"):
        batch = inputs[first : first + TOGETHER]
        converter.prepare([each[:2] for each in batch])
        for reading, context, error, found in batch:
            for cost, edges in converter.decode(reading, context).best(_CHOICES):
                total = np.zeros(len(weights))
                for edge in edges:
                    if features := numerals.features.get((edge.word, edge.reading_cost)):
                        dearer = edge._replace(reading_cost=edge.reading_cost + 1)
                        total += np.multiply(features, weighted(dearer) - weighted(edge))
                words = tuple(edge.word for edge in edges)
                output = "".join(word.surface for word in words)
                found[words] = [error(output), cost - float(total @ weights), *total]


def _depends_on_weights(each: Input) -> bool:
    rows = each.found.values()
    return len({tuple(row[2:]) for row in rows}) > 1 and len({row[0] for row in rows}) > 1


def _fit(inputs: Sequence[Input], weights: Array) -> Array:
    """By coordinate descent."""
    table = np.array([row for each in inputs for row in each.found.values()])
    sizes = [len(each.found) for each in inputs]
    firsts = np.cumsum([0, *sizes[:-1]])

    def loss(weights: Array) -> float:
        costs = (table[:, 1] + table[:, 2:] @ weights) / _TEMPERATURE
        odds = np.exp(np.minimum.reduceat(costs, firsts).repeat(sizes) - costs)
        errors = np.add.reduceat(odds * table[:, 0], firsts) / np.add.reduceat(odds, firsts)
        return float(errors.sum() + _DECAY * weights @ weights)

    for step, direction, sign in product((1, 0.5, 0.5, 0.1, 0.1), np.eye(len(weights)), (1, -1)):
        while loss(tried := weights + sign * step * direction) < loss(weights):
            weights = tried
    return weights.round(2)


def run(args: argparse.Namespace) -> None:
    inputs = list(_inputs([item for path in args.sets for item in read_set(path)]))
    weights = shipped_weights()
    with fresh_engine() as engine:
        for _round in range(_ROUNDS):
            _convert(engine.converter.statistical, inputs, weights)
            if telling := list(filter(_depends_on_weights, inputs)):
                weights = Features(*_fit(telling, np.array(weights)).tolist())
            # Few ordinary sentences come near a number, and the others need no second look.
            inputs = [e for e in inputs if any(any(row[2:]) for row in e.found.values())]
    print_table([["feature", "weight"], *weights._asdict().items()])
    args.output.write_text(json.dumps(weights._asdict(), indent=1) + "\n")
