"""Pairs from a file of any kind."""

import re
from collections.abc import Sequence

from namerank.data import dictionaries
from namerank.data.io.files import Input, Kind
from namerank.data.news_xml import news_names
from namerank.data.pairs import spacing
from namerank.data.pairs.pair_records import PairRecord, cleaners_for, complete
from namerank.data.pairs.rows import table_records
from namerank.data.skips import Tally
from namerank.data.tabular.columns import Columns, parse_columns
from namerank.data.tabular.tables import ColumnSpec, open_table
from namerank.data.text.spaced_symbols import SymbolSides

_SEVERAL = re.compile(r"\S ?[,;|/，；、،؛] ?\S")


def file_records(
    file: Input,
    columns: Columns | None,
    separator: str | None,
    symbols: SymbolSides,
    *,
    reverse: bool = False,
    raw: bool = False,
) -> list[PairRecord]:
    """The complete records, with their sides in the file's order.

    `symbols` names the sides as they will be after `reverse`. With `raw`, nothing is cleaned.
    """
    symbols = symbols.swapped() if reverse else symbols
    records = _records(file, parse_columns(columns), symbols, reverse)
    if not raw and file.kind is not Kind.XML:
        spacing.unspace(records, file.label, symbols, reverse)
    spaced = spacing.check_symbols(records, file.label, symbols, reverse)
    if separator:
        for record in records:
            record.targets = separator.join(record.targets).split(separator)
    elif file.kind in (Kind.TEXT, Kind.WORKBOOK) and not spaced.target:
        _note_separators(records, file.label, spaced.source)
    return complete(records, file.label, "line", None if raw else cleaners_for(symbols, reverse))


def _records(
    file: Input, asked: Sequence[ColumnSpec], symbols: SymbolSides, reverse: bool
) -> list[PairRecord]:
    if file.kind is Kind.XML:
        if asked:
            raise file.error(None, "NEWS XML has no columns; leave out --columns")
        return [PairRecord(n.line, n.source, [t.text for t in n.targets]) for n in news_names(file)]
    dictionary = dictionaries.dictionary_table(file, symbols, reverse)
    table = dictionary or open_table(file, asked, symbols=any(symbols))
    records = table_records(table, asked, symbols)
    if dictionary or (symbols.target and not symbols.source):
        _drop_annotations(records)
    return records


def _drop_annotations(records: Sequence[PairRecord]) -> None:
    """A word's variant number, and CMUdict's `# comment`."""
    sample = [text for record in records[:500] for text in record.targets]
    has_comments = dictionaries.is_arpabet(sample)
    for record in records:
        record.source = dictionaries.without_variant_number(record.source)
        if has_comments:
            record.targets = list(map(dictionaries.without_comment, record.targets))


def _note_separators(records: Sequence[PairRecord], label: str, source_symbols: bool) -> None:
    """Such a sign may be part of a name, so only the user can say that it divides targets."""
    summary = "read one target in {} that may hold several (--separator splits them)"
    crowded = Tally(label, summary)
    for record in records:
        if any(map(_SEVERAL.search, record.targets)) and (
            source_symbols or not _SEVERAL.search(record.source)
        ):
            crowded.add(record.line, record.source, *record.targets)
    crowded.report()
