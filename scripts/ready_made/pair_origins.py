"""Giving each pair of a corpus its origin.

The model-labelled names and the compatriots' have theirs, and a place has its country's. Those
show how each origin is spelled. With the Latin name's own letters, that tells the origin of a
name from Wikidata: Шарль is the French Charles.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array

from namerank.arrays.strings import sum_runs
from namerank.data.records import Pair
from namerank.generation.alignment.em import align_by_em
from namerank.learning.mixture import operations_in_context
from namerank.names.countries import Countries
from namerank.names.origins import Origins
from namerank.ready_made import catalogue
from namerank.runtime.parallel import available_cores
from scripts.ready_made.english import without_accents
from scripts.ready_made.mining import folded_pairs
from scripts.ready_made.origin_names import Named, names_by_origin, origin_names, place_origins
from scripts.ready_made.sources import Entry
from scripts.trained_models.origins import by_label

_ROUNDS, _POOLED_COUNT = 3, 5  # the latter is what the pooled model counts for in each origin's
_LIKELY, _POSSIBLE = 0.45, 0.2  # for a pair to get an origin; a usual spelling gets several
_FIRST_COUNT, _OTHER_COUNT = 3, 2  # of a model-labelled name's spellings

Counts = Mapping[Pair, int]
Labelled = dict[tuple[Pair, str], int]  # the origin is empty where it is unclear


class OriginEvidence(NamedTuple):
    """What is known of Latin names alone."""

    names: dict[Named, float]
    origins: Origins
    places: dict[str, Counter[str]]

    @classmethod
    def of(cls, entries: Sequence[Entry]) -> Self:
        names, (_, shares) = names_by_origin(entries), Countries.read(catalogue.ORIGINS)
        words = by_label((origin, name, count) for (origin, _, name), count in names.items())
        return cls(names, Origins.learn(words, shares), place_origins(entries))


class PairOrigins:
    def __init__(
        self,
        language: str,
        evidence: OriginEvidence,
        pairs: Collection[Pair],
        places: Collection[Pair],
        own: Mapping[Pair, str],
    ) -> None:
        """All pairs go from Latin letters. `places` and the compatriots' `own` are among them."""
        self._listed = [(row, found) for row in origin_names() if (found := row.pairs(language))]
        known: defaultdict[Pair, Counter[str]] = defaultdict(Counter)
        for pair in places:
            known[pair] = evidence.places.get(pair.source, Counter()).copy()
        known.update({pair: Counter() for _, found in self._listed for pair in found})
        for row, found in self._listed:
            for pair in found:
                known[pair][row.origin] += 1
        known.update({pair: Counter([origin]) for pair, origin in own.items() if origin})
        every, labels = list(dict.fromkeys([*pairs, *known])), evidence.origins.labels
        priors = evidence.origins.posteriors([pair.source for pair in every])
        for at, pair in enumerate(every):
            if counts := known.get(pair):
                priors[at] = [counts[label] / counts.total() for label in labels]
        chances = _with_spellings(every, priors, np.array([bool(known.get(p)) for p in every]))
        self._chances, self._labels = dict(zip(every, chances, strict=True)), labels

    def outward(self, counts: Counts) -> Labelled:
        """A model-labelled name settles how its origin spells it, with its accents or without."""
        listed: Labelled = {}
        for row, found in self._listed:
            for at, (name, spelling) in enumerate(found):
                for typed in dict.fromkeys([name, without_accents(name)]):
                    count = _OTHER_COUNT if at else _FIRST_COUNT
                    listed.setdefault((Pair(typed, spelling), row.origin), count)
        return _with_listed(self._labelled(counts), listed, side=0)

    def inward(self, counts: Counts, own: str) -> Labelled:
        """Few scripts show an origin, so the usual English name holds wherever no other does."""
        listed: Labelled = {}
        spelled = set[tuple[str, str]]()
        for row, found in (each for each in self._listed if each[0].origin != own):
            for name, spelling in found:
                count = 1 if (spelling, row.origin) in spelled else _OTHER_COUNT
                listed.setdefault((Pair(without_accents(name), spelling), row.origin), count)
                spelled.add((spelling, row.origin))
        usual = {(pair, ""): count for pair, count in counts.items() if count > 1}
        return _with_listed(self._labelled(dict.fromkeys(counts, 1)) | usual, listed, side=1)

    def _labelled(self, counts: Counts) -> Labelled:
        found = {}
        for pair, count in counts.items():
            is_likely = self._chances[pair] >= (_POSSIBLE if count > 1 else _LIKELY)
            for origin in list(compress(self._labels, is_likely)) or [""]:
                found[pair, origin] = count
        return found


def _with_listed(found: Labelled, listed: Labelled, side: int) -> Labelled:
    settled, pairs = {(pair[side], origin) for pair, origin in listed}, {p for p, _ in listed}
    return {
        (pair, origin): 1 if (pair[side], origin) in settled else count
        for (pair, origin), count in found.items()
        if origin or count > 1 or pair not in pairs
    } | listed


def _with_spellings(pairs: Sequence[Pair], priors: np.ndarray, known: np.ndarray) -> np.ndarray:
    """Each pair's chance in each origin, by a mixture of models of operations."""
    lists = folded_pairs(pairs)
    lists = replace(lists, segmentation=align_by_em(lists, available_cores()))
    operations, pieces = operations_in_context(lists)
    pooled = (np.bincount(operations)[operations] / np.bincount(pieces)[pieces])[:, None]

    def totals(numbers: np.ndarray, rows: np.ndarray) -> np.ndarray:
        every = np.arange(len(numbers))
        sums: np.ndarray = csr_array((np.ones(len(numbers)), (numbers, every))) @ rows
        return sums

    chances = priors * (known[:, None] | (priors > _LIKELY))
    for _ in range(_ROUNDS):
        own = chances[lists.segment_owners]  # a pair is judged by the others
        joint = totals(operations, own)[operations] - own + _POOLED_COUNT * pooled
        total = totals(pieces, own)[pieces] - own + _POOLED_COUNT
        scores = sum_runs(np.log(joint / total), lists.segments.offsets)
        found = priors * np.exp(scores - scores.max(axis=1, keepdims=True))
        found /= np.maximum(found.sum(axis=1, keepdims=True), 1e-300)
        chances = np.where(known[:, None], priors, found)
    return chances
