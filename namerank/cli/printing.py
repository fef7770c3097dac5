"""Tables and JSON on standard output, as UTF-8 in any locale."""

import io
import json
from collections.abc import Iterable, Sequence
from typing import Any

from namerank.data.io.output import write_text

MEASURE_LABELS = {
    "acc": "ACC",
    "mean_f": "Mean-F",
    "mrr": "MRR",
    "map_ref": "MAP_ref",
    "top5": "top 5",
    "top10": "top 10",
    "wer": "WER",
    "per": "PER",
}

_UNLIMITED_WIDTH = 100_000  # so that no name is ever cut or wrapped


def print_lines(*lines: str) -> None:
    write_text("-", (f"{line}\n" for line in lines))


def print_json(value: Any) -> None:
    print_lines(json.dumps(value, ensure_ascii=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[Any]], digits: int = 4) -> None:
    """Columns that line up in any script. Cells are text, never markup."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    listed = list(rows)
    table = Table(box=None, pad_edge=False)
    for number, title in enumerate(header):
        numeric = all(isinstance(row[number], int | float) for row in listed)
        table.add_column(Text(title), justify="right" if numeric else "left")
    for row in listed:
        table.add_row(*(Text(f"{c:z.{digits}f}" if isinstance(c, float) else str(c)) for c in row))
    drawn = io.StringIO()
    Console(file=drawn, width=_UNLIMITED_WIDTH, color_system=None).print(table)
    print_lines(*map(str.rstrip, drawn.getvalue().split("\n")[:-1]))
