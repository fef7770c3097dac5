"""Sparse features of an operation in its context, for the discriminative generators."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Int64Array, UInt8Array
from namerank.arrays.strings import Spans, Strings, offsets_of, sum_runs
from namerank.generation.search.indicator_kernels import HISTORY, MAX_HISTORY, list_indicators
from namerank.generation.search.operations import OperationTable
from namerank.learning.weight_table import WeightTable
from namerank.storage.state import Saved, State

MAX_REACH = 16


class ContextTemplate(NamedTuple):
    """A context, which is joined with the operation's target side.

    It holds the source units from `first` to `last`: unit 0 is the operation's source side, -1 the
    letter before it and 1 the letter after. The default holds none.
    """

    first: int = 1
    last: int = 0
    conjoined: bool = True  # with the operation's source side too
    history: int = 0  # target letters before the operation
    classes: bool = False  # units and history count as their letter classes


class Indicators(NamedTuple):
    templates: Int64Array  # a row per ContextTemplate
    letter_class: UInt8Array  # by code point; letter 0 stands beyond a name's ends
    target_order: int  # target n-grams up to this long are features of their own
    normalised: bool  # scores are log probabilities among the operations of one source side
    rows: WeightTable

    @classmethod
    def of(
        cls,
        templates: Sequence[ContextTemplate],
        *,
        letter_class: np.ndarray | None = None,
        target_order: int = 0,
        normalised: bool = False,
    ) -> "Indicators":
        """Indicators with no weights yet: `_replace(rows=...)` gives them some."""
        table = np.array(templates, np.int64).reshape(-1, len(ContextTemplate._fields))
        classes = np.zeros(1, np.uint8) if letter_class is None else letter_class
        return cls(table, classes, target_order, normalised, WeightTable.empty())

    def fired(
        self, operations: OperationTable, sources: Spans, paths: Strings
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The features of each path over its source: offsets, contexts and labels."""
        given = operations.targets.lengths[paths.symbols]
        grams = (sum_runs(given, paths.offsets) + 1) * self.target_order
        offsets = offsets_of(paths.lengths * len(self.templates) + grams)
        contexts, labels = np.empty(offsets[-1], np.int64), np.empty(offsets[-1], np.int32)
        list_indicators(self, operations, sources, paths, contexts, labels)
        return offsets, contexts, labels

    def state(self) -> State:
        return {**self._asdict(), "rows": self.rows.state()}

    @classmethod
    def restore(cls, saved: Saved, operations: OperationTable) -> "Indicators":
        shape = (None, len(ContextTemplate._fields))
        templates = saved.array("templates", np.int64, shape, range(-MAX_REACH, MAX_REACH + 1))
        saved.require((templates[:, HISTORY] <= MAX_HISTORY).all(), "a template")
        return cls(
            templates,
            saved.array("letter_class", np.uint8),
            saved.integer("target_order", 0, MAX_HISTORY + 1),
            saved.value("normalised", bool),
            WeightTable.restore(saved.part("rows"), max(operations.size, 1)),
        )
