"""Aligning training pairs, and choosing those that operations are learned from."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import sum_runs
from namerank.data.errors import NamerankError
from namerank.data.text.plurals import count_of
from namerank.generation.alignment.mining import find_non_transliterations
from namerank.settings import Settings


class Derived(NamedTuple):
    """A pair is set aside for one reason at most."""

    pairs: Lists  # all of them, segmented
    unaligned: np.ndarray
    mined: np.ndarray  # it is no transliteration
    doubtful: np.ndarray  # it may be none, and stays unless it is made one of the mined
    pruned: np.ndarray  # it needs an operation that is too rare
    pruned_operations: int
    fixed_points: list[tuple[str, str]]

    @property
    def usable(self) -> np.ndarray:
        return ~(self.unaligned | self.mined | self.pruned)

    @property
    def derivations(self) -> Lists:
        return self.pairs.take(np.flatnonzero(self.usable))

    @property
    def teaching(self) -> Lists:
        """The pairs that teach more than the reranker, aligned or not."""
        rows = np.flatnonzero(~(self.mined | self.pruned))
        return replace(self.pairs, segmentation=None).take(rows)


def derive(pairs: Lists, settings: Settings, jobs: int) -> Derived:
    if not pairs.size:
        raise NamerankError("none of the pairs has a word on both sides; check the file's columns")
    segmentation, fixed_points = align(pairs, settings, jobs)
    aligned = replace(pairs, segmentation=segmentation)
    operations = KeyIndex().add(aligned.operation_keys)
    rare = np.bincount(operations) < settings.min_operation_count
    pruned = sum_runs(rare[operations], segmentation.offsets) > 0
    mined, doubtful = (each & ~pruned for each in find_non_transliterations(aligned))
    unaligned = np.diff(segmentation.offsets) == 0
    derived = Derived(aligned, unaligned, mined, doubtful, pruned, int(rare.sum()), fixed_points)
    if not derived.usable.any():
        remedy = "lower --min-operation-count" if pruned.any() else "check the file's columns"
        raise NamerankError(
            f"of {count_of(pairs.size, 'pair')}, none could be aligned and kept; {remedy}"
        )
    return derived


def align(
    pairs: Lists, settings: Settings, jobs: int
) -> tuple[Segmentation, list[tuple[str, str]]]:
    """Each pair's derivation, empty where there is none, and the fixed points if any."""
    if settings.aligner == "fixed-point":
        from namerank.generation.alignment.fixed_points import align_by_fixed_points

        return align_by_fixed_points(pairs, settings, jobs)
    if settings.aligner == "straight-line":
        from namerank.generation.alignment.straight_line import align_by_straight_lines

        return align_by_straight_lines(pairs), []
    from namerank.generation.alignment.em import align_by_em

    return align_by_em(pairs, jobs), []
