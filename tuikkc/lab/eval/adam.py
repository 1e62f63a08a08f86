"""Adam, the optimizer, for fits that are too large for Newton's method."""

import math
from collections.abc import Sequence

import numpy as np

from tuikkc.store.arrays import Array


class Adam:
    def __init__(self, weights: Sequence[Array]) -> None:
        """The `weights` are changed in place."""
        self._weights, self._steps = weights, 0
        self._moments = [np.zeros((2, *each.shape)) for each in weights]

    def descend(self, slopes: Sequence[Array], rate: float) -> None:
        self._steps += 1
        pace = rate * math.sqrt(1 - 0.99**self._steps)
        for values, slope, moment in zip(self._weights, slopes, self._moments, strict=True):
            moment[0] = 0.9 * moment[0] + 0.1 * slope
            moment[1] = 0.99 * moment[1] + 0.01 * slope**2
            values -= pace * moment[0] / (np.sqrt(moment[1]) + 1e-6)
