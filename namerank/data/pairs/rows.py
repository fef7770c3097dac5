"""Pairs as the rows of a table."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from namerank.data.io.files import Kind
from namerank.data.pairs.pair_records import PairRecord
from namerank.data.skips import Tally
from namerank.data.tabular.columns import ColumnChoice, choose_columns
from namerank.data.tabular.delimited import Row
from namerank.data.tabular.jsonlines import ITEM_SEPARATOR
from namerank.data.tabular.tables import ColumnSpec, Table, cell_at, is_blank
from namerank.data.text.scripts import kind_of, usual_kind
from namerank.data.text.spaced_symbols import SymbolSides


def table_records(
    table: Table, asked: Sequence[ColumnSpec], symbols: SymbolSides
) -> list[PairRecord]:
    rows = table.head = [row for row in table.rows() if not is_blank(row[1])]
    if not rows:
        return []
    choice = choose_columns(table, rows, asked, symbols)
    return [
        PairRecord(
            line,
            cell_at(cells, choice.source),
            _targets(cells, choice),
            _count(table, cells, choice),
        )
        for line, cells in _aligned(table, rows, choice)
    ]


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
    for line, cells in rows:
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
            yield line, cells
    shifted.report()
    repeats.report()
