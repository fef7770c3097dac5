"""NEWS XML: a TargetName's ID is its rank, and there are no scores."""

from collections.abc import Iterator

from namerank.data.lists import CandidateList
from namerank.data.nbest.nbest_file import ListedCandidate, NbestFile
from namerank.data.news_xml import news_names
from namerank.data.records import Entry


def read(nbest_file: NbestFile) -> Iterator[CandidateList]:
    for name in news_names(nbest_file.file):
        numbered = any(target.id is not None for target in name.targets)
        items = []
        for line, identifier, text in name.targets:
            rank = nbest_file.whole_number(line, identifier or "", "ID") if numbered else None
            items.append(ListedCandidate(line, name.source, Entry(text), rank))
        yield CandidateList(
            name.line, name.source, nbest_file.ranked(items).entries if items else []
        )
