"""A table of `source⇥rank⇥candidate[⇥probability or score]`, or the same without ranks."""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import chain, compress, count, groupby, pairwise
from operator import ne
from typing import NamedTuple, cast

from namerank.data.io.files import Kind, LineBlock
from namerank.data.lists import CandidateList, Entries
from namerank.data.nbest.nbest_file import (
    ListedCandidate,
    NbestFile,
    best_first,
    logs_of_probabilities,
)
from namerank.data.nbest.recognising import first_line
from namerank.data.nbest.shapes import AUTO
from namerank.data.records import Entry, LogProbability
from namerank.data.skips import Tally
from namerank.data.tabular.delimited import Row
from namerank.data.tabular.tables import Table, cell_at, is_blank, open_table
from namerank.data.text.tokens import is_tokenised, join_spaced

_LAYOUT = "'source<tab>rank<tab>candidate<tab>score' or 'source<tab>candidate<tab>score'"
_USUAL_RANKS = {str(rank): rank for rank in range(1001)}
_PROBABILITY = re.compile(r"1(\.0*)?|0?\.\d+|0|\d(\.\d*)?[eE]-\d+")

_RANKS = [str(rank) for rank in range(1, 1001)]
_CELLS = 5  # with one for the line's end
_NO_FEATURES = Entry("").features


class _Layout(NamedTuple):
    """What the first rows show of all of them."""

    has_ranks: bool
    are_probabilities: bool
    spaced_sources: bool
    spaced: bool
    has_confidences: bool  # as `transliterate --confidence` adds them


def read(nbest_file: NbestFile) -> Iterator[CandidateList]:
    file = nbest_file.file
    if file.kind in {Kind.XML, Kind.JSON_LINES}:
        # Either the first name only looks like markup, or this is no table.
        if "\t" not in first_line(file).strip():
            raise nbest_file.layout_error(1, _LAYOUT)
        file.kind = Kind.TEXT
    table = open_table(file, literal=True)
    numbered = [len(c) > 2 and _rank_in(c[1]).isdecimal() for _, c in table.head]
    has_ranks = 2 * sum(numbered) > len(numbered)
    if has_ranks:
        table.skip_titles(numbered.index(True))
    headless = Tally(
        nbest_file.file.label, "found {} with no rank 1; keep a name's rows together", "list"
    )
    layout = _layout(nbest_file, table, has_ranks)
    for kind, stretch in groupby(_rows_and_lists(table, layout), type):
        if kind is CandidateList:
            yield from cast(Iterator[CandidateList], stretch)
            continue
        confidences: dict[int, float] = {}
        items = _items(nbest_file, cast(Iterator[Row], stretch), layout, confidences)
        for run in nbest_file.runs(items):
            line, source, entries, _ = nbest_file.ranked(run)
            confidence, *_ = [confidences.pop(item.line, None) for item in run]
            if all((item.rank or 0) > 1 for item in run):
                headless.add(line, source)
            entries = entries if has_ranks else best_first(entries)
            yield CandidateList(line, source, entries, confidence)
    headless.report()


def _rows_and_lists(table: Table, layout: _Layout) -> Iterator[Row | CandidateList]:
    """Whole lists wherever a block allows it, since row by row is several times as slow."""
    yield from chain(table.head, table.rest)
    dialect = table.dialect
    may_be_regular = layout.has_ranks and dialect.delimiter == "\t" and not dialect.quoted
    for block in table.blocks:
        if may_be_regular and (cut := inner_lists(block, layout.are_probabilities)):
            yield from chain(dialect.rows(cut.before), cut.inner, dialect.rows(cut.after))
        else:
            yield from dialect.rows(block)


def _rank_in(cell: str) -> str:
    return cell.strip().removesuffix(".0")


def _score_in(cell: str) -> str:
    """A spreadsheet may have written a decimal comma."""
    return cell.strip().replace(",", ".")


def _layout(nbest_file: NbestFile, table: Table, has_ranks: bool) -> _Layout:
    column = 2 if has_ranks else 1
    last_cells = {_score_in(cell_at(cells, column + 1)) for _, cells in table.head} - {""}
    are_probabilities = all(map(_PROBABILITY.fullmatch, last_cells)) and any(map(float, last_cells))
    # namerank's own output has ranks and is never spaced out.
    spaced_sources, spaced = (
        shape.name == AUTO
        and not has_ranks
        and is_tokenised({cell_at(cells, side) for _, cells in table.head})
        for side, shape in enumerate([nbest_file.source_shape, nbest_file.shape])
    )
    has_confidences = has_ranks and all(_confidence_in(c) is not None for _, c in table.head)
    return _Layout(has_ranks, are_probabilities, spaced_sources, spaced, has_confidences)


def _confidence_in(cells: list[str]) -> float | None:
    cell = _score_in(cell_at(cells, 4))
    return float(cell) if _PROBABILITY.fullmatch(cell) and is_blank(cells[6:]) else None


def _items(
    nbest_file: NbestFile, rows: Iterable[Row], layout: _Layout, confidences: dict[int, float]
) -> Iterator[ListedCandidate]:
    """It puts the confidence of each line that has one into `confidences`."""
    has_ranks, are_probabilities, spaced_sources, spaced, has_confidences = layout
    column = 2 if has_ranks else 1
    score_of = nbest_file.log_probability if are_probabilities else nbest_file.number
    for line, cells in rows:
        source = cells[0].strip() if cells else ""
        if not source or len(cells) != column + 2:
            if is_blank(cells):
                continue
            if has_confidences and (confidence := _confidence_in(cells)) is not None:
                confidences[line] = confidence
            elif len(cells) < 2 or not is_blank(cells[column + 2 :]):
                raise nbest_file.layout_error(line, _LAYOUT)
            cells = [*cells, "", ""]
        rank = _USUAL_RANKS.get(cells[1]) if has_ranks else None
        if has_ranks and rank is None:
            rank = nbest_file.whole_number(line, _rank_in(cells[1]), "rank")
        if spaced and spaced_sources:
            source = join_spaced(source)
        text, last = cells[column], cells[column + 1].strip()
        score = score_of(line, _score_in(last) if "," in last else last) if last else None
        # This loop bounds what threads gain, and the records' own constructors are slow.
        entry = tuple.__new__(Entry, (join_spaced(text) if spaced else text, score, _NO_FEATURES))
        yield tuple.__new__(ListedCandidate, (line, source, entry, rank))


class _InnerLists(NamedTuple):
    """A block's first and last list stay as lines, since they may go on in its neighbours."""

    before: LineBlock
    inner: list[CandidateList]
    after: LineBlock


def inner_lists(block: LineBlock, are_probabilities: bool) -> _InnerLists | None:
    """A quick way through a block, column by column, if each name's lines are ranked from 1.

    None if anything is amiss. Reading row by row has the repairs and the messages.
    """
    line, text = block
    size = text.count("\n")
    cells = text.replace("\n", "\t\n\t").split("\t")
    cells.pop()
    if len(cells) != _CELLS * size or cells[_CELLS - 1 :: _CELLS].count("\n") != size:
        return None
    sources, ranks, texts, numbers = (cells[column::_CELLS] for column in range(_CELLS - 1))
    starts = list(compress(count(1), map(ne, sources, sources[1:])))
    names = [sources[start].strip() for start in [0, *starts]]
    if len(starts) < 2 or not all(names) or not all(map(ne, names, names[1:])):
        return None
    first, last = starts[0], starts[-1]
    if any(ranks[start:end] != _RANKS[: end - start] for start, end in pairwise(starts)):
        return None
    if (scores := _scores(numbers[first:last], are_probabilities)) is None:
        return None
    inner = []
    for name, (start, end) in zip(names[1:], pairwise(starts), strict=False):
        own = texts[start:end], scores[start - first : end - first], [_NO_FEATURES] * (end - start)
        inner.append(CandidateList(line + start, name, Entries(*own)))
    before, after = cells[: _CELLS * first], cells[_CELLS * last :]
    return _InnerLists(_block(line, before), inner, _block(line + last, after))


def _scores(cells: list[str], are_probabilities: bool) -> list[float] | None:
    try:
        numbers = list(map(float, cells))
    except ValueError:
        return None
    if not math.isfinite(sum(numbers)):
        return None
    if not are_probabilities:
        return numbers
    if min(numbers) < 0 or max(numbers) > 1:
        return None
    return list(map(LogProbability, logs_of_probabilities(numbers)))


def _block(line: int, cells: list[str]) -> LineBlock:
    return LineBlock(line, "\t".join([*cells, ""]).replace("\t\n\t", "\n"))
