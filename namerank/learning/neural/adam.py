"""Adam with decoupled weight decay (Loshchilov and Hutter 2019)."""

from collections.abc import Mapping

import numpy as np

from namerank.learning.neural.gradient_kernels import MEAN_DECAY, SQUARE_DECAY, adam_step
from namerank.learning.neural.layers import Matrix, zeros


class Adam:
    """Its `weights` are views of one array, so that a step is one call."""

    def __init__(self, initial: Mapping[str, np.ndarray], weight_decay: float) -> None:
        values = np.concatenate([each.ravel() for each in initial.values()], dtype=np.float32)
        self._arrays = values, zeros(len(values)), zeros(len(values)), zeros(len(values))
        self._weight_decay, self._steps = weight_decay, 0
        self.weights: dict[str, Matrix] = {}
        start = 0
        for name, each in initial.items():
            own = slice(start, start := start + each.size)
            self.weights[name] = Matrix(values[own].reshape(each.shape))
            self.weights[name].gradient = self._arrays[1][own].reshape(each.shape)

    def step(self, rate: float) -> None:
        """Follow the gradients, and clear them."""
        self._steps += 1
        unbiased = rate * np.sqrt(1 - SQUARE_DECAY**self._steps) / (1 - MEAN_DECAY**self._steps)
        adam_step(*self._arrays, np.float32(unbiased), np.float32(1 - rate * self._weight_decay))
