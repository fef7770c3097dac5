"""Segmenting any candidate in the operations that training derivations use."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int64Array
from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import sum_runs
from namerank.generation.alignment.lattice import Lattice, shapes_up_to
from namerank.storage.state import Saved, State, rounded

_LONGEST_SIDE = 16
_EDGES_AT_ONCE = 500_000
_UNSEEN, _UNSEEN_PER_LETTER = -14.0, -3.0  # the log probability of an operation never used


@dataclass(frozen=True)
class ForcedAligner:
    shapes: Int64Array  # (shapes, 2)
    operations: KeyIndex
    log_probability: Float32Array

    @classmethod
    def of(cls, derivations: Lists) -> "ForcedAligner":
        operations = KeyIndex()
        counts = np.bincount(operations.add(derivations.operation_keys))
        used = np.stack(derivations.segments[1:], axis=1)
        used = used[used.max(axis=1) <= _LONGEST_SIDE]
        shapes = np.unique(np.concatenate([used, shapes_up_to(1, 2)]), axis=0)
        return cls(shapes, operations, rounded(np.log(counts / counts.sum())))

    def segment(self, lists: Lists) -> Lists:
        """The lists with a segmentation. A candidate that nothing fits is one operation."""
        found = Segmentation.join(list(map(self._best_paths, self._pieces(lists))))
        return replace(lists, segmentation=found).fully_segmented()

    def _pieces(self, lists: Lists) -> Iterator[Lists]:
        """A lattice grows with the product of the lengths, so one for all could fill memory."""
        cells = (lists.sources.lengths[lists.owners] + 1) * (lists.targets.lengths + 1)
        cuts = np.flatnonzero(np.diff(np.cumsum(cells) * len(self.shapes) // _EDGES_AT_ONCE)) + 1
        if not len(cuts):
            yield lists
            return
        for rows in np.split(np.arange(len(cells)), cuts):
            yield Lists.of_pairs(lists.sources.take(lists.owners[rows]), lists.targets.take(rows))

    def _best_paths(self, lists: Lists) -> Segmentation:
        lattice, keys = Lattice.of(lists, self.shapes)
        return lattice.best_paths(self._scores(keys, np.add(*lattice.edge_lengths())))

    def log_probabilities(self, segmented: Lists) -> np.ndarray:
        """Of each candidate's operations, drawn one by one."""
        offsets, taken, given = segmented.segments
        return sum_runs(self._scores(segmented.operation_keys, taken + given), offsets)

    def _scores(self, keys: np.ndarray, letters: np.ndarray) -> np.ndarray:
        numbers = self.operations.find(keys)
        seen = np.append(self.log_probability, 0)[numbers]
        return np.where(numbers >= 0, seen, _UNSEEN + _UNSEEN_PER_LETTER * letters)

    def state(self) -> State:
        return {
            "shapes": self.shapes,
            "operations": self.operations.keys,
            "log_probability": self.log_probability,
        }

    @classmethod
    def restore(cls, saved: Saved) -> "ForcedAligner":
        shapes = saved.array("shapes", np.int64, (None, 2), range(_LONGEST_SIDE + 1))
        saved.require(shapes[:, 0].all(), "shapes")
        keys = saved.array("operations", np.int64)
        return cls(shapes, KeyIndex(keys), saved.array("log_probability", np.float32, keys.shape))
