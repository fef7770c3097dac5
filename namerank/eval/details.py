"""The per-name table as a file for a spreadsheet or for `cut`."""

import csv
import io
import os
from collections.abc import Iterable, Sequence
from itertools import chain

from namerank.data.io.output import write_text
from namerank.data.records import FilePath
from namerank.data.text.escaping import as_spreadsheet_text

_BYTE_ORDER_MARK = "\ufeff"  # without it, Excel takes UTF-8 for the local code page
_VISIBLE_SEPARATORS = str.maketrans({"\t": r"\t", "\n": r"\n", "\r": r"\r"})


def write_table(path: FilePath, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    is_csv = os.fspath(path).lower().removesuffix(".gz").endswith(".csv")
    lines = chain([header], rows)
    if is_csv:
        write_text(path, chain([_BYTE_ORDER_MARK], map(_csv_line, lines)))
    else:
        write_text(path, ("\t".join(map(_cell, row)) + "\n" for row in lines))


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.6g}"
    text = " | ".join(value) if isinstance(value, list) else str(value)
    return text.translate(_VISIBLE_SEPARATORS)


def _csv_line(row: Sequence[object]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(map(_spreadsheet_cell, row))
    return line.getvalue()


def _spreadsheet_cell(value: object) -> str:
    return as_spreadsheet_text(_cell(value)) if isinstance(value, str | list) else _cell(value)
