"""Keeping text as text in a file that a spreadsheet will open."""

import re

_FORMULA = re.compile(r"\s*[-=+@－＝＋＠]")
_NUMBER_OR_TRUTH = re.compile(r"[\s.]*\d[-+\d\s.,:/%e]*|true|false", re.IGNORECASE)


def as_spreadsheet_text(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running `=1+1` or making 7 of `007`."""
    return f"'{cell}" if _NUMBER_OR_TRUTH.fullmatch(cell) else without_formula(cell)


def without_formula(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) else cell
