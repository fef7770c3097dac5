"""The features of a batch of n-best lists, as a linear learner sees them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, Int64Array
from namerank.runtime.compiling import inline, kernel


class SparseBlock(NamedTuple):
    """Sparse features of every candidate, as compressed rows."""

    offsets: np.ndarray  # one more than there are candidates
    columns: Int32Array
    values: np.ndarray | None = None  # float32; all ones if absent


class FeatureMatrix(NamedTuple):
    """A row per candidate. Dense features take the first columns; blocks can be left out."""

    lists: Int64Array  # the rows of each list
    dense: Float32Array  # (rows, dense columns)
    offsets: Int32Array  # (blocks, rows + 1)
    columns: Int32Array
    values: Float32Array  # for the leading entries of `columns`; the rest are ones

    @classmethod
    def of(
        cls, lists: np.ndarray, dense: np.ndarray, blocks: Sequence[SparseBlock]
    ) -> "FeatureMatrix":
        offsets = np.empty((len(blocks), len(dense) + 1), np.int32)
        columns, values, filled = [np.empty(0, np.int32)], [np.empty(0, np.float32)], 0
        for number, block in sorted(enumerate(blocks), key=lambda item: item[1].values is None):
            offsets[number] = block.offsets + filled
            filled += len(block.columns)
            columns.append(block.columns)
            if block.values is not None:
                values.append(block.values)
        dense = np.ascontiguousarray(dense, np.float32)
        return cls(lists, dense, offsets, np.concatenate(columns), np.concatenate(values))

    def scores(self, weights: np.ndarray, blocks: np.ndarray) -> np.ndarray:
        scores = np.empty(len(self.dense), np.float32)
        _score_all(self, blocks, weights, scores)
        return scores


@inline
def score_rows(
    matrix: FeatureMatrix,
    blocks: Int64Array,
    weights: Float32Array,
    start: int,
    end: int,
    scores: Float32Array,
) -> None:
    """Score rows start to end, into the front of `scores`."""
    for row in range(start, end):
        total = np.float32(0)
        for column in range(matrix.dense.shape[1]):
            total += weights[column] * matrix.dense[row, column]
        scores[row - start] = total
    for block in blocks:
        for row in range(start, end):
            first, last = matrix.offsets[block, row], matrix.offsets[block, row + 1]
            total = np.float32(0)
            if last <= len(matrix.values):
                for entry in range(first, last):
                    total += weights[matrix.columns[entry]] * matrix.values[entry]
            else:
                for entry in range(np.uint32(first), np.uint32(last)):
                    total += weights[np.uint32(matrix.columns[entry])]
            scores[row - start] += total


@kernel
def _score_all(
    matrix: FeatureMatrix, blocks: Int64Array, weights: Float32Array, scores: Float32Array
) -> None:
    score_rows(matrix, blocks, weights, 0, len(scores), scores)
