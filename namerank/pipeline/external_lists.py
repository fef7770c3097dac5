"""Other systems' n-best lists, as the batches that namerank's own lists come in."""

import os
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from namerank.arrays.lists import Lists
from namerank.data.errors import NamerankError
from namerank.data.limits import MAX_LIST_DEPTH
from namerank.data.nbest.nbest_file import log_of_probability
from namerank.data.nbest.reading import distinct_entries
from namerank.data.records import Candidate, Entry, NbestList
from namerank.generation.base import SCORE
from namerank.orthography.folding import fold_target
from namerank.pipeline.transliterator import checked_name

_WORST = -1e4  # scores this far below a list's best, such as a decoder's minus infinity, are cut


def as_nbest(lists: Any) -> Iterator[NbestList]:
    """From (source, candidates) items or a mapping. A candidate is text, or an Entry's fields."""
    if isinstance(lists, str | os.PathLike):
        raise NamerankError("expected lists, not a path; read the file with `read_nbest`")
    for item in lists.items() if isinstance(lists, Mapping) else lists:
        if not (_is_sequence(item) and len(item) == 2 and _is_sequence(item[1])):
            raise NamerankError(f"expected a name with its candidates, not {item!r:.60}")
        source = checked_name(item[0])
        distinct = distinct_entries([c if type(c) is Entry else _entry(c) for c in item[1]])
        if len(distinct) > MAX_LIST_DEPTH:
            limit = f"over the limit of {MAX_LIST_DEPTH:,}; cut the list"
            raise NamerankError(f"{source!r} has {len(distinct):,} candidates, {limit}")
        yield NbestList(source, distinct)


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


def column_names(lists: Iterable[NbestList]) -> list[str]:
    """The numeric columns that any of the lists has."""
    names: dict[str, Any] = {}
    for nbest in lists:
        for entry in nbest.entries:
            if entry.score is not None:
                names[SCORE] = None
            if entry.features:
                names |= {f"column {name}": None for name in entry.features}
    return list(names)


def as_batch(
    lists: Sequence[NbestList], columns: Sequence[str], fold: Callable[[str], str]
) -> Lists:
    """Folded lists with these columns, each relative to its list's best value."""
    batch = Lists.of_texts(
        [fold(nbest.source) for nbest in lists],
        [_folded([entry.text for entry in nbest.entries]) for nbest in lists],
    )
    entries = [entry for nbest in lists for entry in nbest.entries]
    scores = {SCORE: -np.log1p(batch.ranks).astype(np.float32)}
    for name in columns:
        key = name.removeprefix("column ")
        given = [e.score if name == SCORE else e.features.get(key) for e in entries]
        values = np.array(given, np.float64)
        best = np.full(batch.size, -np.inf)
        np.fmax.at(best, batch.owners, values)
        with np.errstate(invalid="ignore"):
            relative = np.maximum(values - best[batch.owners], _WORST)
        absent = scores[SCORE] if name == SCORE else 0
        scores[name] = np.where(np.isnan(relative), absent, relative).astype(np.float32)
    return replace(batch, scores=scores)


def _folded(texts: list[str]) -> list[str]:
    """In one call, since this holds the interpreter's lock."""
    folded = fold_target("\n".join(texts)).split("\n")
    return folded if len(folded) == len(texts) else list(map(fold_target, texts))
