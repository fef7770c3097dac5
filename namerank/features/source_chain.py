"""How a candidate cuts the source, by syllable (aa/bye) and by character (a/b): f(s_{i-1}, s_i)."""

from namerank.features.chain import Chain
from namerank.features.columns import NEXT_LETTER, SOURCE, labels, operations
from namerank.features.templates import Batch, Column
from namerank.learning.lists import Lists
from namerank.learning.strings import Spans, Strings
from namerank.learning.units import Units


def _last_letter(batch: Batch) -> Spans:
    symbols, _, ends = batch.lists.source_segments
    return Spans(symbols, ends - 1, ends)


class SourceChain(Chain):
    name = "source-chain"

    def __init__(self, units: Units) -> None:
        super().__init__(units)
        self.templates = (
            (SOURCE.at(-1), SOURCE),
            (Column("last", operations, _last_letter), NEXT_LETTER),
            (SOURCE, Column("begins-unit", operations, self._begins_unit)),
        )

    @staticmethod
    def side(pairs: Lists) -> Strings:
        return pairs.sources

    def _begins_unit(self, batch: Batch) -> Spans:
        begins = self.units.starts(batch.lists.sources)
        return labels("ny", begins[batch.lists.source_segments.starts])
