"""JSON Lines: one value a line, and those values seen as a table."""

import json
from collections.abc import Iterator
from typing import Any

from namerank.data.io.files import Input
from namerank.data.skips import Tally
from namerank.data.tabular.delimited import Row

# Stands between the items of a JSON list inside one cell. No name may hold it.
ITEM_SEPARATOR = "\x1f"

REMARKS = ("```", "#", "//")
DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=lambda _: None)


def json_values(file: Input) -> Iterator[tuple[int, Any]]:
    """Each line's value. Numbers stay as they were written, and NaN is None."""
    remarks = Tally(file.label, "skipped {} of comment or code fence", "line")
    for line, text in file.lines():
        text = text.strip().lstrip("\ufeff")
        if not text:
            continue
        if text.startswith(REMARKS):
            remarks.add(line, text)
            continue
        try:
            value = DECODER.decode(text)
        except (ValueError, RecursionError) as error:
            cause = getattr(error, "msg", "nested too deeply")
            message = f"not valid JSON ({cause}); JSON Lines has one whole object on each line"
            raise file.error(line, message) from None
        yield line, value
    remarks.report()


def json_rows(file: Input, keys: list[str]) -> Iterator[Row]:
    """A row for each line. `keys` names the columns, and grows as new keys appear."""
    known: set[str] = set()
    for line, value in json_values(file):
        if isinstance(value, dict):
            for key in value:
                if key not in known:
                    known.add(key)
                    keys.append(key)
        elif isinstance(value, list) and value and isinstance(value[0], dict | list):
            raise file.error(line, "this is one JSON array; write each item on a line of its own")
        yield line, json_cells(value, keys)


def json_cells(value: object, keys: list[str]) -> list[str]:
    if isinstance(value, dict):
        return [_as_cell(value.get(key)) for key in keys]
    return list(map(_as_cell, value)) if isinstance(value, list) else [_as_text(value)]


def _as_cell(value: object) -> str:
    return ITEM_SEPARATOR.join(map(_as_text, value)) if isinstance(value, list) else _as_text(value)


def _as_text(value: object) -> str:
    return str(value) if isinstance(value, str | bool) else ""
