"""Adding answers to a user's table: a file, a DataFrame or a Series."""

import logging
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, islice
from numbers import Integral, Real
from typing import Any, NamedTuple

from namerank.api.table_rows import RowFiller, UsedColumns
from namerank.data.errors import NamerankError
from namerank.data.io.output import check_output
from namerank.data.names import name_column
from namerank.data.pairs import as_pairs, read_pairs
from namerank.data.records import FilePath, PairData, is_frame, is_missing
from namerank.data.sheets import kind_for, open_sheet, write_sheet
from namerank.data.sheets.sheet import Sheet, SheetRow
from namerank.data.tabular import headers
from namerank.data.tabular.headers import ADDED_SUFFIXES
from namerank.data.tabular.tables import ColumnSpec, cell_at
from namerank.tables.glossary import Glossary
from namerank.tables.persons import persons_in
from namerank.tables.review import TableSummary

_log = logging.getLogger("namerank")
_SAMPLE_ROWS = 500


def read_glossary(glossary: PairData | None, encoding: str | None) -> Glossary:
    if isinstance(glossary, str | os.PathLike):
        return Glossary(read_pairs(glossary, encoding=encoding))
    is_empty = glossary is None or (isinstance(glossary, dict | list) and not glossary)
    return Glossary(() if is_empty else as_pairs(glossary))


def checked_threshold(review_below: float) -> float:
    if not (isinstance(review_below, Real) and 0 <= float(review_below) <= 1):
        raise NamerankError(f"--review-below cannot be {review_below!r}; give 0 to 1")
    return float(review_below)


class Layout(NamedTuple):
    names: list[str]  # the labels of the chosen columns
    labels: list[str]  # those of the columns to add
    used: UsedColumns
    rows: Iterator[SheetRow]


def layout_of(
    sheet: Sheet, chosen: list[int], origins: int | None, one_person: bool | None
) -> Layout:
    table = sheet.table
    names = [cell_at(table.header, at).strip() or str(at + 1) for at in chosen]
    labels = _added_labels(names, table.header, table.file.label)
    used = _used(chosen, origins, names, [cells for _, cells in table.head], one_person)
    return Layout(
        names, labels, used, sheet.rows(chosen if origins is None else [*chosen, origins])
    )


@dataclass(frozen=True)
class TableJob:
    filler: RowFiller
    columns: Sequence[Any]  # as the caller gave them
    origin_column: Any
    one_person: bool | None

    def on_file(
        self, path: FilePath, output: FilePath, encoding: str | None, sheet_name: str | None
    ) -> TableSummary:
        kind_for(output)
        check_output(output, path)
        asked: list[ColumnSpec] = [*self.columns, *self._given_origin_column()]
        with open_sheet(path, asked, encoding, sheet_name) as sheet:
            table, label = sheet.table, sheet.table.file.label
            origins, chosen = self._positions(
                table.position, lambda but: name_column(table, but=but)
            )
            names, labels, used, rows = layout_of(sheet, chosen, origins, self.one_person)
            self._say_default(names)
            filled = self.filler.filled(rows, used, f"{label}, line", sheet.lines)
            write_sheet(sheet, labels, filled, output)
        return self.filler.reported()

    def on_frame(self, data: Any) -> Any:
        if not hasattr(data, "iloc"):
            raise NamerankError(
                f"expected the path of a table, or a pandas DataFrame or Series, not a "
                f"{type(data).__name__}; for a list of names, use `results`"
            )
        frame = (
            data if is_frame(data) else data.to_frame("name" if data.name is None else data.name)
        )
        header = list(frame.columns)
        origins, chosen = self._positions(
            lambda column: _position(header, column), lambda but: _name_column(header, but)
        )
        names = [str(header[at]) for at in chosen]
        labels = _added_labels(names, list(map(str, header)), "the DataFrame")
        read = [
            list(map(_as_cell, frame.iloc[:, at].tolist()))
            for at in (chosen if origins is None else [*chosen, origins])
        ]
        top = list(islice(zip(*read, strict=True), _SAMPLE_ROWS))
        places = list(range(len(chosen))), None if origins is None else len(chosen)
        rows = map(SheetRow, count(), zip(*read, strict=True))
        used = _used(*places, names, top, self.one_person)
        self._say_default(names)
        filled = self.filler.filled(rows, used, "the DataFrame, position", len(frame))
        added = list(zip(*(cells for _, cells in filled), strict=True)) or [()] * len(labels)
        self.filler.reported()
        return _with_columns(frame, labels, added)

    def _given_origin_column(self) -> list[Any]:
        return [] if self.origin_column is None else [self.origin_column]

    def _positions(
        self, position: Callable[[Any], int], default: Callable[[int | None], int]
    ) -> tuple[int | None, list[int]]:
        """Of the origins, and of the names."""
        origins = next(map(position, self._given_origin_column()), None)
        chosen = list(dict.fromkeys(map(position, self.columns))) or [default(origins)]
        if origins in chosen:
            raise NamerankError("--column and --origin-column are one column; give two")
        return origins, chosen

    def _say_default(self, names: list[str]) -> None:
        if not self.columns:
            _log.info("Read the names from column %r. To choose, pass --column.", names[0])


def _used(
    chosen: list[int],
    origins: int | None,
    names: list[str],
    top: Sequence[Sequence[str]],
    one_person: bool | None,
) -> UsedColumns:
    """`names` are the labels of the chosen columns, and `top` the first rows."""
    samples = [[cell_at(cells, at) for cells in top] for at in chosen]
    persons = persons_in(names, samples, one_person)
    for person in (each for each in persons if each[1:] and one_person is None):
        together = " and ".join(repr(names[at]) for at in person)
        _log.info("Read %s as one person's name. If not, pass --no-one-person.", together)
    return UsedColumns(chosen, [[chosen[at] for at in each] for each in persons], origins)


def _added_labels(names: Sequence[str], header: Sequence[str], label: str) -> list[str]:
    labels = [f"{name}_{suffix}" for name in names for suffix in ADDED_SUFFIXES]
    taken = set(map(headers.folded, header))
    for each in labels:
        if headers.folded(each) in taken:
            message = f"there is a column {each!r} already; remove or rename it, or its namesake"
            raise NamerankError.at(label, None, message)
        taken.add(headers.folded(each))
    return labels


def _position(header: list[Any], column: Any) -> int:
    """A frame's own label wins, even if it is a number."""
    if column in header:
        return header.index(column)
    folded = [headers.folded(str(each)) for each in header]
    if headers.folded(str(column)) in folded:
        return folded.index(headers.folded(str(column)))
    if isinstance(column, Integral) and 1 <= int(column) <= len(header):
        return int(column) - 1
    choice = ", ".join(map(repr, header))
    raise NamerankError(f"the DataFrame has no column {column!r}; give one of {choice}")


def _name_column(header: list[Any], but: int | None) -> int:
    others = [at for at in range(len(header)) if at != but]
    named = [at for at in others if headers.stem(str(header[at])) in headers.LIST_LABELS]
    if len(named or others) != 1:
        choice = ", ".join(map(repr, header))
        raise NamerankError(f"say which of the DataFrame's columns hold the names: {choice}")
    return (named or others)[0]


def _as_cell(value: object) -> str:
    return value if isinstance(value, str) else "" if is_missing(value) else str(value)


def _with_columns(frame: Any, labels: list[str], added: Sequence[Sequence[object]]) -> Any:
    import pandas as pd

    frame = frame.copy()
    for number, (label, cells) in enumerate(zip(labels, added, strict=True)):
        is_number = ADDED_SUFFIXES[number % len(ADDED_SUFFIXES)] == "confidence"
        frame[label] = pd.Series(cells, dtype=float if is_number else str).array
    return frame
