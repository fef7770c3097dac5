"""Sparse weights for (context, label) pairs, arranged so that one look-up serves every label."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int8Array, Int32Array, Int64Array
from namerank.arrays.key_kernels import find_key
from namerank.arrays.keys import KeyIndex, first_rows, pair_keys
from namerank.arrays.strings import offsets_of
from namerank.learning.weights import grown
from namerank.runtime.compiling import inline, kernel
from namerank.storage.state import Saved, State, rounded

_FIRST_BLOCK, _BLOCK = 2, 8


class WeightTable(NamedTuple):
    """Each context has a chain of cells, and each cell a label and a weight."""

    slots: Int64Array  # of a KeyIndex over contexts
    head: Int32Array  # the first cell of each context
    cells: Int32Array  # (cells, 2): the label, and the next cell or -1
    weight: Float32Array  # of each cell

    @classmethod
    def of(
        cls, contexts: np.ndarray, sizes: np.ndarray, labels: np.ndarray, weight: np.ndarray
    ) -> "WeightTable":
        """From distinct contexts whose cells lie side by side; none may be empty."""
        offsets = offsets_of(sizes)
        cells = np.stack([labels, np.arange(1, len(labels) + 1)], axis=1).astype(np.int32)
        cells[offsets[1:] - 1, 1] = -1
        return cls(KeyIndex(contexts).slots, offsets[:-1].astype(np.int32), cells, weight)

    @classmethod
    def empty(cls) -> "WeightTable":
        nothing = np.empty(0, np.int64)
        return cls.of(nothing, nothing, nothing, np.empty(0, np.float32))

    def state(self) -> State:
        """Only for rows made by `of`."""
        used = self.slots[self.slots[:, 1] > 0]
        return {
            "contexts": used[np.argsort(used[:, 1]), 0],
            "sizes": np.diff(self.head, append=len(self.weight)),
            "labels": self.cells[:, 0],
            "weight": self.weight,
        }

    @classmethod
    def restore(cls, saved: Saved, labels: int) -> "WeightTable":
        contexts, weight = saved.array("contexts", np.int64), saved.array("weight", np.float32)
        sizes = np.diff(saved.offsets("sizes", len(weight), len(contexts)))
        saved.require(sizes.all(), "sizes")
        label = saved.array("labels", np.int32, weight.shape, range(labels))
        return cls.of(contexts, sizes, label, weight)


class GrowingWeightTable:
    """Gives each (context, label) a column for a learner, as training meets them.

    A context's columns come in blocks, so that its chain lies in few cache lines. Some stay unused.
    """

    def __init__(self) -> None:
        self.size = 0
        self._contexts, self._pairs = KeyIndex(), KeyIndex()
        self._head, self._spare = np.empty(0, np.int32), np.empty(0, np.int8)
        self._cells = np.empty((0, 2), np.int32)
        self._column_of_pair, self._context_of_cell = np.empty((2, 0), np.int32)

    def columns(self, contexts: np.ndarray, labels: np.ndarray) -> np.ndarray:
        known = self._pairs.size
        pairs = self._pairs.add(pair_keys(contexts, labels.astype(np.int64)))
        fresh = np.flatnonzero(pairs >= known)
        new = fresh[first_rows(pairs[fresh] - known, self._pairs.size - known)]
        rows = self._contexts.add(contexts[new])
        self._head = grown(self._head, self._contexts.size, -1)
        self._spare = grown(self._spare, self._contexts.size)
        self._cells = grown(self._cells, self.size + _BLOCK * len(new))
        self._column_of_pair = grown(self._column_of_pair, self._pairs.size)
        columns = self._column_of_pair[known : self._pairs.size]
        self.size = _chain(self._head, self._spare, self._cells, self.size, rows, columns)
        self._context_of_cell = grown(self._context_of_cell, self.size)
        self._cells[columns, 0], self._context_of_cell[columns] = labels[new], rows
        return self._column_of_pair[pairs]

    def view(self, weight: np.ndarray) -> WeightTable:
        """The rows over a learner's live weights. It is stale after the next `columns`."""
        return WeightTable(self._contexts.slots, self._head, self._cells, weight)

    def frozen(self, weight: np.ndarray) -> WeightTable:
        """Compact rows of the weights that are not zero, fit for saving."""
        weight = rounded(weight[: self.size])
        kept = np.flatnonzero(weight)
        kept = kept[np.argsort(self._context_of_cell[kept], kind="stable")]
        rows, sizes = np.unique(self._context_of_cell[kept], return_counts=True)
        return WeightTable.of(self._contexts.keys[rows], sizes, self._cells[kept, 0], weight[kept])


@kernel
def _chain(
    head: Int32Array,
    spare: Int8Array,
    cells: Int32Array,
    size: int,
    rows: Int32Array,
    columns: Int32Array,
) -> int:
    """Put a new cell at the head of each of these rows. Returns how many columns are now taken."""
    for at, row in enumerate(rows):
        column = head[row] - 1
        if spare[row] == 0:
            spare[row] = _FIRST_BLOCK if head[row] < 0 else _BLOCK
            size += spare[row]
            column = size - 1
        cells[column, 1] = head[row]
        head[row] = columns[at] = column
        spare[row] -= 1
    return size


@inline
def add_row(rows: WeightTable, context: int, totals: Float32Array) -> None:
    """Add a context's weights to the totals of their labels."""
    row = find_key(rows.slots, context)
    cell = rows.head[row] if row >= 0 else -1
    while cell >= 0:
        totals[np.uint32(rows.cells[cell, 0])] += rows.weight[cell]
        cell = rows.cells[cell, 1]


@inline
def weight_of(rows: WeightTable, context: int, label: int | np.int64) -> float:
    row = find_key(rows.slots, context)
    cell = rows.head[row] if row >= 0 else -1
    while cell >= 0:
        if rows.cells[cell, 0] == label:
            return rows.weight[cell]
        cell = rows.cells[cell, 1]
    return 0.0
