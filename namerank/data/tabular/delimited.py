"""Lines to rows of cells: find the separator, and undo quoting.

The csv module is not used because it takes a lone `"` for an opening quote and swallows the rows
below it, and it cannot tell which cells were quoted.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from namerank.data import limits
from namerank.data.io.files import LineBlock
from namerank.data.text.scripts import NUMBER, kind_of

Row = tuple[int, list[str]]

_LONGEST_QUOTED = 70_000  # a spreadsheet's longest cell, even if all of it is quotes
_IN_QUOTES = r'"(?:[^"]|"")*+"'
_QUOTED = re.compile(f" *{_IN_QUOTES} *")
# Between tabs, quotes may be text, so there it takes a quoted neighbour to show a quoted cell.
_CSV_CELL = re.compile(
    rf'(?<=[,;]){_IN_QUOTES}(?=[,;\n])|(?<="\t){_IN_QUOTES}(?=[\t\n])'
    rf'|(?<![^\n]){_IN_QUOTES}(?=[,;]|\t")'
)
_SEPARATOR_LINE = re.compile(r'"?sep=([,;\t|])"?[,;\t]*')


@dataclass(frozen=True)
class Dialect:
    """How lines divide into cells.

    With `quoted`, a cell in well-formed quotes loses them, as in CSV. Without, quotes are text,
    except (with `excel`) around a cell that a spreadsheet would have had to quote. With
    `symbols`, a quote may be one of them, as it is in X-SAMPA.
    """

    delimiter: str = "\t"
    quoted: bool = False
    excel: bool = False
    width: int = 1
    symbols: bool = False

    def rows(self, block: LineBlock) -> Iterator[Row]:
        """The rows of a block, blank ones included."""
        if '"' in block.text and (self.quoted or self.excel):
            return self._unquoted_rows(block)
        delimiter = self.delimiter
        return ((line, text.split(delimiter)) for line, text in block.lines())

    def whole_rows(self, blocks: Iterator[LineBlock], live: bool) -> Iterator[LineBlock]:
        """The blocks, joined where one ends inside a quoted cell."""
        may_wait = self.quoted or (self.excel and not live)
        for block in blocks:
            while may_wait and self._ends_inside_quotes(block) and (more := next(blocks, None)):
                block = LineBlock(block.line, block.text + more.text)
            yield block

    def _ends_inside_quotes(self, block: LineBlock) -> bool:
        if len(block.text) > limits.MAX_LINE_LENGTH:
            return False
        tail = block.text[-_LONGEST_QUOTED:]
        return tail.count('"') > 0 and self._open_quote.search(tail) is not None

    @cached_property
    def _open_quote(self) -> re.Pattern[str]:
        ends = re.escape(self.delimiter) + r"\n"
        return re.compile(rf'(?<![^{ends}]) *"(?![{ends}])(?:[^"]|"")*+\Z')

    @cached_property
    def _quoted_cell(self) -> re.Pattern[str]:
        return re.compile(rf' *"((?:[^"]++|"")*+)" *(?=[{re.escape(self.delimiter)}\n])')

    @cached_property
    def _bare_cell(self) -> re.Pattern[str]:
        return re.compile(rf"([^{re.escape(self.delimiter)}\n]*)")

    def _unquoted_rows(self, block: LineBlock) -> Iterator[Row]:
        line, text = block
        position = 0
        while position < len(text):
            start = position
            cells: list[str] = []
            while not cells or text[position - 1] != "\n":
                cell = self._quoted_cell.match(text, position)
                if cell and self._is_quoting(cell, start):
                    cells.append(cell[1].replace('""', '"'))
                else:
                    cell = self._bare_cell.match(text, position)
                    assert cell is not None
                    cells.append(cell[1])
                position = cell.end() + 1
            yield line, cells
            line += text.count("\n", start, position)

    def _is_quoting(self, cell: re.Match[str], row_start: int) -> bool:
        content, text = cell[1], cell.string
        if self.symbols and not self.quoted and ("\n" in content or content != content.strip()):
            return False
        if "\n" not in content:
            if self.quoted or '""' in content or "," in content:
                return True
            row = text[row_start : text.index("\n", cell.end())]
            return "\t" in content and row.count("\t") >= self.width
        if len(content) > _LONGEST_QUOTED:
            return False
        # Two lone quotes on complete rows are not one cell with a line break.
        before, after = (
            text[row_start : cell.start()],
            text[cell.end() : text.index("\n", cell.end())],
        )
        if self.delimiter != "\t":  # in prose, a space or a line break follows each comma
            content = re.sub(rf"{re.escape(self.delimiter)}(?=\s)", "", content)
        lines = (_QUOTED.sub("x", before) + content + _QUOTED.sub("x", after)).split("\n")
        return self.width == 1 or any(x.count(self.delimiter) + 1 < self.width for x in lines)


def declared_delimiter(line: str) -> str | None:
    """The separator that a first line such as `sep=;` announces to Excel."""
    declaration = _SEPARATOR_LINE.fullmatch(line.strip(" "))
    return declaration[1] if declaration else None


def sample_lines(text: str, count: int) -> list[str]:
    """The first filled lines, with those of one row of CSV joined, to judge a dialect by."""
    if '"' in text:
        text = _CSV_CELL.sub(lambda cell: re.sub("[\t\n]", " ", cell[0]), text)
    return [line for line in text.lstrip().split("\n", count)[:count] if line.strip(" \t,;")]


def likely_delimiter(lines: Sequence[str]) -> str | None:
    """The separator that divides most of the lines. Names hold commas more often than tabs."""
    # Titles come first, so the lower lines say more.
    lines = lines[min(len(lines) // 2, 10) :]
    unquoted = [_QUOTED.sub("x", line) if line.count('"') > 1 else line for line in lines]
    for delimiter, bare in (("\t", lines), (";", unquoted), (",", unquoted)):
        divided = [line for line in bare if delimiter in line]
        if 2 * len(divided) < len(bare) or not divided:
            continue
        filled = sum(delimiter in line.strip(delimiter + " ") for line in divided)
        others = any(c in line for line in divided for c in ";," if c != delimiter)
        if delimiter == ";" and len(divided) < sum("," in line for line in bare):
            continue
        if filled or not others:
            return delimiter
    return None


def dialect_for(
    delimiter: str, lines: Sequence[str], *, literal: bool = False, symbols: bool = False
) -> Dialect:
    """`literal` is for namerank's own output, in which a tab-separated cell is never quoted."""
    widths = Counter(line.count(delimiter) + 1 for line in lines if delimiter in line)
    width = max(widths, key=lambda width: (widths[width], width), default=1)
    if delimiter != "\t":
        return Dialect(delimiter, quoted=True, width=width)
    cells = [cell for line in lines if "\t" in line for cell in line.split("\t") if cell.strip()]
    if not literal and any(cell.startswith('"') for cell in cells):
        cells = [cell for cell in cells if kind_of(cell) != NUMBER]
    quoted = sum(_QUOTED.fullmatch(cell) is not None for cell in cells)
    all_quoted = quoted > max(1, 0.9 * len(cells))
    return Dialect(quoted=all_quoted, excel=not literal, width=width, symbols=symbols)
