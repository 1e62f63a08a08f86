"""The element-wise steps of training the recurrent model, compiled. Products stay in numpy."""

import numpy as np
from numba import njit

from tuikkc.store.arrays import Array

_kernel = njit(fastmath=True, nogil=True, error_model="numpy")
_F = np.float32


@njit(fastmath=True, error_model="numpy", inline="always")
def _tanh(x: np.float32) -> np.float32:
    """A Padé approximant, good to 1e-4: unlike the library's tanh, it vectorises."""
    x = min(max(x, _F(-4.97)), _F(4.97))
    s = x * x
    above = _F(135135) + s * (_F(17325) + s * (_F(378) + s))
    return x * above / (_F(135135) + s * (_F(62370) + s * (_F(3150) + s * _F(28))))


@_kernel
def gru_forward(gates: Array, recurred: Array, before: Array, after: Array) -> None:
    """`gates` comes in as the input's share and leaves as the reset, keep and fresh values."""
    size = before.shape[1]
    for stream in range(len(before)):
        gate, hidden = gates[stream], recurred[stream]
        for unit in range(2 * size):
            gate[unit] = _F(0.5) + _F(0.5) * _tanh(_F(0.5) * (gate[unit] + hidden[unit]))
        reset, keep, fresh = gate[:size], gate[size : 2 * size], gate[2 * size :]
        old, new, share = before[stream], after[stream], hidden[2 * size :]
        for unit in range(size):
            fresh[unit] = _tanh(fresh[unit] + reset[unit] * share[unit])
        for unit in range(size):
            new[unit] = fresh[unit] + keep[unit] * (old[unit] - fresh[unit])


@_kernel
def gru_backward(gates: Array, recurred: Array, before: Array, slope: Array) -> None:
    """Replace `gates` and `recurred` by their gradients, and `slope` by its direct share."""
    size = before.shape[1]
    for stream in range(len(before)):
        gate, hidden, old, d = gates[stream], recurred[stream], before[stream], slope[stream]
        reset, keep, fresh = gate[:size], gate[size : 2 * size], gate[2 * size :]
        d_reset, d_keep, share = hidden[:size], hidden[size : 2 * size], hidden[2 * size :]
        for unit in range(size):
            d_keep[unit] = d[unit] * (old[unit] - fresh[unit]) * keep[unit] * (_F(1) - keep[unit])
        for unit in range(size):
            fresh[unit] = d[unit] * (_F(1) - keep[unit]) * (_F(1) - fresh[unit] * fresh[unit])
            d[unit] *= keep[unit]
        for unit in range(size):
            d_reset[unit] = fresh[unit] * share[unit] * reset[unit] * (_F(1) - reset[unit])
            share[unit] = fresh[unit] * reset[unit]
        for unit in range(2 * size):
            gate[unit] = hidden[unit]


@_kernel
def output_loss(
    odds: Array, rivals: Array, targets: Array, queries: Array, words: Array, homophones: Array,
    d_queries: Array, d_words: Array, normalising: float,
) -> float:  # fmt: skip
    """The summed loss of three things: the target against sampled `rivals`, whose weighted
    exponentials `odds` become their gradients; the target against its homophones; and the log of
    the partition function against zero. A row of `words` is a vector and a bias.
    """
    loss, scores = 0.0, np.empty(homophones.shape[1], np.float32)
    for at in range(len(targets)):
        target, query, row = targets[at], queries[at], odds[at]
        own = np.exp(min(_dot(query, words[target]), _F(30)))
        total = own
        for rival in range(len(rivals)):
            row[rival] = row[rival] if rivals[rival] != target else _F(0)
            total += row[rival]
        excess = np.log(total)
        loss += excess - np.log(own) + normalising * excess * excess / 2
        scale = _F((1 + normalising * excess) / total)
        row *= scale
        _pull(own * scale - _F(1), query, words[target], d_queries[at], d_words[target])

        group, count = homophones[target], 0
        while count < len(group) and group[count] >= 0:
            scores[count] = np.exp(min(_dot(query, words[group[count]]), _F(30)))
            count += 1
        if count:
            total = scores[:count].sum()
            loss += np.log(total / own)
            for member in range(count):
                word = group[member]
                slope = scores[member] / total - _F(word == target)
                _pull(slope, query, words[word], d_queries[at], d_words[word])
    return loss


@njit(fastmath=True, inline="always")
def _dot(a: Array, b: Array) -> np.float32:
    total = _F(0)
    for unit in range(len(a)):
        total += a[unit] * b[unit]
    return total


@njit(fastmath=True, inline="always")
def _pull(slope: np.float32, query: Array, word: Array, d_query: Array, d_word: Array) -> None:
    for unit in range(len(query)):
        d_query[unit] += slope * word[unit]
        d_word[unit] += slope * query[unit]


@_kernel
def add_rows(total: Array, rows: Array, parts: Array) -> None:
    for at in range(len(rows)):
        into, part = total[rows[at]], parts[at]
        for unit in range(len(part)):
            into[unit] += part[unit]


@_kernel
def compose(
    table: Array, parts: Array, weights: Array, homophones: Array, wanted: Array, local: Array
) -> tuple[Array, Array, Array]:
    """The few words that a batch needs, as a small table of their own, which stays in the cache.

    Gives their rows, their vectors (each its own plus its parts'), and their homophones by their
    new numbers. `local` comes in as -1 for every row, and leaves with those numbers.
    """
    rows, count = np.empty(len(wanted) * (homophones.shape[1] + 1), np.int32), 0
    for row in wanted:
        if local[row] < 0:
            local[row], rows[count], count = count, row, count + 1
            for word in homophones[row]:
                if word >= 0 and local[word] < 0:
                    local[word], rows[count], count = count, word, count + 1
    vectors = np.empty((count, table.shape[1]), np.float32)
    groups = np.full((count, homophones.shape[1]), -1, np.int32)
    for at in range(count):
        row, vector = rows[at], vectors[at]
        _add(vector, table[row], _F(1), _F(0))
        for part in range(parts.shape[1]):
            if parts[row, part] >= 0:
                _add(vector, table[parts[row, part]], weights[row, part], _F(1))
        for member in range(homophones.shape[1]):
            if homophones[row, member] < 0:
                break
            groups[at, member] = local[homophones[row, member]]
    return rows[:count], vectors, groups


@njit(fastmath=True, inline="always")
def _add(total: Array, part: Array, weight: np.float32, kept: np.float32) -> None:
    for unit in range(len(total)):
        total[unit] = (total[unit] if kept else _F(0)) + weight * part[unit]


@_kernel
def adagrad_words(
    table: Array, squares: Array, parts: Array, weights: Array,
    rows: Array, slopes: Array, d_parts: Array, rate: float,
) -> None:  # fmt: skip
    """Update `rows` and their parts, with one step size a row. `d_parts` is zeroed scratch."""
    first = len(parts)
    waiting = np.zeros(len(d_parts), np.bool_)
    for at in range(len(rows)):
        row = rows[at]
        _adagrad(table, squares, row, slopes[at], rate)
        for part in range(parts.shape[1]):
            if parts[row, part] >= 0:
                waiting[parts[row, part] - first] = True
                _add(d_parts[parts[row, part] - first], slopes[at], weights[row, part], _F(1))
    for due in np.flatnonzero(waiting):
        _adagrad(table, squares, first + int(due), d_parts[due], rate)
        d_parts[due] = 0


@njit(fastmath=True, inline="always")
def _adagrad(table: Array, squares: Array, row: int, slope: Array, rate: float) -> None:
    squares[row] += _dot(slope, slope) / len(slope)
    _add(table[row], slope, _F(-rate / np.sqrt(squares[row])), _F(1))


@_kernel
def adam(
    weights: Array,
    slope: Array,
    other: Array,
    moments: Array,
    update: int,
    rate: float,
    decay: float,
) -> None:
    """A step of AdamW on flat arrays, by the sum of two gradients."""
    mean, square = moments[0], moments[1]
    forgetting, step, kept = _F(max(0.01, 1 / (update + 1))), _F(rate), _F(1 - rate * decay)
    for at in range(len(weights)):
        total = slope[at] + other[at]
        mean[at] += _F(0.1) * (total - mean[at])
        square[at] += forgetting * (total * total - square[at])
        weights[at] = kept * weights[at] - step * mean[at] / (np.sqrt(square[at]) + _F(1e-4))
