"""A model's largest weights by name. Features are kept as hashes, so training has to name them."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array
from namerank.storage.state import Saved, State

_KEPT = 300


class TopWeights(NamedTuple):
    """The weights of largest size, largest first."""

    names: list[str]
    weights: Float32Array

    def top(self, count: int) -> list[tuple[str, float]]:
        return list(zip(self.names, self.weights.tolist(), strict=True))[:count]

    def state(self) -> State:
        return self._asdict()

    @classmethod
    def restore(cls, saved: Saved) -> "TopWeights":
        names = saved.texts("names")
        return cls(names, saved.array("weights", np.float32, (len(names),)))


def top_columns(weights: np.ndarray) -> np.ndarray:
    """The columns worth naming, largest weight first."""
    columns = np.flatnonzero(weights)
    return columns[top_rows(np.abs(weights[columns]), _KEPT)]


def top_rows(scores: np.ndarray, n: int) -> np.ndarray:
    """The rows of the n highest scores, highest first. Ties keep their order."""
    least = np.partition(scores, -n)[-n] if len(scores) > n else -np.inf
    rows = np.flatnonzero(scores >= least)
    return rows[np.argsort(-scores[rows], kind="stable")[:n]]
