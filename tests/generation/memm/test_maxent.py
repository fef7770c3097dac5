import numpy as np
import pytest

from namerank.generation.memm import maxent
from namerank.generation.memm.maxent import Events, Likelihood, MaxentFeatures, fit_weights

LABELS = np.array([0, 1, 2, 2, 3])  # three operations for one letter, and two for another
RANDOM = np.random.default_rng(0)
LETTER = RANDOM.integers(2, size=200)
CONTEXTS = (RANDOM.integers(3, size=(200, 2)) + np.array([0, 3]) + 6 * LETTER[:, None]).astype("u4")
EVENTS = Events(CONTEXTS, 3 * LETTER, 3 + 2 * LETTER)
ANSWERS = LABELS[RANDOM.integers(EVENTS.low, EVENTS.high)]
FEATURES = MaxentFeatures.of(CONTEXTS, ANSWERS)


def plain_loss(weights):
    seen = {(c, answer) for row, answer in zip(CONTEXTS, ANSWERS, strict=True) for c in row}
    weight = dict(zip(sorted(seen), weights, strict=True))
    loss = 0.0
    for row, low, high, answer in zip(*EVENTS, ANSWERS, strict=True):
        score = {label: sum(weight.get((c, label), 0) for c in row) for label in LABELS[low:high]}
        loss += np.logaddexp.reduce(list(score.values())) - score[answer]
    return loss


@pytest.mark.parametrize("jobs", [1, 2])
def test_loss_and_gradient_match_a_plain_version(jobs, monkeypatch):
    monkeypatch.setattr(maxent, "_EVENTS_PER_TASK", 64)
    weights = np.random.default_rng(1).normal(size=len(FEATURES.label))
    loss, gradient = Likelihood(FEATURES, EVENTS, LABELS, jobs).loss_and_gradient(weights)
    assert loss == pytest.approx(plain_loss(weights))
    slopes = [(plain_loss(weights + step) - loss) / 1e-6 for step in 1e-6 * np.eye(len(weights))]
    assert gradient == pytest.approx(slopes, abs=1e-3)


def test_fitting_balances_the_likelihood_against_the_prior(monkeypatch):
    monkeypatch.setattr(maxent, "_TOLERANCE", 0)
    likelihood = Likelihood(FEATURES, EVENTS, LABELS, 1)
    weights = fit_weights(likelihood, precision=2.0, iterations=100)
    assert likelihood.loss_and_gradient(weights)[1] == pytest.approx(-2 * weights, abs=1e-3)
