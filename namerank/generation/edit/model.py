"""The affinity of two strings: the score of the best series of edits from one to the other."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, Int64Array
from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import CODE_POINTS, Spans, Strings
from namerank.generation.edit.alignment_kernels import NOTHING, align, list_histories, trace
from namerank.generation.search.indicator_kernels import MAX_HISTORY
from namerank.generation.search.indicators import ContextTemplate, Indicators
from namerank.generation.search.operations import OperationTable
from namerank.learning.weight_table import WeightTable
from namerank.storage.state import Saved, State


def templates_up_to(order: int) -> list[ContextTemplate]:
    """The empty gram, then for each length the grams BEFORE, AFTER and WRITTEN."""
    templates = [ContextTemplate()]
    for length in range(1, order + 1):
        templates += [
            ContextTemplate(-length, -1),
            ContextTemplate(1, length),
            ContextTemplate(history=length),
        ]
    return templates


class TargetCursors(NamedTuple):
    """Strings made ready for alignment. Each has a cursor at every letter and one at its end."""

    offsets: Int64Array  # the cursors of each string
    letters: Int32Array  # the letter after each cursor
    labels: Int32Array  # its label
    histories: Int64Array  # the letters before it
    grams: Int32Array  # the same for cursors with the same letter and history

    @property
    def size(self) -> int:
        return len(self.offsets) - 1


class EditModel(NamedTuple):
    """An edit's label is NOTHING, or else the place from 1 of its target letter in `alphabet`."""

    order: int
    alphabet: Int32Array  # sorted. All other letters share the label after its last.
    indicators: Indicators
    penalty: float  # the cost of an edit that is not on offer. If it is zero, all are.
    offered: WeightTable  # the labels of each source side
    insertions: int  # in a row; each further one costs the penalty too

    @classmethod
    def untrained(cls, order: int, letters: np.ndarray) -> "EditModel":
        """A model of edits that give these letters."""
        indicators = Indicators.of(templates_up_to(order))
        return cls(order, np.unique(letters), indicators, 0.0, WeightTable.empty(), 0)

    def with_weights(self, rows: WeightTable) -> "EditModel":
        return self._replace(indicators=self.indicators._replace(rows=rows))

    def confined_to(
        self, operations: OperationTable, insertions: int, penalty: float
    ) -> "EditModel":
        """The model with a penalty on whatever a search among these operations cannot do."""
        sizes = np.diff(operations.first)
        sides = operations.sources.spans().keys()[operations.first[:-1][sizes > 0]]
        unweighted = np.zeros(operations.size, np.float32)
        offered = WeightTable.of(
            sides, sizes[sizes > 0], self.operation_labels(operations), unweighted
        )
        return self._replace(penalty=penalty, offered=offered, insertions=insertions)

    def operation_labels(self, operations: OperationTable) -> np.ndarray:
        labels = np.full(operations.size, NOTHING, np.int32)
        labels[operations.targets.lengths > 0] = self.labels(operations.targets.symbols)
        return labels

    def labels(self, letters: np.ndarray) -> np.ndarray:
        places = np.searchsorted(self.alphabet, letters)
        known = np.append(self.alphabet, -1)[places] == letters
        return np.where(known, places, len(self.alphabet)).astype(np.int32) + 1

    def prepare(self, strings: Strings) -> TargetCursors:
        letters = np.insert(strings.symbols, strings.offsets[1:], NOTHING)
        histories, keys = np.empty((2, len(letters)), np.int64)
        list_histories(letters, self.order, histories, keys)
        offsets = strings.offsets + np.arange(strings.size + 1)
        return TargetCursors(
            offsets, letters, self.labels(letters), histories, KeyIndex().add(keys)
        )

    def score(self, lists: Lists) -> np.ndarray:
        """The affinity of each candidate with its name."""
        targets = self.prepare(lists.targets)
        return self._fill(lists.sources.spans(), targets, lists.offsets[:-1], lists.offsets[1:])[0]

    def score_all(self, sources: Strings, targets: TargetCursors) -> np.ndarray:
        """The affinity of every source with every target, a row for each source."""
        first, last = np.zeros(sources.size, np.int64), np.full(sources.size, targets.size)
        scores, _ = self._fill(sources.spans(), targets, first, last)
        return scores.reshape(sources.size, targets.size)

    def align(self, lists: Lists) -> tuple[Lists, np.ndarray]:
        """The lists with each candidate segmented into its best edits, and their scores."""
        targets, rows = self.prepare(lists.targets), int(lists.sources.lengths.max(initial=0)) + 1
        first, last = lists.offsets[:-1], lists.offsets[1:]
        scores, moves = self._fill(lists.sources.spans(), targets, first, last, kept_rows=rows)
        lengths = lists.sources.lengths[lists.owners]
        most = int(lengths.sum()) + len(lists.targets.symbols)
        offsets = np.empty(targets.size + 1, np.int64)
        taken, given = np.empty((2, most), np.int32)
        trace(moves, lengths, targets, Segmentation(offsets, taken, given))
        edits = Segmentation(offsets - offsets[0], taken[offsets[0] :], given[offsets[0] :])
        return replace(lists, segmentation=edits), scores

    def _fill(
        self,
        sources: Spans,
        targets: TargetCursors,
        first: np.ndarray,
        last: np.ndarray,
        kept_rows: int = 0,
    ) -> tuple[np.ndarray, np.ndarray]:
        """The scores, and the moves in so many rows of the table."""
        cursors, grams = len(targets.grams), int(targets.grams.max(initial=0)) + 1
        buffers = AlignmentBuffers(
            table=np.empty(cursors, np.float32),
            moves=np.empty((kept_rows, cursors), np.int32),
            runs=np.empty(self.insertions + 1, np.float32),
            taking=np.empty(len(self.alphabet) + 2, np.float32),
            staying=np.empty(len(self.alphabet) + 2, np.float32),
            edits=np.empty((grams, 3), np.float32),
            inserting=np.empty(grams, np.float32),
            scored_in=np.zeros(grams, np.int64),
            rows_done=np.zeros(1, np.int64),
        )
        scores = np.empty((last - first).sum(), np.float32)
        align(self, buffers, sources, targets, first, last, scores)
        return scores, buffers.moves

    def state(self) -> State:
        """All but what `confined_to` sets."""
        return {
            "order": self.order,
            "alphabet": self.alphabet,
            "rows": self.indicators.rows.state(),
        }

    @classmethod
    def restore(cls, saved: Saved) -> "EditModel":
        alphabet = saved.array("alphabet", np.int32, within=CODE_POINTS)
        model = cls.untrained(saved.integer("order", 0, MAX_HISTORY), alphabet)
        return model.with_weights(WeightTable.restore(saved.part("rows"), len(model.alphabet) + 2))


class AlignmentBuffers(NamedTuple):
    table: Float32Array  # its latest row, a score for each cursor
    moves: Int32Array  # how the best series of edits reaches each row and cursor
    runs: Float32Array
    taking: Float32Array  # by label, the source's score for an edit that takes the row's letter
    staying: Float32Array  # and for an insertion after that letter
    edits: Float32Array  # by target gram, the whole score of each edit in this row
    inserting: Float32Array  # by target gram, the target's score for an insertion
    scored_in: Int64Array  # the value of `rows_done` when each gram was last scored
    rows_done: Int64Array
