"""How close each candidate is to the truth: the Mean-F of the NEWS shared tasks."""

import numpy as np

from namerank.arrays.distances import edit_distances
from namerank.arrays.lists import Lists
from namerank.arrays.strings import offsets_of, ranges


def mean_f(lists: Lists, references: Lists) -> np.ndarray:
    """Each candidate's F-score against the nearest reference of its name, the first on a tie."""
    counts = np.diff(references.offsets)[lists.owners]
    candidate = np.repeat(np.arange(lists.targets.size), counts)
    reference = ranges(references.offsets[lists.owners], counts)
    sides = lists.targets.spans().take(candidate), references.targets.spans().take(reference)
    unshared = edit_distances(*sides, substitution=2)
    nearest = np.lexsort((unshared, candidate))[offsets_of(counts)[:-1]]
    letters = lists.targets.lengths + references.targets.lengths[reference[nearest]]
    return (1 - unshared[nearest] / letters).astype(np.float32)
