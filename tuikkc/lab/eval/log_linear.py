"""Fitting a log-linear ranking: weights under which a right choice is likely in each list."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.store.arrays import Array
from tuikkc.store.files import save_file

_STEPS, _DAMPING = 40, 0.6


class Choices(NamedTuple):
    """One list. A choice's cost is its features times the weights, and lower is likelier."""

    features: Array  # [choice, feature]
    right: Array  # by choice
    margins: Array | float = 0.0  # by choice: how far the right ones should beat it
    share: float = 1.0  # how much the list counts


def fit(lists: Sequence[Choices], prior: Array, decay: Array | float) -> Array:
    """Softmax-margin by Newton's method. `decay` pulls each weight towards `prior`."""
    sizes = [len(each.right) for each in lists]
    firsts = np.cumsum([0, *sizes[:-1]])
    table = np.concatenate([each.features - each.features[0] for each in lists], dtype=float)
    right = np.concatenate([each.right for each in lists])
    margins = np.concatenate([each.margins * ~each.right for each in lists])
    shares = np.array([each.share for each in lists])
    by_choice, weights = shares.repeat(sizes), prior.astype(float)

    def chances(costs: Array) -> Array:
        odds = np.exp(np.minimum.reduceat(costs, firsts).repeat(sizes) - costs)
        return odds / np.add.reduceat(odds, firsts).repeat(sizes)  # type: ignore[no-any-return]

    for _ in range(_STEPS):
        costs = table @ weights - margins
        given, wanted = chances(costs), chances(np.where(right, costs, np.inf))
        means = np.add.reduceat(table * given[:, None], firsts)
        curvature = (table.T * (given * by_choice)) @ table - (means.T * shares) @ means
        slope = ((wanted - given) * by_choice) @ table + decay * (weights - prior)
        weights -= _DAMPING * np.linalg.solve(curvature + decay * np.eye(len(prior)), slope)
    return weights


def store_weights(path: Path, names: Iterable[str], weights: Array) -> None:
    named = dict(zip(names, (weights.round(3) + 0.0).tolist(), strict=True))
    save_file(path, (json.dumps(named, indent=1) + "\n").encode())
