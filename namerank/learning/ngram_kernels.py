"""Walking a back-off n-gram model as an automaton whose states are trie nodes."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, Int64Array, RecordArray
from namerank.arrays.trie import find_child
from namerank.runtime.compiling import inline, kernel

if TYPE_CHECKING:
    from namerank.learning.ngram import NgramModel


BOUNDARY = 0
"""The symbol before a sequence and after it."""

_STEP = np.dtype([("arc", np.int64), ("score", np.float32), ("state", np.int32)])
_MEMO_BITS = 13


def new_memo() -> np.ndarray:
    """Room for one model's recent steps. A name's candidates mostly take the same ones."""
    return np.zeros(1 << _MEMO_BITS, _STEP)


@inline
def start_state(model: NgramModel) -> int:
    return max(find_child(model.trie, 0, BOUNDARY), 0)


@inline
def state_after(model: NgramModel, node: int) -> int:
    """The longest suffix of an n-gram that has continuations, so that equal futures merge."""
    while node > 0 and model.trie.first_child[node] == model.trie.first_child[node + 1]:
        node = model.suffix[node]
    return node


@inline
def advance(model: NgramModel, memo: RecordArray, state: int, symbol: int) -> tuple[float, int]:
    """The log probability of a symbol, and the next state."""
    arc = (state + 1) << 32 | symbol
    step = memo[np.uint64(arc) * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(64 - _MEMO_BITS)]
    if step.arc != arc:
        step.arc = arc
        step.score, step.state = _back_off(model, state, symbol)
    return step.score, step.state


@inline
def _back_off(model: NgramModel, state: int, symbol: int) -> tuple[float, int]:
    penalty = 0.0
    while True:
        child = find_child(model.trie, state, symbol)
        if child >= 0:
            return penalty + model.log_probability[child], state_after(model, child)
        if state == 0:
            return penalty + model.log_probability[0], 0
        penalty += model.backoff[state]
        state = model.suffix[state]


@kernel
def score_sequences(
    model: NgramModel,
    memo: RecordArray,
    symbols: Int32Array,
    offsets: Int64Array,
    scores: Float32Array,
) -> None:
    start = start_state(model)
    for row in range(len(scores)):
        state, total = start, 0.0
        for at in range(offsets[row], offsets[row + 1]):
            score, state = advance(model, memo, state, symbols[at])
            total += score
        scores[row] = total + advance(model, memo, state, BOUNDARY)[0]
