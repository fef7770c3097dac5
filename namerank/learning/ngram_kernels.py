"""Walking a back-off n-gram model as an automaton whose states are trie nodes."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, Int64Array, RecordArray
from namerank.arrays.trie import find_child, first_from
from namerank.runtime.compiling import inline, kernel

if TYPE_CHECKING:
    from namerank.learning.ngram import NgramModel


BOUNDARY = 0
"""The symbol before a sequence and after it."""

# A walk mostly waits for memory, so all that it reads of an n-gram lies together.
NODE = np.dtype(
    [
        ("first_child", np.int32),
        ("end", np.int32),  # of its children
        ("log_probability", np.float32),
        ("backoff", np.float32),  # the log weight of the shorter context
        ("suffix", np.int32),  # the n-gram without its first symbol
        ("state", np.int32),  # its longest suffix that has children, so that equal futures merge
    ],
    align=True,
)
_STEP = np.dtype([("arc", np.int64), ("score", np.float32), ("state", np.int32)])
_MEMO_BITS = 13


def new_memo() -> np.ndarray:
    """Room for one model's recent steps. A name's candidates mostly take the same ones."""
    return np.zeros(1 << _MEMO_BITS, _STEP)


@inline
def start_state(model: NgramModel) -> int:
    return max(find_child(model.trie, 0, BOUNDARY), 0)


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
    penalty, symbols = 0.0, model.trie.symbol
    while True:
        context = model.nodes[state]
        child = first_from(symbols, context.first_child, context.end, symbol)
        if child < context.end and symbols[child] == symbol:
            return penalty + model.nodes[child].log_probability, model.nodes[child].state
        if state == 0:
            return penalty + context.log_probability, 0
        penalty += context.backoff
        state = context.suffix


@kernel
def pack_nodes(
    first_child: Int32Array,
    log_probability: Float32Array,
    backoff: Float32Array,
    suffix: Int32Array,
    nodes: RecordArray,
) -> None:
    """A node's suffix must come before it."""
    for number in range(len(nodes)):
        node = nodes[number]
        node.first_child, node.end = first_child[number], first_child[number + 1]
        node.log_probability, node.backoff = log_probability[number], backoff[number]
        node.suffix, node.state = suffix[number], number
        if number > 0 and node.first_child == node.end:
            node.state = nodes[node.suffix].state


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
