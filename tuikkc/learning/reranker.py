"""The personal second pass: a small network that gives each word a gain from its traits.

`tuikkc eval reranker` trains it on many writers. It is the same for every user, since all that is
the user's own is in the traits.
"""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tuikkc.store import arrays
from tuikkc.store.arrays import Array

FILE = Path(__file__).with_name("reranker.bin")
KIND, VERSION = "reranker", 1


class Reranker(NamedTuple):
    """One layer of rectified units, beside a linear part."""

    enter: Array  # [trait, unit]
    offsets: Array
    leave: Array  # by unit
    direct: Array  # by trait

    def units(self, traits: Array) -> Array:
        return np.maximum(traits @ self.enter + self.offsets, 0)  # type: ignore[no-any-return]

    def gains(self, traits: Array) -> Array:
        """How much cheaper each word is. Only differences between conversions mean anything."""
        return self.units(traits) @ self.leave + traits @ self.direct  # type: ignore[no-any-return]


@cache
def shipped_reranker() -> Reranker:
    return Reranker(**arrays.load(FILE, KIND, VERSION).arrays)
