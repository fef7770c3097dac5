"""A guess, before a search, at which source positions good paths pass through."""

from typing import Any

import numpy as np

from namerank.arrays.trie import find_child
from namerank.runtime.compiling import inline

Array = np.ndarray


@inline
def find_handicaps(trie: Any, estimates: Array, source: Array, ahead: Array, into: Array) -> None:
    """How far the best path through each position falls short of the best path of all.

    `estimates` scores each node's source stretch with no context, or is -inf.
    """
    size = len(source)
    for at in range(size + 1):
        into[at] = ahead[at] = -np.inf
    into[0] = ahead[size] = 0
    for step in range(2 * size):
        forward = step < size
        start, node = step if forward else 2 * size - 1 - step, 0
        for end in range(start + 1, size + 1):
            node = find_child(trie, node, source[end - 1])
            if node < 0:
                break
            if forward:
                into[end] = max(into[end], into[start] + estimates[node])
            else:
                ahead[start] = max(ahead[start], ahead[end] + estimates[node])
    for at in range(size + 1):
        through = into[at] + ahead[at]
        into[at] = max(ahead[0] - through, 0) if through > -np.inf else 0
