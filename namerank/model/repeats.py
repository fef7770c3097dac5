"""Names that training gave more than once. A user who asks for one expects its usual spelling.

The reranker cannot learn this, since it learns from names that the models have not seen.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from namerank.arrays.lists import Lists
from namerank.generation.first_stage import Decoded
from namerank.generation.search.beam import MAX_CANDIDATES
from namerank.learning.corpus import COUNT, group_by_source
from namerank.orthography.notation import Notation
from namerank.storage.state import Saved, State

Listed = tuple[list[str], list[float]]  # folded texts, best first, and their probabilities


@dataclass(frozen=True)
class Repeats:
    """Each repeat of a pair weighs as much as the model's whole opinion of the name."""

    names: Lists  # folded, with the COUNT of each pair's repeats

    @classmethod
    def learn(cls, pairs: Lists) -> "Repeats | None":
        repeats = pairs.scores[COUNT] - np.float32(1)
        counted = replace(pairs, scores={COUNT: repeats})
        repeated = counted.take(np.flatnonzero(repeats > 0))
        return cls(group_by_source(repeated)) if repeated.size else None

    def keys_of(self, decoded: Decoded, notation: Notation) -> Iterator[str]:
        """What each list is looked up by: its name if that is known, or else the part as read."""
        for name, split in zip(decoded.names, decoded.splits, strict=True):
            folded = notation.source(name)
            yield from [folded] if split.is_whole and folded in self else split.words

    def of(self, name: str) -> dict[str, float]:
        """How often each spelling of a folded name was repeated. It must be in `self`."""
        rows = range(*self.names.offsets[self._rows[name] :][:2])
        spellings, counts = self.names.targets.spans(), self.names.scores[COUNT]
        return {spellings.text(row): float(counts[row]) for row in rows}

    def weighed(
        self,
        name: str,
        texts: list[str],
        probabilities: Sequence[float],
        spell: Callable[[str], str] = str,
    ) -> Listed:
        """A name's whole list, with its repeats taken into account. `spell` made the texts."""
        weights = dict(zip(texts, probabilities, strict=True))
        for folded, count in self.of(name).items():
            text = spell(folded)
            weights[text] = weights.get(text, 0.0) + count
        best = sorted(weights, key=lambda text: -weights[text])[:MAX_CANDIDATES]
        total = sum(map(weights.__getitem__, best))
        return best, [weights[text] / total for text in best]

    def confidence(
        self, name: str, first: str, listed: Listed, own: float, spell: Callable[[str], str] = str
    ) -> float:
        """In the text that `weighed` put first, given the model's own list and confidence."""
        counts, (texts, probabilities) = self.of(name), listed
        repeated = sum(count for folded, count in counts.items() if spell(folded) == first)
        share = probabilities[texts.index(first)] / probabilities[0] if first in texts else 0.0
        return min((repeated + own * share) / (1 + sum(counts.values())), 1.0)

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
