"""The source chain and the target chain: runs of letters and of syllable-like units."""

from typing import Self

import numpy as np

from namerank.arrays.strings import Spans
from namerank.features.base import Group, Resources
from namerank.features.columns import CHARACTER, NEXT_LETTER, SOURCE, labels, operations
from namerank.features.templates import Column, FeatureBatch
from namerank.features.units import Units
from namerank.learning.corpus import Budget, Corpus
from namerank.storage.state import Saved, State


class Chain(Group):
    """A group that learns the syllable-like units of one side."""

    def __init__(self, units: Units) -> None:
        self.units = units

    def state(self) -> State:
        return self.units.state()

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        return cls(Units.restore(saved))


def _last_letter(batch: FeatureBatch) -> Spans:
    symbols, _, ends = batch.lists.source_segments
    return Spans(symbols, ends - 1, ends)


class SourceChain(Chain):
    """How a candidate cuts the source, by syllable (aa/bye) and by letter: f(s_{i-1}, s_i)."""

    name = "source-chain"

    def __init__(self, units: Units) -> None:
        super().__init__(units)
        self.templates = (
            (SOURCE.at(-1), SOURCE),
            (Column("last", operations, _last_letter), NEXT_LETTER),
            (SOURCE, Column("begins-unit", operations, self._begins_unit)),
        )

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self:
        return cls(Units.learn(corpus.pairs.sources, corpus.notation.source))

    def _begins_unit(self, batch: FeatureBatch) -> Spans:
        begins = self.units.starts(batch.lists.sources)
        return labels("ny", begins[batch.lists.source_segments.starts])


class TargetChain(Chain):
    """Runs of target characters and of target syllables: f(t_{i-2}, t_{i-1}, t_i)."""

    name = "target-chain"

    def __init__(self, units: Units) -> None:
        super().__init__(units)
        unit = Column("unit", self._unit_rows, self._unit_cells)
        self.templates = (
            (CHARACTER.at(-1), CHARACTER),
            (CHARACTER.at(-1), CHARACTER, CHARACTER.at(1)),
            (unit.at(-1), unit, unit.at(1)),
        )

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self:
        return cls(Units.learn(corpus.pairs.targets, corpus.notation.target))

    def _divided(self, batch: FeatureBatch) -> tuple[np.ndarray, Spans]:
        return self.units.divide(batch.lists.targets)

    def _unit_rows(self, batch: FeatureBatch) -> np.ndarray:
        return batch.get(self._divided)[0]

    def _unit_cells(self, batch: FeatureBatch) -> Spans:
        return batch.get(self._divided)[1]
