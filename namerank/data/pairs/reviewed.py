"""Pairs from a table that namerank answered. Only the rows that a person checked are examples."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from namerank.data.io.files import Kind
from namerank.data.pairs.pair_records import PairRecord
from namerank.data.skips import Tally
from namerank.data.tabular import headers
from namerank.data.tabular.tables import ColumnSpec, Table, cell_at
from namerank.data.text.escaping import as_written

_CORRECTED = "corrected"
_CHECKED = (_CORRECTED, "confirmed")  # what a review says of such a row
_OCCURRENCES = 3.0  # the fewest with which a pair outweighs a model that is sure of another answer

_Columns = tuple[int, int, int]  # of the names, their answers and the reviews


class ReviewedAnswer(NamedTuple):
    line: int
    name: str
    answer: str
    review: str

    @property
    def is_checked(self) -> bool:
        return _is_checked(self.review)


def answers_in(table: Table, columns: Sequence[_Columns]) -> Iterator[ReviewedAnswer]:
    text = as_written if table.file.kind is Kind.TEXT else str
    for line, cells in table.rows() if columns else ():
        for places in columns:
            name, answer, review = (text(cell_at(cells, at)) for at in places)
            yield ReviewedAnswer(line, name, answer, review.strip().lower())


def reviewed_records(
    table: Table, asked: Sequence[ColumnSpec], origins: Mapping[int, str]
) -> list[PairRecord] | None:
    """None for any other table, or if other columns are asked for. Its `head` has all its rows."""
    places = [table.position(each) for each in asked]
    if not (columns := _columns(table, places)):
        return None
    guesses = Tally(table.file.label, "left out {} that no one corrected or confirmed", "answer")
    checked = []
    for each in answers_in(table, columns):
        if each.is_checked:
            checked.append(each)
        elif each.answer.strip():
            guesses.add(each.line, each.name, each.answer)
    checked.sort(key=lambda each: each.review != _CORRECTED)  # a glossary takes a name's first
    records = [
        PairRecord(line, name, [answer], occurrences=_OCCURRENCES, origin=origins.get(line))
        for line, name, answer, _ in checked
    ]
    if not records:
        raise table.file.error(
            None,
            "its answers are namerank's own, and no one has checked them; write `corrected` or "
            f"`confirmed` in column {table.describe(columns[0][2])} of the rows that are right, "
            "or remove that column to take every row",
        )
    guesses.report()
    if places and places[0] == columns[0][1]:
        for record in records:
            record.source, record.targets = record.targets[0], [record.source]
    return records


def _is_checked(review: str) -> bool:
    return review.strip().lower() in _CHECKED


def _columns(table: Table, asked: list[int]) -> list[_Columns]:
    found = headers.answered_columns(table.header) if table.header else _unlabelled(table, asked)
    return [each for each in found if not asked or set(each[:2]) == set(asked)]


def _unlabelled(table: Table, asked: list[int]) -> list[_Columns]:
    """A table that had no header got none, so only the words in its reviews tell."""
    width, added = table.width, len(headers.ADDED_SUFFIXES)
    reviews = [at for at in range(width - 1, added - 1, -added) if _holds_reviews(table, at)]
    if reviews and not asked and width > 1 + added:
        remedy = f"choose them with --columns, such as --columns 1,{reviews[-1] - 1}"
        raise table.file.error(None, f"it is unclear which column holds the names; {remedy}")
    return [(min(asked, default=0), review - 2, review) for review in reviews]


def _holds_reviews(table: Table, at: int) -> bool:
    """Some row is checked, and the column before has a confidence of 1 for each that is."""
    checked = (cells for _, cells in table.head if _is_checked(cell_at(cells, at)))
    return {cells[at - 1].strip() for cells in checked} == {"1"}
