"""Every way to cut a pair into operations, as edges between cells (source taken, target given)."""

from typing import Any

import numpy as np

from namerank.arrays.key_kernels import hash_span, pair_key
from namerank.runtime.compiling import kernel

Array = np.ndarray


@kernel
def list_edges(
    sources: Any, targets: Any, shapes: Array, offsets: Array, cells: Array, keys: Array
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
    lattice: Any, operations: Array, weights: Array, forward: Array, backward: Array, counts: Array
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
def mark_best_paths(lattice: Any, scores: Array, best: Array, via: Array, chosen: Array) -> None:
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
