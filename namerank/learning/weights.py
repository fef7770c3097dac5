"""Weights that are averaged lazily, as in Song, Kit and Zhao's Algorithm 1."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, Float64Array, Int64Array
from namerank.runtime.compiling import inline


class Weights(NamedTuple):
    """The paper's w, w_a and c. The learner that updates them ticks the clock once an example."""

    current: Float32Array
    lagged: Float64Array  # each change times the clock when it was made
    clock: Int64Array  # one element

    @classmethod
    def zeros(cls, size: int) -> "Weights":
        return cls(np.zeros(size, np.float32), np.zeros(size), np.ones(1, np.int64))

    def with_room(self, size: int) -> "Weights":
        """These weights, followed by enough zeros for `size` columns."""
        return Weights(grown(self.current, size), grown(self.lagged, size), self.clock)

    def averaged(self) -> np.ndarray:
        return (self.current - self.lagged / self.clock[0]).astype(np.float32)


def grown(array: np.ndarray, size: int, fill: float = 0) -> np.ndarray:
    """The array itself if it has `size` rows, else a copy with rows to spare."""
    if size <= len(array):
        return array
    larger = np.full((2 * size, *array.shape[1:]), fill, array.dtype)
    larger[: len(array)] = array
    return larger


@inline
def add_to(weights: Weights, column: int, change: float) -> None:
    weights.current[column] += change
    weights.lagged[column] += weights.clock[0] * change
