"""The forward and backward passes of `Network`."""

from typing import Any

import numpy as np

from namerank.arrays.key_kernels import mix
from namerank.runtime.compiling import vector_inline, vector_kernel

Array = np.ndarray

_NEGLIGIBLE = 1e-3  # an error too small to learn from


@vector_inline
def _add_scaled(into: Array, values: Array, scale: float) -> None:
    for unit in range(len(into)):
        into[unit] += scale * values[unit]


@vector_inline
def _dot(first: Array, second: Array) -> float:
    total = np.float32(0)
    for unit in range(len(first)):
        total += first[unit] * second[unit]
    return total  # type: ignore[return-value]


@vector_inline
def _activate(weights: Array, inputs: Array, hidden: Array) -> None:
    for unit in range(len(hidden)):
        hidden[unit] = 0
    for row in inputs:
        _add_scaled(hidden, weights[row], np.float32(1))
    for unit in range(len(hidden)):
        hidden[unit] = max(hidden[unit], np.float32(0))


@vector_inline
def _row(strings: Any, row: int) -> slice:
    return slice(strings.offsets[row], strings.offsets[row + 1])


@vector_inline
def normalise(scores: Array) -> None:
    """Turn scores into log probabilities."""
    best, total = np.float32(-np.inf), np.float32(0)
    for score in scores:
        best = max(best, score)
    for score in scores:
        total += np.exp(score - best)
    log_total = best + np.log(total)
    for at in range(len(scores)):
        scores[at] -= log_total


@vector_kernel
def predict(network: Any, examples: Any, hidden: Array, scores: Array) -> None:
    choices, size = examples.choices, len(examples.inputs.offsets) - 1
    decisions = (len(choices.offsets) - 1) // max(size, 1)
    for example in range(size):
        _activate(network.inputs, examples.inputs.symbols[_row(examples.inputs, example)], hidden)
        for decision in range(example * decisions, (example + 1) * decisions):
            first, end = choices.offsets[decision], choices.offsets[decision + 1]
            for at in range(first, end):
                choice = choices.symbols[at]
                scores[at] = network.bias[choice] + _dot(network.outputs[choice], hidden)
            normalise(scores[first:end])


@vector_inline
def _learn_decision(
    network: Any, lesson: Any, choices: Array, chosen: int, rate: float, work: Any
) -> None:
    """Update the output weights, and add to the hidden layer's gradient."""
    scores, hidden = work.scores[: len(choices)], work.hidden
    for at in range(len(choices)):
        own, shared = network.outputs[choices[at]], lesson.shared[lesson.kinds[choices[at]]]
        total = network.bias[choices[at]]
        for unit in range(len(hidden)):
            total += (own[unit] + shared[unit]) * hidden[unit]
        scores[at] = total
    normalise(scores)
    for at in range(len(choices)):
        error = np.float32(choices[at] == chosen) - np.exp(scores[at])
        if abs(error) > _NEGLIGIBLE:
            network.bias[choices[at]] += rate * error
            for weights in (network.outputs[choices[at]], lesson.shared[lesson.kinds[choices[at]]]):
                _add_scaled(work.gradient, weights, error)
                _add_scaled(weights, hidden, np.float32(rate * lesson.output_rate * error))


@vector_kernel
def descend(
    network: Any, examples: Any, lesson: Any, visits: Array, rates: Array, random: int, work: Any
) -> None:
    decisions = (len(examples.choices.offsets) - 1) // (len(examples.inputs.offsets) - 1)
    hidden, gradient = work.hidden, work.gradient
    for visit in range(len(visits)):
        example, rate, kept = visits[visit], rates[visit], 0
        for row in examples.inputs.symbols[_row(examples.inputs, example)]:
            random = mix(random, row)
            work.kept[kept] = row
            kept += (random >> 40 & 0xFFFF) >= lesson.input_dropout * 0x10000
        _activate(network.inputs, work.kept[:kept], hidden)
        mask = lesson.noise[random >> 24 & 0xFFFF :]
        for unit in range(len(hidden)):
            hidden[unit] *= mask[unit]
            gradient[unit] = 0
        for decision in range(example * decisions, (example + 1) * decisions):
            if lesson.chosen[decision] >= 0:
                choices = examples.choices.symbols[_row(examples.choices, decision)]
                _learn_decision(network, lesson, choices, lesson.chosen[decision], rate, work)
        for unit in range(len(hidden)):
            gradient[unit] *= mask[unit] * np.float32(hidden[unit] > 0)
        for row in work.kept[:kept]:
            _add_scaled(network.inputs[row], gradient, rate)
