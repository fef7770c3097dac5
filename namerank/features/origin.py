"""An operation with the name's first or last letters, which hint at its language of origin."""

import numpy as np

from namerank.features.base import Group
from namerank.features.columns import SOURCE, TARGET, operations, whole_source
from namerank.features.templates import Batch, Column
from namerank.learning.strings import Spans


def _beginning(batch: Batch) -> Spans:
    symbols, starts, ends = batch.get(whole_source)
    return Spans(symbols, starts, np.minimum(starts + 2, ends))


def _ending(count: int) -> Column:
    def cells(batch: Batch) -> Spans:
        symbols, starts, ends = batch.get(whole_source)
        return Spans(symbols, np.maximum(ends - count, starts), ends)

    return Column(f"ending{count}", operations, cells)


class Origin(Group):
    name = "origin"
    templates = (
        (SOURCE, TARGET, Column("beginning", operations, _beginning)),
        (SOURCE, TARGET, _ending(1)),
        (SOURCE, TARGET, _ending(2)),
    )
