"""The lazy, sparse perceptron against a dense one that keeps every weight vector."""

import numpy as np
import pytest

from namerank.learning.matrix import FeatureMatrix, SparseBlock
from namerank.learning.perceptron import UpdateRule, learn
from namerank.learning.softmax import fit_softmax
from namerank.learning.weights import Weights

LISTS, DEPTH, DENSE, COLUMNS = 40, 5, 2, 12
OFFSETS = np.arange(LISTS + 1) * DEPTH
BOTH_BLOCKS = np.arange(2)


@pytest.fixture
def problem():
    """Values are multiples of a quarter, so that sums are exact and ties are real."""
    random, rows = np.random.default_rng(0), LISTS * DEPTH
    dense = random.integers(-4, 5, (rows, DENSE)) / 4
    plain = np.hstack([dense, np.zeros((rows, COLUMNS - DENSE))])
    columns = random.integers(DENSE, COLUMNS, (2, rows, 3)).astype(np.int32)
    values = (random.integers(1, 9, (rows, 3)) / 4).astype(np.float32)
    np.add.at(plain, (np.arange(rows)[:, None], columns[0]), 1)
    np.add.at(plain, (np.arange(rows)[:, None], columns[1]), values)
    offsets = np.arange(rows + 1) * 3
    blocks = [
        SparseBlock(offsets, columns[0].ravel()),
        SparseBlock(offsets, columns[1].ravel(), values.ravel()),
    ]
    gains = (random.integers(0, 4, rows) / 4).astype(np.float32)
    return FeatureMatrix.of(OFFSETS, dense, blocks), plain, gains


@pytest.mark.parametrize("margin", [0.0, 2.0])
def test_averages_equal_the_mean_of_all_weight_vectors(problem, margin):
    matrix, plain, gains = problem
    order = np.random.default_rng(1).integers(0, LISTS, 150)
    history = [np.zeros(COLUMNS)]
    for name in order:
        rows = slice(*OFFSETS[name : name + 2])
        features, gain, scores = plain[rows], gains[rows], plain[rows] @ history[-1]
        reference = np.argmax(np.where(gain == gain.max(), scores, -np.inf))
        predicted = np.argmax(scores + margin * (gain < gain.max()))
        history.append(history[-1] + features[reference] - features[predicted])

    weights = Weights.zeros(COLUMNS)
    learn(
        weights, matrix, gains, order, UpdateRule(BOTH_BLOCKS, np.ones(COLUMNS, np.float32), margin)
    )
    assert weights.current.tolist() == history[-1].tolist()
    assert weights.averaged() == pytest.approx(np.mean(history, axis=0), abs=1e-5)
    assert matrix.scores(weights.current, BOTH_BLOCKS) == pytest.approx(plain @ history[-1])


def test_gumbel_noise_leads_to_the_log_odds():
    matrix = FeatureMatrix.of(np.arange(0, 10, 2), np.array([[1], [0]] * 4), [])
    gains = np.array([1, 0, 1, 0, 1, 0, 0, 1], np.float32)
    random = np.random.default_rng(0)
    noise = random.gumbel(size=1 << 16).astype(np.float32)
    rule = UpdateRule(np.zeros(0, np.int64), np.full(1, 0.02, np.float32), 0.0, noise)
    weights = Weights.zeros(1)
    learn(weights, matrix, gains, random.integers(0, 4, 100_000), rule)
    assert weights.averaged()[0] == pytest.approx(np.log(3), abs=0.08)


def test_the_softmax_fit_recovers_the_weights_that_made_the_data():
    random, truth = np.random.default_rng(0), np.array([1.5, -0.05, 0.0])
    dense = random.standard_normal((5000, 4, 3)) * [1, 20, 1]
    wanted = np.eye(4, dtype=bool)[np.argmax(dense @ truth + random.gumbel(size=(5000, 4)), axis=1)]
    fitted = fit_softmax(dense.reshape(-1, 3), np.arange(5001) * 4, wanted.ravel())
    assert fitted * [1, 20, 1] == pytest.approx(truth * [1, 20, 1], abs=0.1)
