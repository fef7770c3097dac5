"""The softmax inside other kernels."""

import numpy as np

from namerank.arrays.dtypes import Float32Array
from namerank.runtime.compiling import vector_inline

_ONE, _LOWEST, _PART = np.float32(1), np.float32(-30), np.float32(1 / 64)
_SERIES = np.float32(1 / 2), np.float32(1 / 6), np.float32(1 / 24)


@vector_inline
def log_softmax(scores: Float32Array, precision: type[np.float32 | np.float64]) -> None:
    """Turn scores into log probabilities, in place. Sums are kept in this precision."""
    best, total = precision(-np.inf), precision(0)
    for score in scores:
        best = max(best, score)
    for score in scores:
        total += np.exp(score - best)
    log_total = best + np.log(total)
    for at in range(len(scores)):
        scores[at] -= log_total


@vector_inline
def exponentiate(scores: Float32Array) -> tuple[np.float32, np.float32]:
    """Turn each score into about exp(score - best), in place. Gives their sum, and the best.

    Unlike the library's exp this is vectorised: a short series for a 64th, and then six squarings.
    """
    best, total = np.float32(-1e30), np.float32(1e-30)
    for score in scores:
        best = max(best, score)
    for at in range(len(scores)):
        x = max(scores[at] - best, _LOWEST) * _PART
        power = _ONE + x * (_ONE + x * (_SERIES[0] + x * (_SERIES[1] + x * _SERIES[2])))
        for _ in range(6):
            power *= power
        scores[at] = power
        total += power
    return total, best
