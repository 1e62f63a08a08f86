"""Fit the weights of the conversion's features, by least expected error on n-best lists."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.convert.sentence_converter import SentenceConverter
from tuikkc.convert.weights import MODELS, NAMES, OTHER
from tuikkc.lab.eval.harness import fresh_engine, progress
from tuikkc.lab.eval.score import closest
from tuikkc.lab.eval.sets import Item, read_set
from tuikkc.store.arrays import Array

_CHOICES = 24
_WRONG = 1.0  # what a wrong sentence counts, beyond its edits
_STEPS, _RATE = 400, 0.01
_SHRINK = 0.02  # towards the present weights: the lists hold only what those could find


class Lists(NamedTuple):
    features: Array  # [item, choice, feature]
    errors: Array  # [item, choice]; infinite where an item has fewer choices


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sets", nargs="+", type=Path, metavar="SET", help="sets meant for tuning")


def n_best(converter: SentenceConverter, items: Sequence[Item]) -> Lists:
    """Every other item goes without its context, as a first sentence does."""
    features = np.zeros((len(items), _CHOICES, len(NAMES)), np.float32)
    errors = np.full((len(items), _CHOICES), np.inf)
    scorer = converter.scorer
    for number, item in enumerate(progress(items, "n best")):
        context = item.context if number % 2 else ""
        found = [edges for _, edges in converter.best(item.reading, context, _CHOICES)]
        steps = np.zeros((len(found), max(map(len, found)), len(NAMES)))
        paths = scorer.follow(converter.start(context), found, steps)
        features[number, : len(paths)] = steps.sum(axis=1) + scorer.endings(paths)
        for choice, edges in enumerate(found):
            edits, _ = closest(item, "".join(edge.word.surface for edge in edges))
            errors[number, choice] = edits + _WRONG * (edits > 0)
    return Lists(features - features[:, :1], errors)


def fit(sets: Sequence[Lists], start: Array, shrink: float = _SHRINK) -> Array:
    """Adam on the expected error under a softmax of the costs. A set counts by the square root of
    its size. The sum of the models' weights is held, since the personal costs are on its scale.
    """
    features, errors = (np.concatenate(column) for column in zip(*sets, strict=True))
    shares = np.concatenate([np.full(len(each.errors), len(each.errors) ** -0.5) for each in sets])
    shares /= shares.sum()
    absent = np.where(np.isinf(errors), 1e9, 0)
    errors = np.where(np.isinf(errors), 0, errors)
    weights, mean, square = start.astype(np.float64), 0.0, 0.0
    for step in range(1, _STEPS + 1):
        costs = features @ weights + absent
        chance = np.exp(costs.min(axis=1, keepdims=True) - costs)
        chance /= chance.sum(axis=1, keepdims=True)
        regret = chance * ((chance * errors).sum(axis=1, keepdims=True) - errors) * shares[:, None]
        slope = np.tensordot(regret, features, 2)
        slope[MODELS] -= slope @ weights / weights[MODELS].sum()  # a larger scale is no gain
        slope += shrink * (weights - start)
        mean, square = 0.9 * mean + 0.1 * slope, 0.99 * square + 0.01 * slope**2
        pace = _RATE * (1 - step / _STEPS) * np.sqrt(1 - 0.99**step)
        weights -= pace * mean / (np.sqrt(square) + 1e-3)
        weights *= start[MODELS].sum() / weights[MODELS].sum()
        weights[OTHER] = 1
    return weights


def run(args: argparse.Namespace) -> None:
    with fresh_engine() as engine:
        converter = engine.converter.statistical
        sets = [n_best(converter, read_set(path)) for path in args.sets]
        for name, weight in zip(NAMES, fit(sets, np.array(converter.scorer.weights)), strict=True):
            print(f'"{name}": {weight:.3f},')
