"""The n-gram features of a series of edits (Freitag and Khadivi 2007, section 3.1)."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Int32Array, Int64Array
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import Spans, Strings
from namerank.generation.edit.alignment_kernels import NOTHING
from namerank.generation.edit.model import EditModel
from namerank.generation.search.indicator_kernels import context_key, remember
from namerank.generation.search.indicators import Indicators
from namerank.generation.top_weights import TopWeights, top_columns
from namerank.learning.weights import grown
from namerank.runtime.compiling import inline, kernel
from namerank.storage.state import rounded

BEFORE, AFTER, WRITTEN = range(3)
"""Where a gram lies: on either side of the source cursor, or before the target cursor."""


class EditFeatures(NamedTuple):
    """A row for each edit. Each of its contexts, joined with its label, has a weight."""

    contexts: Int64Array  # (edits, templates)
    labels: Int32Array
    letters: Int32Array  # (edits, 2): taken and given
    grams: Int32Array  # (edits, 3, order): the letters around the cursors, nearest first

    @classmethod
    def of(cls, model: EditModel, lists: Lists) -> "EditFeatures":
        """For candidates that are segmented into edits."""
        edits, count = lists.segments, lists.segments.offsets[-1]
        features = cls(
            np.empty((count, len(model.indicators.templates)), np.int64),
            np.full(count, NOTHING, np.int32),
            np.empty((count, 2), np.int32),
            np.empty((count, 3, model.order), np.int32),
        )
        features.labels[edits.target_lengths > 0] = model.labels(lists.targets.symbols)
        _describe(model.indicators, lists.candidate_sources, lists.targets, edits, features)
        return features


class FeatureNames:
    """Names for weights, as in the paper's tables. Keys are hashes, so training has to note them.

    For each column: its template, the two letters of its edit, and the letters of its gram.
    """

    def __init__(self, order: int) -> None:
        self._entries = np.empty((0, 3 + order), np.int32)
        self._noted = np.empty(0, np.bool_)

    def note(self, edits: EditFeatures, columns: np.ndarray) -> None:
        """Enter the new columns among those of these edits' features."""
        size = int(columns.max(initial=0)) + 1
        self._entries, self._noted = grown(self._entries, size), grown(self._noted, size)
        new = np.flatnonzero(~self._noted[columns])
        self._noted[columns[new]] = True
        edit, template = np.divmod(new, edits.contexts.shape[1])
        gram = edits.grams[edit, (template - 1) % 3]
        self._entries[columns[new]] = np.column_stack([template, edits.letters[edit], gram])

    def top_weights(self, weights: np.ndarray) -> TopWeights:
        weights = rounded(weights)
        columns = top_columns(weights)
        return TopWeights(
            [_name(*row) for row in self._entries[columns].tolist()], weights[columns]
        )


def _name(template: int, taken: int, given: int, *nearest_first: int) -> str:
    """Such as `⟨p, h⟩: t,a_`: p becomes h where the target so far ends in a."""
    edit = ", ".join("ε" if letter == NOTHING else chr(letter) for letter in (taken, given))
    if template == 0:
        return f"⟨{edit}⟩: ∅"
    longer, place = divmod(template - 1, 3)
    edge = "<e>" if place == AFTER else "<s>"
    gram = [edge if letter == NOTHING else chr(letter) for letter in nearest_first[: longer + 1]]
    if place == AFTER:
        return f"⟨{edit}⟩: s,_{''.join(gram)}"
    return f"⟨{edit}⟩: {'s' if place == BEFORE else 't'},{''.join(reversed(gram))}_"


@inline
def _copy_grams(
    source: Int32Array, start: int, end: int, written: Int32Array, grams: Int32Array
) -> None:
    for far in range(grams.shape[1]):
        grams[BEFORE, far] = source[start - 1 - far] if far < start else NOTHING
        grams[AFTER, far] = source[end + far] if end + far < len(source) else NOTHING
        grams[WRITTEN, far] = written[len(written) - 1 - far] if far < len(written) else NOTHING


@kernel
def _describe(
    indicators: Indicators,
    sources: Spans,
    targets: Strings,
    edits: Segmentation,
    features: EditFeatures,
) -> None:
    for row in range(len(sources.starts)):
        source = sources.symbols[sources.starts[row] : sources.ends[row]]
        target = targets.symbols[targets.offsets[row] : targets.offsets[row + 1]]
        start = cursor = history = 0
        for edit in range(edits.offsets[row], edits.offsets[row + 1]):
            end, gives = start + edits.source_lengths[edit], edits.target_lengths[edit] > 0
            for number in range(len(indicators.templates)):
                key = context_key(indicators, number, source, start, end, history)
                features.contexts[edit, number] = key
            features.letters[edit, 0] = source[start] if end > start else NOTHING
            features.letters[edit, 1] = target[cursor] if gives else NOTHING
            _copy_grams(source, start, end, target[:cursor], features.grams[edit])
            if gives:
                history, cursor = remember(history, target[cursor]), cursor + 1
            start = end
