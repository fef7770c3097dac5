"""What a matcher learns from besides pairs: names with their classes, and rated pairs."""

import logging
import math
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from namerank.data.errors import NamerankError
from namerank.data.io.files import Kind, open_input
from namerank.data.records import FilePath, is_missing
from namerank.data.skips import Tally
from namerank.data.tabular import headers
from namerank.data.tabular.columns import Columns
from namerank.data.tabular.delimited import Row
from namerank.data.tabular.overfull import OverfullRows
from namerank.data.tabular.tables import ColumnSpec, Table, cell_at, is_blank, open_table
from namerank.data.tabular.totals import names_a_total, totals_rows
from namerank.data.text.cleaning import clean_text, name_fault
from namerank.data.text.plurals import count_of

_log = logging.getLogger("namerank")
_MAYBE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2},\d{3}")
_MOST_TITLE_ROWS = 5


class Member(NamedTuple):
    name: str
    group: str


class Rating(NamedTuple):
    name: str
    other: str
    affinity: float  # higher is closer


class _RowLayout(NamedTuple):
    """Names come first, and the last field says something of them."""

    fields: tuple[str, ...]
    labels: frozenset[str]  # what a header may call the last field

    def __str__(self) -> str:
        return ", ".join(self.fields)


def _labels(words: str) -> frozenset[str]:
    return frozenset(map(headers.stem, words.split()))


_MEMBERS = _RowLayout(("name", "class"), _labels("class classes group cluster label category"))
_RATINGS = _RowLayout(
    ("name", "other name", "affinity"), _labels("affinity score rating similarity")
)
_OTHER_NAME = _labels("other other_name")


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
    records, ratings = list(_records(data, _RATINGS, encoding, columns)), []
    with_comma = {place: cells[-1] for place, cells in records if "," in cells[-1]}
    if with_comma and all(map(_MAYBE_THOUSANDS.fullmatch, with_comma.values())):
        place, text = next(iter(with_comma.items()))
        cause = f"the comma in {text!r} may mark thousands or decimals"
        raise NamerankError(f"{place}: {cause}; remove it, or write a point")
    for place, (name, other, text) in records:
        if (affinity := _number(text)) is None:
            remedy = "give a number such as 3 or 0.5, higher for closer names, or remove the row"
            raise NamerankError(f"{place}: the affinity cannot be {text!r:.60}; {remedy}")
        ratings.append(Rating(name, other, affinity))
    return ratings


def _number(text: str) -> float | None:
    try:
        number = float(unicodedata.normalize("NFKC", text).replace(",", ".").replace("−", "-"))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def _records(
    data: Any, layout: _RowLayout, encoding: str | None, columns: Columns | None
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
    path: FilePath, layout: _RowLayout, encoding: str | None, columns: Columns | None
) -> tuple[str, list[Row]]:
    width = len(layout.fields)
    asked: Sequence[ColumnSpec] = columns.split(",") if isinstance(columns, str) else columns or ()
    if asked and len(asked) != width:
        raise NamerankError(f"--columns needs {width} here ({layout}); got {columns!r}")
    file = open_input(path, encoding)
    if file.kind is Kind.XML:
        raise file.error(None, f"NEWS XML holds only pairs; give a table of {layout}")
    table = open_table(file, asked)
    rows = table.head = [row for row in table.rows() if not is_blank(row[1])]
    if not rows:
        return file.label, []
    if not table.header and (start := _header_row(rows, layout)) is not None:
        table.skip_titles(start)
        line, table.header = rows.pop(0)
        shown = " | ".join(table.header)[:80]
        _log.warning("%s: took line %d (%r) for a header.", file.label, line, shown)
    chosen = list(map(table.position, asked)) or _filled_columns(table, layout)
    repeats, kept = Tally(file.label, "skipped {} repeating the header"), []
    overfull = OverfullRows(table, max(chosen))
    for line, cells in rows:
        if cells == table.header:
            repeats.add(line, *cells)
        elif len(cells) > overfull.width and (fault := overfull.fault(line, cells)):
            raise file.error(line, fault)
        else:
            kept.append((line, [cell_at(cells, index) for index in chosen]))
    repeats.report()
    overfull.report()
    return file.label, _without_totals(kept, file.label)


def _without_totals(rows: list[Row], label: str) -> list[Row]:
    totals, skipped = totals_rows(rows), Tally(label, "skipped {} of totals")
    for line, cells in rows:
        if line in totals:
            skipped.add(line, *cells)
    skipped.report()
    return [row for row in rows if row[0] not in totals]


def _header_row(rows: list[Row], layout: _RowLayout) -> int | None:
    """Under titles, a header must label the names too: a class may well be called `group`."""
    for index, (_, cells) in enumerate(rows[:_MOST_TITLE_ROWS]):
        if _is_header(cells, layout) and (
            not index or _labels(" ".join(cells)) & headers.NAME_LABELS
        ):
            return index
    return None


def _is_header(cells: list[str], layout: _RowLayout) -> bool:
    labelled = any(headers.stem(cell) in layout.labels for cell in cells)
    return labelled and all(_number(cell) is None for cell in cells)


def _filled_columns(table: Table, layout: _RowLayout) -> list[int]:
    """In the file's order, but with the columns that the header names as later fields last."""
    filled = {n: [i for i, cell in enumerate(cells) if cell.strip()] for n, cells in table.head}
    found, width = sorted(set().union(*filled.values())), len(layout.fields)
    totals = [index for index in found if names_a_total(cell_at(table.header, index))]
    # A total may be the affinity, if there is no other, but it is never a class.
    if totals and (len(found) > width or layout is _MEMBERS):
        found = [index for index in found if index not in totals]
        columns, names = count_of(len(totals), "column"), ", ".join(map(table.describe, totals))
        _log.warning("%s: skipped %s of totals: %s.", table.file.label, columns, names)
    if filled and len(found) != width:
        line = next((n for n, cells in filled.items() if len(cells) > width), min(filled))
        remedy = (
            "choose them with --columns" if len(found) + len(totals) >= width else "check --mode"
        )
        cause = f"expected {width} columns ({layout}), not {len(found)}"
        raise table.file.error(line, f"{cause}; {remedy}")
    last, other = table.labelled(layout.labels), table.labelled(_OTHER_NAME)
    return sorted(found, key=lambda index: (index in last, index in other))


def _item_rows(data: Any, layout: _RowLayout) -> list[Row]:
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
    return isinstance(value, str) or not is_missing(value)
