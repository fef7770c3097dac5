"""The arithmetic of the layers."""

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, Int64Array
from namerank.arrays.key_kernels import pair_key, slot_of
from namerank.arrays.strings import Strings
from namerank.learning.neural.product_kernels import add_product
from namerank.learning.vector_kernels import add_scaled
from namerank.runtime.compiling import kernel, vector_inline, vector_kernel

GATES = 4  # of an LSTM: input, forget, output, and the new content

_ONE, _HALF, _SATURATED = np.float32(1), np.float32(0.5), np.float32(4.97)
_NUMERATOR = np.float32(135135), np.float32(17325), np.float32(378)
_DENOMINATOR = np.float32(135135), np.float32(62370), np.float32(3150), np.float32(28)


@kernel
def number_steps(
    offsets: Int64Array,
    backwards: bool,
    labels: Int64Array,
    slots: Int64Array,
    levels: Int64Array,
    parents: Int32Array,
    items: Int32Array,
    of_items: Int32Array,
) -> None:
    """Fill in the arrays of `Steps`. With no labels, each item has a step of its own."""
    size = 0
    for depth in range(len(levels) - 1):
        for sequence in range(len(offsets) - 1):
            start, end = offsets[sequence], offsets[sequence + 1]
            if depth >= end - start:
                continue
            item = end - 1 - depth if backwards else start + depth
            parent = of_items[item + 1 if backwards else item - 1] if depth else -1
            step = size
            if len(labels):
                key = pair_key(parent, labels[item])
                slot = slot_of(slots, key)
                if slots[slot, 1] == 0:
                    slots[slot, 0], slots[slot, 1] = key, size + 1
                step = slots[slot, 1] - 1
            of_items[item] = step
            if step == size:
                parents[step], items[step] = parent, item
                size += 1
        levels[depth + 1] = size


@vector_kernel
def sum_bags(table: Float32Array, bags: Strings, sums: Float32Array) -> None:
    for bag in range(len(sums)):
        for row in bags.symbols[bags.offsets[bag] : bags.offsets[bag + 1]]:
            add_scaled(sums[bag], table[row], _ONE)


@vector_kernel
def spread_over_bags(values: Float32Array, bags: Strings, table: Float32Array) -> None:
    for bag in range(len(values)):
        for row in bags.symbols[bags.offsets[bag] : bags.offsets[bag + 1]]:
            add_scaled(table[row], values[bag], _ONE)


@vector_inline
def tanh(x: np.float32) -> np.float32:
    """Lambert's continued fraction: within 0.0001, and unlike the library's it is vectorised."""
    x = min(max(x, -_SATURATED), _SATURATED)
    square, (a, b, c), (d, e, f, g) = x * x, _NUMERATOR, _DENOMINATOR
    above = a + square * (b + square * (c + square))
    return x * above / (d + square * (e + square * (f + square * g)))


@vector_kernel
def run_lstm(
    levels: Int64Array,
    parents: Int32Array,
    recurrent: Float32Array,
    gates: Float32Array,
    cells: Float32Array,
    before: Float32Array,
    states: Float32Array,
) -> None:
    """`gates` come holding the inputs' share. `cells` and `before` come as zeros."""
    width = states.shape[1]
    for level in range(len(levels) - 1):
        start, end = levels[level], levels[level + 1]
        if level:
            for row in range(start, end):
                add_scaled(before[row], states[parents[row]], _ONE)
                add_scaled(cells[row], cells[parents[row]], _ONE)
            add_product(before[start:end], recurrent, gates[start:end])
        for row in range(start, end):
            own, cell, state = gates[row], cells[row], states[row]
            for unit in range(3 * width):
                own[unit] = _HALF + _HALF * tanh(_HALF * own[unit])
            let_in, kept, shown = own[:width], own[width:], own[2 * width :]
            content = own[3 * width :]
            for unit in range(width):
                content[unit] = tanh(content[unit])
            for unit in range(width):
                cell[unit] = kept[unit] * cell[unit] + let_in[unit] * content[unit]
            for unit in range(width):
                state[unit] = shown[unit] * tanh(cell[unit])
