"""A table of `source⇥rank⇥candidate[⇥probability or score]`, or the same without ranks."""

import re
from collections.abc import Iterator

from namerank.data.nbest.listing import Item, Listing, RawList, best_first
from namerank.data.records import Entry
from namerank.data.skips import Tally
from namerank.data.tables import Table, cell_at, is_blank, open_table
from namerank.data.tokens import is_tokenised, join_spaced

_LAYOUT = "'source<tab>rank<tab>candidate<tab>score' or 'source<tab>candidate<tab>score'"
_PROBABILITY = re.compile(r"1(\.0*)?|0?\.\d+|0|\d(\.\d*)?[eE]-\d+")


def read(listing: Listing) -> Iterator[RawList]:
    table = open_table(listing.file, literal=True)
    head = [cells for _, cells in table.head]
    numbered = sum(len(cells) > 2 and cells[1].strip().isdecimal() for cells in head)
    has_ranks = 2 * numbered > len(head)
    headless = Tally(
        listing.file.label, "found {} with no rank 1; keep a name's rows together", "list"
    )
    for run in listing.runs(_items(listing, table, has_ranks)):
        line, source, entries = listing.ranked(run)
        if all((item.rank or 0) > 1 for item in run):
            headless.add(line, source)
        yield RawList(line, source, entries if has_ranks else best_first(entries))
    headless.report()


def _items(listing: Listing, table: Table, has_ranks: bool) -> Iterator[Item]:
    column = 2 if has_ranks else 1
    last_cells = {cell_at(cells, column + 1).strip() for _, cells in table.head} - {""}
    are_probabilities = all(map(_PROBABILITY.fullmatch, last_cells)) and any(map(float, last_cells))
    score_of = listing.log_probability if are_probabilities else listing.number
    # namerank's own output has ranks and is never spaced out.
    spaced = not has_ranks and is_tokenised(cell_at(cells, 1) for _, cells in table.head)
    for line, cells in table.rows():
        if is_blank(cells):
            continue
        if len(cells) < 2 or not is_blank(cells[column + 2 :]):
            raise listing.misfit(line, _LAYOUT)
        rank = listing.whole_number(line, cells[1], "rank") if has_ranks else None
        text, last = cell_at(cells, column), cell_at(cells, column + 1)
        score = score_of(line, last) if last.strip() else None
        yield Item(
            line, cells[0].strip(), Entry(join_spaced(text) if spaced else text, score), rank
        )
