"""Indicator features, declared as combinations of columns.

A candidate is a table with a row for each of its operations, characters or units. A template joins
cells of one row and its neighbours, and fires once for every row.
"""

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from namerank.learning.compiling import kernel
from namerank.learning.key_kernels import mix
from namerank.learning.lists import Lists
from namerank.learning.strings import Spans, offsets_of, owners_of

Array = np.ndarray
T = TypeVar("T")


class Batch:
    """Lists, with a memory of what has been worked out about them, which groups share."""

    def __init__(self, lists: Lists) -> None:
        self.lists = lists
        self._known: dict[Any, Any] = {}

    def get(self, derive: Callable[["Batch"], T]) -> T:
        if derive not in self._known:
            self._known[derive] = derive(self)
        return self._known[derive]

    def keys(self, cells: Callable[["Batch"], Spans]) -> Array:
        if (cells, "keys") not in self._known:
            self._known[cells, "keys"] = self.get(cells).keys()
        return self._known[cells, "keys"]


@dataclass(frozen=True)
class Column:
    name: str  # part of its features' keys, so saved models depend on it
    rows: Callable[[Batch], Array]  # the offsets of each candidate's rows
    cells: Callable[[Batch], Spans]  # the text of each row
    shift: int = 0

    def at(self, shift: int) -> "Column":
        """The cell so many rows on, or back."""
        return replace(self, shift=shift)

    @property
    def label(self) -> str:
        return f"{self.name}[{self.shift:+}]" if self.shift else self.name


Template = tuple[Column, ...]


def fire(templates: Sequence[Template], batch: Batch) -> tuple[Array, Array]:
    """The offsets of each candidate's keys, and the keys, template by template."""
    counts = np.zeros(batch.lists.targets.size, np.int64)
    for rows in (template[0].rows for template in templates):
        counts += np.diff(batch.get(rows))
    offsets = offsets_of(counts)
    keys, filled = np.empty(offsets[-1], np.int64), offsets[:-1].copy()
    for template in templates:
        _scatter(_row_keys(template, batch), batch.get(template[0].rows), filled, keys)
    return offsets, keys


def name_firings(templates: Sequence[Template], batch: Batch, wanted: Array) -> dict[int, str]:
    names = {}
    for template in templates:
        keys, offsets = _row_keys(template, batch), batch.get(template[0].rows)
        rows = np.flatnonzero(np.isin(keys, wanted))
        rows = rows[np.unique(keys[rows], return_index=True)[1]]
        for row, owner in zip(rows.tolist(), owners_of(offsets)[rows], strict=True):
            inside = range(offsets[owner], offsets[owner + 1])
            names[int(keys[row])] = " ".join(_render(c, batch, row, inside) for c in template)
    return names


def _render(column: Column, batch: Batch, row: int, inside: range) -> str:
    if row + column.shift not in inside:
        return f"{column.label}={'^' if column.shift < 0 else '$'}"
    return f"{column.label}={batch.get(column.cells).text(row + column.shift) or '∅'}"


def _row_keys(template: Template, batch: Batch) -> Array:
    offsets = batch.get(template[0].rows)
    seed = zlib.crc32(" ".join(column.label for column in template).encode())
    keys = np.full(offsets[-1], seed << 31, np.int64)
    for column in template:
        _join_cells(batch.keys(column.cells), offsets, column.shift, keys)
    return keys


@kernel
def _join_cells(cells: Array, offsets: Array, shift: int, keys: Array) -> None:
    if shift == 0:
        for row in range(len(keys)):
            keys[row] = mix(keys[row], cells[row])
        return
    for candidate in range(len(offsets) - 1):
        first, end = offsets[candidate], offsets[candidate + 1]
        for row in range(first, end):
            keys[row] = mix(keys[row], cells[row + shift] if first <= row + shift < end else 0)


@kernel
def _scatter(row_keys: Array, offsets: Array, filled: Array, keys: Array) -> None:
    for candidate in range(len(filled)):
        shift = filled[candidate] - offsets[candidate]
        for row in range(offsets[candidate], offsets[candidate + 1]):
            keys[row + shift] = row_keys[row]
        filled[candidate] = offsets[candidate + 1] + shift
