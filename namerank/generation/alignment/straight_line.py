"""Alignment along straight lines (Mousavi Nejad and Khadivi 2011, section 3)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from namerank.arrays.keys import KeyIndex, pair_keys
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import Strings, offsets_of, owners_of, sum_runs
from namerank.generation.alignment.lattice import Lattice, shapes_up_to
from namerank.runtime.parallel import chunks

_PAIRS_PER_LATTICE = 2048
_STEEPEST = 8  # target letters for each source letter
_SOURCE_LETTER_GAIN = 0.2  # of a fixed point, beside 1 for each of its target letters
_SLOPE_COST = 0.05


def align_by_straight_lines(
    pairs: Lists, fixed_points: Sequence[tuple[str, str]] = ()
) -> Segmentation:
    """Join each letter of the longer side to the letter that lies nearest to a line.

    The line runs from the start of both names to their end, through as many of the fixed points
    as it can. A pair with an empty side, or a target too long to explain, has no operations.
    """
    taken, given = pairs.sources.lengths, pairs.targets.lengths
    rows = np.flatnonzero((given > 0) & (given <= _STEEPEST * taken))
    if fixed_points and len(rows):
        slope = given[rows].sum() / taken[rows].sum()
        batches = map(pairs.take, chunks(rows, _PAIRS_PER_LATTICE))
        lines = Segmentation.join([_lines_through(fixed_points, batch, slope) for batch in batches])
    else:
        lines = _single_lines(pairs.take(rows))
    return placed_at(_follow(lines), rows, pairs.size)


def placed_at(found: Segmentation, rows: np.ndarray, size: int) -> Segmentation:
    """The segmentation of `size` pairs, from that of these rising rows. Others are left empty."""
    return found._replace(offsets=found.offsets[np.searchsorted(rows, np.arange(size + 1))])


def or_else(preferred: Segmentation, fallback: Segmentation) -> Segmentation:
    """Each pair's preferred operations, or the others where it has none."""
    lacking = np.diff(preferred.offsets) == 0
    rows = np.arange(len(lacking)) + len(lacking) * lacking
    return Segmentation.join([preferred, fallback]).take(rows)


def joined(steps: Segmentation, opens: np.ndarray) -> Segmentation:
    """Each operation that `opens` marks, joined with the unmarked ones after it."""
    runs = np.append(np.flatnonzero(opens), len(opens))
    return Segmentation(
        offsets_of(opens)[steps.offsets],
        sum_runs(steps.source_lengths, runs),
        sum_runs(steps.target_lengths, runs),
    )


def _single_lines(pairs: Lists) -> Segmentation:
    return Segmentation(np.arange(pairs.size + 1), pairs.sources.lengths, pairs.targets.lengths)


def _lines_through(
    fixed_points: Sequence[tuple[str, str]], pairs: Lists, slope: float
) -> Segmentation:
    """Each pair cut into its fixed points and the stretches between them."""
    sources, targets = (Strings.of(side) for side in zip(*fixed_points, strict=True))
    fixed = KeyIndex(pair_keys(sources.spans().keys(), targets.spans().keys()))
    free_shapes = shapes_up_to(1, min(int(np.ceil(2 * slope)) + 1, _STEEPEST))
    shapes = np.vstack([free_shapes, np.column_stack([sources.lengths, targets.lengths])])
    lattice, keys = Lattice.of(pairs, np.unique(shapes, axis=0))

    # Where fixed points can be placed in several ways, the lines between them keep near the slope.
    taken, given = lattice.edge_lengths()
    free = np.where(taken == 1, -_SLOPE_COST * (given - slope) ** 2, -np.inf)
    gain = given + _SOURCE_LETTER_GAIN * taken
    paths = lattice.best_paths(np.where(fixed.find(keys) >= 0, gain, free))
    steps = or_else(paths, _single_lines(pairs))

    is_fixed = fixed.find(replace(pairs, segmentation=steps).operation_keys) >= 0
    opens = is_fixed | np.roll(is_fixed, 1)
    opens[steps.offsets[:-1]] = True
    return joined(steps, opens)


def _follow(lines: Segmentation) -> Segmentation:
    """An operation for each letter of a line's shorter side; a flat line is of silent letters."""
    _, taken, given = lines
    counts = np.where(given > 0, np.minimum(taken, given), taken)
    offsets = offsets_of(counts)
    line = owners_of(offsets)
    step, steps = np.arange(len(line)) - offsets[line], counts[line]

    def shares(lengths: np.ndarray) -> np.ndarray:
        # A letter belongs to the step in which its centre lies.
        start, end = (
            (2 * at * lengths[line] + steps - 1) // (2 * steps) for at in (step, step + 1)
        )
        return (end - start).astype(np.int32)

    return Segmentation(offsets[lines.offsets], shares(taken), shares(given))
