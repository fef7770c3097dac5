"""Writing a table as another kind of file than it came in."""

import logging
import os
import zipfile
from collections.abc import Iterable, Iterator, Sequence

from namerank.data.errors import NamerankError
from namerank.data.io.output import atomic_output
from namerank.data.records import FilePath
from namerank.data.sheets.cells import added_text, quoting, text_of, to_json
from namerank.data.sheets.sheet import Added, Filled, Sheet, SheetKind, SheetRow
from namerank.data.sheets.sheet_xml import LONGEST_CELL, MOST_COLUMNS, MOST_ROWS, cells_xml
from namerank.data.sheets.spooling import write_whole
from namerank.data.skips import Tally
from namerank.data.tabular.tables import cell_at, is_blank
from namerank.data.text.cleaning import readable
from namerank.data.text.escaping import without_formula

_log = logging.getLogger("namerank")

_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_TYPE = "application/vnd.openxmlformats"
_LINK = (
    f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
    f'<Relationship Id="rId1" Type="{_RELATIONS}/%s" Target="%s"/></Relationships>'
)
_SHEET = "xl/worksheets/sheet1.xml"
_OTHER_PARTS = {
    "[Content_Types].xml": (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{_TYPE}-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        '<Override PartName="/xl/workbook.xml" '
        f'ContentType="{_TYPE}-officedocument.spreadsheetml.sheet.main+xml"/>'
        f'<Override PartName="/{_SHEET}" '
        f'ContentType="{_TYPE}-officedocument.spreadsheetml.worksheet+xml"/></Types>'
    ),
    "_rels/.rels": _LINK % ("officeDocument", "xl/workbook.xml"),
    "xl/workbook.xml": (
        f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}"><sheets>'
        '<sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>'
    ),
    "xl/_rels/workbook.xml.rels": _LINK % ("worksheet", "worksheets/sheet1.xml"),
}
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'

_Values = tuple[SheetRow, Sequence[object], Added]


def write(
    sheet: Sheet, labels: list[str], rows: Iterable[Filled], kind: SheetKind, output: FilePath
) -> None:
    if kind is SheetKind.XLSM:
        raise NamerankError.at(output, None, "the table has no macros; end the name in .xlsx")
    values = _values(sheet, labels, rows)
    if kind is SheetKind.XLSX:
        _write_workbook(sheet, values, output)
    elif kind is SheetKind.JSON_LINES:
        write_whole(output, map(readable, _json_lines(sheet, labels, values)), "utf-8", False)
    else:
        is_for_excel = kind is SheetKind.CSV and os.fspath(output) != "-"
        lines = _delimited_lines(sheet, values, "," if kind is SheetKind.CSV else "\t")
        write_whole(output, map(readable, lines), "utf-8", is_for_excel)
    if losses := sheet.losses():
        _log.warning("The %s lacks %s.", kind.value, "; and ".join(losses))


def _values(sheet: Sheet, labels: list[str], rows: Iterable[Filled]) -> Iterator[_Values]:
    table = sheet.table
    garbled = Tally(table.file.label, "wrote U+FFFD for bytes that are no text, in {}")
    if table.header and not table.header_line:  # the keys of JSON objects
        yield SheetRow(0, table.header, is_data=False), table.header, labels
    for row, added in rows:
        if (text := "".join(row.cells)) != readable(text):
            garbled.add(row.line, *row.cells)
        is_header = row.line == table.header_line
        yield row, sheet.values(row), labels if is_header else added or [None] * len(labels)
    garbled.report()


def _delimited_lines(sheet: Sheet, rows: Iterable[_Values], delimiter: str) -> Iterator[str]:
    quoted = quoting(delimiter)
    for _, values, added in rows:
        own = [without_formula(each) if isinstance(each, str) else text_of(each) for each in values]
        yield delimiter.join(map(quoted, sheet.with_added(own, [*map(added_text, added)]))) + "\n"


def _json_lines(sheet: Sheet, labels: list[str], rows: Iterable[_Values]) -> Iterator[str]:
    table, keys = sheet.table, dict.fromkeys(labels)
    titles = Tally(table.file.label, "left out {} above the table, as JSON Lines has no titles")
    for row, values, added in rows:
        if not row.is_data:
            if row.line != table.header_line and not is_blank(row.cells):
                titles.add(row.line, *row.cells)
            continue
        while (index := len(keys) - len(labels)) < max(len(values), sheet.width):
            key = cell_at(table.header, index) or str(index + 1)
            while key in keys:
                key += f"_{index + 1}"
            keys[key] = None
        padded = [*values, *[""] * (sheet.width - len(values))]
        own = zip(list(keys)[len(labels) :], padded, strict=False)
        yield to_json(dict(own) | dict(zip(labels, added, strict=True))) + "\n"
    titles.report()


def _write_workbook(sheet: Sheet, rows: Iterable[_Values], output: FilePath) -> None:
    def member(name: str) -> zipfile.ZipInfo:
        info = zipfile.ZipInfo(name)  # with no time in it, equal content gives equal bytes
        info.compress_type = zipfile.ZIP_DEFLATED
        return info

    with atomic_output(output) as file, zipfile.ZipFile(file, "w") as archive:
        for name, xml in _OTHER_PARTS.items():
            archive.writestr(member(name), _DECLARATION + xml)
        with archive.open(member(_SHEET), "w") as part:
            part.write(f'{_DECLARATION}<worksheet xmlns="{_MAIN}"><sheetData>'.encode())
            for number, (row, values, added) in enumerate(rows, 1):
                cells = sheet.with_added(values, added)
                if excess := _excess(number, cells):
                    raise sheet.table.file.error(row.line, f"{excess}; write CSV instead")
                part.write(b'<row r="%d">%b</row>' % (number, cells_xml(number, 1, cells)))
            part.write(b"</sheetData></worksheet>")


def _excess(number: int, cells: Sequence[object]) -> str | None:
    if number > MOST_ROWS or len(cells) > MOST_COLUMNS:
        return f"a sheet holds at most {MOST_ROWS:,} rows and {MOST_COLUMNS:,} columns"
    if max(map(len, map(text_of, cells))) > LONGEST_CELL:
        return f"a workbook's cell holds at most {LONGEST_CELL:,} characters"
    return None
