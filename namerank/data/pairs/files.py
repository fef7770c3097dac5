"""Pairs from a file of any kind."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from namerank.data import dictionaries
from namerank.data.io.files import Input, Kind
from namerank.data.news_xml import news_names
from namerank.data.pairs import spacing
from namerank.data.pairs.pair_records import PairRecord, cleaners_for, complete
from namerank.data.pairs.reviewed import reviewed_records
from namerank.data.skips import Tally
from namerank.data.tabular.columns import ColumnChoice, Columns, choose_columns, parse_columns
from namerank.data.tabular.delimited import Row
from namerank.data.tabular.jsonlines import ITEM_SEPARATOR
from namerank.data.tabular.overfull import OverfullRows
from namerank.data.tabular.tables import ColumnSpec, Table, cell_at, is_blank, open_table
from namerank.data.text.cleaning import clean_text
from namerank.data.text.scripts import kind_of, usual_kind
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
    origin_column: ColumnSpec | None = None,
) -> list[PairRecord]:
    """The complete records, with their sides in the file's order.

    `symbols` names the sides as they will be after `reverse`. With `raw`, nothing is cleaned.
    """
    symbols = symbols.swapped() if reverse else symbols
    records = _records(file, parse_columns(columns), origin_column, symbols, reverse)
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
    file: Input,
    asked: Sequence[ColumnSpec],
    origin: ColumnSpec | None,
    symbols: SymbolSides,
    reverse: bool,
) -> list[PairRecord]:
    if file.kind is Kind.XML:
        if asked or origin is not None:
            option = "--columns" if asked else "--origin-column"
            raise file.error(None, f"NEWS XML has no columns; leave out {option}")
        return [PairRecord(n.line, n.source, [t.text for t in n.targets]) for n in news_names(file)]
    dictionary = dictionaries.dictionary_table(file, symbols, reverse)
    wanted = asked if origin is None else [*asked, origin]
    table = dictionary or open_table(file, wanted, symbols=any(symbols))
    records = _table_records(table, asked, origin, symbols)
    if dictionary or (symbols.target and not symbols.source):
        _drop_annotations(records)
    return records


def _table_records(
    table: Table, asked: Sequence[ColumnSpec], origin: ColumnSpec | None, symbols: SymbolSides
) -> list[PairRecord]:
    rows = table.head = [row for row in table.rows() if not is_blank(row[1])]
    if not rows:
        return []
    origins = {} if origin is None else _taken_out(table, origin, asked)
    if (reviewed := reviewed_records(table, asked, origins)) is not None:
        return reviewed
    choice = choose_columns(table, rows, asked, symbols)
    return [
        PairRecord(
            line,
            cell_at(cells, choice.source),
            _targets(cells, choice),
            _count(table, cells, choice),
            origin=origins.get(line),
        )
        for line, cells in _aligned(table, rows, choice)
    ]


def _taken_out(table: Table, column: ColumnSpec, asked: Sequence[ColumnSpec]) -> dict[int, str]:
    """The origins by line. Their column is left blank, so that it is not taken for names."""
    index = table.position(column)
    if index in map(table.position, asked):
        raise table.file.error(None, "--origin-column is one of --columns too; leave it out there")
    origins = {line: clean_text(cell_at(cells, index)) for line, cells in table.head}
    for cells in (table.header, *(cells for _, cells in table.head)):
        if index < len(cells):
            cells[index] = ""
    return origins


def _count(table: Table, cells: list[str], choice: ColumnChoice) -> str | None:
    if choice.counts is None:
        return None
    # A comma divides an unquoted 1,234 into more cells than the header has.
    if table.dialect.delimiter == "," and choice.counts == len(table.header) - 1:
        digits = takewhile(str.isdecimal, map(str.strip, cells[choice.counts + 1 :]))
        return ",".join([cell_at(cells, choice.counts), *digits])
    return cell_at(cells, choice.counts)


def _targets(cells: list[str], choice: ColumnChoice) -> list[str]:
    return [text for i in choice.targets for text in cell_at(cells, i).split(ITEM_SEPARATOR)]


def _aligned(table: Table, rows: list[Row], choice: ColumnChoice) -> Iterator[Row]:
    """The rows, less repeats of the header and those that a separator in a name has shifted."""
    source_kind, target_kind = (
        usual_kind(cell_at(cells, index) for _, cells in rows[:200])
        for index in (choice.source, choice.targets[0])
    )
    can_shift = table.file.kind is Kind.TEXT and source_kind != target_kind
    shifted = Tally(table.file.label, "skipped {} with a separator inside a name (quote the name)")
    repeats = Tally(table.file.label, "skipped {} repeating the header")
    overfull = OverfullRows(table, max(choice.source, *choice.targets))
    may_overflow = not table.header or choice.counts == len(table.header) - 1  # as with 1,234
    for line, cells in rows:
        is_overfull = len(cells) > overfull.width and not may_overflow
        if cells == table.header:
            repeats.add(line, *cells)
        elif (
            can_shift
            and len(cells) > table.dialect.width
            and kind_of(cell_at(cells, choice.targets[0])) == source_kind
            and kind_of(cell_at(cells, choice.targets[0] + 1)) == target_kind
        ):
            shifted.add(line, *cells)
        else:
            if is_overfull and overfull.fault(line, cells):
                overfull.doubt(line, cells)
            yield line, cells
    shifted.report()
    overfull.report()
    repeats.report()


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
