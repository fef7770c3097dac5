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
from namerank.runtime.compiling import inline, kernel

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
