"""The rows of a spreadsheet, with every cell as text."""

import io
import logging
import re
import zipfile
from collections.abc import Callable, Iterator
from typing import Any

from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.io.files import Input
from namerank.data.tabular.delimited import Row

_log = logging.getLogger("namerank")
_COVER_CELLS = 6
_CELL_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Z]+)(\d+)["']""")


def workbook_rows(file: Input) -> Iterator[Row]:
    """The rows of the first visible sheet that holds a table."""
    try:
        _check_size(file)
        sheets = _filled_sheets(file.workbook)
        sheets.sort(key=_is_cover_among(sheets))
        rows = sheets[0].to_python(skip_empty_area=False) if sheets else []
    except (NamerankError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        message = f"cannot be read as a workbook ({error}); save it again as xlsx or CSV"
        raise file.error(None, message) from None
    if len(sheets) > 1:
        others = ", ".join(repr(sheet.name) for sheet in sheets[1:])
        _log.warning("%s: read the sheet %r and not %s.", file.label, sheets[0].name, others)
    return ((line, list(map(_as_text, cells))) for line, cells in enumerate(rows, 1))


def _filled_sheets(content: bytes) -> list[Any]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    visible = (s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible)
    return [sheet for sheet in map(book.get_sheet_by_name, visible) if sheet.start is not None]


def _is_cover_among(sheets: list[Any]) -> Callable[[Any], bool]:
    """A sheet of a few cells, beside a larger one, is a cover or a note."""
    largest = max((sheet.height * sheet.width for sheet in sheets), default=0)
    return lambda sheet: sheet.height * sheet.width < min(largest, _COVER_CELLS)


def _check_size(file: Input) -> None:
    """Calamine holds a sheet as a full grid, and aborts the process if that does not fit."""
    if not file.workbook.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(file.workbook)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.MAX_WORKBOOK_BYTES:
            limit = f"{limits.MAX_WORKBOOK_BYTES:,} bytes"
            raise file.error(None, f"the workbook unpacks past the limit of {limit}; use CSV")
        for name in archive.namelist():
            if "worksheets/" in name and _grid_size(archive.read(name)) > limits.MAX_WORKBOOK_CELLS:
                limit = f"{limits.MAX_WORKBOOK_CELLS:,} cells"
                raise file.error(None, f"a sheet spans more than the limit of {limit}; use CSV")


def _grid_size(sheet: bytes) -> int:
    height, columns = 0, set()
    for address in _CELL_ADDRESS.finditer(sheet):
        columns.add(address[1])
        height = max(height, int(address[2]))
    width = 0
    for letter in max(columns, key=lambda column: (len(column), column), default=b"")[:8]:
        width = width * 26 + letter - ord("A") + 1
    return height * width


def _as_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)
