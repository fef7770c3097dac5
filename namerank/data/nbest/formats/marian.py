"""Marian: `id ||| tokens ||| features ||| score`, perhaps with more before the features."""

from collections.abc import Iterator

from namerank.data.lists import CandidateList
from namerank.data.nbest.formats.moses import numbered_fields, parse_features
from namerank.data.nbest.nbest_file import ListedCandidate, NbestFile
from namerank.data.nbest.sources import with_sources
from namerank.data.records import Entry


def read(nbest_file: NbestFile) -> Iterator[CandidateList]:
    return with_sources(nbest_file, nbest_file.gather(_items(nbest_file)))


def _items(nbest_file: NbestFile) -> Iterator[ListedCandidate]:
    def note(text: str) -> None:
        nbest_file.shape.note("".join(numbered_fields(text)[1:2]))

    for line, text in nbest_file.surveyed_lines(note):
        if len(fields := numbered_fields(text)) < 2:
            raise nbest_file.layout_error(line, "'id ||| tokens ||| features ||| score'")
        identifier, tokens, *rest = fields
        score = nbest_file.number(line, rest.pop()) if rest and "=" not in rest[-1] else None
        # Alignments and word scores have a value per token, so they make no column.
        columns = [field for field in rest if "=" in field and "WordScores" not in field]
        features = parse_features(nbest_file, line, " ".join(columns))
        entry = Entry(nbest_file.shape.join(tokens), score, features)
        yield ListedCandidate(line, str(nbest_file.whole_number(line, identifier, "id")), entry)
