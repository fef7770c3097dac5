"""Edit distances between many pairs of strings."""

import numpy as np

from namerank.arrays.dtypes import Int32Array
from namerank.arrays.strings import Spans
from namerank.runtime.compiling import kernel


def edit_distances(first: Spans, second: Spans, substitution: int = 1) -> np.ndarray:
    """Levenshtein distances. At a substitution cost of 2 they count letters outside the LCS."""
    distances = np.empty(len(first.starts), np.int32)
    row = np.empty((second.ends - second.starts).max(initial=0) + 1, np.int32)
    _edit_distances(first, second, substitution, row, distances)
    return distances


@kernel
def _edit_distances(
    first: Spans, second: Spans, substitution: int, row: Int32Array, distances: Int32Array
) -> None:
    for pair in range(len(distances)):
        other = second.symbols[second.starts[pair] : second.ends[pair]]
        for j in range(len(other) + 1):
            row[j] = j
        for letter in first.symbols[first.starts[pair] : first.ends[pair]]:
            diagonal = row[0]
            row[0] = left = diagonal + 1
            for j in range(len(other)):
                above = row[j + 1]
                left = min(min(above + 1, diagonal + substitution * (letter != other[j])), left + 1)
                diagonal, row[j + 1] = above, left
        distances[pair] = row[len(other)]
