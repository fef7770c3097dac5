"""The operations that can begin or end at a boundary, as a network's classes."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.keys import KeyIndex, distinct, pair_keys
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Spans, Strings, offsets_of, ranges
from namerank.features.boundaries import Boundaries
from namerank.storage.state import Saved, State

_MIN_COUNT = 3
_RARE = 0  # the target key of the class that stands for a source side's rarer operations
_MAX_LENGTH = 16


class Choices(NamedTuple):
    classes: Strings  # of each boundary's two decisions: what begins there, and what ends there
    # (boundaries, 2, source lengths): added to an operation's number, its place in those
    shifts: np.ndarray


class OperationClasses:
    """Operations in order of source side. Operation k has the classes k and k + size."""

    def __init__(self, sources: np.ndarray, targets: np.ndarray, longest: int) -> None:
        """From the keys of both sides, and the length of the longest source side."""
        self.sources, self.targets, self.longest = sources, targets, longest
        self._operations, self._sides = KeyIndex(pair_keys(sources, targets)), KeyIndex()
        self.first = offsets_of(np.bincount(self._sides.add(sources)))

    @classmethod
    def of(cls, derivations: Lists, min_count: int = _MIN_COUNT) -> "OperationClasses":
        numbers, rows = distinct(derivations.operation_keys)
        sources = derivations.source_segments.take(rows).keys()
        targets = derivations.target_segments.take(rows).keys()
        targets[np.bincount(numbers) < min_count] = _RARE
        sources, targets = np.unique(np.stack([sources, targets]), axis=1)
        longest = min(int(derivations.segments.source_lengths.max()), _MAX_LENGTH)
        return cls(sources.copy(), targets.copy(), longest)

    @property
    def size(self) -> int:
        return len(self.sources)

    def kinds(self) -> np.ndarray:
        """Classes are of one kind where they give the same target in the same direction."""
        kinds = KeyIndex().add(self.targets)
        return np.append(kinds, kinds + kinds.max() + 1)

    def find(self, lists: Lists) -> np.ndarray:
        """The number of each operation in some lists, or -1."""
        numbers = self._operations.find(lists.operation_keys)
        rare = np.flatnonzero(numbers < 0)
        sources = lists.source_segments.take(rare).keys()
        numbers[rare] = self._operations.find(pair_keys(sources, np.full(len(rare), _RARE)))
        numbers[lists.segments.source_lengths > self.longest] = -1
        return numbers

    def sides_at(self, boundaries: Boundaries) -> np.ndarray:
        """The source side of each length that begins at a boundary, and that ends there, or -1."""
        lengths, places = np.arange(1, self.longest + 1), boundaries.places[:, None]
        starts = np.stack([places + 0 * lengths, places - lengths], axis=1)
        inside = (starts >= boundaries.starts[:, None, None]) & (
            starts + lengths <= boundaries.ends[:, None, None]
        )
        side = np.full(starts.shape, -1, np.int32)
        stretches = Spans(boundaries.symbols, starts[inside], (starts + lengths)[inside])
        side[inside] = self._sides.find(stretches.keys())
        return side

    def choices(self, boundaries: Boundaries) -> Choices:
        side, first = self.sides_at(boundaries), self.first
        low, counts = first[side], np.where(side >= 0, first[side + 1] - first[side], 0)
        classes = ranges((low + np.array([[0], [self.size]])).ravel(), counts.ravel())
        offsets = offsets_of(counts.ravel())
        by_decision = Strings(classes.astype(np.int32), offsets[:: self.longest].copy())
        return Choices(by_decision, offsets[:-1].reshape(low.shape) - low)

    def state(self) -> State:
        return {"sources": self.sources, "targets": self.targets, "longest": self.longest}

    @classmethod
    def restore(cls, saved: Saved) -> "OperationClasses":
        sources = saved.array("sources", np.int64)
        saved.require((sources[:-1] <= sources[1:]).all(), "sources")
        targets = saved.array("targets", np.int64, sources.shape)
        return cls(sources, targets, saved.integer("longest", 1, _MAX_LENGTH))
