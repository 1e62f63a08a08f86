"""Counting n-grams by sorting, modified Kneser-Ney smoothing, and pruning."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from tuikkc.lm.ngram import MULTIPLIERS
from tuikkc.lm.ngram_tables import short_keys
from tuikkc.store.arrays import Array
from tuikkc.text.hashing import MASK


def _empty() -> Array:
    return np.zeros(0, np.int32)


@dataclass
class Order:
    """The distinct n-grams of one length, sorted by key."""

    keys: Array
    example: Array  # a position where one ends
    count: Array  # of its occurrences, each by its weight
    suffix: Array = field(default_factory=_empty)  # its row among the shorter n-grams
    history: Array = field(default_factory=_empty)  # the row of all but its last token
    log_probability: Array = field(default_factory=_empty)


@dataclass
class Listed:
    """What a table holds of one order."""

    keys: Array
    gain: Array
    backoff: Array


def keys_at(tokens: Array, ends: Array, length: int) -> Array:
    """The keys of the n-grams that end at `ends`. The text is a ring: all have a history."""
    keys = np.zeros(len(ends), np.uint64)
    for back in range(length):
        keys += tokens[ends - back] * MULTIPLIERS[back]
    return keys


def _group(keys: Array) -> tuple[Array, Array, Array]:
    """The distinct keys, a row where each stands, and each row's group."""
    order = keys.argsort().astype(np.int32)
    keys = keys[order]
    first = np.append(True, keys[1:] != keys[:-1])
    group = np.empty(len(keys), np.int32)
    group[order] = first.cumsum(dtype=np.int32) - 1
    return keys[first], order[first], group


def _total(group: Array, values: Array | None, size: int) -> Array:
    return np.bincount(group, values, size).astype(np.float32)


def estimate(tokens: Array, weights: Array, length: int, floor: float) -> list[Order]:
    """Interpolated probabilities of all n-grams up to `length`, shortest first.

    An occurrence counts by its weight, and is discounted in proportion to it. `floor` is the log
    probability of a token under the uniform distribution that everything backs off to.
    """
    tokens = np.resize(tokens, max(len(tokens), length))
    orders: list[Order] = []
    masses: list[tuple[Array, Array]] = []
    ends, counts = np.arange(len(tokens), dtype=np.int32), np.resize(weights, len(tokens))
    weights = counts
    for n in range(length, 0, -1):
        keys, first, group = _group(keys_at(tokens, ends, n))
        if orders:
            orders[0].suffix = group
        # Below the highest order, Kneser-Ney counts the distinct tokens that come before.
        times, mass = _total(group, None, len(keys)), _total(group, weights, len(keys))
        ends, counts, weights = ends[first], _total(group, counts, len(keys)), mass / times
        orders.insert(0, Order(keys, ends, counts))
        masses.insert(0, (mass, weights * _discounts(times)))

    shorter = np.exp(np.array([floor], np.float32))
    for n, order in enumerate(orders):
        if n:
            order.history = _rows(orders[n - 1].keys, keys_at(tokens, order.example - 1, n))
        else:
            order.history = order.suffix = np.zeros(len(order.keys), np.int32)
        mass, discount = masses.pop(0)
        total, spare = (_total(order.history, part, 0)[order.history] for part in (mass, discount))
        shorter = (mass - discount + spare * shorter[order.suffix]) / total
        order.log_probability = np.log(shorter)
    return orders


def _rows(sorted_keys: Array, keys: Array) -> Array:
    order = keys.argsort()  # searching in order stays in the processor's cache
    rows = np.empty(len(keys), np.int32)
    rows[order] = sorted_keys.searchsorted(keys[order])
    return rows


def _discounts(times: Array) -> Array:
    """Chen and Goodman's discounts for n-grams seen once, twice and more, within safe bounds."""
    capped = np.minimum(times, 5).astype(np.uint8)
    seen = np.bincount(capped, minlength=5)[1:5] + np.array([4, 2, 1.3, 1])  # for tiny texts
    steps = np.arange(1, 4)
    discounts = steps - (steps + 1) * seen[0] / (seen[0] + 2 * seen[1]) * seen[1:] / seen[:-1]
    discounts = np.clip(discounts, 0.4, steps - 0.05)
    return discounts.astype(np.float32)[np.minimum(capped, 3) - 1]  # type: ignore[no-any-return]


def prune(orders: list[Order], size: int, worth: Array | None = None) -> list[Array]:
    """Which n-grams to keep: about the `size` that gain most over backing off, and their histories.

    `worth` scales the gain of the n-grams that end at each position of the text.
    """
    keep = [np.ones(len(order.keys), bool) for order in orders]
    if sum(map(len, keep)) <= size:
        return keep
    gains = []
    for shorter, order in pairwise(orders):
        gain = order.count * np.abs(order.log_probability - shorter.log_probability[order.suffix])
        gains.append(gain if worth is None else gain * worth[order.example])
    for n in range(len(gains) - 1, 0, -1):  # a history is worth as much as its best follower
        np.maximum.at(gains[n - 1], orders[n + 1].history, gains[n])
    dropped = sum(map(len, keep)) - size
    everything = np.concatenate(gains)
    everything.partition(dropped := min(dropped, len(everything) - 1))
    return keep[:1] + [gain > everything[dropped] for gain in gains]


def list_ngrams(orders: list[Order], keep: list[Array], floor: float) -> list[Listed]:
    """The gains and back-offs of the kept n-grams, normalised again without the others."""
    listed = [Listed(orders[0].keys, orders[0].log_probability - floor, _empty())]
    shorter = orders[0].log_probability
    for n, order in enumerate(orders[1:], 1):
        kept, size = keep[n], len(shorter)
        history, backed_off = order.history[kept], shorter[order.suffix]
        left, available = (
            np.maximum(1 - np.bincount(history, np.exp(part[kept], dtype=np.float64), size), 1e-5)
            for part in (order.log_probability, backed_off)
        )
        backoff = np.log(left / available).astype(np.float32)
        listed[-1].backoff = backoff[keep[n - 1]]
        backed_off += backoff[order.history]
        listed.append(
            Listed(order.keys[kept], (order.log_probability - backed_off)[kept], _empty())
        )
        shorter = np.where(kept, order.log_probability, backed_off)
    listed[-1].backoff = np.zeros_like(listed[-1].gain)
    return listed


def sorted_arrays(listed: list[Listed], floor: float, name: str) -> dict[str, Array]:
    """The arrays that `NgramModel.from_arrays` takes."""
    keys = np.concatenate([*(part.keys for part in listed), np.array([MASK], np.uint64)])
    keys, values = short_keys(keys), np.zeros((len(keys), 2), np.float16)
    values[:-1, 0] = np.concatenate([part.gain for part in listed])
    values[:-1, 1] = np.concatenate([part.backoff for part in listed])
    order = keys.argsort(kind="stable")  # merges the sorted runs
    floors = np.array([floor], np.float32)
    return {f"{name}.keys": keys[order], f"{name}.values": values[order], f"{name}.floor": floors}
