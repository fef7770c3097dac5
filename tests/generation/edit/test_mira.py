import numpy as np
import pytest
from scipy.optimize import LinearConstraint, minimize

from namerank.generation.edit.mira import learn_by_mira
from namerank.learning.matrix import FeatureMatrix, SparseBlock
from namerank.learning.weights import Weights

COLUMNS, PER_ROW = 12, 6


def after_step(start, rows, losses, slack):
    """The last row is the reference. A row lists its columns, with repeats."""
    weights, zeros = Weights.zeros(COLUMNS), np.zeros(COLUMNS, np.float32)
    weights.current[:] = start
    block = SparseBlock(np.arange(len(rows) + 1) * PER_ROW, rows.astype(np.int32).ravel())
    matrix = FeatureMatrix.of(np.array([0, len(rows)]), np.zeros((len(rows), 0)), [block])
    learn_by_mira(weights, matrix, np.append(losses, 0), slack, zeros)
    assert not zeros.any()
    return weights


def primal_solution(start, rows, losses, slack):
    """Step 3 of the paper's Figure 1, over the weights and a slack variable for each rival."""
    counts = np.array([np.bincount(row, minlength=COLUMNS) for row in rows])
    margins = np.hstack([counts[-1] - counts[:-1], np.eye(len(losses))])
    solved = minimize(
        lambda x: np.sum((x[:COLUMNS] - start) ** 2) / 2 + slack * x[COLUMNS:].sum(),
        np.append(start, np.full(len(losses), 20.0)),
        jac=lambda x: np.append(x[:COLUMNS] - start, np.full(len(losses), slack)),
        bounds=[(None, None)] * COLUMNS + [(0, None)] * len(losses),
        constraints=LinearConstraint(margins, lb=losses),
        method="SLSQP",
        options={"ftol": 1e-10, "maxiter": 500},
    )
    assert solved.success
    return solved.x[:COLUMNS]


@pytest.mark.parametrize("slack", [0.01, 1.0, 10.0])
@pytest.mark.parametrize("rivals", [1, 5, 20])
def test_a_step_solves_the_quadratic_programme(rivals, slack):
    random = np.random.default_rng(rivals)
    start, rows = random.normal(size=COLUMNS), random.integers(COLUMNS, size=(rivals + 1, PER_ROW))
    problem = start, rows, random.integers(3, 7, rivals), slack

    solved = after_step(*problem).current

    assert not np.allclose(solved, start, atol=1e-3)
    assert solved == pytest.approx(primal_solution(*problem), abs=3e-3)


def test_a_rival_with_the_features_of_the_reference_changes_nothing():
    rows = np.tile(np.arange(PER_ROW), (2, 1))
    assert not after_step(0, rows, [2], 1.0).current.any()


def test_the_average_counts_the_weights_before_and_after_a_step():
    weights = after_step(0, np.arange(COLUMNS).reshape(2, -1), [6], 1.0)
    assert weights.current.tolist() == [-0.5] * PER_ROW + [0.5] * PER_ROW
    assert weights.averaged() == pytest.approx(weights.current / 2)
