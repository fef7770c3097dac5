"""What a matcher learns from besides pairs: names with their classes, and rated pairs."""

import logging
import math
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from namerank.data import headers
from namerank.data.cleaning import clean_text, name_fault
from namerank.data.columns import Columns
from namerank.data.errors import NamerankError
from namerank.data.files import Kind, open_input
from namerank.data.skips import Tally
from namerank.data.streams import FilePath
from namerank.data.tables import Column, cell_at, is_blank, open_table

_log = logging.getLogger("namerank")
_CLASS_LABELS = {"clas", "class", "group", "cluster", "label", "category"}  # as `stem` gives them
_MISSING = {"None", "nan", "<NA>", "NaT"}


class Member(NamedTuple):
    name: str
    group: str


class Rating(NamedTuple):
    name: str
    other: str
    affinity: float  # higher is closer


class _Layout(NamedTuple):
    """Names come first, and the last field says something of them."""

    fields: tuple[str, ...]

    def __str__(self) -> str:
        return ", ".join(self.fields)


_MEMBERS = _Layout(("name", "class"))
_RATINGS = _Layout(("name", "other name", "affinity"))

_Row = tuple[int, list[str]]


def as_members(
    data: Any, *, encoding: str | None = None, columns: Columns | None = None
) -> list[Member]:
    """From a table's path, (name, class) items, a mapping or a DataFrame.

    >>> as_members({"Jon": 1, "John": 1})
    [Member(name='Jon', group='1'), Member(name='John', group='1')]
    """
    return [Member(*cells) for _, cells in _records(data, _MEMBERS, encoding, columns)]


def as_ratings(
    data: Any, *, encoding: str | None = None, columns: Columns | None = None
) -> list[Rating]:
    """From a table's path, (name, other name, affinity) items or a DataFrame."""
    ratings = []
    for place, (name, other, text) in _records(data, _RATINGS, encoding, columns):
        if (affinity := _number(text)) is None:
            remedy = "give a number such as 3 or 0.5, higher for closer names"
            raise NamerankError(f"{place}: the affinity cannot be {text!r:.60}; {remedy}")
        ratings.append(Rating(name, other, affinity))
    return ratings


def _number(text: str) -> float | None:
    """Only the order of affinities counts, so a decimal comma can be read as a point."""
    try:
        number = float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def _records(
    data: Any, layout: _Layout, encoding: str | None, columns: Columns | None
) -> Iterator[tuple[str, list[str]]]:
    """Each complete row, cleaned, with its place for messages."""
    if isinstance(data, str | os.PathLike):
        unit, (label, rows) = "line", _table_rows(data, layout, encoding, columns)
    else:
        unit, label, rows = "item", "data", _item_rows(data, layout)
    skipped, kept = Tally(label, "skipped {} with an empty field", place=unit), 0
    for line, cells in rows:
        place, cells = f"{label}, {unit} {line}", list(map(clean_text, cells))
        if not all(cells):
            skipped.add(line, *cells)
            continue
        for name in cells[:-1]:
            if fault := name_fault(name):
                raise NamerankError(f"{place}: {fault}")
        kept += 1
        yield place, cells
    if not kept:
        raise NamerankError.at(label, None, f"no row is complete; give rows of {layout}")
    skipped.report()


def _table_rows(
    path: FilePath, layout: _Layout, encoding: str | None, columns: Columns | None
) -> tuple[str, list[_Row]]:
    width = len(layout.fields)
    asked: Sequence[Column] = columns.split(",") if isinstance(columns, str) else columns or ()
    if asked and len(asked) != width:
        raise NamerankError(f"--columns needs {width} here ({layout}); got {columns!r}")
    file = open_input(path, encoding)
    if file.kind is Kind.XML:
        raise file.error(None, f"NEWS XML holds only pairs; give a table of {layout}")
    table = open_table(file, asked)
    rows = table.head = [row for row in table.rows() if not is_blank(row[1])]
    if not rows:
        return file.label, []
    if asked:
        chosen = list(map(table.position, asked))
    else:
        chosen = sorted({i for _, cells in rows for i, cell in enumerate(cells) if cell.strip()})
    if len(chosen) != width:
        line = next((n for n, cells in rows if _filled(cells) > width), rows[0][0])
        remedy = "choose them with --columns" if len(chosen) > width else "check --mode"
        raise file.error(line, f"expected {width} columns ({layout}), not {len(chosen)}; {remedy}")
    repeats = Tally(file.label, "skipped {} repeating the header")
    header = table.header
    if not header and _is_header(cell_at(rows[0][1], chosen[-1]), layout):
        line, header = rows.pop(0)
        _log.warning("%s: took line %d (%r) for a header.", file.label, line, " | ".join(header))
    for line, cells in rows:
        if cells == header:
            repeats.add(line, *cells)
    repeats.report()
    return file.label, [(n, [cell_at(row, i) for i in chosen]) for n, row in rows if row != header]


def _filled(cells: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def _is_header(last_cell: str, layout: _Layout) -> bool:
    if layout is _MEMBERS:
        return headers.stem(last_cell) in _CLASS_LABELS
    return headers.stem(last_cell).isalpha() and headers.stem(last_cell) not in {"nan", "inf"}


def _item_rows(data: Any, layout: _Layout) -> list[_Row]:
    if hasattr(data, "itertuples"):
        data = data.itertuples(index=False)
    elif hasattr(data, "items"):
        data = data.items()
    if not isinstance(data, Iterable):
        raise NamerankError(f"expected ({layout}) items, not a {type(data).__name__}")
    rows = []
    for number, item in enumerate(data, 1):
        fields = list(item) if isinstance(item, Iterable) and not isinstance(item, str) else []
        fields = [each if _is_given(each) else "" for each in fields]
        if len(fields) != len(layout.fields) or not all(isinstance(f, str) for f in fields[:-1]):
            expected = f"expected ({layout}) with names as text"
            raise NamerankError(f"data, item {number}: {expected}, not {item!r:.60}")
        rows.append((number, list(map(str, fields))))
    return rows


def _is_given(value: object) -> bool:
    return isinstance(value, str) or str(value) not in _MISSING
