"""What the structured perceptron updates on: derivations that beat the gold one."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, offsets_of
from namerank.generation.search.beam import Paths, search
from namerank.generation.search.pruning import Pruning
from namerank.generation.search.scorer import Scorer
from namerank.learning.corpus import text_keys

_DEPTH = 4  # enough to see past a name's references to a wrong candidate


class Violations(NamedTuple):
    """For each name its best wrong derivation, then its training derivation."""

    lists: Lists
    paths: Strings  # the operations of each

    @property
    def gains(self) -> np.ndarray:
        return np.tile(np.array([0, 1], np.float32), self.lists.size)


class GoldDerivations:
    """Training derivations, as runs of a decoder's operations."""

    def __init__(self, sources: Strings, derivations: Strings, pairs: Lists) -> None:
        """Any target that `pairs` gives a name counts as right."""
        self._sources, self._derivations = sources, derivations
        self._right = KeyIndex(text_keys(pairs))

    @property
    def size(self) -> int:
        return self._sources.size

    def violations(
        self, rows: np.ndarray, scorer: Scorer, pruning: Pruning, margin: float
    ) -> Violations:
        """Decode these examples, and leave out those that are already right by the margin."""
        sources = self._sources.take(rows)
        found = search(scorer, pruning, sources.spans(), _DEPTH)
        lists = found.spell(scorer.operations, sources)
        close = found.scores >= found.scores[lists.offsets[lists.owners]] - margin
        wrong = np.flatnonzero(close & (self._right.find(text_keys(lists)) < 0))
        names, first = np.unique(lists.owners[wrong], return_index=True)
        both = Strings.join(
            [found.operations.take(wrong[first]), self._derivations.take(rows[names])]
        )
        paths = both.take(np.arange(both.size).reshape(2, -1).T.ravel())
        unscored = np.zeros(paths.size, np.float32)
        paired = Paths(offsets_of(np.full(len(names), 2)), paths, unscored, unscored)
        return Violations(paired.spell(scorer.operations, sources.take(names)), paths)
