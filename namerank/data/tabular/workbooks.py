"""The rows of a spreadsheet, with every cell as text."""

import io
import logging
import zipfile
from collections.abc import Callable, Iterator
from typing import Any

from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.io.files import Input
from namerank.data.tabular.delimited import Row
from namerank.data.tabular.sheet_cells import grid_size, without_blanks

_log = logging.getLogger("namerank")
_COVER_CELLS = 6
_BYTES_PER_CELL = 20  # of XML, at the least; a grid with more cells than that is mostly gaps


def workbook_rows(file: Input) -> Iterator[Row]:
    """The rows of the first visible sheet that holds a table."""
    try:
        sheets = _filled_sheets(_within_limits(file))
        sheets.sort(key=_is_cover_among(sheets))
        rows = sheets[0].to_python(skip_empty_area=False) if sheets else []
    except (NamerankError, MemoryError, KeyboardInterrupt, SystemExit):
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


def _within_limits(file: Input) -> bytes:
    """The workbook, less far cells that are blank. Calamine aborts if a grid does not fit."""
    if not file.workbook.startswith(b"PK"):
        return file.workbook
    with zipfile.ZipFile(io.BytesIO(file.workbook)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.MAX_WORKBOOK_BYTES:
            limit = f"{limits.MAX_WORKBOOK_BYTES:,} bytes"
            raise file.error(None, f"the workbook unpacks past the limit of {limit}; use CSV")
        names, trimmed = archive.namelist(), {}
        for name in (name for name in names if "worksheets/" in name and name[-4:] != ".bin"):
            size = grid_size(sheet := archive.read(name))
            if size * _BYTES_PER_CELL > len(sheet):
                strings = (n for n in names if n.lower().endswith("sharedstrings.xml"))
                trimmed[name] = without_blanks(sheet, b"".join(map(archive.read, strings)))
                size = grid_size(trimmed[name])
            if size > limits.MAX_WORKBOOK_CELLS:
                cause = f"a sheet spans more than the limit of {limits.MAX_WORKBOOK_CELLS:,} cells"
                raise file.error(None, f"{cause}; clear what lies far from the table, or use CSV")
        return _repacked(archive, trimmed) if trimmed else file.workbook


def _repacked(archive: zipfile.ZipFile, replaced: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, replaced.get(name) or archive.read(name))
    return packed.getvalue()


def _as_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)
