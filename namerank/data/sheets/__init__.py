"""A user's table, read so that it can be handed back with columns added at its right."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager

from namerank.data.errors import NamerankError
from namerank.data.io.files import input_from, starts_as_workbook, suffix_of
from namerank.data.io.streams import label_of, read_chunks
from namerank.data.records import FilePath
from namerank.data.sheets import converting
from namerank.data.sheets.sheet import Filled, Sheet, SheetKind
from namerank.data.sheets.spooling import spooled
from namerank.data.sheets.text import text_sheet
from namerank.data.sheets.workbook import WorkbookSheet
from namerank.data.tabular.tables import ColumnSpec

_KINDS = {
    ".csv": SheetKind.CSV,
    ".tsv": SheetKind.TSV,
    ".tab": SheetKind.TSV,
    ".xlsx": SheetKind.XLSX,
    ".xlsm": SheetKind.XLSM,
    ".jsonl": SheetKind.JSON_LINES,
    ".ndjson": SheetKind.JSON_LINES,
    ".txt": None,
    "": None,
}


def kind_for(output: FilePath) -> SheetKind | None:
    """None where the name leaves it to the input."""
    if (suffix := suffix_of(os.fspath(output))) not in _KINDS:
        remedy = "end the name in .csv, .tsv, .xlsx or .jsonl"
        raise NamerankError.at(output, None, f"a table cannot be written as {suffix}; {remedy}")
    if suffix.startswith(".xls") and os.fspath(output).lower().endswith(".gz"):
        raise NamerankError.at(output, None, "a workbook is compressed already; leave out .gz")
    return _KINDS[suffix]


def extension_of(kind: SheetKind) -> str:
    return next(suffix[1:] for suffix, each in _KINDS.items() if each is kind)


def open_sheet(
    path: FilePath, columns: Sequence[ColumnSpec], encoding: str | None, sheet: str | None
) -> AbstractContextManager[Sheet]:
    """`columns` are those that the caller will ask for."""
    return sheet_from(read_chunks(path), label_of(path), columns, encoding, sheet)


@contextmanager
def sheet_from(
    chunks: Iterator[bytes],
    label: str,
    columns: Sequence[ColumnSpec],
    encoding: str | None,
    sheet: str | None,
) -> Iterator[Sheet]:
    is_workbook, chunks = starts_as_workbook(chunks)
    if is_workbook:
        yield WorkbookSheet(input_from(chunks, label), columns, sheet)
    elif sheet is not None:
        raise NamerankError.at(label, None, "only a workbook has sheets; leave out --sheet")
    else:
        with spooled(chunks, label, encoding) as text:
            yield text_sheet(text, columns)


def write_sheet(sheet: Sheet, labels: list[str], rows: Iterable[Filled], output: FilePath) -> None:
    """`labels` name the added columns. The rows are taken only once the output is known to fit."""
    kind = kind_for(output) or sheet.text_kind
    if sheet.can_keep(kind):
        sheet.rewrite(labels, rows, kind, output)
    else:
        converting.write(sheet, labels, rows, kind, output)
