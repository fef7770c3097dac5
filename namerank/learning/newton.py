"""Newton's method, for the few dense weights of a softmax or a logistic regression."""

from collections.abc import Callable

import numpy as np

Derivatives = Callable[[], tuple[np.ndarray, np.ndarray]]
"""Gives the gradient and the Hessian, which are needed only where a step is taken."""


def minimise(
    loss_at: Callable[[np.ndarray], tuple[float, Derivatives]],
    weights: np.ndarray,
    steps: int,
    tolerance: float,
) -> np.ndarray:
    """A step that does not lower the loss is halved. One that gains too little is the last."""
    loss, derivatives = loss_at(weights)
    for _ in range(steps):
        gradient, hessian = derivatives()
        step = np.linalg.solve(hessian, gradient)
        while (tried := loss_at(weights - step))[0] > loss and np.abs(step).max() > 1e-9:
            step /= 2
        weights, gained = weights - step, loss - tried[0]
        loss, derivatives = tried
        if gained < tolerance:
            break
    return weights
