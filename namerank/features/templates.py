"""Indicator features, declared as combinations of columns.

A candidate is a table with a row for each of its operations, characters or units. A template joins
cells of one row and its neighbours, and fires once for every row.
"""

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from namerank.arrays.dtypes import Int64Array
from namerank.arrays.key_kernels import mix
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Spans, offsets_of, owners_of
from namerank.runtime.compiling import kernel

T = TypeVar("T")

_WIDEST = 4  # columns of a template


class FeatureBatch:
    """Lists, with a memory of what has been worked out about them, which groups share."""

    def __init__(self, lists: Lists) -> None:
        self.lists = lists
        self._known: dict[Any, Any] = {}

    def get(self, derive: Callable[["FeatureBatch"], T]) -> T:
        if derive not in self._known:
            self._known[derive] = derive(self)
        return self._known[derive]

    def keys(self, cells: Callable[["FeatureBatch"], Spans]) -> np.ndarray:
        if (cells, "keys") not in self._known:
            self._known[cells, "keys"] = self.get(cells).keys()
        return self._known[cells, "keys"]


@dataclass(frozen=True)
class Column:
    name: str  # part of its features' keys, so saved models depend on it
    rows: Callable[[FeatureBatch], np.ndarray]  # the offsets of each candidate's rows
    cells: Callable[[FeatureBatch], Spans]  # the text of each row
    shift: int = 0

    def at(self, shift: int) -> "Column":
        """The cell so many rows on, or back."""
        return replace(self, shift=shift)

    @property
    def label(self) -> str:
        return f"{self.name}[{self.shift:+}]" if self.shift else self.name


Template = tuple[Column, ...]


def fire(templates: Sequence[Template], batch: FeatureBatch) -> tuple[np.ndarray, np.ndarray]:
    """The offsets of each candidate's keys, and the keys, template by template."""
    counts = np.zeros(batch.lists.targets.size, np.int64)
    for rows in (template[0].rows for template in templates):
        counts += np.diff(batch.get(rows))
    offsets = offsets_of(counts)
    keys, filled = np.empty(offsets[-1], np.int64), offsets[:-1].copy()
    for template in templates:
        _write_keys(template, batch, filled, keys)
    return offsets, keys


def name_firings(
    templates: Sequence[Template], batch: FeatureBatch, wanted: np.ndarray
) -> dict[int, str]:
    names = {}
    for template in templates:
        offsets, keys = fire([template], batch)
        rows = np.flatnonzero(np.isin(keys, wanted))
        rows = rows[np.unique(keys[rows], return_index=True)[1]]
        for row, owner in zip(rows.tolist(), owners_of(offsets)[rows], strict=True):
            inside = range(offsets[owner], offsets[owner + 1])
            names[int(keys[row])] = " ".join(_render(c, batch, row, inside) for c in template)
    return names


def _render(column: Column, batch: FeatureBatch, row: int, inside: range) -> str:
    if row + column.shift not in inside:
        return f"{column.label}={'^' if column.shift < 0 else '$'}"
    return f"{column.label}={batch.get(column.cells).text(row + column.shift) or '∅'}"


def _write_keys(
    template: Template, batch: FeatureBatch, filled: np.ndarray, keys: np.ndarray
) -> None:
    """Write each candidate's keys where `filled` says, and move that on."""
    seed = zlib.crc32(" ".join(column.label for column in template).encode()) << 31
    padded = [*template, *template[:1] * (_WIDEST - len(template))]  # one kernel serves all widths
    cells = tuple(batch.keys(column.cells) for column in padded)
    shifts = tuple(column.shift for column in padded)
    _join_cells(cells, shifts, len(template), seed, batch.get(template[0].rows), filled, keys)


@kernel
def _join_cells(
    cells: tuple[Int64Array, ...],
    shifts: tuple[int, ...],
    width: int,
    seed: int,
    rows: Int64Array,
    filled: Int64Array,
    keys: Int64Array,
) -> None:
    for candidate in range(len(filled)):
        first, end, at = rows[candidate], rows[candidate + 1], filled[candidate]
        for row in range(first, end):
            key = seed
            for column in range(_WIDEST):
                if column < width:
                    near = row + shifts[column]
                    cell = cells[column][np.uint64(min(max(near, first), end - 1))]
                    key = mix(key, cell * (np.uint64(near - first) < np.uint64(end - first)))
            keys[np.uint64(at + row - first)] = key
        filled[candidate] = at + end - first
