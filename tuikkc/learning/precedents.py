"""Whether the user has written a word after much the same context before, and how lately.

The n-grams need the very same words before it. Here a context is the recurrent model's query, so
汁を吸う speaks for 吸う after 空気を as well. This is a nearest-neighbour language model.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from tuikkc.lm.recurrent import RecurrentModel
from tuikkc.store.arrays import Array

_MOST_WORDS = 128_000  # of a longer text only the last, which take about two seconds to read
_PER_WORD = 64  # its latest places
_AXES = 64  # the principal components of a query that are kept
_STRANDS = 128  # pieces of the text that are read side by side
_STEP = 1 / 127  # of a stored component
_RECENT = 2000  # words, over which the weight of an occurrence falls to 1 / e
_PRIOR = 0.3  # such weight, seen and expected, that every word starts with


def _queries(model: RecurrentModel, states: Array, rows: Array) -> Array:
    """[text, word]: the query before each word of texts that are equally long."""
    queries = np.empty((*rows.shape, model.width), np.float16)
    for step, column in enumerate(rows.T):
        queries[:, step] = states[:, -model.width :]
        states = model.step(states, model.carried(states), column)
    return queries


def _directions(queries: Array, centre: Array, axes: Array) -> Array:
    parts = np.dot(queries - centre, axes)
    return parts / (np.linalg.norm(parts, axis=-1, keepdims=True) + 1e-6)  # type: ignore[no-any-return]


def _recency(keys: Array) -> Array:
    """By distinct key, in order: ln of how much more often it stands near the end than overall."""
    weights = np.exp((np.arange(len(keys)) - len(keys)) / _RECENT)
    word = np.unique(keys, return_inverse=True)[1]
    seen, expected = np.bincount(word, weights), np.bincount(word) * weights.mean()
    return np.asarray(np.log((seen + _PRIOR) / (expected + _PRIOR)), np.float16)


def precedent_arrays(keys: Array, model: RecurrentModel) -> dict[str, Array]:
    """For a text with these words."""
    keys = keys[-_MOST_WORDS:]
    strands = min(len(keys) // 200 + 1, _STRANDS)
    rows = np.resize(model.rows(keys), (strands, -(-len(keys) // strands)))
    starts = model.read([rows[0, :1]]).repeat(strands, axis=0)
    queries = _queries(model, starts, rows).reshape(rows.size, -1)
    order = keys.argsort(kind="stable")
    ends = keys[order].searchsorted(keys[order], "right")
    kept = order[ends - np.arange(len(keys)) <= _PER_WORD]
    # A few pages cannot show the principal components, so a text of common words is added.
    usual = np.random.default_rng(0).integers(0, 1 << 30, (32, 32)) % min(len(model.bias), 2000)
    sample = _queries(model, starts[:1].repeat(32, axis=0), usual).reshape(usual.size, -1)
    sample = np.vstack([sample, queries[:: len(queries) // 8000 + 1]]).astype(np.float32)
    centre = sample.mean(axis=0)
    axes = np.linalg.eigh(np.cov(sample.T))[1][:, -_AXES:].astype(np.float32)
    parts = np.array_split(kept, 16)  # or the arrays on the way would take 100 MB
    places = [np.rint(_directions(queries[at], centre, axes) / _STEP).astype("i1") for at in parts]
    words, firsts = np.unique(keys[kept], return_index=True)
    return {
        "precedents.words": words,
        "precedents.firsts": np.append(firsts, len(kept)).astype(np.int32),
        "precedents.places": np.vstack(places),
        "precedents.centre": centre,
        "precedents.axes": axes,
        "precedents.recency": _recency(keys),
    }


class Precedents:
    def __init__(self, table: Mapping[str, Array]) -> None:
        self._words, self._firsts, self._places, self._centre, self._axes = (
            table[f"precedents.{name}"] for name in ("words", "firsts", "places", "centre", "axes")
        )
        self._recency = table["precedents.recency"]

    def _find(self, keys: Array) -> tuple[Array, Array]:
        at = np.minimum(self._words.searchsorted(keys), len(self._words) - 1)
        return at, self._words[at] == keys

    def recency(self, keys: Array) -> Array:
        """By word: above 0 if the user has taken to it, and below if they have left off."""
        at, known = self._find(keys)
        return np.where(known, self._recency[at], 0.0)

    def nearness(self, keys: Array, queries: Array) -> Array:
        """By word: 1 if it has stood after this very context, and 0 if after none like it."""
        directions = _directions(queries, self._centre, self._axes)
        found, (at, known) = np.zeros(len(keys)), self._find(keys)
        for word in np.unique(at[known]).tolist():
            asked = keys == self._words[word]
            places = self._places[self._firsts[word] : self._firsts[word + 1]]
            found[asked] = np.dot(places.astype(np.float32), directions[asked].T).max(axis=0)
        return (np.maximum(found, 0) * _STEP) ** 2


def contexts(model: RecurrentModel, state: Array, texts: Sequence[Array]) -> Array:
    """The query before each word of these texts of rows, which all go on from `state`."""
    lengths = np.array(list(map(len, texts)))
    present = np.arange(lengths.max()) < lengths[:, None]
    rows = np.zeros(present.shape, np.intp)
    rows[present] = np.concatenate(texts)
    return _queries(model, state[None].repeat(len(texts), axis=0), rows)[present]
