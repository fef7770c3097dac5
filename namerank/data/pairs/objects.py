"""Pairs as Python holds them: items, a mapping or a DataFrame."""

import math
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

from namerank.data.errors import NamerankError
from namerank.data.pairs.pair_records import PairRecord
from namerank.data.records import Pair, is_missing, occurrences_of, origin_of
from namerank.data.tabular import headers
from namerank.data.tabular.counts import CountCell, holds_numbers, numbers_in, other_meaning
from namerank.data.text.cleaning import as_origin


def items_of(data: Any) -> list[Any]:
    if hasattr(data, "columns") and hasattr(data, "iloc"):
        data = _frame_items(data)
    elif hasattr(data, "items"):
        data = data.items()
    if not isinstance(data, Iterable):
        raise NamerankError(f"expected (source, target) pairs, not a {type(data).__name__}")
    return list(data)


def without_counts(data: Any) -> Any:
    """The same data, text untouched, with (source, targets) in place of each counted item."""
    items = [
        tuple(parts[:2]) if len(parts := _item_parts(item)) == 3 else item
        for item in map(_settled, items_of(data))
    ]
    # A DataFrame of ranked lists has numbers in its second column.
    return data if hasattr(data, "iloc") and any(_is_number(x) for _, x in items) else items


def without_origins(data: Any, column: str | int) -> tuple[Any, list[str | None]]:
    """The data less this column, and its cells. Of items, it is a key or a place from 1."""
    if hasattr(data, "columns") and hasattr(data, "iloc"):
        names = list(data.columns)
        at = names.index(column) if column in names else _place(column, len(names))
        if at is None:
            listed = ", ".join(map(repr, names))
            raise NamerankError(f"the DataFrame has no column {column!r}; give one of {listed}")
        others = [position for position in range(len(names)) if position != at]
        return data.iloc[:, others], list(map(as_origin, data.iloc[:, at]))
    items, origins = [], []
    for number, item in enumerate(items_of(data), 1):
        parts = list(item) if _is_collection(item) else []
        if isinstance(item, Mapping) and column in item:
            origins.append(as_origin(item[column]))
        elif not isinstance(item, Mapping) and (at := _place(column, len(parts))) is not None:
            origins.append(as_origin(parts.pop(at)))
            item = parts
        else:
            remedy = "give a key of each item, or a place in it from 1"
            raise NamerankError(f"pairs, item {number}: it has no origin {column!r}; {remedy}")
        items.append(item)
    return items, origins


def _place(column: str | int, size: int) -> int | None:
    return int(column) - 1 if str(column).isdecimal() and 1 <= int(column) <= size else None


def _settled(item: Any) -> Any:
    """An item that can be looked at twice."""
    return tuple(item) if isinstance(item, Iterator) else item


def item_record(number: int, item: Any) -> PairRecord:
    parts = _item_parts(item)
    if not parts:
        expected = "expected (source, target) or (source, target, count)"
        raise NamerankError(f"pairs, item {number}: {expected}, not {item!r:.60}")
    source, targets, *count = parts
    targets = targets if _is_collection(targets) else [targets]
    return PairRecord(
        number,
        _as_name(number, source),
        [_as_name(number, target) for target in targets],
        _as_count(count[0]) if count else None,
        # These were scaled when they were read, and a subset must not be scaled again.
        occurrences_of(item) if isinstance(item, Pair) else 1.0,
        origin_of(item),
    )


def _frame_items(frame: Any) -> Iterable[object]:
    names = [str(name).strip().casefold() for name in frame.columns]
    if len(names) < 2:
        raise NamerankError("the DataFrame needs two columns, source and target")
    counts = _frame_counts(frame, names) if len(names) > 2 else None
    positions = [position for position in range(len(names)) if position != counts][:2]
    if "source" in names and "target" in names:
        positions = [names.index("source"), names.index("target")]
    if counts is not None:
        positions.append(counts)
    rows = zip(*(frame.iloc[:, position] for position in positions), strict=True)
    if counts is None:
        return rows
    # Unlike a triple, a mapping is not refused for what its count holds.
    return ({"source": source, "target": target, "count": count} for source, target, count in rows)


def _frame_counts(frame: Any, names: list[str]) -> int | None:
    for position, name in enumerate(names):
        if headers.stem(name) in headers.COUNT_LABELS:
            return position
    for position, name in enumerate(names):
        if headers.may_name_counts(name):
            cells = ["" if is_missing(cell) else str(cell) for cell in frame.iloc[:, position]]
            if holds_numbers(cells) and not other_meaning(list(map(str, frame.index)), cells):
                return position
    return None


def _item_parts(item: Any) -> list[Any]:
    """The source, the targets and any count. Empty for an item of another shape."""
    if isinstance(item, Mapping):
        if "source" not in item:
            return []
        sides = [item["source"], item.get("target", item.get("targets"))]
        return [*sides, item["count"]] if "count" in item else sides
    parts = list(item) if _is_collection(item) else []
    if len(parts) == 2 and isinstance(parts[0], tuple) and len(parts[0]) == 2:
        parts = [*parts[0], parts[1]]  # from a Counter of pairs
    return parts if len(parts) == 2 or (len(parts) == 3 and _may_be_count(parts[2])) else []


def _may_be_count(value: object) -> bool:
    if isinstance(value, str):
        return not value.strip() or not math.isnan(numbers_in([value])[0])
    return _is_number(value) or is_missing(value)


def _as_count(value: Any) -> CountCell:
    if not _is_number(value):
        return str(value)
    try:
        return float(value)
    except OverflowError:
        return math.inf


def _is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _as_name(number: int, value: object) -> str:
    if isinstance(value, str):
        return str(value)
    if is_missing(value):
        return ""
    raise NamerankError(
        f"pairs, item {number}: {value!r:.60} is not text; give names as strings "
        "(in pandas, read with dtype=str and keep_default_na=False)"
    )
