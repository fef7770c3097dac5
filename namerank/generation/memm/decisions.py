"""Derivations as one decision for each source letter: what that letter gives."""

from dataclasses import replace

import numpy as np

from namerank.arrays.keys import KeyIndex, first_rows
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import offsets_of
from namerank.generation.search.operations import OperationTable

_LEAST_SHARE, _ENOUGH_COUNT = 1e-3, 10


def letter_by_letter(derivations: Lists) -> Lists:
    """The first letter of each operation gives its whole target side, and the others nothing."""
    _, taken, given = derivations.segments
    gives = np.zeros(len(derivations.sources.symbols), np.int32)
    gives[offsets_of(taken)[:-1]] = given
    steps = Segmentation(derivations.sources.offsets, np.ones_like(gives), gives)
    return replace(derivations, segmentation=steps)


def operations_of(decisions: Lists) -> tuple[OperationTable, np.ndarray]:
    """Everything that a letter gives somewhere, and the operation that each decision takes."""
    index = KeyIndex()
    entry = index.add(decisions.operation_keys)
    rows = first_rows(entry, index.size)
    sides = decisions.source_segments.take(rows), decisions.target_segments.take(rows)
    operations, order = OperationTable.of(sides[0].strings(), sides[1].strings())
    return operations, np.argsort(order).astype(np.int32)[entry]


def common_operations(operations: OperationTable, chosen: np.ndarray) -> np.ndarray:
    """The operations worth weighing. A common letter's rare ones are mostly faults of alignment."""
    counts = np.bincount(chosen, minlength=operations.size)
    letters = operations.sources.symbols
    totals = np.bincount(letters, counts)[letters]
    return np.flatnonzero(counts >= np.minimum(_LEAST_SHARE * totals, _ENOUGH_COUNT))
