"""A sheet of a workbook. Only that sheet's XML changes; every other part is copied."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence

from defusedxml.ElementTree import ParseError, fromstring

from namerank.data.errors import NamerankError
from namerank.data.io.files import Input
from namerank.data.io.output import atomic_output
from namerank.data.records import FilePath
from namerank.data.sheets.sheet import KEPT_TITLES, Added, Filled, Sheet, SheetKind, SheetRow
from namerank.data.sheets.sheet_xml import SheetXml
from namerank.data.tabular.tables import ColumnSpec, is_blank, names_among, table_of
from namerank.data.tabular.workbooks import read_grid
from namerank.data.text.plurals import count_of

_UNSAVED = "the formula has no saved value; open the workbook in a spreadsheet, and save it"


class WorkbookSheet(Sheet):
    text_kind = SheetKind.CSV

    def __init__(self, file: Input, columns: Sequence[ColumnSpec], name: str | None) -> None:
        self._grid = read_grid(file, names_among(columns), name)
        self.table = table_of(file, self._grid.rows(), columns, titles=KEPT_TITLES)
        self.sheet_names = [self._grid.name, *self._grid.others]
        self._parts = _parts(file)
        self._part = _part_of(self._parts, self._grid.name)
        self._xml = SheetXml(self._parts.get(self._part, b""))
        has_macros = b"macroEnabled.main" in self._parts.get("[Content_Types].xml", b"")
        self.workbook_kind = SheetKind.XLSM if has_macros else SheetKind.XLSX
        self.lines = max(len(self._grid.values), self._xml.height)
        self.width = max([self._xml.width, *map(len, self._grid.values[:1])])

    def rows(self, used: Sequence[int]) -> Iterator[SheetRow]:
        unsaved = {line for line, column in self._xml.unsaved_formulas if column - 1 in used}
        rows = self._grid.rows()
        for line in range(1, self.lines + 1):
            _, cells = next(rows, (line, []))
            yield SheetRow(line, cells, self.is_data(line), _UNSAVED if line in unsaved else None)

    def values(self, row: SheetRow) -> Sequence[object]:
        values = self._grid.values[row.line - 1] if row.cells else []
        return [int(v) if isinstance(v, float) and v.is_integer() else v for v in values]

    def losses(self) -> list[str]:
        found = [f"formulas, formats and every sheet but {self._grid.name!r}"]
        if unsaved := len(self._xml.unsaved_formulas):
            found.append(f"{count_of(unsaved, 'cell')} with a formula but no saved value")
        return found

    def can_keep(self, kind: SheetKind) -> bool:
        """xls, xlsb and ods have no XML of this kind, so they can only be read."""
        return self._xml.height > 0 and kind in (SheetKind.XLSX, SheetKind.XLSM)

    def rewrite(
        self, labels: list[str], rows: Iterable[Filled], kind: SheetKind, output: FilePath
    ) -> None:
        if kind is not self.workbook_kind:
            own = self.workbook_kind.value
            cause = f"the workbook is {own}, and Excel refuses it under another name"
            raise NamerankError.at(output, None, f"{cause}; end the name in .{own}")
        header, first = self.table.header_line, self.table.header_line or self._first_line()
        start = self._xml.first_free_column(first, len(labels), self.table.file.label)
        cells: dict[int, Added] = {header: labels} if header else {}
        for row, added in rows:
            if row.fault or not is_blank(row.cells):
                cells.setdefault(row.line, added)
        xml = self._xml.with_columns(start, labels, cells, header)
        with atomic_output(output) as file, zipfile.ZipFile(file, "w") as copy:
            for name, content in (self._parts | {self._part: xml}).items():
                copy.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)


def _parts(file: Input) -> dict[str, bytes]:
    if not file.workbook.startswith(b"PK"):
        return {}
    try:
        with zipfile.ZipFile(io.BytesIO(file.workbook)) as archive:
            return {name: archive.read(name) for name in archive.namelist()}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise file.error(None, f"the workbook is damaged ({error}); save it again") from None


def _part_of(parts: Mapping[str, bytes], sheet: str) -> str:
    """The one that has the XML of this sheet. Empty if none has."""
    try:
        book, links = (
            fromstring(parts[name]) for name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
        )
        found = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == sheet)
        link = next(value for key, value in found.items() if key.endswith("}id"))
        target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    except (LookupError, ParseError, StopIteration, ValueError):
        return ""
    path = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/").lower()
    return next((name for name in parts if name.lower() == path), "")
