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
    [("size", np.int64), ("threshold", np.float64), ("margin", np.float64)], align=True
)


class Stack(NamedTuple):
    status: RecordArray
    pool: RecordArray
    table: Int32Array  # finds equal hypotheses in the pool
    scratch: Float32Array


@inline
def clear(stack: Stack, margin: float) -> None:
    stack.status[0].margin = margin
    stack.status[0].size = 0
    stack.status[0].threshold = -np.inf


@inline
def _kth_highest(values: Float32Array, size: int, k: int) -> float:
    """Quickselect; k counts from 0."""
    low, high = 0, size - 1
    while low < high:
        pivot = values[(low + high) >> 1]
        left, right = low, high
        while left <= right:
            while values[left] > pivot:
                left += 1
            while values[right] < pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        if k <= right:
            high = right
        elif k >= left:
            low = left
        else:
            break
    return values[k]


@inline
def _merge(stack: Stack) -> int:
    """Hypotheses with one text and one future become one. Returns how many are left."""
    mask = len(stack.table) - 1
    for slot in range(mask + 1):
        stack.table[slot] = -1
    size = 0
    for number in range(stack.status[0].size):
        new = stack.pool[number]
        if new.score < stack.status[0].threshold:
            continue
        slot = (new.text >> 32) & mask
        while stack.table[slot] >= 0:
            old = stack.pool[stack.table[slot]]
            if old.text == new.text and old.joint_state == new.joint_state:
                break
            slot = (slot + 1) & mask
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
def prune(stack: Stack, beam: int) -> None:
    """Keep at most `beam` hypotheses. The fuller the stack, the higher its threshold rises."""
    size = _merge(stack)
    if size > beam:
        for number in range(size):
            stack.scratch[number] = stack.pool[number].score
        threshold = _kth_highest(stack.scratch, size, beam - 1)
        ties = beam
        for number in range(size):
            ties -= stack.pool[number].score > threshold
        kept = 0
        for number in range(size):
            score = stack.pool[number].score
            ties -= score == threshold
            if score > threshold or (score == threshold and ties >= 0):
                stack.pool[kept] = stack.pool[number]
                kept += 1
        size = kept
        stack.status[0].threshold = max(stack.status[0].threshold, threshold)
    stack.status[0].size = size


@inline
def commit(stack: Stack, beam: int) -> None:
    """Accept the hypothesis that has been written into the first free place."""
    status = stack.status[0]
    status.threshold = max(status.threshold, stack.pool[status.size].score - status.margin)
    status.size += 1
    if status.size == len(stack.pool):
        prune(stack, beam)


@kernel
def archive_sorted(stack: Stack, beam: int, archive: RecordArray, start: int) -> int:
    """Copy the best hypotheses into the archive, best first. Returns where they end."""
    prune(stack, beam)
    size = stack.status[0].size
    scores = stack.scratch
    for number in range(size):
        scores[number] = stack.pool[number].score
    for number in range(size):
        score, rank = scores[number], 0
        for other in range(number):
            rank += scores[np.uint64(other)] >= score
        for other in range(number + 1, size):
            rank += scores[np.uint64(other)] > score
        archive[start + rank] = stack.pool[number]
    return start + size
