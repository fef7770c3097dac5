"""The forward and backward passes of `Network`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, Int64Array
from namerank.arrays.key_kernels import mix
from namerank.arrays.strings import Strings
from namerank.learning.softmax_kernels import exponentiate, log_softmax
from namerank.learning.vector_kernels import add_scaled, dot
from namerank.runtime.compiling import vector_inline, vector_kernel

if TYPE_CHECKING:
    from namerank.learning.network import (
        Network,
        NetworkBuffers,
        NetworkExamples,
        TrainingState,
    )


_NEGLIGIBLE = 1e-3  # an error too small to learn from


@vector_inline
def _activate(weights: Float32Array, inputs: Int32Array, hidden: Float32Array) -> None:
    for unit in range(len(hidden)):
        hidden[unit] = 0
    for row in inputs:
        add_scaled(hidden, weights[row], np.float32(1))
    for unit in range(len(hidden)):
        hidden[unit] = max(hidden[unit], np.float32(0))


@vector_inline
def _row(strings: Strings, row: int) -> slice:
    return slice(strings.offsets[row], strings.offsets[row + 1])


@vector_kernel
def predict(
    network: Network, examples: NetworkExamples, hidden: Float32Array, scores: Float32Array
) -> None:
    choices, size = examples.choices, len(examples.inputs.offsets) - 1
    decisions = (len(choices.offsets) - 1) // max(size, 1)
    for example in range(size):
        _activate(network.inputs, examples.inputs.symbols[_row(examples.inputs, example)], hidden)
        for decision in range(example * decisions, (example + 1) * decisions):
            first, end = choices.offsets[decision], choices.offsets[decision + 1]
            for at in range(first, end):
                choice = choices.symbols[at]
                scores[at] = network.bias[choice] + dot(network.outputs[choice], hidden)
            log_softmax(scores[first:end], np.float32)


@vector_inline
def _learn_decision(
    network: Network,
    training: TrainingState,
    choices: Int32Array,
    chosen: int,
    rate: float,
    buffers: NetworkBuffers,
) -> None:
    """Update the output weights, and add to the hidden layer's gradient."""
    scores, hidden = buffers.scores[: len(choices)], buffers.hidden
    for at in range(len(choices)):
        own, shared = network.outputs[choices[at]], training.shared[training.kinds[choices[at]]]
        total = network.bias[choices[at]]
        for unit in range(len(hidden)):
            total += (own[unit] + shared[unit]) * hidden[unit]
        scores[at] = total
    share = np.float32(1) / exponentiate(scores)[0]
    for at in range(len(choices)):
        error = np.float32(choices[at] == chosen) - share * scores[at]
        if abs(error) > _NEGLIGIBLE:
            network.bias[choices[at]] += rate * error
            for weights in (
                network.outputs[choices[at]],
                training.shared[training.kinds[choices[at]]],
            ):
                add_scaled(buffers.gradient, weights, error)
                add_scaled(weights, hidden, np.float32(rate * training.output_rate * error))


@vector_kernel
def descend(
    network: Network,
    examples: NetworkExamples,
    training: TrainingState,
    visits: Int64Array,
    rates: Float32Array,
    random: int,
    buffers: NetworkBuffers,
) -> None:
    decisions = (len(examples.choices.offsets) - 1) // (len(examples.inputs.offsets) - 1)
    hidden, gradient = buffers.hidden, buffers.gradient
    for visit in range(len(visits)):
        example, rate, kept = visits[visit], rates[visit], 0
        for row in examples.inputs.symbols[_row(examples.inputs, example)]:
            random = mix(random, row)
            buffers.kept[kept] = row
            kept += (random >> 40 & 0xFFFF) >= training.input_dropout * 0x10000
        _activate(network.inputs, buffers.kept[:kept], hidden)
        mask = training.noise[random >> 24 & 0xFFFF :]
        for unit in range(len(hidden)):
            hidden[unit] *= mask[unit]
            gradient[unit] = 0
        for decision in range(example * decisions, (example + 1) * decisions):
            if training.chosen[decision] >= 0:
                choices = examples.choices.symbols[_row(examples.choices, decision)]
                _learn_decision(
                    network, training, choices, training.chosen[decision], rate, buffers
                )
        for unit in range(len(hidden)):
            gradient[unit] *= mask[unit] * np.float32(hidden[unit] > 0)
        for row in buffers.kept[:kept]:
            add_scaled(network.inputs[row], gradient, rate)
