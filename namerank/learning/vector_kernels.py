"""Vector arithmetic inside the networks' kernels."""

import numpy as np

from namerank.arrays.dtypes import Float32Array
from namerank.runtime.compiling import vector_inline


@vector_inline
def add_scaled(into: Float32Array, values: Float32Array, scale: float | np.float32) -> None:
    for unit in range(len(into)):
        into[unit] += scale * values[unit]


@vector_inline
def dot(first: Float32Array, second: Float32Array) -> float:
    total = np.float32(0)
    for unit in range(len(first)):
        total += first[unit] * second[unit]
    return total  # type: ignore[return-value]
