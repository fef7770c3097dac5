"""Every way to cut a pair into operations, as edges between cells (source taken, target given)."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from namerank.arrays.dtypes import BoolArray, Float64Array, Int32Array, Int64Array
from namerank.arrays.key_kernels import hash_span, pair_key
from namerank.arrays.strings import Spans
from namerank.runtime.compiling import kernel

if TYPE_CHECKING:
    from namerank.generation.alignment.lattice import Lattice


@kernel
def list_edges(
    sources: Spans,
    targets: Spans,
    shapes: Int64Array,
    offsets: Int64Array,
    cells: Int32Array,
    keys: Int64Array,
) -> None:
    """Fill in each pair's edges in topological order; with no room for keys, only count them."""
    max_target = 1
    for shape in range(len(shapes)):
        max_target = max(max_target, shapes[shape, 1])
    edge = 0
    for pair in range(len(sources.starts)):
        source, target = sources.starts[pair], targets.starts[pair]
        n, m = sources.ends[pair] - source, targets.ends[pair] - target
        for i in range(n):
            for j in range(min(m, i * max_target) + 1):
                for shape in range(len(shapes)):
                    to_i, to_j = i + shapes[shape, 0], j + shapes[shape, 1]
                    if to_i > n or not 0 <= m - to_j <= (n - to_i) * max_target:
                        continue
                    if len(keys):
                        cells[edge, 0] = i * (m + 1) + j
                        cells[edge, 1] = to_i * (m + 1) + to_j
                        keys[edge] = pair_key(
                            hash_span(sources.symbols, source + i, source + to_i),
                            hash_span(targets.symbols, target + j, target + to_j),
                        )
                    edge += 1
        offsets[pair + 1] = edge


@kernel
def add_expected_counts(
    lattice: Lattice,
    operations: Int32Array,
    weights: Float64Array,
    forward: Float64Array,
    backward: Float64Array,
    counts: Float64Array,
) -> None:
    """The E step, by the forward-backward algorithm."""
    cells = lattice.cells
    for pair in range(len(lattice.last_cell)):
        last = lattice.last_cell[pair]
        for cell in range(last + 1):
            forward[cell] = backward[cell] = 0.0
        forward[0] = 1.0
        for edge in range(lattice.offsets[pair], lattice.offsets[pair + 1]):
            forward[cells[edge, 1]] += forward[cells[edge, 0]] * weights[operations[edge]]
        if not 1e-300 < forward[last] < 1e300:
            continue
        backward[last] = 1.0 / forward[last]
        for edge in range(lattice.offsets[pair + 1] - 1, lattice.offsets[pair] - 1, -1):
            onward = weights[operations[edge]] * backward[cells[edge, 1]]
            backward[cells[edge, 0]] += onward
            counts[operations[edge]] += forward[cells[edge, 0]] * onward


@kernel
def mark_best_paths(
    lattice: Lattice, scores: Float64Array, best: Float64Array, via: Int64Array, chosen: BoolArray
) -> None:
    """Mark the edges of each pair's highest-scoring path; a pair with no path gets none."""
    cells = lattice.cells
    for pair in range(len(lattice.last_cell)):
        cell = lattice.last_cell[pair]
        for other in range(cell + 1):
            best[other] = -np.inf
        best[0] = 0.0
        for edge in range(lattice.offsets[pair], lattice.offsets[pair + 1]):
            score = best[cells[edge, 0]] + scores[edge]
            if score > best[cells[edge, 1]] + 1e-9:  # rounding must not settle a tie
                best[cells[edge, 1]] = score
                via[cells[edge, 1]] = edge
        while cell > 0 and best[cell] > -np.inf:
            chosen[via[cell]] = True
            cell = cells[via[cell], 0]
