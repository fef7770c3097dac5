"""Runs of target characters and of target syllables: f(t_{i-2}, t_{i-1}, t_i)."""

import numpy as np

from namerank.features.chain import Chain
from namerank.features.columns import CHARACTER
from namerank.features.templates import Batch, Column
from namerank.learning.lists import Lists
from namerank.learning.strings import Spans, Strings
from namerank.learning.units import Units


class TargetChain(Chain):
    name = "target-chain"

    def __init__(self, units: Units) -> None:
        super().__init__(units)
        unit = Column("unit", self._unit_rows, self._unit_cells)
        self.templates = (
            (CHARACTER.at(-1), CHARACTER),
            (CHARACTER.at(-1), CHARACTER, CHARACTER.at(1)),
            (unit.at(-1), unit, unit.at(1)),
        )

    @staticmethod
    def side(pairs: Lists) -> Strings:
        return pairs.targets

    def _divided(self, batch: Batch) -> tuple[np.ndarray, Spans]:
        return self.units.divide(batch.lists.targets)

    def _unit_rows(self, batch: Batch) -> np.ndarray:
        return batch.get(self._divided)[0]

    def _unit_cells(self, batch: Batch) -> Spans:
        return batch.get(self._divided)[1]
