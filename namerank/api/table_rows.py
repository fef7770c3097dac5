"""A table's rows with their answers, in order and in flat memory. Repeats are answered once."""

import logging
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from namerank.api.remarks import Remarks
from namerank.api.weighing import weight_of_name
from namerank.data.sheets.sheet import Filled, SheetRow
from namerank.model.given_origins import GivenOrigins
from namerank.runtime.progress import progress_listener
from namerank.runtime.streaming import BATCH, stream
from namerank.runtime.workers import Workers
from namerank.tables.cells import CellAnswerer, Person
from namerank.tables.review import REFUSED, Cell, TableSummary, refused

_log = logging.getLogger("namerank")
_REMEMBERED = 50_000  # persons, in each of two generations
_MOST_ROWS = 2000  # in a batch, however few of them are new
_MOST_MESSAGES = 20
_STAGE = "Transliterating"

_Answers = list[Cell]  # a person's; empty until its batch is back


class UsedColumns(NamedTuple):
    names: list[int]  # in the order in which their answers are added
    persons: list[list[int]]  # the same columns, in groups
    origins: int | None


@dataclass
class _Batch:
    rows: list[tuple[SheetRow, list[_Answers]]] = field(default_factory=list)
    new: dict[Person, _Answers] = field(default_factory=dict)
    weight: float = 0.0


class _Memory:
    """The answers for the persons that came up lately."""

    def __init__(self) -> None:
        self._recent: dict[Person, _Answers] = {}
        self._earlier: dict[Person, _Answers] = {}

    def answers(self, person: Person, batch: _Batch) -> _Answers:
        """If the person is new, the batch is to fill them in."""
        if (found := self._recent.get(person)) is not None:
            return found
        if (found := self._earlier.get(person)) is None:
            found = batch.new.setdefault(person, [])
            batch.weight += sum(map(weight_of_name, person.cells))
        if len(self._recent) >= _REMEMBERED:
            self._recent, self._earlier = {}, self._recent
        self._recent[person] = found
        return found


class RowFiller:
    def __init__(
        self,
        answerer: CellAnswerer,
        hints: GivenOrigins,
        origin: str | None,
        remarks: Remarks,
        workers: Workers,
    ) -> None:
        self._answerer, self._hints, self._origin = answerer, hints, hints.checked(origin)
        self._remarks, self._workers, self._summary = remarks, workers, TableSummary()

    def filled(
        self, rows: Iterable[SheetRow], used: UsedColumns, place: str, size: int
    ) -> Iterator[Filled]:
        """Messages call a row `place` and its line. `size` is the last line."""
        columns, origins = used.persons, used.origins
        order = [
            next((number, each.index(at)) for number, each in enumerate(columns) if at in each)
            for at in used.names
        ]
        waiting: deque[_Batch] = deque()

        def new_persons() -> Iterator[list[list[Person]]]:
            for batch in self._batches(rows, columns, origins):
                waiting.append(batch)
                yield [list(batch.new)]  # wrapped, since an empty batch means something else

        show = progress_listener.get() or (lambda *_: None)
        show(_STAGE, 0, size + 1)
        for answers in stream(_answered, self._answerer, new_persons(), self._workers):
            batch = waiting.popleft()
            for unfilled, cells in zip(batch.new.values(), answers, strict=True):
                unfilled += cells
            for row, found in batch.rows:
                cells = [found[person][part] for person, part in order] if found else []
                yield row, self._noted(cells, place, row.line) if cells else ()
            show(_STAGE, batch.rows[-1][0].line, size + 1)
        show(_STAGE, 1, 1)

    def _batches(
        self, rows: Iterable[SheetRow], columns: list[list[int]], origins: int | None
    ) -> Iterator[_Batch]:
        memory, batch, origin = _Memory(), _Batch(), self._origin
        width = max(origins or 0, *map(max, columns)) + 1
        for row in rows:
            cells = row.cells if len(row.cells) >= width else [*row.cells, *[""] * width]
            if not row.is_data:
                found = []
            elif row.fault:
                found = [[refused(row.fault)] * len(each) for each in columns]
            else:
                if origins is not None:
                    origin = self._hints.lenient(cells[origins])
                found = [
                    memory.answers(Person(tuple([cells[at] for at in each]), origin), batch)
                    for each in columns
                ]
            batch.rows.append((row, found))
            if batch.weight >= BATCH or len(batch.rows) >= _MOST_ROWS:
                yield batch
                batch = _Batch()
        if batch.rows:
            yield batch

    def _noted(self, cells: list[Cell], place: str, line: int) -> list[str | float | None]:
        """The cells to add, once they are counted."""
        summary, is_marked = self._summary, False
        added: list[str | float | None] = []
        for text, confidence, review, outcome, reasons, model, copied, guessed, _ in cells:
            added += text, confidence, review
            summary.cells[outcome] += 1
            self._remarks.note(model, copied, guessed)
            if review:
                is_marked = True
                for reason in reasons:
                    summary.reasons[reason] += 1
                if outcome == REFUSED and summary.cells[REFUSED] <= _MOST_MESSAGES:
                    _log.warning("%s %d: %s", place, line, review)
        summary.rows += 1
        summary.rows_to_review += is_marked
        return added

    def reported(self) -> TableSummary:
        self._remarks.report()
        _log.info("%s", self._summary)
        return self._summary


def _answered(answerer: CellAnswerer, wrapped: list[list[Person]]) -> list[_Answers]:
    return answerer.cells(wrapped[0])
