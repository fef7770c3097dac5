"""Values as the cells of delimited text, and of JSON."""

import json
import re
from collections.abc import Callable
from functools import cache

from namerank.data.tabular.workbooks import as_text
from namerank.data.text.escaping import as_spreadsheet_text

to_json = json.JSONEncoder(ensure_ascii=False, default=str).encode


def text_of(value: object) -> str:
    """As a cell shows it."""
    if isinstance(value, dict | list):
        return to_json(value)
    return "" if value is None else as_text(value)


def added_text(value: object) -> str:
    return as_spreadsheet_text(value) if isinstance(value, str) and value else text_of(value)


@cache
def quoting(delimiter: str) -> Callable[[str], str]:
    """Between tabs, a quote inside a cell is plain text."""
    quote = '^"' if delimiter == "\t" else '"'
    is_needed = re.compile(rf"[{re.escape(delimiter)}\r\n]|{quote}").search
    return lambda cell: '"' + cell.replace('"', '""') + '"' if is_needed(cell) else cell
