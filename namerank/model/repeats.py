"""Pairs that training gave more than once. A user who asks for such a name expects that target.

The reranker cannot learn this, since it learns from names that the models have not seen.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.learning.corpus import COUNT, group_by_source
from namerank.learning.pair_counts import PairCounts

_AFTER_ORIGIN = "\t"  # a target that has an origin is kept behind it; no name holds a tab


class Repeats(PairCounts):
    """How often each target of a name was repeated, in the model's letters."""

    @classmethod
    def learn(cls, pairs: Lists, origins: Sequence[str | None]) -> "Repeats | None":
        """With each pair's origin."""
        repeats = pairs.scores[COUNT] - np.float32(1)
        rows = np.flatnonzero(repeats > 0)
        repeated = replace(pairs, scores={COUNT: repeats}).take(rows)
        labels = (origins[row] for row in rows.tolist())
        targets = [
            label.casefold() + _AFTER_ORIGIN + target if label else target
            for label, target in zip(labels, repeated.targets.texts(), strict=True)
        ]
        repeated = replace(repeated, targets=Strings.of(targets))
        return cls(group_by_source(repeated)) if repeated.size else None

    def in_origin(self, source: str, origin: str | None) -> dict[str, float]:
        """That origin's own, or else those with no origin. If it is not known, all count."""
        if source not in self:
            return {}
        counts: defaultdict[str, dict[str, float]] = defaultdict(dict)
        for text, count in self.of(source).items():
            label, _, target = text.rpartition(_AFTER_ORIGIN)
            own = counts[label if origin else ""]
            own[target] = own.get(target, 0.0) + count
        return counts.get((origin or "").casefold()) or counts[""]
