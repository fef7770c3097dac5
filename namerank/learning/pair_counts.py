"""Sources with their counted targets, to be looked up one at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, repeat
from typing import Self

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import sum_runs
from namerank.learning.corpus import COUNT
from namerank.storage.state import Saved, State, rounded


@dataclass(frozen=True)
class PairCounts:
    names: Lists  # each source once, with the COUNT of each target

    @classmethod
    def counted(cls, counts: Mapping[str, Mapping[str, float]]) -> Self:
        names = Lists.of_texts(list(counts), [list(each) for each in counts.values()])
        flat = np.array([count for each in counts.values() for count in each.values()])
        return cls(replace(names, scores={COUNT: rounded(np.maximum(flat, 1e-4))}))

    def of(self, source: str) -> dict[str, float]:
        """Empty for a source that it lacks."""
        if (at := self._rows.get(source)) is None:
            return {}
        start, end = self.names.offsets[at : at + 2].tolist()
        counts = self.names.scores[COUNT][start:end].tolist()
        spans = pairwise(self.names.targets.offsets[start : end + 1].tolist())
        return {self._letters[a:b]: count for (a, b), count in zip(spans, counts, strict=True)}

    def share(self, source: str) -> float:
        """Of all the counts."""
        return self._shares[self._rows.get(source, -1)]

    def shares(self, sources: Sequence[str]) -> np.ndarray:
        rows = map(self._rows.get, sources, repeat(-1))
        return np.fromiter(map(self._shares.__getitem__, rows), np.float64, len(sources))

    def __contains__(self, source: str) -> bool:
        return source in self._rows

    @cached_property
    def total(self) -> float:
        return float(self.names.scores[COUNT].sum(dtype=np.float64))

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {source: row for row, source in enumerate(self.names.sources.texts())}

    @cached_property
    def _shares(self) -> list[float]:
        totals = sum_runs(self.names.scores[COUNT], self.names.offsets)
        return [*(totals / self.total).tolist(), 0.0]

    @cached_property
    def _letters(self) -> str:
        """The targets end to end, which is far quicker to cut than to decode one by one."""
        targets = self.names.targets
        return targets.merged(np.array([0, targets.size])).texts()[0]

    def state(self) -> State:
        return self.names.state()

    @classmethod
    def restore(cls, saved: Saved) -> Self:
        names = Lists.restore(saved, [COUNT])
        saved.require((names.scores[COUNT] > 0).all(), COUNT)
        return cls(names)
