"""The indicators of Cherry and Suzuki (2009, section 3.3), and names for them."""

from collections.abc import Iterator
from itertools import combinations_with_replacement

import numpy as np

from namerank.arrays.lists import Lists
from namerank.generation.search.indicators import ContextTemplate, Indicators
from namerank.generation.top_weights import TopWeights, top_columns
from namerank.learning.weights import grown
from namerank.storage.state import rounded

_CONTEXT, _TARGET_ORDER = 3, 5  # the paper's C and K
_LONGEST_GRAM = 4  # longer source n-grams add half as many weights again, and no accuracy

OPERATION = ContextTemplate(0, 0)
_IN_CONTEXT = [
    ContextTemplate(first, last)
    for first, last in combinations_with_replacement(range(-_CONTEXT, _CONTEXT + 1), 2)
    # An n-gram that adjoins the operation says no more than the one that includes it.
    if last - first < _LONGEST_GRAM and (first or last) and first != 1 and last != -1
]
_TEMPLATES = [OPERATION, *_IN_CONTEXT]  # a key holds its template's place


def unweighted_indicators() -> Indicators:
    """Each operation with each source n-gram in its window, and the target's n-grams."""
    return Indicators.of(_TEMPLATES, target_order=_TARGET_ORDER)


def feature_names(steps: list[tuple[str, str]]) -> Iterator[str]:
    """The features of a derivation, in the order in which they fire.

    `a·[ph→f]` is ph giving f, two letters after an a. # is the edge of a name.
    """
    source = "#" * _CONTEXT + "".join(taken for taken, _ in steps) + "#" * _CONTEXT
    start, written = _CONTEXT, "#" * _TARGET_ORDER

    def target_grams() -> Iterator[str]:
        return (f"target {written[-length:]}" for length in range(1, _TARGET_ORDER + 1))

    for taken, given in steps:
        end = start + len(taken)
        for first, last, *_ in _TEMPLATES:
            before = [source[start + at] if at <= last else "·" for at in range(first, 0)]
            after = [source[end + at - 1] if at >= first else "·" for at in range(1, last + 1)]
            yield "".join([*before, f"[{taken}→{given or '∅'}]", *after])
        for letter in given:
            written += letter
            yield from target_grams()
        start = end
    written += "#"
    yield from target_grams()


class FeatureLog:
    """A derivation in which each column's feature fired, since its key cannot be read back."""

    def __init__(self) -> None:
        self._batches: list[tuple[Lists, np.ndarray]] = []
        self._latest = np.empty(0, np.int64)  # the batch, and the place among its features

    def note(self, lists: Lists, offsets: np.ndarray, columns: np.ndarray) -> None:
        self._latest = grown(self._latest, int(columns.max(initial=0)) + 1, -1)
        self._latest[columns] = len(self._batches) << 32 | np.arange(len(columns))
        self._batches.append((lists, offsets))

    def top_weights(self, weights: np.ndarray) -> TopWeights:
        weights = rounded(weights[: len(self._latest)])
        columns = top_columns(weights * (self._latest[: len(weights)] >= 0))
        return TopWeights([self._name(column) for column in columns], weights[columns])

    def _name(self, column: int) -> str:
        batch, place = divmod(int(self._latest[column]), 1 << 32)
        lists, offsets = self._batches[batch]
        row = int(np.searchsorted(offsets, place, side="right")) - 1
        return list(feature_names(lists.segment_texts(row)))[place - offsets[row]]
