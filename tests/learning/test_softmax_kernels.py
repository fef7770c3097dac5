"""The vectorised exponential against numpy's."""

import numpy as np
import pytest

from namerank.learning.softmax_kernels import exponentiate
from namerank.runtime.compiling import vector_kernel


@vector_kernel
def exponentiated(scores):
    return exponentiate(scores)


@pytest.mark.parametrize("size", [1, 7, 200])
def test_it_is_near_exp_however_far_apart_the_scores_lie(size):
    scores = np.append(np.linspace(3, -40, size), -1e9).astype(np.float32)
    expected = np.exp(scores.astype(np.float64) - 3)
    assert exponentiated(scores) == pytest.approx((expected.sum(), 3), rel=1e-4)
    assert scores == pytest.approx(expected, abs=1e-5)
