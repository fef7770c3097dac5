"""Cells as a spreadsheet copies them. Nothing is guessed: every row is data, even a blank one."""

from collections.abc import Iterator, Sequence

from namerank.data.io.files import Input, Kind, LineBlock
from namerank.data.io.transcoding import with_newlines
from namerank.data.sheets.sheet import Sheet, SheetKind, SheetRow
from namerank.data.tabular.delimited import Dialect
from namerank.data.tabular.tables import Table, is_blank


class PastedSheet(Sheet):
    text_kind = SheetKind.CSV

    def __init__(self, text: str, has_header: bool) -> None:
        # A copy ends with one line break, and any more of them are blank cells.
        block = LineBlock(1, with_newlines(text).removesuffix("\n") + "\n")
        self._rows = list(enumerate((cells for _, cells in Dialect(excel=True).rows(block)), 1))
        self.lines, self.width = len(self._rows), max(len(cells) for _, cells in self._rows)
        filled = [row for row in self._rows if not is_blank(row[1])]
        self.table = Table(Input("the pasted text", Kind.TEXT), filled, iter(()))
        if has_header and filled:
            self.table.take_header()
        elif self.width == 1:
            self.table.header = ["name"]
        else:
            self.table.header = [f"column {at + 1}" for at in range(self.width)]

    def rows(self, used: Sequence[int]) -> Iterator[SheetRow]:
        return (SheetRow(line, cells, self.is_data(line)) for line, cells in self._rows)

    def is_data(self, line: int) -> bool:
        return line > (self.table.header_line or 0)

    def values(self, row: SheetRow) -> Sequence[object]:
        return row.cells
