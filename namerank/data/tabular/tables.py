"""Any tabular input, from a plain list to a workbook, as a header and rows of text."""

import logging
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice, product

from namerank.data.io.files import Input, Kind, LineBlock
from namerank.data.skips import Tally
from namerank.data.tabular import delimited, headers
from namerank.data.tabular.delimited import Dialect, Row
from namerank.data.tabular.jsonlines import json_rows
from namerank.data.text.scripts import kind_of

ColumnSpec = str | int

_log = logging.getLogger("namerank")
_HEAD_ROWS = 500
_SKIPPED_TITLES = "skipped {} above the table"
_FENCE = re.compile(r"^```.*", re.MULTILINE)
_WORD_AND_COUNT = re.compile(r"[^\s,;]+ \d+(?:\.\d+)? ?")


@dataclass
class Table:
    """`head` is the first rows of data, there to judge the layout by; `rest` follows them.

    In delimited text, `blocks` follows `rest`, still unsplit for a reader with a faster way.
    """

    file: Input
    head: list[Row]
    rest: Iterator[Row]
    header: list[str] = field(default_factory=list)
    blocks: Iterator[LineBlock] = field(default_factory=lambda: iter(()))
    dialect: Dialect = field(default_factory=Dialect)
    header_line: int | None = None

    @property
    def is_plain_list(self) -> bool:
        return self.file.kind is Kind.TEXT and self.dialect.width == 1

    @property
    def width(self) -> int:
        return max(len(cells) for cells in [self.header, *(cells for _, cells in self.head)])

    def rows(self) -> Iterator[Row]:
        """Every row of data. Blank rows may be among them."""
        return chain(self.head, self.rest, chain.from_iterable(map(self.dialect.rows, self.blocks)))

    def take_header(self) -> None:
        self.header_line, self.header = self.head.pop(0)

    def put_header_back(self) -> None:
        self.head.insert(0, (self.header_line or 1, self.header))
        self.header_line, self.header = None, []

    def skip_titles(self, count: int, summary: str = _SKIPPED_TITLES) -> None:
        titles = Tally(self.file.label, summary)
        for line, cells in self.head[:count]:
            titles.add(line, *cells)
        titles.report()
        del self.head[:count]

    def position(self, column: ColumnSpec) -> int:
        """The index of a column given by its name or by its number from 1."""
        names, width = list(map(headers.folded, self.header)), self.width
        if not _is_number(column) and headers.folded(str(column)) in names:
            return names.index(headers.folded(str(column)))
        if _is_number(column) and int(column) >= 1 and (int(column) <= width or self.file.live):
            return int(column) - 1
        if not width:
            raise self.file.error(None, f"there is no column {column!r}, as the file is empty")
        named = ", ".join(repr(name.strip()) for name in self.header if name.strip())
        choice = f"one of {named}, or a number" if named else "a number (no header has that name)"
        message = f"there is no column {column!r}; give {choice} from 1 to {width}"
        raise self.file.error(None, message)

    def labelled(self, labels: frozenset[str]) -> list[int]:
        """The columns whose name is one of these."""
        return [index for index, name in enumerate(self.header) if headers.stem(name) in labels]

    def describe(self, index: int) -> str:
        name = cell_at(self.header, index).strip()
        return repr(name) if name else str(index + 1)


def is_blank(cells: Sequence[str]) -> bool:
    return not "".join(cells).strip()


def cell_at(cells: Sequence[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def open_table(
    file: Input,
    columns: Sequence[ColumnSpec] = (),
    *,
    may_be_list: bool = False,
    literal: bool = False,
    spaced_counts: bool = False,
    symbols: bool = False,
    titles: str = _SKIPPED_TITLES,
) -> Table:
    """Read the top of a table. `columns` are those that the caller will ask for.

    `may_be_list`: a comma is part of a name unless something shows that it separates columns.
    `literal`: it may be namerank's own output, so quotes are text and no title is guessed at.
    `spaced_counts`: lines of `word 12` are two columns.
    `symbols`: a column is spaced symbols, which may be digits, quotes, commas or semicolons.
    `titles`: what to say of the rows above the table.
    """
    if file.kind is Kind.JSON_LINES:
        keys: list[str] = []
        rows = json_rows(file, keys)
        return Table(file, list(islice(rows, 1 if file.live else _HEAD_ROWS)), rows, keys)
    if file.kind is Kind.WORKBOOK:
        from namerank.data.tabular.workbooks import read_grid

        rows = read_grid(file, names_among(columns)).rows()
        return table_of(file, rows, columns, literal=literal, symbols=symbols, titles=titles)
    wanted, may_be_list = names_among(columns), may_be_list and not columns
    table = _text_table(file, wanted, may_be_list, literal, spaced_counts, symbols)
    _find_header(table, wanted, literal, symbols, titles)
    return table


def table_of(
    file: Input,
    rows: Iterator[Row],
    columns: Sequence[ColumnSpec],
    *,
    literal: bool = False,
    symbols: bool = False,
    titles: str = _SKIPPED_TITLES,
) -> Table:
    """As `open_table`, for a sheet that has been read."""
    table = Table(file, _top(rows), rows)
    _find_header(table, names_among(columns), literal, symbols, titles)
    return table


def names_among(columns: Sequence[ColumnSpec]) -> list[str]:
    return [str(column) for column in columns if not _is_number(column)]


def _is_number(column: ColumnSpec) -> bool:
    return re.fullmatch(r"-?[0-9]{1,9}", str(column).strip()) is not None


def _top(rows: Iterator[Row]) -> list[Row]:
    return list(islice((row for row in rows if not is_blank(row[1])), _HEAD_ROWS))


def _text_table(
    file: Input,
    wanted: list[str],
    may_be_list: bool,
    literal: bool,
    spaced_counts: bool,
    symbols: bool,
) -> Table:
    blocks: Iterator[LineBlock] = (block for block in file.blocks() if not block.text.isspace())
    first = next(blocks, LineBlock(1, "\n"))
    # The last line of a file with no final line end comes as a block of its own.
    if not file.live and (second := next(blocks, None)):
        gap = "\n" * (second.line - first.line - first.text.count("\n"))
        first = LineBlock(first.line, first.text + gap + second.text)
    if first.text.lstrip().startswith("```"):
        first = _without_fences(first)
        blocks = map(_without_fences, blocks)
    top_line, _, below = first.text.partition("\n")
    if delimiter := delimited.declared_delimiter(top_line):
        first = LineBlock(first.line, "\n" + below)
    lines = delimited.sample_lines(first.text, _HEAD_ROWS)
    named, named_width = _asked_header(lines, wanted)
    delimiter = delimiter or named or _delimiter(lines, file, may_be_list, symbols)
    if spaced_counts and lines and all(map(_WORD_AND_COUNT.fullmatch, lines)):
        dialect = Dialect(" ", width=2)
    elif delimiter is None:
        dialect = Dialect(quoted=file.suffix == ".csv")
    else:
        dialect = delimited.dialect_for(delimiter, lines, literal=literal, symbols=symbols)
        dialect = replace(dialect, width=max(dialect.width, named_width))
    blocks = dialect.whole_rows(chain([first], blocks), file.live)
    rows = dialect.rows(next(blocks))
    return Table(file, _top(rows), rows, blocks=blocks, dialect=dialect)


def _without_fences(block: LineBlock) -> LineBlock:
    return LineBlock(block.line, _FENCE.sub("", block.text))


def _asked_header(lines: list[str], wanted: list[str]) -> tuple[str | None, int]:
    """The delimiter and the width of a line that has the columns which were asked for."""
    for line, delimiter in product(lines[: headers.MOST_TITLE_ROWS], "\t;,"):
        cells = [cell.strip(' "') for cell in line.split(delimiter)]
        if cells[1:] and headers.has_names(cells, wanted):
            return delimiter, len(cells)
    return None, 0


def _delimiter(lines: list[str], file: Input, may_be_list: bool, symbols: bool) -> str | None:
    delimiter = delimited.likely_delimiter(lines)
    if delimiter is None or delimiter == "\t" or not may_be_list:
        return delimiter
    rows = [[cell.strip(' "') for cell in line.split(delimiter)] for line in lines]
    if symbols:
        named = any(headers.is_symbols_header(cells, []) for cells in rows[:10])
        return delimiter if named or file.suffix == ".csv" else None
    if file.suffix == ".csv" and not all(", " in line for line in lines if delimiter in line):
        return delimiter
    if any(map(headers.is_header, rows[:10])):
        return delimiter
    # `Smith, John` is one name; `Smith,史密斯` and `Smith,120` are two columns.
    mixed = sum(len(set(map(kind_of, cells)) - {""}) > 1 for cells in rows)
    # A spreadsheet ends every row alike, whereas `Jr,` and `&amp;` are only some names.
    padded = len(rows) > 2 and not any(cells[-1] for cells in rows)
    if 2 * mixed < len(rows) and not padded:
        return None
    _log.warning(
        "%s: took %r for a column separator. If it is part of the names, end each line with a tab.",
        *(file.label, delimiter),
    )
    return delimiter


def _find_header(
    table: Table, wanted: list[str], literal: bool, symbols: bool, titles: str
) -> None:
    if table.is_plain_list and not wanted:
        return
    if symbols:
        start = headers.find_symbols_start(table.head, wanted)
    else:
        start = headers.find_start(table.head, wanted, labelled_only=literal)
    table.skip_titles(start.rows_above - start.has_header, titles)
    if start.has_header:
        table.take_header()
        if not wanted and not headers.is_header(table.header):
            names = " | ".join(cell.strip() for cell in table.header)[:80]
            message = "%s: took line %d (%r) for a header."
            _log.warning(message, table.file.label, table.header_line, names)
