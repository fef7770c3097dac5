"""Fitting a few dense weights so that each list's softmax favours its best candidates."""

import numpy as np

from namerank.arrays.strings import owners_of, sum_runs
from namerank.learning.newton import Derivatives, minimise

_PRIOR = 1.0  # the precision of a Gaussian prior on standardised weights
_NEWTON_STEPS = 20


def spread_within_lists(dense: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    """Each column's standard deviation among a name's candidates; 1 where it never varies."""
    sizes = np.diff(offsets)
    spreads = np.ones(dense.shape[1])
    for number in range(dense.shape[1] if len(dense) else 0):
        column = dense[:, number].astype(np.float64)
        means = sum_runs(column, offsets) / np.maximum(sizes, 1)
        spread = np.sqrt(np.mean((column - np.repeat(means, sizes)) ** 2))
        spreads[number] = spread if spread > 1e-6 else 1.0
    return spreads


def best_in_list(values: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    """Which candidates have the highest value of their list."""
    owners = owners_of(offsets)
    best = np.full(len(offsets) - 1, -np.inf, values.dtype)
    np.maximum.at(best, owners, values)
    return values == best[owners]


def fit_softmax(
    dense: np.ndarray, offsets: np.ndarray, wanted: np.ndarray, prior: np.ndarray | None = None
) -> np.ndarray:
    """Weights that maximise the probability of the wanted candidates, by Newton's method.

    Lists with no wanted candidate are ignored. With little data the weights stay near `prior`.
    """
    spreads = spread_within_lists(dense, offsets)
    centre = np.zeros(dense.shape[1]) if prior is None else prior * spreads
    useful = sum_runs(wanted, offsets) > 0
    if not useful.any():
        return centre / spreads
    rows, sizes = useful[owners_of(offsets)], np.diff(offsets)[useful]
    starts, wanted = np.cumsum(sizes) - sizes, wanted[rows]
    features = np.ascontiguousarray(dense[rows].T) / spreads[:, None]
    features -= np.repeat(features[:, starts], sizes, axis=1)

    def normalise(scores: np.ndarray) -> tuple[np.ndarray, float]:
        best = np.maximum.reduceat(scores, starts)
        mass = np.exp(scores - np.repeat(best, sizes))
        totals = np.add.reduceat(mass, starts)
        return mass / np.repeat(totals, sizes), np.sum(np.log(totals) + best)

    def loss_at(weights: np.ndarray) -> tuple[float, Derivatives]:
        # einsum, unlike BLAS, sums in one order however many cores there are.
        scores = np.einsum("f,fr->r", weights, features)
        predicted, log_all = normalise(scores)
        desired, log_wanted = normalise(np.where(wanted, scores, -np.inf))

        def derivatives() -> tuple[np.ndarray, np.ndarray]:
            gradient = np.einsum("fr,r->f", features, predicted - desired)
            weighted = features * predicted
            means = np.add.reduceat(weighted, starts, axis=1)
            hessian = np.einsum("fr,gr->fg", weighted, features)
            hessian -= np.einsum("fl,gl->fg", means, means)
            return gradient + _PRIOR * (weights - centre), hessian + _PRIOR * np.eye(len(weights))

        return log_all - log_wanted + _PRIOR / 2 * np.sum((weights - centre) ** 2), derivatives

    return minimise(loss_at, centre, _NEWTON_STEPS, 1e-3 * len(starts)) / spreads
