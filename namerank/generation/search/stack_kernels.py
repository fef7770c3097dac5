"""The stack under construction: it collects hypotheses, merges equal ones and keeps the best."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, RecordArray
from namerank.runtime.compiling import inline, kernel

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
def clear(stack: Stack, beam: int, margin: float) -> None:
    status = stack.status[0]
    status.size, status.beam, status.margin, status.threshold = 0, beam, margin, -np.inf


@inline
def _merge(stack: Stack) -> int:
    """Hypotheses with one text and one future become one. Returns how many are left."""
    size, mask = 0, len(stack.table) - 1
    for slot in range(mask + 1):
        stack.table[slot] = -1
    for number in range(stack.status[0].size):
        new = stack.pool[number]
        if not new.score >= stack.status[0].threshold:
            continue
        slot = (new.text >> 32) + new.joint_state & mask
        while stack.table[slot] >= 0:
            old = stack.pool[stack.table[slot]]
            if old.text == new.text and old.joint_state == new.joint_state:
                break
            slot = slot + 1 & mask
        if stack.table[slot] < 0:
            stack.table[slot] = size
            stack.pool[size] = new
            size += 1
            continue
        old = stack.pool[stack.table[slot]]
        if new.score > old.score:
            new.paths += old.paths * np.exp(old.score - new.score)
            stack.pool[stack.table[slot]] = new
        else:
            old.paths += new.paths * np.exp(new.score - old.score)
    return size


@kernel
def prune(stack: Stack, into: RecordArray, goes_on: bool) -> int:
    """Copy a beam of hypotheses, best first, and count them. If the stack `goes_on`, it keeps them.

    Counting the higher scores takes more steps than sorting would, but has no branch to mispredict.
    """
    status, scores, placed = stack.status[0], stack.scores, stack.placed
    size = _merge(stack)
    padded = -(-size // LANES) * LANES
    for number in range(padded):
        scores[number] = stack.pool[number].score if number < size else -np.inf
        placed[number] = 0
    for number in range(size):
        score, higher = scores[number], np.int32(0)
        for other in range(padded):
            higher = np.int32(higher + (scores[other] > score))
        rank = higher + placed[higher]  # after its equals
        placed[higher] += 1
        if rank < status.beam:
            into[rank] = stack.pool[number]
    if size > status.beam:
        status.threshold = max(status.threshold, into[status.beam - 1].score)
    status.size = min(size, status.beam)
    for number in range(status.size * goes_on):
        stack.pool[number] = into[number]
    return status.size


@inline
def commit(stack: Stack) -> None:
    """Accept the hypothesis that has been written into the first free place."""
    status = stack.status[0]
    status.threshold = max(status.threshold, stack.pool[status.size].score - status.margin)
    status.size += 1
    if status.size == status.beam + status.beam // 2 + SPARE:
        prune(stack, stack.spare, True)
