"""What every kind of table offers to whoever adds columns to it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum
from typing import Any, NamedTuple

from namerank.data.records import FilePath
from namerank.data.tabular.tables import Table

KEPT_TITLES = "kept {} above the table, without answers"


class SheetKind(Enum):
    CSV, TSV, JSON_LINES, XLSX, XLSM = "CSV", "TSV", "JSON Lines", "xlsx", "xlsm"


class SheetRow(NamedTuple):
    line: int
    cells: Sequence[str]
    is_data: bool = True  # neither a title nor the header
    fault: str | None = None  # why its names cannot be read, with the remedy
    original: Any = None  # as its kind of file has it


Added = Sequence[str | float | None]
Filled = tuple[SheetRow, Added]  # nothing is added to a row that is no data


class Sheet(ABC):
    table: Table  # its top, which has the header
    lines: int
    text_kind: SheetKind  # what it is written as when nothing says otherwise
    workbook_kind = SheetKind.XLSX
    sheet_names: Sequence[str] = ()  # of its workbook, with its own first
    width: int  # the added columns start after so many; known once `rows` has been called

    @abstractmethod
    def rows(self, used: Sequence[int]) -> Iterator[SheetRow]:
        """All of them, titles and blank rows included. `used` are the columns that are read."""

    @abstractmethod
    def values(self, row: SheetRow) -> Sequence[object]:
        """The row's cells, for a file of another kind."""

    def can_keep(self, kind: SheetKind) -> bool:
        """Whether `rewrite` can write this kind."""
        return False

    def rewrite(
        self, labels: list[str], rows: Iterable[Filled], kind: SheetKind, output: FilePath
    ) -> None:
        """Write the file again, with nothing changed but what is added."""
        raise NotImplementedError

    def losses(self) -> list[str]:
        """What a file of another kind will lack."""
        return []

    def is_data(self, line: int) -> bool:
        table = self.table
        return line > table.header_line if table.header_line else line >= self._first_line()

    def _first_line(self) -> int:
        return self.table.head[0][0] if self.table.head else 1

    def with_added(self, cells: Sequence[Any], added: Sequence[Any]) -> list[Any]:
        """The added cells stay under their labels, even in a row that is too short or too long."""
        width = self.width
        return [*cells[:width], *[""] * (width - len(cells)), *added, *cells[width:]]
