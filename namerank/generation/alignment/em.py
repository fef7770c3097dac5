"""Alignment by variational EM with a sparse prior (Cherry and Suzuki 2009, section 3.2)."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.keys import KeyIndex, first_rows
from namerank.arrays.lists import Lists, Segmentation
from namerank.generation.alignment.lattice import Lattice, shapes_up_to
from namerank.runtime.parallel import chunks, in_threads
from namerank.runtime.progress import track

_PAIRS_PER_TASK = 8192
_LONGEST_SIDE = 8
_PRIOR = 0.3  # below one, so that rare operations fade
_JOINT_ROUNDS = 10
_TWO_WAY_ROUNDS = 1
_SOURCE_ROOM = 1  # letters that an operation may take beyond the average
_LENGTH_PENALTY, _MAX_IMBALANCE = 0.4, 1.5


class _Operations(NamedTuple):
    """Every operation that occurs in some lattice."""

    source: np.ndarray  # the same number for the same source side
    target: np.ndarray
    length: np.ndarray  # of both sides together


def align_by_em(pairs: Lists, jobs: int = 1) -> Segmentation:
    """The most probable derivation of each pair; none where the target is too long to explain."""
    from scipy.special import digamma

    ratios = pairs.sources.lengths / pairs.targets.lengths
    batches, operations = _build_lattices(pairs, _shapes_for(ratios))

    # A product of fewer factors is larger, so EM would pick long operations even where letters
    # match one to one. The more alike the two scripts' lengths, the more that is held against them.
    imbalance = min(max(ratios.mean(), 1 / ratios.mean()), _MAX_IMBALANCE)
    exponent = 1 + _LENGTH_PENALTY / imbalance**2 * np.maximum(operations.length - 2, 0)

    def expect(log_weights: np.ndarray) -> np.ndarray:
        weights = np.exp(log_weights)
        counts = in_threads(
            lambda batch: batch[0].expected_counts(batch[1], weights), batches, jobs
        )
        return sum(counts, np.zeros(len(weights)))

    def joint(counts: np.ndarray) -> np.ndarray:
        return (digamma(counts + _PRIOR) - digamma(counts.sum() + 1)) * exponent

    def given(side: np.ndarray, counts: np.ndarray) -> np.ndarray:
        return digamma(counts + _PRIOR) - digamma(np.bincount(side, counts) + 1)[side]

    counts = expect(np.zeros(len(exponent)))
    rounds = _JOINT_ROUNDS + _TWO_WAY_ROUNDS
    for number in track(range(1, rounds), "Aligning", rounds - 1):
        if number < _JOINT_ROUNDS:
            counts = expect(joint(counts))
        else:  # align in each direction, then merge and re-estimate (Song et al., section 2)
            forward = expect(given(operations.source, counts))
            counts = (forward + expect(given(operations.target, counts))) / 2
    scores = joint(counts)
    return Segmentation.join([lattice.best_paths(scores[edges]) for lattice, edges in batches])


def _shapes_for(ratios: np.ndarray) -> np.ndarray:
    """Source letters can be silent, but the target limit has to cover nearly every pair."""
    max_source = round(float(ratios.mean())) + _SOURCE_ROOM
    max_target = int(np.ceil(np.quantile(1 / ratios, 0.995, method="higher"))) + 1
    return shapes_up_to(min(max_source, _LONGEST_SIDE), min(max_target, _LONGEST_SIDE))


def _build_lattices(
    pairs: Lists, shapes: np.ndarray
) -> tuple[list[tuple[Lattice, np.ndarray]], _Operations]:
    index, source_index, target_index = KeyIndex(), KeyIndex(), KeyIndex()
    batches, found = [], []
    for rows in chunks(np.arange(pairs.size), _PAIRS_PER_TASK):
        batch, known = pairs.take(rows), index.size
        lattice, keys = Lattice.of(batch, shapes)
        edges = index.add(keys)
        batches.append((lattice, edges))
        sources, targets = lattice.edge_spans(batch, first_rows(edges, index.size)[known:])
        length = sources.ends - sources.starts + targets.ends - targets.starts
        found.append((source_index.add(sources.keys()), target_index.add(targets.keys()), length))
    return batches, _Operations(*map(np.concatenate, zip(*found, strict=True)))
