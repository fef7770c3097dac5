"""The rows of a spreadsheet, with every cell as text."""

import functools
import io
import logging
import re
import zipfile
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any, NamedTuple

from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.io.files import Input
from namerank.data.tabular import headers
from namerank.data.tabular.delimited import Row

_log = logging.getLogger("namerank")
_COVER_CELLS, _TOP_ROWS = 6, 50
_BYTES_PER_CELL = 20  # of XML, at the least; a grid with more cells than that is mostly gaps

_PREFIX = rb"(?:\w+:)?"
_ROW_OR_CELL = re.compile(
    rb"<%b(?:(row)|c)(?=[\s/>])(?:[^<>]*?\sr\s*=\s*[\"']([A-Za-z]*)(\d+))?([^<>]*)>" % _PREFIX
)
# An element that is never closed runs to the end, so that the search stays linear.
_CELL = re.compile(rb"<(%bc)(\s[^<>]*)?(?<!/)>(.*?)(?:</\1\s*>|\Z)" % _PREFIX, re.DOTALL)
_SHARED_STRING = re.compile(rb"<(%bsi)\s*(?:/>|>(.*?)(?:</\1\s*>|\Z))" % _PREFIX, re.DOTALL)
_IS_SHARED = re.compile(rb"""\st\s*=\s*["']s["']""")
_MARKUP = re.compile(rb"<(%bf)\b[^<>]*(?<!/)>[^<]*</\1\s*>|<(?!!\[)[^<>]*>" % _PREFIX)


class Grid(NamedTuple):
    """A sheet's values, from A1."""

    name: str
    values: list[list[Any]]
    others: Sequence[str] = ()  # the names of the other visible sheets that have cells

    def rows(self) -> Iterator[Row]:
        return ((line, list(map(as_text, cells))) for line, cells in enumerate(self.values, 1))


def read_grid(file: Input, wanted: Collection[str] = (), sheet: str | None = None) -> Grid:
    """The sheet of this name, or else the first visible one that holds the `wanted` columns."""
    try:
        sheets = _filled_sheets(_within_limits(file))
        sheets.sort(key=_is_cover_among(sheets))
        names = [each.name for each in sheets]
        if sheet is not None:
            sheets = [_named(sheets, sheet, file)]
        elif wanted and sheets[1:]:
            sheets = [each for each in sheets if _has_columns(each, wanted)] or sheets
        grid = Grid(sheets[0].name, _values(sheets[0])) if sheets else Grid("", [])
    except (NamerankError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        message = f"cannot be read as a workbook ({error}); save it again as xlsx or CSV"
        raise file.error(None, message) from None
    if len(sheets) > 1:
        others = ", ".join(repr(each.name) for each in sheets[1:])
        _log.warning("%s: read the sheet %r and not %s.", file.label, grid.name, others)
    return grid._replace(others=[name for name in names if name != grid.name])


def _values(sheet: Any, rows: int | None = None) -> list[list[Any]]:
    values: list[list[Any]] = sheet.to_python(skip_empty_area=False, nrows=rows)
    return values


def _named(sheets: list[Any], name: str, file: Input) -> Any:
    for each in sheets:
        if headers.folded(each.name) == headers.folded(name):
            return each
    choice = ", ".join(repr(each.name) for each in sheets)
    raise file.error(None, f"no visible sheet with cells is called {name!r}; give one of {choice}")


def _has_columns(sheet: Any, wanted: Collection[str]) -> bool:
    top = _values(sheet, sheet.start[0] + _TOP_ROWS)
    return any(headers.has_names(list(map(as_text, cells)), wanted) for cells in top)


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
            size = _grid_size(sheet := archive.read(name))
            if size * _BYTES_PER_CELL > len(sheet):
                strings = (n for n in names if n.lower().endswith("sharedstrings.xml"))
                trimmed[name] = _without_blanks(sheet, b"".join(map(archive.read, strings)))
                size = _grid_size(trimmed[name])
            if size > limits.MAX_WORKBOOK_CELLS:
                cause = f"a sheet spans more than the limit of {limits.MAX_WORKBOOK_CELLS:,} cells"
                raise file.error(None, f"{cause}; clear what lies far from the table, or use CSV")
        return _repacked(archive, trimmed) if trimmed else file.workbook


def _grid_size(sheet: bytes) -> int:
    """What a sheet's XML will cost calamine, which holds a sheet as a full grid.

    That is the cells from A1 to the last row and column that hold anything. `<c/>` holds nothing.
    """
    height = width = row = column = 0
    for tag in _ROW_OR_CELL.finditer(sheet):
        is_row, letters, number, rest = tag.groups()
        if is_row:
            row, column = int(number) if number else row + 1, 0
            continue
        column = column_number(letters) if letters else column + 1
        if not rest.endswith(b"/"):
            height, width = max(height, int(number) if number else row), max(width, column)
    return height * width


def _without_blanks(sheet: bytes, shared_strings: bytes) -> bytes:
    """The sheet with `<c/>` for every cell that shows nothing, as a formula or a paste may."""
    strings = enumerate(_SHARED_STRING.finditer(shared_strings))
    blank = {b"%d" % index for index, string in strings if not _text(string[2] or b"")}

    def emptied(cell: re.Match[bytes]) -> bytes:
        attributes, text = cell[2] or b"", _text(cell[3])
        is_blank = not text or (text in blank and _IS_SHARED.search(attributes))
        return b"<%b%b/>" % (cell[1], attributes) if is_blank else cell[0]

    return _CELL.sub(emptied, sheet)


def _text(xml: bytes) -> bytes:
    return _MARKUP.sub(b"", xml).strip()


@functools.lru_cache(1024)
def column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper()[:8]:
        number = number * 26 + letter - ord("A") + 1
    return number


def _repacked(archive: zipfile.ZipFile, replaced: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, replaced.get(name) or archive.read(name))
    return packed.getvalue()


def as_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)
