"""The weights of a generator that learns as it decodes, a few names at a time."""

import numpy as np

from namerank.learning.matrix import FeatureMatrix, SparseBlock
from namerank.learning.perceptron import UpdateRule, learn
from namerank.learning.weight_table import GrowingWeightTable, WeightTable
from namerank.learning.weights import Weights, grown


class OnlineWeights:
    """The first `dense` columns are for features that every row has a value of."""

    def __init__(self, dense: int = 0) -> None:
        self.weights = Weights.zeros(dense)
        self._dense = dense
        self._rows = GrowingWeightTable()
        self._steps = np.ones(0, np.float32)

    def current(self) -> WeightTable:
        """For decoding the next names. It is stale after the next `matrix`."""
        return self._rows.view(self.weights.current[self._dense :])

    def averaged(self) -> WeightTable:
        return self._rows.frozen(self.weights.averaged()[self._dense :])

    def matrix(
        self,
        lists: np.ndarray,
        offsets: np.ndarray,
        contexts: np.ndarray,
        labels: np.ndarray,
        dense: np.ndarray | None = None,
    ) -> FeatureMatrix:
        """Lists of rows with these (context, label) features. New features get a zero weight."""
        columns = self._rows.columns(contexts, labels) + self._dense
        self.weights = self.weights.with_room(self._dense + self._rows.size)
        if dense is None:
            dense = np.zeros((len(offsets) - 1, self._dense), np.float32)
        return FeatureMatrix.of(lists, dense, [SparseBlock(offsets, columns)])

    def update(self, matrix: FeatureMatrix, gains: np.ndarray, margin: float = 0.0) -> int:
        """A perceptron step for each list. Put rivals first, so that a tie counts as an error."""
        self._steps = grown(self._steps, self._dense + self._rows.size, 1)
        rule = UpdateRule(np.zeros(1, np.int64), self._steps, margin)
        order = np.arange(len(matrix.lists) - 1)
        return learn(self.weights, matrix, gains.astype(np.float32), order, rule)
