"""Fitting the weights of a maximum-entropy model by L-BFGS."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Int64Array, UInt32Array
from namerank.generation.memm.maxent_kernels import add_expectations
from namerank.runtime.parallel import chunks, in_threads
from namerank.runtime.progress import track

_EVENTS_PER_TASK = 1 << 16
_TOLERANCE = 1e-4  # a step that lowers the loss by less than this share is the last
_REMEMBERED_STEPS = 5


class MaxentFeatures(NamedTuple):
    """Each context with each label that it was seen with. Unsigned indices are the faster."""

    first: UInt32Array  # context c has the features from first[c] to first[c + 1]
    label: UInt32Array
    counts: Int64Array  # in training

    @classmethod
    def of(cls, contexts: np.ndarray, answers: np.ndarray) -> "MaxentFeatures":
        """From the contexts of each event, numbered densely, and its right label."""
        seen = contexts.astype(np.int64) << 32 | answers[:, None]
        pairs, count = np.unique(seen, return_counts=True)
        first = np.append(np.flatnonzero(np.diff(pairs >> 32, prepend=-1)), len(pairs))
        return cls(first.astype(np.uint32), pairs.astype(np.uint32), count)


class Events(NamedTuple):
    """Choices, each among the operations from `low` to `high`."""

    contexts: UInt32Array  # (events, templates)
    low: Int64Array
    high: Int64Array


class Likelihood:
    """The negative log-likelihood of some events. `labels` holds the label of each operation."""

    def __init__(
        self, features: MaxentFeatures, events: Events, labels: np.ndarray, jobs: int
    ) -> None:
        self.features = features
        self._labels, self._jobs = labels.astype(np.uint32), jobs
        self._pieces = list(map(Events, *(chunks(array, _EVENTS_PER_TASK) for array in events)))

    def loss_and_gradient(self, weights: np.ndarray) -> tuple[float, np.ndarray]:
        def expect(piece: Events) -> tuple[float, np.ndarray]:
            by_label, expected = np.empty(len(self._labels)), np.zeros(len(weights))
            total = add_expectations(
                self.features, piece, self._labels, weights, by_label, expected
            )
            return total, expected

        gradient = -self.features.counts.astype(np.float64)
        loss = np.sum(weights * gradient)
        for log_normalisers, expected in in_threads(expect, self._pieces, self._jobs):
            loss += log_normalisers
            gradient += expected
        return float(loss), gradient


def fit_weights(likelihood: Likelihood, precision: float, iterations: int) -> np.ndarray:
    """The most probable weights under a Gaussian prior of this precision."""
    from scipy.optimize import minimize

    features = likelihood.features
    if not len(features.counts):
        return np.zeros(0)
    # Counts span five orders of magnitude. In units of its rough curvature at the optimum, every
    # weight needs steps of one size, and L-BFGS a fraction of the iterations.
    sizes = np.diff(features.first)
    seen = features.counts
    in_context = np.repeat(np.add.reduceat(seen, features.first[:-1]), sizes)
    unit = (seen * (1 - 0.9 * seen / in_context) + precision) ** -0.5

    def objective(scaled: np.ndarray) -> tuple[float, np.ndarray]:
        weights = scaled * unit
        loss, gradient = likelihood.loss_and_gradient(weights)
        return loss + precision / 2 * np.sum(weights**2), (gradient + precision * weights) * unit

    progress = track(range(iterations), "Fitting maximum entropy", iterations)
    next(progress)
    found = minimize(
        objective,
        np.zeros(len(unit)),
        jac=True,
        method="L-BFGS-B",
        callback=lambda _: next(progress, None),
        options={"maxiter": iterations, "ftol": _TOLERANCE, "maxcor": _REMEMBERED_STEPS},
    )
    for _ in progress:  # the iterations that were not needed
        pass
    return found.x * unit
