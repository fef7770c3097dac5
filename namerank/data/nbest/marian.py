"""Marian: `id ||| tokens ||| features ||| score`, perhaps with more before the features."""

from collections.abc import Iterator

from namerank.data.nbest.moses import parse_features, unescape
from namerank.data.nbest.nbest_file import ListedCandidate, NbestFile, RawList
from namerank.data.nbest.sources import with_sources
from namerank.data.records import Entry
from namerank.data.text.tokens import join_tokens


def read(nbest_file: NbestFile) -> Iterator[RawList]:
    return with_sources(nbest_file, nbest_file.gather(_items(nbest_file)))


def _items(nbest_file: NbestFile) -> Iterator[ListedCandidate]:
    for line, text in nbest_file.filled_lines():
        if "|||" not in text:
            raise nbest_file.layout_error(line, "'id ||| tokens ||| features ||| score'")
        identifier, tokens, *rest = text.split("|||")
        score = nbest_file.number(line, rest.pop()) if rest and "=" not in rest[-1] else None
        # Alignments and word scores have a value per token, so they make no column.
        columns = [field for field in rest if "=" in field and "WordScores" not in field]
        features = parse_features(nbest_file, line, " ".join(columns))
        entry = Entry(unescape(join_tokens(tokens)), score, features)
        yield ListedCandidate(line, str(nbest_file.whole_number(line, identifier, "id")), entry)
