"""The softmax over the operations that can be applied at a place in a name."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, Int64Array
from namerank.learning.softmax_kernels import exponentiate
from namerank.learning.vector_kernels import add_scaled, dot
from namerank.runtime.compiling import vector_inline, vector_kernel

_NEGLIGIBLE = 1e-3  # an error too small to learn from


class Applicable(NamedTuple):
    sides: Int32Array  # (steps, source lengths): the source side of each length, or -1
    first: Int64Array  # each side's first class
    classes: Int32Array  # room for those of one step
    scores: Float32Array


class Output(NamedTuple):
    hidden: Float32Array  # (steps, width)
    weights: Float32Array  # (classes, width)
    bias: Float32Array  # (classes, 1)


@vector_inline
def _score(output: Output, step: int, choice: int) -> float:
    return output.bias[choice, 0] + dot(output.weights[choice], output.hidden[step])


@vector_inline
def _softmax(output: Output, choices: Applicable, step: int) -> tuple[int, float, float]:
    """List a step's classes with exp(score - best). Gives their number, their sum and the best."""
    count = 0
    for side in choices.sides[step]:
        for choice in range(choices.first[side], choices.first[side + 1] * (side >= 0)):
            choices.classes[count], choices.scores[count] = choice, _score(output, step, choice)
            count += 1
    total, best = exponentiate(choices.scores[:count])
    return count, total, best  # type: ignore[return-value]


@vector_kernel
def score_operations(
    output: Output,
    choices: Applicable,
    steps: Int32Array,
    chosen: Int32Array,
    log_totals: Float32Array,
    scores: Float32Array,
) -> None:
    """The log probability of each chosen class at its step. A class of -1 is passed over."""
    for step in range(len(log_totals)):
        _, total, best = _softmax(output, choices, step)
        log_totals[step] = best + np.log(total)
    for at in range(len(chosen)):
        if chosen[at] >= 0:
            scores[at] = _score(output, steps[at], chosen[at]) - log_totals[steps[at]]


@vector_kernel
def add_gradients(
    output: Output, choices: Applicable, chosen: Int32Array, gradient: Output
) -> None:
    """Of the cross-entropy of each step's chosen class."""
    for step in range(len(chosen)):
        count, total, _ = _softmax(output, choices, step)
        for at in range(count * (chosen[step] >= 0)):
            choice = choices.classes[at]
            error = choices.scores[at] / total - np.float32(choice == chosen[step])
            if abs(error) > _NEGLIGIBLE:
                gradient.bias[choice, 0] += error
                add_scaled(gradient.hidden[step], output.weights[choice], error)
                add_scaled(gradient.weights[choice], output.hidden[step], error)
