"""The stack under construction: it collects hypotheses, merges equal ones and keeps the best."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, RecordArray
from namerank.runtime.compiling import inline

HYPOTHESIS = np.dtype(
    [
        ("text", np.int64),  # a hash of the target so far
        ("history", np.int64),  # its last letters
        ("score", np.float32),
        ("paths", np.float32),  # the summed probability of merged paths, over that of the best
        ("joint_score", np.float32),  # unweighted
        ("target_score", np.float32),
        ("joint_state", np.int32),
        ("target_state", np.int32),
        ("word", np.int32),  # the lexicon's node for the current word, or -1
        ("length", np.int32),
        ("parent", np.int32),
        ("operation", np.int32),
        ("insertions", np.int32),  # in a row, up to here
    ],
    align=True,
)

STATUS = np.dtype(
    [("size", np.int64), ("beam", np.int64), ("threshold", np.float64), ("margin", np.float64)],
    align=True,
)


class Stack(NamedTuple):
    status: RecordArray
    pool: RecordArray
    spare: RecordArray  # room for a beam of them
    table: Int32Array  # finds equal hypotheses in the pool
    scores: Float32Array  # as long as the pool, and LANES more
    placed: Int32Array


SPARE = 8
"""A stack is pruned when it holds one and a half beams, and this many more."""

LANES = 32
"""Scores are compared in runs of a multiple of this, which vector instructions take whole."""


@inline
def _empty(stack: Stack) -> None:
    stack.status[0].size = 0
    for slot in range(len(stack.table)):
        stack.table[slot] = -1


@inline
def clear(stack: Stack, beam: int, margin: float) -> None:
    _empty(stack)
    stack.status[0].beam, stack.status[0].margin = beam, margin
    stack.status[0].threshold = -np.inf


@inline
def _add(stack: Stack) -> None:
    """Take in the first free place's hypothesis. Those with one text and one future become one."""
    size, mask = stack.status[0].size, len(stack.table) - 1
    new = stack.pool[size]
    slot = (new.text >> 32) + new.joint_state & mask
    while stack.table[slot] >= 0:
        old = stack.pool[stack.table[slot]]
        if old.text == new.text and old.joint_state == new.joint_state:
            lower = np.exp(-abs(new.score - old.score))
            if new.score > old.score:
                new.paths += old.paths * lower
                stack.pool[stack.table[slot]] = new
            else:
                old.paths += new.paths * lower
            return
        slot = slot + 1 & mask
    stack.table[slot] = size
    stack.status[0].size = size + 1


@inline
def copy_best(stack: Stack, into: RecordArray) -> int:
    """Copy a beam of hypotheses, best first, and count them. A full beam raises the threshold.

    Counting the higher scores takes more steps than sorting would, but has no branch to mispredict.
    """
    status, scores, placed = stack.status[0], stack.scores, stack.placed
    size, beam, kept = status.size, status.beam, 0
    padded = -(-size // LANES) * LANES
    for number in range(padded):
        scores[number] = stack.pool[number].score if number < size else -np.inf
        placed[number] = 0
    for number in range(size):
        score, higher = scores[number], np.int32(0)
        for other in range(padded):
            higher = np.int32(higher + (scores[other] > score))
        rank = higher + placed[higher]  # after its equals
        if rank < beam and score >= status.threshold:
            placed[higher] += 1
            into[rank] = stack.pool[number]
            kept += 1
    if kept == beam < size:
        status.threshold = max(status.threshold, into[kept - 1].score)
    return kept


@inline
def commit(stack: Stack) -> None:
    """Accept the hypothesis that has been written into the first free place."""
    status = stack.status[0]
    status.threshold = max(status.threshold, stack.pool[status.size].score - status.margin)
    _add(stack)
    if status.size == status.beam + status.beam // 2 + SPARE:
        kept = copy_best(stack, stack.spare)
        _empty(stack)
        for number in range(kept):
            stack.pool[number] = stack.spare[number]
            _add(stack)
