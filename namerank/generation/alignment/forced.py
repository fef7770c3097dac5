"""Segmenting any candidate in the operations that training derivations use."""

from dataclasses import dataclass, replace

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int64Array
from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import offsets_of
from namerank.generation.alignment.lattice import Lattice, shapes_up_to
from namerank.storage.state import Saved, State, rounded

_LONGEST_SIDE = 16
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
        lattice, keys = Lattice.of(lists, self.shapes)
        numbers = self.operations.find(keys)
        unseen = _UNSEEN + _UNSEEN_PER_LETTER * np.add(*lattice.edge_lengths())
        seen = np.append(self.log_probability, 0)[numbers]
        found = lattice.best_paths(np.where(numbers >= 0, seen, unseen))
        failed = np.flatnonzero(np.diff(found.offsets) == 0)
        at = found.offsets[failed]
        segmentation = Segmentation(
            offsets_of(np.maximum(np.diff(found.offsets), 1)),
            np.insert(found.source_lengths, at, lists.sources.lengths[lists.owners[failed]]),
            np.insert(found.target_lengths, at, lists.targets.lengths[failed]),
        )
        return replace(lists, segmentation=segmentation)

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
