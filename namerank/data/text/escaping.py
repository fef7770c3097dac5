"""Keeping text as text in a file that a spreadsheet will open."""

import re

_SIGN = "[-=+@－＝＋＠]"
# A spreadsheet that splits at another separator than ours starts a cell inside the text.
_INNER_START = r"(?<=[;\t\r\n])"
_FORMULA = re.compile(rf'^(?=\s*{_SIGN})|{_INNER_START}(?=[ "]*{_SIGN})')
_GUARD = re.compile(rf"""^'(?=\s*'?{_SIGN})|{_INNER_START}'(?=[ "]*{_SIGN})""")
_NUMBER_OR_TRUTH = re.compile(r"[\s.]*\d[-+\d\s.,:/%e]*|true|false", re.IGNORECASE)


def as_spreadsheet_text(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running `=1+1` or making 7 of `007`."""
    return f"'{cell}" if _NUMBER_OR_TRUTH.fullmatch(cell) else without_formula(cell)


def without_formula(cell: str) -> str:
    """
    >>> without_formula("=1+1"), without_formula("Anna;=1+1;")
    ("'=1+1", "Anna;'=1+1;")
    """
    return _FORMULA.sub("'", cell)


def as_written(cell: str) -> str:
    """Without the apostrophes that `as_spreadsheet_text` adds.

    >>> [as_written(each) for each in ("'True", "Anna;'=1+1;", "'t Hooft")]
    ['True', 'Anna;=1+1;', "'t Hooft"]
    """
    is_number = cell.startswith("'") and _NUMBER_OR_TRUTH.fullmatch(cell, 1)
    return cell[1:] if is_number else _GUARD.sub("", cell)
