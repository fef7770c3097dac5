"""The per-name table as a file for a spreadsheet or for `cut`."""

import csv
import io
import os
from collections.abc import Iterable, Sequence
from itertools import chain

from namerank.data.io.output import write_text
from namerank.data.records import FilePath

_FORMULA_STARTS = ("=", "+", "-", "@")
_VISIBLE_SEPARATORS = str.maketrans({"\t": r"\t", "\n": r"\n", "\r": r"\r"})


def write_table(path: FilePath, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    is_csv = os.fspath(path).lower().removesuffix(".gz").endswith(".csv")
    lines = (list(map(_cell, row)) for row in chain([header], rows))
    if is_csv:
        write_text(path, map(_csv_line, lines))
    else:
        write_text(path, ("\t".join(cells) + "\n" for cells in lines))


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.6g}"
    text = " | ".join(value) if isinstance(value, list) else str(value)
    return text.translate(_VISIBLE_SEPARATORS)


def _csv_line(cells: Sequence[str]) -> str:
    line = io.StringIO()
    # A leading apostrophe makes a spreadsheet show the text and not run it.
    guarded = [f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell for cell in cells]
    csv.writer(line, lineterminator="\n").writerow(guarded)
    return line.getvalue()
