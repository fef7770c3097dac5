"""How each training mode samples the strings to compare (Freitag and Khadivi 2007, section 2.3)."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np

from namerank.arrays.keys import KeyIndex, pair_keys
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, offsets_of, owners_of
from namerank.generation.epochs import shuffled_batches
from namerank.learning.softmax import best_in_list

# The paper's sample sizes.
_DECOYS = 200
_MEMBERS = _OUTSIDERS = 5
_RANKED = 10


class Sample(NamedTuple):
    """Two lists for each name. All of the first, which is never empty, should beat the second."""

    wanted: Lists
    rivals: Lists


class Sampler(Protocol):
    def epoch(self, random: np.random.Generator) -> Iterator[Sample]: ...


class Transcriptions:
    """Transduction, ranking: a name's target against those of other names."""

    def __init__(self, pairs: Lists) -> None:
        self._pairs = pairs
        self._source_keys = pairs.sources.spans().keys()
        self._target_keys = pairs.targets.spans().keys()
        self._known = KeyIndex(pair_keys(self._source_keys, self._target_keys))

    def epoch(self, random: np.random.Generator) -> Iterator[Sample]:
        size = self._pairs.size
        for batch in shuffled_batches(size, random):
            wanted = self._pairs.take(batch)
            owners, drawn = _draw(len(batch), min(_DECOYS, size), size, random)
            keys = pair_keys(self._source_keys[batch][owners], self._target_keys[drawn])
            wrong = self._known.find(keys) < 0
            decoys = self._pairs.targets.take(drawn[wrong])
            yield Sample(wanted, _lists(wanted.sources, owners[wrong], decoys))


class Classes:
    """Affinity, classification: members of a name's class against names outside it."""

    def __init__(self, names: Strings, classes: np.ndarray) -> None:
        order = np.argsort(classes, kind="stable")
        self._names, self._classes = names.take(order), classes[order].astype(np.int64)
        self._keys = self._names.spans().keys()
        self._members = KeyIndex(pair_keys(self._keys, self._classes))
        self._offsets = offsets_of(np.bincount(classes))

    def epoch(self, random: np.random.Generator) -> Iterator[Sample]:
        sizes = np.diff(self._offsets)[self._classes]
        accompanied = np.flatnonzero(sizes > 1)
        for batch in shuffled_batches(len(accompanied), random):
            rows = accompanied[batch]
            names, classes = self._names.take(rows), self._classes[rows]

            owners = np.repeat(np.arange(len(rows)), _MEMBERS)
            members = self._offsets[classes][owners] + random.integers(sizes[rows][owners] - 1)
            members += members >= rows[owners]  # anyone but the name itself
            wanted = _lists(names, owners, self._names.take(members))

            owners, drawn = _draw(len(rows), _OUTSIDERS, self._names.size, random)
            outside = self._members.find(pair_keys(self._keys[drawn], classes[owners])) < 0
            yield Sample(wanted, _lists(names, owners[outside], self._names.take(drawn[outside])))


class Rankings:
    """Affinity, ranking: the best of a few of a name's rated strings against the rest of them."""

    def __init__(self, lists: Lists, affinities: np.ndarray) -> None:
        self._lists, self._affinities = lists, affinities

    def epoch(self, random: np.random.Generator) -> Iterator[Sample]:
        """Each list is dealt anew into samples, so an epoch sees every rating once."""
        lists = self._lists
        dealt = np.lexsort((random.random(lists.targets.size), lists.owners))
        starts = np.flatnonzero(lists.ranks % _RANKED == 0)
        offsets = np.append(starts, len(dealt))
        best = best_in_list(self._affinities[dealt], offsets)
        names, owners = lists.sources.take(lists.owners[starts]), owners_of(offsets)
        wanted, rivals = (
            _lists(names, owners[side], lists.targets.take(dealt[side])) for side in (best, ~best)
        )
        for batch in shuffled_batches(names.size, random):
            yield Sample(wanted.take(batch), rivals.take(batch))


def _draw(
    names: int, each: int, among: int, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """So many random rows for each name: the name of each draw, and its row."""
    return np.repeat(np.arange(names), each), random.integers(among, size=names * each)


def _lists(names: Strings, owners: np.ndarray, targets: Strings) -> Lists:
    return Lists(names, offsets_of(np.bincount(owners, minlength=names.size)), targets)
