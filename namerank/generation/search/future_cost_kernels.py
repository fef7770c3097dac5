"""The future cost: an estimate, before a search, of which source positions good paths cross."""

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array
from namerank.arrays.trie import Trie, find_child
from namerank.runtime.compiling import inline


@inline
def find_cost_gaps(
    trie: Trie,
    span_scores: Float32Array,
    source: Int32Array,
    future: Float32Array,
    gaps: Float32Array,
) -> None:
    """How far the best path through each position falls short of the best path of all.

    `span_scores` scores each node's source stretch with no context, or is -inf. `future` gets
    the best score from each position on, and `gaps` holds the best up to it until the last step.
    """
    size = len(source)
    for at in range(size + 1):
        gaps[at] = future[at] = -np.inf
    gaps[0] = future[size] = 0
    for step in range(2 * size):
        forward = step < size
        start, node = step if forward else 2 * size - 1 - step, 0
        for end in range(start + 1, size + 1):
            node = find_child(trie, node, source[end - 1])
            if node < 0:
                break
            if forward:
                gaps[end] = max(gaps[end], gaps[start] + span_scores[node])
            else:
                future[start] = max(future[start], future[end] + span_scores[node])
    for at in range(size + 1):
        through = gaps[at] + future[at]
        gaps[at] = max(future[0] - through, 0) if through > -np.inf else 0
