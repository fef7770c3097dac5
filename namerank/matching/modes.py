"""From users' data to what each of the matcher's training modes samples from."""

import logging
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.data.affinities import as_members, as_ratings
from namerank.data.errors import NamerankError
from namerank.data.pairs import as_pairs
from namerank.matching.reordering import spaced
from namerank.matching.sampling import Classes, Rankings, Sampler, Transcriptions
from namerank.orthography.transforms.folding import fold_source
from namerank.orthography.transforms.variants import unified

_log = logging.getLogger("namerank")


class MatchingData(NamedTuple):
    sampler: Sampler
    sources: Strings
    targets: Strings
    summary: dict[str, int]


def folded(name: str) -> str:
    """A matcher writes nothing, so both sides can take the stronger folding of sources."""
    return spaced(fold_source(unified(name)))


def _from_pairs(data: Any) -> MatchingData:
    given = as_pairs(data)
    distinct = dict.fromkeys((folded(source), folded(target)) for source, target in given)
    sources, targets = zip(*distinct, strict=True)
    if len(distinct) == len(set(sources)) * len(set(targets)):
        raise NamerankError("no name has a wrong target to learn from; add pairs of other names")
    pairs = Lists.of_text_pairs(distinct)
    summary = {"pairs": len(given), "distinct pairs": pairs.size, "names": len(set(sources))}
    return MatchingData(Transcriptions(pairs), pairs.sources, pairs.targets, summary)


def _from_classes(data: Any) -> MatchingData:
    members = dict.fromkeys((folded(name), group) for name, group in as_members(data))
    numbers: dict[str, int] = {}
    classes = np.array([numbers.setdefault(group, len(numbers)) for _, group in members])
    sizes = np.bincount(classes)
    if len(sizes) < 2 or sizes.max() < 2:
        cause = "all names are in one class" if len(sizes) < 2 else "no class has two names"
        raise NamerankError(f"{cause}; give rows of name and class, with several names to a class")
    names, lone = Strings.of([name for name, _ in members]), int(np.count_nonzero(sizes == 1))
    summary = {"names": names.size, "classes": len(sizes), "classes of one name": lone}
    return MatchingData(Classes(names, classes), names, names, summary)


def _from_ranking(data: Any) -> MatchingData:
    ratings = as_ratings(data)
    rated: dict[str, list[tuple[str, float]]] = {}
    for name, other, affinity in ratings:
        rated.setdefault(folded(name), []).append((other, affinity))
    level = [name for name, rows in rated.items() if len({affinity for _, affinity in rows}) < 2]
    if len(level) == len(rated):
        remedy = "rate several others for each name"
        raise NamerankError(f"no name has two others of different affinity; {remedy}")
    if level:
        message = "Left out %d of %d names, such as %r, that lack two others of different affinity."
        _log.warning(message, len(level), len(rated), level[0])
    for name in level:
        del rated[name]
    others = [[folded(other) for other, _ in rows] for rows in rated.values()]
    lists = Lists.of_texts(list(rated), others)
    affinities = np.array([affinity for rows in rated.values() for _, affinity in rows])
    summary = {"ratings": len(ratings), "names": lists.size, "names left out": len(level)}
    return MatchingData(Rankings(lists, affinities), lists.sources, lists.targets, summary)


class Mode(NamedTuple):
    prepare: Callable[[Any], MatchingData]
    order: int  # by default
    epochs: int


MODES = {
    "pairs": Mode(_from_pairs, order=1, epochs=3),
    "classes": Mode(_from_classes, order=3, epochs=10),
    "ranking": Mode(_from_ranking, order=1, epochs=5),
}
