"""Names with their correct transliterations, from a file or from Python objects."""

import os
from itertools import chain
from typing import Any

from namerank.data.dictionaries import open_pairs
from namerank.data.pairs.files import file_records
from namerank.data.pairs.objects import item_record, items_of, without_origins
from namerank.data.pairs.pair_records import are_usual_names, cleaners_for, complete, flatten
from namerank.data.pairs.spacing import check_symbols
from namerank.data.records import (
    AnnotatedPair,
    FilePath,
    Pair,
    TrainingPair,
    annotated,
    occurrences_of,
    origin_of,
)
from namerank.data.tabular.columns import Columns
from namerank.data.tabular.tables import ColumnSpec
from namerank.data.text.spaced_symbols import SymbolSides


def read_pairs(
    path: FilePath,
    *,
    encoding: str | None = None,
    columns: Columns | None = None,
    separator: str | None = None,
    reverse: bool = False,
    source_symbols: bool = False,
    target_symbols: bool = False,
    origin_column: ColumnSpec | None = None,
) -> list[Pair]:
    """The cleaned pairs of a table, JSON Lines, a NEWS corpus or a dictionary, in file order.

    Sources are put in NFC. Targets and symbols keep their code points.

    Args:
        path: The file, or `-` for standard input.
        encoding: Any that Python knows. By default, detected.
        columns: The source and then the targets, by name or by number from 1, as in "name,zh".
            A further column of numbers gives the counts, which training uses.
        separator: What divides a cell that holds several targets.
        reverse: Swap the sources and the targets.
        source_symbols: The sources, after any swap, are symbols with spaces between them.
        target_symbols: The targets are, as the phones of a pronunciation dictionary.
        origin_column: The column of each pair's origin, which training uses.

    >>> from pathlib import Path
    >>> _ = Path("pairs.csv").write_text("name,zh\\nLee,李/利\\n", encoding="utf-8")
    >>> read_pairs("pairs.csv", separator="/")
    [Pair(source='Lee', target='李'), Pair(source='Lee', target='利')]
    >>> _ = Path("words.dict").write_text("lee L IY1\\n", encoding="utf-8")
    >>> read_pairs("words.dict", target_symbols=True)
    [Pair(source='lee', target='L IY1')]
    """
    file, symbols = open_pairs(path, encoding), SymbolSides(source_symbols, target_symbols)
    records = file_records(
        file, columns, separator, symbols, reverse=reverse, origin_column=origin_column
    )
    pairs = flatten(records, file.label, "line")
    if reverse:
        return [
            annotated(Pair(*pair[::-1]), occurrences_of(pair), origin_of(pair)) for pair in pairs
        ]
    return pairs


def training_pairs(
    data: Any, origin_column: ColumnSpec | None = None, **symbols: bool
) -> list[TrainingPair]:
    """From whatever `as_pairs` takes. None is no pairs."""
    pairs = [] if data is None else as_pairs(data, origin_column, **symbols)
    return [TrainingPair(*pair, occurrences_of(pair), origin=origin_of(pair)) for pair in pairs]


def as_pairs(
    data: Any,
    origin_column: ColumnSpec | None = None,
    *,
    source_symbols: bool = False,
    target_symbols: bool = False,
) -> list[Pair]:
    """Cleaned pairs from (source, target[, count]) items, a mapping, a DataFrame or a path.

    >>> as_pairs({"Lee": ["李", "利"]})
    [Pair(source='Lee', target='李'), Pair(source='Lee', target='利')]
    """
    if isinstance(data, str | os.PathLike):
        return read_pairs(
            data,
            source_symbols=source_symbols,
            target_symbols=target_symbols,
            origin_column=origin_column,
        )
    data, origins = (data, []) if origin_column is None else without_origins(data, origin_column)
    items, symbols = items_of(data), SymbolSides(source_symbols, target_symbols)
    if _are_ready(items):
        return items
    given = [item_record(number, item) for number, item in enumerate(items, 1)]
    for record, origin in zip(given, origins, strict=False):
        record.origin = origin
    records = complete(given, "pairs", "item", cleaners_for(symbols))
    if not all(isinstance(item, Pair) for item in items):  # whatever read those has warned
        check_symbols(records, "pairs", symbols)
    return flatten(records, "pairs", "item")


def _are_ready(items: list[Any]) -> bool:
    """Pairs that `read_pairs` gave seldom need cleaning again."""
    if not items or not set(map(type, items)) <= {Pair, AnnotatedPair}:
        return False
    names = list(chain.from_iterable(items))
    return set(map(type, names)) == {str} and are_usual_names(names)
