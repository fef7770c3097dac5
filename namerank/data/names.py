"""The names to transliterate, read lazily and left as they were typed."""

import logging
from collections.abc import Callable, Iterator
from typing import NamedTuple

from namerank.data import limits
from namerank.data.dictionaries import dictionary_side, open_pairs, without_variant_number
from namerank.data.errors import NamerankError
from namerank.data.io.files import Kind, open_input
from namerank.data.io.streams import is_pipe
from namerank.data.news_xml import news_names
from namerank.data.records import FilePath, with_origin
from namerank.data.skips import Tally
from namerank.data.tabular import headers
from namerank.data.tabular.delimited import Row
from namerank.data.tabular.overfull import OverfullRows
from namerank.data.tabular.tables import ColumnSpec, Table, cell_at, is_blank, open_table
from namerank.data.text.cleaning import clean_text, name_fault, on_one_line, visible_text
from namerank.data.text.spaced_symbols import is_spaced_out

_log = logging.getLogger("namerank")


class SecondColumn(NamedTuple):
    """One that is read beside the names."""

    column: ColumnSpec
    flag: str  # that asked for it


def read_names(
    path: FilePath,
    *,
    encoding: str | None = None,
    column: ColumnSpec | None = None,
    on_refused: Callable[[NamerankError], object] | None = None,
    source_symbols: bool = False,
    target_symbols: bool = False,
    origin_column: ColumnSpec | None = None,
) -> Iterator[str]:
    """The names of a list, a table, a JSON Lines file or NEWS XML: lazily, trimmed, with repeats.

    A tab or a line break inside a name is read as a space.

    Args:
        path: The file, or `-` for standard input.
        encoding: Any that Python knows. By default, detected.
        column: The names' column, by name or by number from 1. By default, the one called `source`
            or `name`, or else the first.
        on_refused: Gets the error for a name that is too long, holds a control character or a bad
            byte, or is in a row with too many cells, and reading goes on. By default, it is raised.
        source_symbols: The names are symbols with spaces between them. They get single spaces,
            and a comma, a semicolon or a quote may be a symbol. Of a pronunciation dictionary,
            the phones are read.
        target_symbols: Their targets are such symbols, so of a dictionary the words are read.
        origin_column: The column of each name's origin. The name carries it to `Transliterator`.

    >>> from pathlib import Path
    >>> _ = Path("names.txt").write_text("Anna\\nSmith, John\\n", encoding="utf-8")
    >>> list(read_names("names.txt"))
    ['Anna', 'Smith, John']
    """
    second = None if origin_column is None else SecondColumn(origin_column, "--origin-column")
    rows = numbered_names(
        path, encoding, column, second, on_refused, source_symbols, target_symbols
    )
    for _, _, name, origin in rows:
        yield with_origin(name, origin) if second else name


def numbered_names(
    path: FilePath,
    encoding: str | None,
    column: ColumnSpec | None,
    second: SecondColumn | None,
    on_refused: Callable[[NamerankError], object] | None,
    source_symbols: bool = False,
    target_symbols: bool = False,
) -> Iterator[tuple[int, int, str, str]]:
    """Each name's line, its row's number from 1 below any header, the name and its second cell."""
    # A dictionary is told by its first lines, which a pipe may be slow to give.
    asked = [each for each in (column, second and second.column) if each is not None]
    may_be_dictionary = source_symbols != target_symbols and not asked and not is_pipe(path)
    if may_be_dictionary:
        file = open_pairs(path, encoding)
    else:
        file = open_input(path, encoding, live=True, lenient=True)

    def refuse(line: int, fault: str) -> None:
        if on_refused is None:
            raise file.error(line, fault)
        on_refused(file.error(line, fault))

    rows: Iterator[Row]
    beside, other_lines = None, 0  # that start no row of names
    if file.kind is Kind.XML:
        if second:
            raise file.error(None, f"NEWS XML has no columns; leave out {second.flag}")
        rows, index = ((name.line, [name.source]) for name in news_names(file)), 0
    elif may_be_dictionary and (side := dictionary_side(file, phones=source_symbols)):
        taken = "phones" if source_symbols else "words"
        _log.warning(
            "%s: read it as a pronunciation dictionary, and took its %s.", file.label, taken
        )
        rows, index = side, 0
    else:
        table = open_table(file, asked, may_be_list=True, symbols=source_symbols)
        beside = table.position(second.column) if second else None
        if column is None:
            index = name_column(table, source_symbols, but=beside)
        elif (index := table.position(column)) == beside and second:
            raise file.error(None, f"--column and {second.flag} are one column; give two")
        if not table.head and not file.live:
            _log.warning("%s: there are no names in it.", file.label)
        if table.is_plain_list and column is None:
            rows = _list_rows(table)
        else:
            rows = _sound_rows(table, max(index, beside or 0), refuse)
        other_lines = table.header_line or 0
    skipped = Tally(file.label, "skipped {} with no name")
    longest = limits.MAX_NAME_LENGTH
    for count, (line, cells) in enumerate(rows, 1):
        number = count if file.kind is Kind.XML else line - other_lines
        if file.kind is Kind.TEXT:
            other_lines += "".join(cells).count("\n")
        name = cells[index].strip() if index < len(cells) else ""
        if source_symbols:
            name = visible_text(name)
        elif target_symbols:
            name = without_variant_number(name)
        if name and len(name) <= longest and name.isprintable():
            yield line, number, name, "" if beside is None else cell_at(cells, beside)
        elif not clean_text(name):
            if file.kind is Kind.XML or not is_blank(cells):
                skipped.add(line, *cells)
        elif fault := name_fault(name := on_one_line(name)):
            refuse(line, fault)
        else:
            yield line, number, name, "" if beside is None else cell_at(cells, beside)
    skipped.report()


def name_column(table: Table, symbols: bool = False, but: int | None = None) -> int:
    """The column that holds the names. Takes the header off a table of one column."""
    if not table.header and table.head and not (symbols and is_spaced_out(table.head[0][1][0])):
        _settle_lone_header(table)
    for index in (*table.labelled(headers.SOURCE_LABELS), *table.labelled(headers.NAME_LABELS)):
        if index != but:
            return index
    index = int(but == 0)
    if table.header:
        unusable = [*table.labelled(headers.INDEX_LABELS), but]
        usable = (i for i, name in enumerate(table.header) if name.strip() and i not in unusable)
        index = next(usable, index)
    elif table.file.kind is Kind.WORKBOOK and table.head:
        while is_blank([cell_at(cells, index) for _, cells in table.head]):
            index += 1
    return index


def _settle_lone_header(table: Table) -> None:
    """A first line such as `Name` is a header in a spreadsheet, but may be a name in a list."""
    line, cells = table.head[0]
    filled = [cell.strip() for cell in cells if cell.strip()]
    file = table.file
    if len(filled) != 1 or file.kind is Kind.JSON_LINES:
        return
    in_spreadsheet = file.kind is Kind.WORKBOOK or file.suffix in {".csv", ".tsv"}
    names_a_list = headers.stem(filled[0]) in headers.LIST_LABELS
    if in_spreadsheet and names_a_list:
        table.take_header()
        _log.warning("%s: took line %d (%r) for a header.", file.label, line, filled[0])
    elif names_a_list or (in_spreadsheet and headers.is_label(filled[0])):
        message = "%s: took line %d (%r) for a name. If it is a header, remove it."
        _log.warning(message, file.label, line, filled[0])


def _sound_rows(table: Table, last_used: int, refuse: Callable[[int, str], None]) -> Iterator[Row]:
    overfull = OverfullRows(table, last_used)
    for row in table.rows():
        if len(row[1]) > overfull.width and (fault := overfull.fault(*row)):
            refuse(row[0], fault)
        else:
            yield row
    overfull.report()


def _list_rows(table: Table) -> Iterator[Row]:
    """In a plain list a tab is padding, or else it ends the name."""
    cut = Tally(table.file.label, "ignored the text after a tab in {}")
    for row in table.rows():
        line, cells = row
        if len(cells) > 1:
            cells = [cell for cell in cells if cell.strip()]
            if len(cells) > 1:
                cut.add(line, *cells)
            row = line, cells
        yield row
    cut.report()
