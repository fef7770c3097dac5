"""The lattice of a batch of pairs, which EM sums over and forced alignment searches."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Int32Array, Int64Array
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import Spans, offsets_of, owners_of
from namerank.generation.alignment.lattice_kernels import (
    add_expected_counts,
    list_edges,
    mark_best_paths,
)


def shapes_up_to(max_source: int, max_target: int) -> np.ndarray:
    """Several letters to one, one to several, and one to none. Longer runs are composed later."""
    shapes = [(taken, 1) for taken in range(1, max_source + 1)]
    shapes += [(1, given) for given in range(max_target + 1) if given != 1]
    return np.array(shapes, np.int64)


class Lattice(NamedTuple):
    offsets: Int64Array  # the edges of each pair
    cells: Int32Array  # (edges, 2), from and to
    last_cell: Int64Array  # of each pair
    width: Int64Array  # cells in a row of each pair

    @classmethod
    def of(cls, pairs: Lists, shapes: np.ndarray) -> tuple["Lattice", np.ndarray]:
        """The lattice for operations of these (source, target) lengths, and each edge's key."""
        sources, targets = pairs.candidate_sources, pairs.targets.spans()
        offsets = np.zeros(pairs.targets.size + 1, np.int64)
        for _ in ("count", "fill"):
            cells, keys = np.empty((offsets[-1], 2), np.int32), np.empty(offsets[-1], np.int64)
            list_edges(sources, targets, shapes, offsets, cells, keys)
        width = pairs.targets.lengths + 1
        return cls(offsets, cells, (sources.ends - sources.starts + 1) * width - 1, width), keys

    def edge_spans(self, pairs: Lists, edges: np.ndarray) -> tuple[Spans, Spans]:
        """What these edges take from the source and give to the target."""
        pair = np.searchsorted(self.offsets, edges, side="right") - 1
        taken, given = np.divmod(self.cells[edges].T, self.width[pair])
        taken = np.ascontiguousarray(taken + pairs.candidate_sources.starts[pair])
        given = np.ascontiguousarray(given + pairs.targets.offsets[pair])
        return Spans(pairs.sources.symbols, *taken), Spans(pairs.targets.symbols, *given)

    def edge_lengths(self) -> tuple[np.ndarray, np.ndarray]:
        width = self.width[owners_of(self.offsets)]
        return np.divmod(self.cells[:, 1] - self.cells[:, 0], width)

    def expected_counts(self, operations: np.ndarray, weights: np.ndarray) -> np.ndarray:
        counts = np.zeros(len(weights))
        forward, backward = np.empty((2, self.last_cell.max(initial=0) + 1))
        add_expected_counts(self, operations, weights, forward, backward, counts)
        return counts

    def best_paths(self, scores: np.ndarray) -> Segmentation:
        """The best path under these edge scores. It is empty for a pair that has none."""
        size = self.last_cell.max(initial=0) + 1
        chosen = np.zeros(len(self.cells), np.bool_)
        mark_best_paths(self, scores, np.empty(size), np.empty(size, np.int64), chosen)
        edges = np.flatnonzero(chosen)
        pair = np.searchsorted(self.offsets, edges, side="right") - 1
        taken, given = np.divmod(self.cells[edges, 1] - self.cells[edges, 0], self.width[pair])
        offsets = offsets_of(np.bincount(pair, minlength=len(self.width)))
        return Segmentation(offsets, taken.astype(np.int32), given.astype(np.int32))
