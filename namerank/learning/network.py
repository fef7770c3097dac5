"""A network with one hidden layer, which chooses among a few classes at a time."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array
from namerank.arrays.strings import Strings
from namerank.learning.network_kernels import descend, predict
from namerank.storage.state import Saved, State, rounded

_SPREAD = 0.03  # of the first weights
_RATE, _OUTPUT_RATE = 0.05, 0.01
_INPUT_DROPOUT, _HIDDEN_DROPOUT = 0.1, 0.2
_VISITS_PER_CALL = 1 << 16  # a kernel cannot be interrupted


class NetworkExamples(NamedTuple):
    """Each example has inputs that are on, and makes the same number of decisions."""

    inputs: Strings
    choices: Strings  # the classes of each decision


class Network(NamedTuple):
    inputs: Float32Array  # (inputs, width)
    outputs: Float32Array  # (classes, width)
    bias: Float32Array  # of each class

    @classmethod
    def train(
        cls,
        examples: NetworkExamples,
        chosen: np.ndarray,
        kinds: np.ndarray,
        *,
        width: int,
        epochs: int,
        seed: int,
    ) -> "Network":
        """Stochastic gradient descent with dropout, at a rate that falls to zero.

        `chosen` is each decision's right class, or -1. Classes of one kind share part of their
        weights, so that rare ones learn from common ones.
        """
        random = np.random.default_rng(seed)

        def weights(rows: int) -> np.ndarray:
            return random.standard_normal((rows, width), np.float32) * np.float32(_SPREAD)

        counts = np.bincount(chosen[chosen >= 0], minlength=len(kinds))
        network = cls(
            weights(int(examples.inputs.symbols.max()) + 1),
            weights(len(kinds)),
            np.log1p(counts).astype(np.float32),
        )
        kept = random.random(width + (1 << 16)) >= _HIDDEN_DROPOUT
        training = TrainingState(
            chosen,
            kinds,
            weights(int(kinds.max()) + 1),
            (kept / (1 - _HIDDEN_DROPOUT)).astype(np.float32),
            _INPUT_DROPOUT,
            _OUTPUT_RATE / _RATE,
        )
        size, buffers = examples.inputs.size, NetworkBuffers.of(examples, width)
        for epoch in range(epochs):
            order = random.permutation(size)
            for start in range(0, size, _VISITS_PER_CALL):
                visits = order[start : start + _VISITS_PER_CALL]
                done = (epoch + (start + np.arange(len(visits))) / size) / epochs
                rates = (_RATE * (1 - done)).astype(np.float32)
                dropout_seed = int(random.integers(1 << 62))
                descend(network, examples, training, visits, rates, dropout_seed, buffers)
        inputs = network.inputs * (1 - _INPUT_DROPOUT)
        return cls(*map(rounded, (inputs, network.outputs + training.shared[kinds], network.bias)))

    def log_probabilities(self, examples: NetworkExamples) -> np.ndarray:
        """Of every choice, among those of its decision."""
        scores = np.empty(len(examples.choices.symbols), np.float32)
        predict(self, examples, np.empty(self.inputs.shape[1], np.float32), scores)
        return scores

    def state(self) -> State:
        return {"inputs": self.inputs.ravel(), "outputs": self.outputs.ravel(), "bias": self.bias}

    @classmethod
    def restore(cls, saved: Saved, inputs: int, classes: int) -> "Network":
        outputs = saved.array("outputs", np.float32)
        width = len(outputs) // max(classes, 1)
        saved.require(len(outputs) == classes * width, "outputs")
        return cls(
            saved.array("inputs", np.float32, (inputs * width,)).reshape(inputs, width),
            outputs.reshape(classes, width),
            saved.array("bias", np.float32, (classes,)),
        )


class TrainingState(NamedTuple):
    chosen: Int32Array
    kinds: Int32Array
    shared: Float32Array  # the weights of each kind
    noise: Float32Array  # any stretch of it is a dropout mask
    input_dropout: float
    output_rate: float  # as a share of the inputs' rate


class NetworkBuffers(NamedTuple):
    hidden: Float32Array
    gradient: Float32Array
    scores: Float32Array
    kept: Int32Array  # the inputs that dropout spared

    @classmethod
    def of(cls, examples: NetworkExamples, width: int) -> "NetworkBuffers":
        return cls(
            np.empty(width, np.float32),
            np.empty(width, np.float32),
            np.empty(examples.choices.lengths.max(), np.float32),
            np.empty(examples.inputs.lengths.max(), np.int32),
        )
