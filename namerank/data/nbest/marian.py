"""Marian: `id ||| tokens ||| features ||| score`, perhaps with more before the features."""

from collections.abc import Iterator

from namerank.data.nbest.moses import parse_features, unescape
from namerank.data.nbest.nbest_file import Item, Listing, RawList
from namerank.data.nbest.sources import with_sources
from namerank.data.records import Entry
from namerank.data.text.tokens import join_tokens


def read(listing: Listing) -> Iterator[RawList]:
    return with_sources(listing, listing.gather(_items(listing)))


def _items(listing: Listing) -> Iterator[Item]:
    for line, text in listing.filled_lines():
        if "|||" not in text:
            raise listing.misfit(line, "'id ||| tokens ||| features ||| score'")
        identifier, tokens, *rest = text.split("|||")
        score = listing.number(line, rest.pop()) if rest and "=" not in rest[-1] else None
        # Alignments and word scores have a value per token, so they make no column.
        columns = [field for field in rest if "=" in field and "WordScores" not in field]
        features = parse_features(listing, line, " ".join(columns))
        entry = Entry(unescape(join_tokens(tokens)), score, features)
        yield Item(line, str(listing.whole_number(line, identifier, "id")), entry)
