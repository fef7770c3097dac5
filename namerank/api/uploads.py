"""`table` in three steps, for the page: a table's columns, its names, and the file with answers."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from namerank.api.table import Layout, layout_of
from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.io.streams import decompressed
from namerank.data.names import name_column
from namerank.data.pairs.reviewed import answers_in
from namerank.data.sheets import extension_of, sheet_from, write_sheet
from namerank.data.sheets.pasted import PastedSheet
from namerank.data.sheets.sheet import Added, Filled, Sheet, SheetKind, SheetRow
from namerank.data.tabular.headers import answered_columns
from namerank.data.tabular.tables import Table, cell_at
from namerank.data.text.cleaning import name_fault, on_one_line, readable
from namerank.data.text.scripts import NUMBER, usual_kind
from namerank.tables.review import refused

_SAMPLES, _SAMPLE_LENGTH = 3, 40


@dataclass(frozen=True)
class Upload:
    """A table's bytes, and what was chosen of it. Columns are counted from 0."""

    name: str | None  # of the file, and only ever a label; None for pasted text
    content: bytes
    sheet: str | None = None
    encoding: str | None = None
    has_header: bool | None = None  # by default, worked out
    columns: Sequence[int] = ()
    origin_column: int | None = None
    one_person: bool | None = None

    def outline(self) -> dict[str, Any]:
        """What there is to choose."""
        with self._opened() as sheet:
            table, answered = sheet.table, answered_columns(sheet.table.header)
            return {
                "sheets": sheet.sheet_names,
                "has_header": bool(table.header_line),
                "has_fixed_header": bool(self.name and table.header and not table.header_line),
                "columns": [
                    {"label": cell_at(table.header, at).strip(), "samples": _samples(table, at)}
                    for at in range(table.width)
                ],
                "likeliest": _likeliest(table),
                "checked": [each[1:] for each in answers_in(table, answered) if each.is_checked],
            }

    def names(self) -> dict[str, Any]:
        """The chosen cells of each row of data, and which of them are one person's."""
        with self._opened() as sheet:
            layout = self._layout(sheet)
            chosen, persons, origins = layout.used
            data = ((number, row) for number, row in enumerate(layout.rows, 1) if row.is_data)
            rows = list(islice(data, limits.MAX_PAGE_ROWS + 1))
            if len(rows) > limits.MAX_PAGE_ROWS:
                cause = f"the page takes {limits.MAX_PAGE_ROWS:,} rows, and this has more"
                raise sheet.table.file.error(None, f"{cause}; use `namerank table`")
            kinds = [sheet.workbook_kind, sheet.text_kind, SheetKind.CSV]
            return {
                "labels": layout.names,
                "persons": [[chosen.index(at) for at in each] for each in persons],
                "rows": [_row(number, row, chosen, origins) for number, row in rows],
                "extensions": list(map(extension_of, dict.fromkeys(kinds))),
            }

    def answered(self, added: Sequence[Added], extension: str) -> bytes:
        """`added` has the new cells of each row of data."""
        with self._opened() as sheet, tempfile.TemporaryDirectory() as folder:
            layout, output = self._layout(sheet), Path(folder, f"table.{extension}")
            try:
                write_sheet(sheet, layout.labels, _filled(layout, added), output)
            except NamerankError as error:
                raise NamerankError(str(error).replace(str(output), "the download")) from None
            return output.read_bytes()

    @contextmanager
    def _opened(self) -> Iterator[Sheet]:
        """The choice of columns never changes how the table is read."""
        if self.name is None:
            yield PastedSheet(self.content.decode(errors="replace"), bool(self.has_header))
            return
        chunks = decompressed(filter(None, [self.content]), self.name)
        with sheet_from(chunks, self.name, (), self.encoding, self.sheet) as sheet:
            table = sheet.table
            name_column(table)  # which settles the header of a single column
            if self.has_header and table.head and not table.header:
                table.take_header()
            elif self.has_header is False and table.header_line:
                table.put_header_back()
            if not table.head:
                raise table.file.error(None, "there are no names in it; choose another file")
            yield sheet

    def _layout(self, sheet: Sheet) -> Layout:
        table, origins = sheet.table, self.origin_column
        chosen = [table.position(at + 1) for at in dict.fromkeys(self.columns)] or [
            _likeliest(table)
        ]
        if origins is not None and table.position(origins + 1) in chosen:
            raise NamerankError("one column cannot hold both names and origins; choose two")
        return layout_of(sheet, chosen, origins, self.one_person)


def _samples(table: Table, at: int) -> list[str]:
    cells = (on_one_line(cell_at(cells, at))[:_SAMPLE_LENGTH] for _, cells in table.head)
    return list(islice(filter(None, cells), _SAMPLES))


def _likeliest(table: Table) -> int:
    """The one that `table` would take, unless that holds numbers, such as ids."""
    usual = name_column(table) if table.header else 0
    columns = [usual, *range(table.width)]
    worded = (at for at in columns if usual_kind(_samples(table, at)) not in ("", NUMBER))
    return next(worded, usual)


def _row(number: int, row: SheetRow, chosen: list[int], origins: int | None) -> dict[str, Any]:
    cells = [on_one_line(cell_at(row.cells, at)) for at in chosen]
    # Bytes that are no text would not survive the way to the page and back.
    fault = row.fault or next((name_fault(c) for c in cells if c != readable(c)), None)
    return {
        "number": number,
        "cells": list(map(readable, cells)),
        "origin": None if origins is None else readable(cell_at(row.cells, origins)),
        "refusal": fault and refused(fault).review,
    }


def _filled(layout: Layout, added: Sequence[Added]) -> Iterator[Filled]:
    given = iter(added)
    misfit = NamerankError("the answers do not fit the table's rows; transliterate it again")
    for row in layout.rows:
        cells = next(given, ()) if row.is_data else ()
        if row.is_data and len(cells) != len(layout.labels):
            raise misfit
        yield row, cells
    if next(given, None) is not None:
        raise misfit
