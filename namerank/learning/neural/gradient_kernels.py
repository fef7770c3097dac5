"""The arithmetic that only training needs."""

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, Int64Array
from namerank.learning.neural.kernels import tanh
from namerank.learning.neural.product_kernels import add_product
from namerank.learning.vector_kernels import add_scaled
from namerank.runtime.compiling import vector_kernel

_ONE, _ZERO = np.float32(1), np.float32(0)
MEAN_DECAY, SQUARE_DECAY = np.float32(0.9), np.float32(0.98)
_EPSILON = np.float32(1e-8)
_TINY = np.float32(1e-30)  # moments stop here, since subnormal numbers are slow


@vector_kernel
def unroll_lstm(
    levels: Int64Array,
    parents: Int32Array,
    transposed: Float32Array,
    gates: Float32Array,
    cells: Float32Array,
    d_states: Float32Array,
    d_cells: Float32Array,
    d_before: Float32Array,
    d_gates: Float32Array,
) -> None:
    """Backpropagation through time, from `d_states`. `d_cells` and `d_before` come as zeros."""
    width = cells.shape[1]
    for level in range(len(levels) - 2, -1, -1):
        start, end = levels[level], levels[level + 1]
        for row in range(start, end):
            own, d_own = gates[row], d_gates[row]
            let_in, kept, shown, content = own, own[width:], own[2 * width :], own[3 * width :]
            d_kept, d_shown, d_content = d_own[width:], d_own[2 * width :], d_own[3 * width :]
            cell, d_cell, d_state = cells[row], d_cells[row], d_states[row]
            for unit in range(width):
                squashed = tanh(cell[unit])
                d_cell[unit] += d_state[unit] * shown[unit] * (_ONE - squashed * squashed)
                d_shown[unit] = d_state[unit] * squashed
            for unit in range(width):
                d_own[unit] = d_cell[unit] * content[unit]
            for unit in range(width):
                slope = _ONE - content[unit] * content[unit]
                d_content[unit] = d_cell[unit] * let_in[unit] * slope
            if level:
                earlier, d_earlier = cells[parents[row]], d_cells[parents[row]]
                for unit in range(width):
                    d_kept[unit] = d_cell[unit] * earlier[unit]
                for unit in range(width):
                    d_earlier[unit] += d_cell[unit] * kept[unit]
            for unit in range(3 * width):
                d_own[unit] *= own[unit] * (_ONE - own[unit])
        if level:
            add_product(d_gates[start:end], transposed, d_before[start:end])
            for row in range(start, end):
                add_scaled(d_states[parents[row]], d_before[row], _ONE)


@vector_kernel
def adam_step(
    weights: Float32Array,
    gradient: Float32Array,
    means: Float32Array,
    squares: Float32Array,
    rate: np.float32,
    shrink: np.float32,
) -> None:
    """The gradient is left at zero."""
    for at in range(len(weights)):
        own = gradient[at]
        mean = MEAN_DECAY * means[at] + (_ONE - MEAN_DECAY) * own
        square = max(SQUARE_DECAY * squares[at] + (_ONE - SQUARE_DECAY) * own * own, _TINY)
        weights[at] = shrink * weights[at] - rate * mean / (np.sqrt(square) + _EPSILON)
        means[at] = mean if abs(mean) > _TINY else _ZERO
        squares[at], gradient[at] = square, _ZERO
