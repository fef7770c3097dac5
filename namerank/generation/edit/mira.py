"""k-best MIRA (Bellare, Crammer and Freitag 2009, Figure 1), solved in the dual."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, Float64Array
from namerank.learning.matrix import FeatureMatrix
from namerank.learning.weights import Weights, add_to
from namerank.runtime.compiling import inline, kernel

_MAX_SWEEPS = 500
_TOLERANCE = 1e-3  # of a margin, whose unit is one edit


class _QuadraticProgramme(NamedTuple):
    """A constraint for each rival: the reference must beat it by its loss."""

    products: Float64Array  # of the constraints' feature vectors
    shortfalls: Float64Array  # of each margin
    steps: Float64Array  # the dual variables


def learn_by_mira(
    weights: Weights, matrix: FeatureMatrix, losses: np.ndarray, slack: float, zeros: np.ndarray
) -> None:
    """A step for each list of rivals, whose last row is its reference. `slack` is the paper's C.

    The matrix has one block of indicators. `zeros` has a zero for each column, and is left so.
    """
    size = np.diff(matrix.lists).max(initial=0)
    programme = _QuadraticProgramme(np.empty((size, size)), np.empty(size), np.empty(size))
    _learn(weights, matrix, losses.astype(np.float64), float(slack), zeros, programme)


@inline
def _total(values: Float32Array, matrix: FeatureMatrix, row: int) -> float:
    total = 0.0
    for column in matrix.columns[matrix.offsets[0, row] : matrix.offsets[0, row + 1]]:
        total += values[np.uint32(column)]
    return total


@inline
def _add_difference(values: Float32Array, matrix: FeatureMatrix, plus: int, minus: int) -> None:
    for row, sign in ((plus, 1), (minus, -1)):
        for column in matrix.columns[matrix.offsets[0, row] : matrix.offsets[0, row + 1]]:
            values[np.uint32(column)] += sign


@inline
def _multiply(
    matrix: FeatureMatrix, start: int, reference: int, zeros: Float32Array, into: Float64Array
) -> None:
    """The inner products of the differences between the reference and each rival."""
    for rival in range(reference - start):
        _add_difference(zeros, matrix, reference, start + rival)
        with_reference = _total(zeros, matrix, reference)
        for other in range(rival + 1):
            product = with_reference - _total(zeros, matrix, start + other)
            into[rival, other] = into[other, rival] = product
        _add_difference(zeros, matrix, start + rival, reference)


@inline
def _solve(programme: _QuadraticProgramme, rivals: int, slack: float) -> None:
    """Hildreth's coordinate ascent. A slack for each constraint bounds each step separately."""
    products, shortfalls, steps = programme
    for rival in range(rivals):
        steps[rival] = 0
    for _ in range(_MAX_SWEEPS):
        largest = 0.0
        for rival in range(rivals):
            norm = products[rival, rival]
            if norm == 0:  # no weights can tell this rival from the reference
                continue
            change = min(max(steps[rival] + shortfalls[rival] / norm, 0.0), slack) - steps[rival]
            if change != 0:
                steps[rival] += change
                for other in range(rivals):
                    shortfalls[other] -= change * products[rival, other]
                largest = max(largest, abs(change) * norm)
        if largest < _TOLERANCE:
            return


@kernel
def _learn(
    weights: Weights,
    matrix: FeatureMatrix,
    losses: Float64Array,
    slack: float,
    zeros: Float32Array,
    programme: _QuadraticProgramme,
) -> None:
    steps = programme.steps
    for name in range(len(matrix.lists) - 1):
        start, reference = matrix.lists[name], matrix.lists[name + 1] - 1
        rivals = reference - start
        wanted = _total(weights.current, matrix, reference)
        for rival in range(rivals):
            margin = wanted - _total(weights.current, matrix, start + rival)
            programme.shortfalls[rival] = losses[start + rival] - margin
        _multiply(matrix, start, reference, zeros, programme.products)
        _solve(programme, rivals, slack)
        steps[rivals] = 0
        for rival in range(rivals):
            steps[rivals] -= steps[rival]  # the reference gains all that its rivals lose
        for row in range(start, reference + 1):
            if steps[row - start] != 0:
                for column in matrix.columns[matrix.offsets[0, row] : matrix.offsets[0, row + 1]]:
                    add_to(weights, column, -steps[row - start])
        weights.clock[0] += 1
