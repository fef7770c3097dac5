"""CSV, TSV and JSON Lines. Each line goes back as it came, with the new cells at its end."""

import json
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from namerank.data.io.files import Input, Kind
from namerank.data.io.transcoding import with_newlines
from namerank.data.records import FilePath
from namerank.data.sheets.cells import added_text, quoting, to_json
from namerank.data.sheets.sheet import KEPT_TITLES, Added, Filled, Sheet, SheetKind, SheetRow
from namerank.data.sheets.spooling import SpooledText, write_whole
from namerank.data.tabular.delimited import declared_delimiter
from namerank.data.tabular.jsonlines import DECODER, REMARKS, json_cells
from namerank.data.tabular.overfull import OverfullRows
from namerank.data.tabular.tables import ColumnSpec, open_table

_LINE = re.compile(r"[^\r\n]*(?:\r*\n|\r)")
_EXACT_DIGITS = 15  # that a spreadsheet keeps of a number


def text_sheet(text: SpooledText, columns: Sequence[ColumnSpec]) -> Sheet:
    file = text.input()
    if file.kind is Kind.XML:
        raise file.error(None, "this is XML, not a table; use `namerank transliterate -i`")
    kind = _JsonSheet if file.kind is Kind.JSON_LINES else _DelimitedSheet
    return kind(text, file, columns)


class _TextSheet(Sheet):
    def __init__(self, text: SpooledText, file: Input, columns: Sequence[ColumnSpec]) -> None:
        self._text, self.lines = text, text.lines
        self.table = open_table(file, columns, may_be_list=True, titles=KEPT_TITLES)

    def _reread(self) -> tuple[Input, deque[str]]:
        """The text, and a queue that has each line verbatim by the time that it is read."""
        verbatim: deque[str] = deque()

        def pieces() -> Iterator[str]:
            unfinished = ""
            for piece in self._text.pieces():
                text = unfinished + piece
                end = max(map(text.rfind, "\r\n")) + 1
                verbatim.extend(_LINE.findall(text, 0, end))
                unfinished = text[end:]
                yield with_newlines(piece)
            verbatim.append(unfinished)

        return Input(self._text.label, Kind.TEXT, pieces=pieces()), verbatim

    def _write(self, lines: Iterable[str], output: FilePath) -> None:
        write_whole(output, lines, self._text.codec, self._text.has_mark)


class _DelimitedSheet(_TextSheet):
    def __init__(self, text: SpooledText, file: Input, columns: Sequence[ColumnSpec]) -> None:
        super().__init__(text, file, columns)
        is_csv = self.table.dialect.delimiter != "\t" or file.suffix == ".csv"
        self.text_kind = SheetKind.CSV if is_csv else SheetKind.TSV

    def rows(self, used: Sequence[int]) -> Iterator[SheetRow]:
        table, overfull = self.table, OverfullRows(self.table, max(used))
        if table.header:
            self.width = overfull.usual_width
        else:
            self.width = max((len(cells) for _, cells in table.rows()), default=1)
        return self._rows(overfull)

    def _rows(self, overfull: OverfullRows) -> Iterator[SheetRow]:
        file, verbatim = self._reread()
        dialect, is_data = self.table.dialect, False
        blocks = dialect.whole_rows(file.blocks(), live=False)
        for line, cells in chain.from_iterable(map(dialect.rows, blocks)):
            original = verbatim.popleft()
            if '"' in original:
                original += "".join(verbatim.popleft() for _ in range("".join(cells).count("\n")))
            is_data = is_data or self.is_data(line)
            fault = overfull.fault(line, cells) if is_data and len(cells) > overfull.width else None
            yield SheetRow(line, cells, is_data, fault, original)
        overfull.report()

    def values(self, row: SheetRow) -> Sequence[object]:
        return row.cells

    def can_keep(self, kind: SheetKind) -> bool:
        return kind in (SheetKind.CSV, SheetKind.TSV)

    def rewrite(
        self, labels: list[str], rows: Iterable[Filled], kind: SheetKind, output: FilePath
    ) -> None:
        table = self.table
        is_same = kind is self.text_kind and not table.is_plain_list
        delimiter = table.dialect.delimiter if is_same else "," if kind is SheetKind.CSV else "\t"
        self._write(self._lines(labels, rows, delimiter), output)

    def _lines(self, labels: list[str], rows: Iterable[Filled], delimiter: str) -> Iterator[str]:
        quoted, width = quoting(delimiter), self.width
        is_same, blank = delimiter == self.table.dialect.delimiter, [""] * len(labels)
        for (line, cells, is_data, _, original), added in rows:
            text = original.rstrip("\r\n")
            end = original[len(text) :]
            if not is_data:
                is_padded = len(cells) == width > 1 and not declared_delimiter(text)
                added = labels if line == self.table.header_line else blank if is_padded else []
            if not (added and text):  # an empty line, or a title that is narrower than the table
                yield original if is_same or not text else delimiter.join(map(quoted, cells)) + end
            elif is_same and len(cells) <= width:
                new = delimiter.join(map(quoted, map(added_text, added)))
                yield f"{text}{delimiter * (width - len(cells) + 1)}{new}{end}"
            else:
                whole = self.with_added(cells, list(map(added_text, added)))
                yield delimiter.join(map(quoted, whole)) + end


class _JsonSheet(_TextSheet):
    text_kind = SheetKind.JSON_LINES

    def __init__(self, text: SpooledText, file: Input, columns: Sequence[ColumnSpec]) -> None:
        super().__init__(text, file, columns)
        # Any line may bring a new key.
        self.width = max((len(cells) for _, cells in self.table.rows()), default=0)

    def rows(self, used: Sequence[int]) -> Iterator[SheetRow]:
        file, verbatim = self._reread()
        for line, text in file.lines():
            text = _without_padding(text)
            is_data = bool(text) and not text.startswith(REMARKS)
            cells = json_cells(DECODER.decode(text), self.table.header) if is_data else []
            yield SheetRow(line, cells, is_data, None, verbatim.popleft())

    def values(self, row: SheetRow) -> Sequence[object]:
        if not row.is_data:
            return []
        value = json.loads(_without_padding(row.original), parse_int=_whole_number)
        if isinstance(value, dict):
            return [value.get(key) for key in self.table.header]
        return value if isinstance(value, list) else [value]

    def can_keep(self, kind: SheetKind) -> bool:
        return kind is SheetKind.JSON_LINES

    def rewrite(
        self, labels: list[str], rows: Iterable[Filled], kind: SheetKind, output: FilePath
    ) -> None:
        self._write((self._line(row, labels, added) for row, added in rows), output)

    def _line(self, row: SheetRow, labels: list[str], added: Added) -> str:
        original: str = row.original
        if not row.is_data:
            return original
        text = original.rstrip()
        if text.endswith("}"):
            start, new = text[:-1], to_json(dict(zip(labels, added, strict=True)))
        else:
            start = text[:-1] if text.endswith("]") else f"[{_without_padding(text)}"
            new = to_json([*[None] * (self.width - len(row.cells)), *added])
        comma = "" if start.rstrip().endswith(("{", "[")) else ", "
        return start + comma + new[1:] + original[len(text) :]


def _without_padding(line: str) -> str:
    return line.strip().lstrip("\ufeff")


def _whole_number(digits: str) -> int | str:
    return int(digits) if len(digits) <= _EXACT_DIGITS else digits
