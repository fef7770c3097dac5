"""Pairs that training gave more than once. A user who asks for such a name expects that target.

The reranker cannot learn this, since it learns from names that the models have not seen.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from namerank.arrays.lists import Lists
from namerank.learning.corpus import COUNT, group_by_source
from namerank.storage.state import Saved, State


@dataclass(frozen=True)
class Repeats:
    names: Lists  # folded, with the COUNT of each pair's repeats

    @classmethod
    def learn(cls, pairs: Lists) -> "Repeats | None":
        repeats = pairs.scores[COUNT] - np.float32(1)
        counted = replace(pairs, scores={COUNT: repeats})
        repeated = counted.take(np.flatnonzero(repeats > 0))
        return cls(group_by_source(repeated)) if repeated.size else None

    def of(self, name: str) -> dict[str, float]:
        """How often each target of a name was repeated, in the model's letters."""
        rows = range(*self.names.offsets[self._rows[name] :][:2])
        targets, counts = self.names.targets.spans(), self.names.scores[COUNT]
        return {targets.text(row): float(counts[row]) for row in rows}

    def __contains__(self, name: str) -> bool:
        return name in self._rows

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.names.sources.texts())}

    def state(self) -> State:
        return self.names.state()

    @classmethod
    def restore(cls, saved: Saved) -> "Repeats":
        names = Lists.restore(saved, [COUNT])
        saved.require((names.scores[COUNT] > 0).all(), COUNT)
        return cls(names)
