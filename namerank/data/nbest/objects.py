"""Lists of candidates from Python objects."""

import os
from collections.abc import Collection, Iterator, Mapping
from numbers import Real
from typing import Any

from namerank.data.errors import NamerankError
from namerank.data.limits import MAX_LIST_DEPTH
from namerank.data.lists import CandidateList, ListStream
from namerank.data.nbest.nbest_file import log_of_probability
from namerank.data.nbest.reading import distinct_entries
from namerank.data.records import Candidate, Entry
from namerank.data.text.cleaning import checked_name


def candidate_lists(lists: Any) -> Iterator[CandidateList]:
    """From (source, candidates) items or a mapping. A candidate is text, or an Entry's fields."""
    if isinstance(lists, str | os.PathLike):
        raise NamerankError("expected lists, not a path; read the file with `read_nbest`")
    if isinstance(lists, ListStream):
        for each in lists.records:  # a reader lets a name of invisible marks pass
            if not each.source.isprintable():
                each = each._replace(source=checked_name(each.source))
            yield each
        return
    for item in lists.items() if isinstance(lists, Mapping) else lists:
        if not (_is_sequence(item) and len(item) == 2 and _is_sequence(item[1])):
            raise NamerankError(f"expected a name with its candidates, not {item!r:.60}")
        source = checked_name(item[0])
        distinct = distinct_entries([c if type(c) is Entry else _entry(c) for c in item[1]])
        if len(distinct) > MAX_LIST_DEPTH:
            limit = f"over the limit of {MAX_LIST_DEPTH:,}; cut the list"
            raise NamerankError(f"{source!r} has {len(distinct):,} candidates, {limit}")
        yield CandidateList(None, source, distinct)


def _is_sequence(value: Any) -> bool:
    return isinstance(value, Collection) and not isinstance(value, str)


def _entry(candidate: Any) -> Entry:
    match candidate:
        case str():
            return Entry(candidate)
        case Candidate(text, probability):
            return Entry(text, log_of_probability(probability))
        case (str(), Real() | None) | (str(), Real() | None, Mapping()):
            return Entry(*candidate)
    raise NamerankError(
        f"{candidate!r:.60} is no candidate; give text, (text, score) or (text, score, features)"
    )
