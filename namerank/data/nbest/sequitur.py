"""Sequitur: `word⇥rank⇥posterior⇥tokens`, or `word⇥tokens` for the best alone."""

from collections.abc import Iterator

from namerank.data.nbest.nbest_file import Item, Listing, RawList
from namerank.data.records import Entry
from namerank.data.text.tokens import join_tokens


def read(listing: Listing) -> Iterator[RawList]:
    return listing.gather(_items(listing))


def _items(listing: Listing) -> Iterator[Item]:
    for line, text in listing.filled_lines():
        word, *rest = text.split("\t")
        if not 1 <= len(rest) <= 3:
            raise listing.misfit(line, "'word<tab>rank<tab>posterior<tab>tokens'")
        rank, score = None, None
        if len(rest) > 1:
            rank = listing.whole_number(line, rest.pop(0), "rank")
            score = listing.log_probability(line, rest.pop(0))
        yield Item(line, word, Entry(join_tokens("".join(rest)), score), rank)
