"""A table of `source⇥rank⇥candidate[⇥probability or score]`, or the same without ranks."""

import re
from collections.abc import Iterator

from namerank.data.io.files import Kind
from namerank.data.nbest.nbest_file import ListedCandidate, NbestFile, RawList, best_first
from namerank.data.nbest.recognising import start_of
from namerank.data.nbest.shapes import AUTO
from namerank.data.records import Entry
from namerank.data.skips import Tally
from namerank.data.tabular.tables import Table, cell_at, is_blank, open_table
from namerank.data.text.tokens import is_tokenised, join_spaced

_LAYOUT = "'source<tab>rank<tab>candidate<tab>score' or 'source<tab>candidate<tab>score'"
_USUAL_RANKS = {str(rank): rank for rank in range(1001)}
_PROBABILITY = re.compile(r"1(\.0*)?|0?\.\d+|0|\d(\.\d*)?[eE]-\d+")


def read(nbest_file: NbestFile) -> Iterator[RawList]:
    file = nbest_file.file
    if file.kind in {Kind.XML, Kind.JSON_LINES}:
        # Either the first name only looks like markup, or this is no table.
        if "\t" not in start_of(file).partition("\n")[0].strip():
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
    for run in nbest_file.runs(_items(nbest_file, table, has_ranks)):
        line, source, entries, _ = nbest_file.ranked(run)
        if all((item.rank or 0) > 1 for item in run):
            headless.add(line, source)
        yield RawList(line, source, entries if has_ranks else best_first(entries))
    headless.report()


def _rank_in(cell: str) -> str:
    return cell.strip().removesuffix(".0")


def _score_in(cell: str) -> str:
    """A spreadsheet may have written a decimal comma."""
    return cell.strip().replace(",", ".")


def _items(nbest_file: NbestFile, table: Table, has_ranks: bool) -> Iterator[ListedCandidate]:
    column = 2 if has_ranks else 1
    last_cells = {_score_in(cell_at(cells, column + 1)) for _, cells in table.head} - {""}
    are_probabilities = all(map(_PROBABILITY.fullmatch, last_cells)) and any(map(float, last_cells))
    score_of = nbest_file.log_probability if are_probabilities else nbest_file.number
    # namerank's own output has ranks and is never spaced out.
    spaced_sources, spaced = (
        shape.name == AUTO
        and not has_ranks
        and is_tokenised({cell_at(cells, side) for _, cells in table.head})
        for side, shape in enumerate([nbest_file.source_shape, nbest_file.shape])
    )
    no_features = Entry("").features
    for line, cells in table.rows():
        source = cells[0].strip() if cells else ""
        if not source or len(cells) != column + 2:
            if is_blank(cells):
                continue
            if len(cells) < 2 or not is_blank(cells[column + 2 :]):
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
        entry = tuple.__new__(Entry, (join_spaced(text) if spaced else text, score, no_features))
        yield tuple.__new__(ListedCandidate, (line, source, entry, rank))
