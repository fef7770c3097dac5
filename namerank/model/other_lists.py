"""Other systems' n-best lists, as the batches that namerank's own lists come in, and back."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

import numpy as np

from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings, offsets_of
from namerank.data.lists import CandidateList, Entries, RankedList
from namerank.orthography.notation import Notation

_WORST = -1e4  # scores this far below a list's best, such as a decoder's minus infinity, are cut


class OtherLists:
    """Some names' lists, with their candidates end to end."""

    def __init__(self, lists: Sequence[CandidateList]) -> None:
        columns = [Entries.of(each.entries) for each in lists]
        self._sources, self._sizes = [each.source for each in lists], list(map(len, columns))
        self.texts = list(chain.from_iterable(each.texts for each in columns))
        self._scores = list(chain.from_iterable(each.scores for each in columns))
        self._features = list(chain.from_iterable(each.features for each in columns))

    def column_names(self) -> list[str]:
        """The numeric columns that any of the lists has."""
        names: dict[str, None] = {}
        for score, features in zip(self._scores, self._features, strict=True):
            if score is not None:
                names[SCORE] = None
            if features:
                names |= {f"column {name}": None for name in features}
        return list(names)

    def as_batch(self, columns: Sequence[str], notation: Notation) -> Lists:
        """Names as typed and folded candidates, with these columns relative to each list's best."""
        offsets = offsets_of(np.array(self._sizes, np.int64))
        batch = Lists(Strings.of(self._sources), offsets, Strings.of(notation.targets(self.texts)))
        scores = {SCORE: -np.log1p(batch.ranks).astype(np.float32)}
        for name in columns:
            key = name.removeprefix("column ")
            given = self._scores if name == SCORE else [each.get(key) for each in self._features]
            values = np.array(given, np.float64)
            best = np.full(batch.size, -np.inf)
            np.fmax.at(best, batch.owners, values)
            with np.errstate(invalid="ignore"):
                relative = np.maximum(values - best[batch.owners], _WORST)
            absent = scores[SCORE] if name == SCORE else 0
            scores[name] = np.where(np.isnan(relative), absent, relative).astype(np.float32)
        return replace(batch, scores=scores)

    def reordered(
        self, batch: Lists, scores: np.ndarray, confidences: np.ndarray, n: int | None
    ) -> list[RankedList]:
        """The first n of each by these scores, in the text that they came in."""
        order, sizes = batch.order_by(scores), np.diff(batch.offsets)
        if n is not None and n < sizes.max(initial=0):
            order, sizes = order[batch.ranks < n], np.minimum(sizes, n)
        texts = list(map(self.texts.__getitem__, order.tolist()))
        probabilities = batch.probabilities(scores.astype(np.float32))[order].tolist()
        each = zip(
            self._sources, pairwise(offsets_of(sizes).tolist()), confidences.tolist(), strict=True
        )
        return [
            RankedList(source, texts[start:end], probabilities[start:end], confidence)
            for source, (start, end), confidence in each
        ]
