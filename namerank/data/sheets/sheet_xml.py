"""Writing cells into the XML of a worksheet.

A library that loads a workbook and saves it again drops what it does not know, such as charts and
the saved values of formulas. Here, all that is not added stays byte for byte.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from namerank.data.errors import NamerankError
from namerank.data.sheets.cells import text_of
from namerank.data.tabular.workbooks import column_number
from namerank.data.text.cleaning import readable

MOST_ROWS, MOST_COLUMNS, LONGEST_CELL = 1 << 20, 1 << 14, 32_767  # in Excel
_COLUMN_WIDTH = 24

_PREFIX = rb"((?:\w+:)?)"
_ROW = re.compile(rb"<%brow(\s[^<>]*?)?(?:/>|>(.*?)</\1row\s*>)" % _PREFIX, re.DOTALL)
_CELL = re.compile(rb"<%bc(\s[^<>]*?)?(?:/>|>(.*?)</\1c\s*>)" % _PREFIX, re.DOTALL)
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)""")
_STYLE, _SPANS = (re.compile(rb"""\s%b\s*=\s*["'][^"']*["']""" % key) for key in (b"s", b"spans"))
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")
_VALUE = re.compile(rb"<(?:\w+:)?[vt](?:\s[^<>]*)?>[^<]")
_IS_TEXT_RESULT = re.compile(rb"""\st\s*=\s*["']str["']""")
_MERGED = re.compile(rb"""mergeCell\s[^<>]*?["']([A-Z]+)\d+:([A-Z]+)(\d+)["']""")
_DIMENSION = re.compile(rb"""(dimension\s+ref\s*=\s*["'][A-Z]+\d+):?([A-Z]*)(\d*)""")
_LAST_SIZED = re.compile(rb"""<(?:\w+:)?col\s[^<>]*?max\s*=\s*["'](\d+)""")
_END_OF_SIZES = re.compile(rb"</%bcols\s*>|<%bsheetData[\s/>]" % (_PREFIX, _PREFIX))
# Spreadsheets read _x0041_ as A, and XML cannot hold control characters.
_ESCAPED = re.compile(r"[&<>\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}


class _Cell(NamedTuple):
    column: int  # from 1
    attributes: bytes
    content: bytes
    xml: bytes


class SheetXml:
    def __init__(self, xml: bytes) -> None:
        self._xml = xml
        self.height = self.width = 0  # of what has a value or a formula
        self.unsaved_formulas: list[tuple[int, int]] = []
        for line, row in self._rows():
            for column, attributes, content, _ in _cells(row[3] or b""):
                if not _VALUE.search(content):
                    if not _FORMULA.search(content):
                        continue
                    if not _IS_TEXT_RESULT.search(attributes):
                        self.unsaved_formulas.append((line, column))
                self.height, self.width = line, max(self.width, column)

    def _rows(self) -> Iterator[tuple[int, re.Match[bytes]]]:
        line = 0
        for row in _ROW.finditer(self._xml):
            reference = _REFERENCE.search(row[2] or b"")
            line = int(reference[2]) if reference else line + 1
            yield line, row

    def first_free_column(self, line: int, count: int, label: str) -> int:
        """The first of so many at the right, in which no cell from this row down is merged."""
        start = self.width + 1
        merged = (each for each in _MERGED.findall(self._xml) if int(each[2]) >= line)
        for first, last in sorted((column_number(a), column_number(b)) for a, b, _ in merged):
            if first < start + count and last >= start:
                start = last + 1
        if start + count - 1 > MOST_COLUMNS:
            cause = "the sheet has no room for more columns; clear the cells at its far right"
            raise NamerankError.at(label, None, cause)
        return start

    def with_columns(
        self,
        start: int,
        labels: Sequence[str],
        added: Mapping[int, Sequence[object]],
        header: int | None,
    ) -> bytes:
        """`added` has the cells of each row. Those of the header look like its last one."""
        pieces, done, end = [], 0, start + len(labels)
        for line, row in self._rows():
            if line not in added:
                continue
            prefix, cells = row[1], list(_cells(row[3] or b""))
            before = [cell for cell in cells if cell.column < start]
            filled = [cell.attributes for cell in before if cell.content and line == header]
            style = _STYLE.search(filled[-1]) if filled else None
            new = cells_xml(line, start, added[line], prefix, style[0] if style else b"")
            pieces += [
                self._xml[done : row.start()],
                b"<%brow%b>" % (prefix, _SPANS.sub(b"", row[2] or b"")),
                *(cell.xml for cell in before),
                new,
                *(cell.xml for cell in cells if cell.column >= end),
                b"</%brow>" % prefix,
            ]
            done = row.end()
        return _widened(b"".join([*pieces, self._xml[done:]]), start, end - 1)


def _cells(row: bytes) -> Iterator[_Cell]:
    column = 0
    for cell in _CELL.finditer(row):
        reference = _REFERENCE.search(cell[2] or b"")
        column = column_number(reference[1]) if reference else column + 1
        yield _Cell(column, cell[2] or b"", cell[3] or b"", cell[0])


def _widened(xml: bytes, first: int, last: int) -> bytes:
    """With the new columns inside the sheet's stated size, and wide enough to read."""

    def dimension(found: re.Match[bytes]) -> bytes:
        letters = _letters(max(last, column_number(found[2]))).encode()
        return b"%b:%b%b" % (found[1], letters, found[3] or b"1")

    xml = _DIMENSION.sub(dimension, xml, count=1)
    end = _END_OF_SIZES.search(xml)
    if not end or any(int(each) >= first for each in _LAST_SIZED.findall(xml, 0, end.start())):
        return xml
    prefix = end[1] or end[2] or b""
    sizes = b'<%bcol min="%d" max="%d" width="%d" customWidth="1"/>'
    sizes %= prefix, first, last, _COLUMN_WIDTH
    if end[1] is None:
        sizes = b"<%bcols>%b</%bcols>" % (prefix, sizes, prefix)
    return xml[: end.start()] + sizes + xml[end.start() :]


def cells_xml(
    line: int, start: int, values: Sequence[object], prefix: bytes = b"", style: bytes = b""
) -> bytes:
    """Text is written as text, so nothing in it is a formula, a number or a date."""
    p, cells = prefix.decode(), []
    for column, value in enumerate(values, start):
        if value is None or value == "":
            continue
        if isinstance(value, int | float) and math.isfinite(value):
            kind, content = "b" if isinstance(value, bool) else "n", f"<{p}v>{value + 0}</{p}v>"
        else:
            text = _ESCAPED.sub(_escaped, readable(text_of(value)))
            kind, content = "inlineStr", f'<{p}is><{p}t xml:space="preserve">{text}</{p}t></{p}is>'
        place = f"{_letters(column)}{line}"
        cells.append(f'<{p}c r="{place}"{style.decode()} t="{kind}">{content}</{p}c>')
    return "".join(cells).encode()


def _escaped(found: re.Match[str]) -> str:
    return _ENTITIES.get(found[0]) or f"_x{ord(found[0]):04X}_"


def _letters(column: int) -> str:
    """
    >>> _letters(1), _letters(26), _letters(27)
    ('A', 'Z', 'AA')
    """
    rest, letter = divmod(column - 1, 26)
    return (_letters(rest) if rest else "") + chr(ord("A") + letter)
