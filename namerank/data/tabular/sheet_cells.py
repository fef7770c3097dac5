"""What the XML of an xlsx sheet will cost calamine, which holds a sheet as a full grid."""

import functools
import re

_PREFIX = rb"(?:\w+:)?"
_ROW_OR_CELL = re.compile(
    rb"<%b(?:(row)|c)(?=[\s/>])(?:[^<>]*?\sr\s*=\s*[\"']([A-Za-z]*)(\d+))?([^<>]*)>" % _PREFIX
)
# An element that is never closed runs to the end, so that the search stays linear.
_CELL = re.compile(rb"<(%bc)(\s[^<>]*)?(?<!/)>(.*?)(?:</\1\s*>|\Z)" % _PREFIX, re.DOTALL)
_SHARED_STRING = re.compile(rb"<(%bsi)\s*(?:/>|>(.*?)(?:</\1\s*>|\Z))" % _PREFIX, re.DOTALL)
_IS_SHARED = re.compile(rb"""\st\s*=\s*["']s["']""")
_MARKUP = re.compile(rb"<(%bf)\b[^<>]*(?<!/)>[^<]*</\1\s*>|<(?!!\[)[^<>]*>" % _PREFIX)


def grid_size(sheet: bytes) -> int:
    """The cells from A1 to the last row and column that hold anything. `<c/>` holds nothing."""
    height = width = row = column = 0
    for tag in _ROW_OR_CELL.finditer(sheet):
        is_row, letters, number, rest = tag.groups()
        if is_row:
            row, column = int(number) if number else row + 1, 0
            continue
        column = _column_number(letters) if letters else column + 1
        if not rest.endswith(b"/"):
            height, width = max(height, int(number) if number else row), max(width, column)
    return height * width


def without_blanks(sheet: bytes, shared_strings: bytes) -> bytes:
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
def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper()[:8]:
        number = number * 26 + letter - ord("A") + 1
    return number
