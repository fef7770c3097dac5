"""The softmax inside other kernels."""

import numpy as np

from namerank.arrays.dtypes import Float32Array
from namerank.runtime.compiling import vector_inline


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
