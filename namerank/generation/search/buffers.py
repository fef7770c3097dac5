"""The arrays that a search works in and writes to, since kernels allocate nothing."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, Int64Array, RecordArray
from namerank.generation.search.operations import OperationTable
from namerank.generation.search.pruning import Pruning
from namerank.generation.search.stack_kernels import HYPOTHESIS, LANES, SPARE, STATUS, Stack
from namerank.learning.ngram_kernels import new_memo

_CHOICE = np.dtype(
    [
        ("operation", np.int32),
        ("node", np.int32),  # its joint n-gram, or -1 if that model has yet to score it
        ("joint", np.float32),  # unweighted
        ("gain", np.float32),
    ],
    align=True,
)


class FoundPaths(NamedTuple):
    """What becomes `beam.Paths`, with room for the most that a search could find."""

    lists: Int64Array
    offsets: Int64Array
    operations: Int32Array
    scores: Float32Array
    paths: Float32Array
    joint: Float32Array
    target: Float32Array


class SearchBuffers(NamedTuple):
    stack: Stack
    archive: RecordArray  # the finished stacks of one name
    bounds: Int64Array  # where each lies
    reached: Int64Array  # the operations' trie node for the letters from each start
    future: Float32Array
    cost_gaps: Float32Array
    fixed: Float32Array  # for each operation of a source stretch, the score that all parents share
    scores: Float32Array  # and its score after one parent, without the joint model's
    seen_after: Int32Array  # and the last parent after which the joint model has an n-gram of it
    choices: RecordArray
    by_label: Float32Array
    joint_memo: RecordArray
    target_memo: RecordArray

    @classmethod
    def of(cls, operations: OperationTable, pruning: Pruning, longest: int) -> "SearchBuffers":
        pool = pruning.beam + pruning.beam // 2 + SPARE
        stack = Stack(
            np.zeros(1, STATUS),
            np.empty(pool, HYPOTHESIS),
            np.empty(pruning.beam, HYPOTHESIS),
            np.empty(2 << pool.bit_length(), np.int32),
            np.empty(pool + LANES, np.float32),
            np.empty(pool + LANES, np.int32),
        )
        return cls(
            stack,
            np.empty((longest + 1) * (pruning.insertions + 1) * pruning.beam, HYPOTHESIS),
            np.empty((longest + 1, 2), np.int64),
            np.empty(longest + 1, np.int64),
            np.empty(longest + 1, np.float32),
            np.zeros(longest + 1, np.float32),
            np.empty(operations.size, np.float32),
            np.empty(operations.size, np.float32),
            np.empty(operations.size, np.int32),
            np.empty(operations.size + 1, _CHOICE),
            np.zeros(operations.size + 1, np.float32),
            new_memo(),
            new_memo(),
        )
