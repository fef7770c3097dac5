"""The averaged perceptron over n-best lists (Song, Kit and Zhao 2010, Algorithm 1).

It knows nothing of features, so the reranker and the generators all train with it.
"""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int64Array
from namerank.arrays.key_kernels import mix
from namerank.learning.matrix import FeatureMatrix, score_rows
from namerank.learning.weights import Weights, add_to
from namerank.runtime.compiling import inline, kernel


class UpdateRule(NamedTuple):
    """With steps of one, no margin and no noise, this is the paper's rule."""

    blocks: Int64Array  # the sparse blocks in use
    steps: Float32Array  # a step for each column; zero freezes it
    margin: float  # by which the reference must win
    # Added to the scores in turn; a power of two long.
    noise: Float32Array = np.zeros(1, np.float32)


def learn(
    weights: Weights, matrix: FeatureMatrix, gains: np.ndarray, order: np.ndarray, rule: UpdateRule
) -> int:
    """Visit lists in this order, moving toward each one's candidate of highest gain.

    Among candidates of equal gain the highest-scoring one is the reference, and among equal
    scores the earlier candidate wins. Returns the number of updates.
    """
    scores = np.empty(np.diff(matrix.lists).max(initial=0), np.float32)
    return _learn(weights, matrix, gains, order, rule, scores)


@inline
def _add_row(
    weights: Weights, matrix: FeatureMatrix, rule: UpdateRule, row: int, sign: float
) -> None:
    for block in rule.blocks:
        for entry in range(matrix.offsets[block, row], matrix.offsets[block, row + 1]):
            column = matrix.columns[entry]
            value = matrix.values[entry] if entry < len(matrix.values) else 1.0
            add_to(weights, column, sign * value * rule.steps[column])


@kernel
def _learn(
    weights: Weights,
    matrix: FeatureMatrix,
    gains: Float32Array,
    order: Int64Array,
    rule: UpdateRule,
    scores: Float32Array,
) -> int:
    updates = 0
    for name in order:
        start, end = matrix.lists[name], matrix.lists[name + 1]
        score_rows(matrix, rule.blocks, weights.current, start, end, scores)
        reference = start
        for row in range(start + 1, end):
            higher = scores[row - start] > scores[reference - start]
            if gains[row] > gains[reference] or (gains[row] == gains[reference] and higher):
                reference = row
        predicted, best, turn = reference, -np.inf, mix(weights.clock[0], 1) >> 32
        for row in range(start, end):
            score = scores[row - start] + rule.margin * (gains[row] < gains[reference])
            score += rule.noise[(turn + row - start) & (len(rule.noise) - 1)]
            if score > best:
                predicted, best = row, score
        if start < end and gains[predicted] < gains[reference]:
            for column in range(matrix.dense.shape[1]):
                difference = matrix.dense[reference, column] - matrix.dense[predicted, column]
                add_to(weights, column, difference * rule.steps[column])
            _add_row(weights, matrix, rule, reference, 1.0)
            _add_row(weights, matrix, rule, predicted, -1.0)
            updates += 1
        weights.clock[0] += 1
    return updates
