"""The best series of edits between two strings (Freitag and Khadivi 2007, Equation 1).

The table is filled a source letter at a time for all of a name's targets at once, so an edit is
scored once for each distinct target n-gram, however many targets hold it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, Int64Array
from namerank.arrays.key_kernels import SEED, find_key, hash_span, mix
from namerank.arrays.lists import Segmentation
from namerank.arrays.strings import Spans
from namerank.generation.search.indicator_kernels import HISTORY, context_key, remember
from namerank.generation.search.indicators import Indicators
from namerank.learning.weight_table import add_row, weight_of
from namerank.runtime.compiling import inline, kernel

if TYPE_CHECKING:
    from namerank.generation.edit.model import AlignmentBuffers, EditModel, TargetCursors


SUBSTITUTION, DELETION, INSERTION = range(3)

NOTHING = 0
"""The empty side of an edit, as a letter and as a label. It also stands beyond a name's ends."""


@kernel
def list_histories(
    letters: Int32Array, order: int, histories: Int64Array, keys: Int64Array
) -> None:
    """What precedes each cursor, and a key that cursors share if every edit scores alike there."""
    history = 0
    for cursor in range(len(letters)):
        histories[cursor] = history
        key = mix(SEED, letters[cursor])
        for back in range(order):
            key = mix(key, history >> 16 * back & 0xFFFF)
        keys[cursor] = key
        history = 0 if letters[cursor] == NOTHING else remember(history, letters[cursor])


@kernel
def _score_source(
    model: EditModel, source: Int32Array, start: int, end: int, by_label: Float32Array
) -> None:
    """The source's score for each edit that takes source[start:end]; -inf if not on offer."""
    indicators = model.indicators
    for label in range(len(by_label)):
        by_label[label] = 0 if model.penalty == 0 else -np.inf
    row = find_key(model.offered.slots, hash_span(source, start, end))
    cell = model.offered.head[row] if row >= 0 else -1
    while cell >= 0:
        by_label[model.offered.cells[cell, 0]], cell = 0, model.offered.cells[cell, 1]
    for number in range(len(indicators.templates)):
        if indicators.templates[number, HISTORY] == 0:
            key = context_key(indicators, number, source, start, end, 0)
            add_row(indicators.rows, key, by_label)


@inline
def _score_history(
    indicators: Indicators,
    source: Int32Array,
    start: int,
    end: int,
    history: int,
    label: int | np.int64,
) -> float:
    total = 0.0
    for number in range(len(indicators.templates)):
        if indicators.templates[number, HISTORY] > 0:
            key = context_key(indicators, number, source, start, end, history)
            total += weight_of(indicators.rows, key, label)
    return total


@inline
def _score_edits(
    model: EditModel,
    buffers: AlignmentBuffers,
    source: Int32Array,
    row: int,
    targets: TargetCursors,
    cursor: int,
) -> None:
    """The three edits that start at a cursor; two of them take the row's source letter."""
    indicators, history, label = model.indicators, targets.histories[cursor], targets.labels[cursor]
    gram = targets.grams[cursor]
    for edit, given in ((SUBSTITUTION, np.int64(label)), (DELETION, NOTHING)):
        score = -model.penalty
        if row > 0 and buffers.taking[given] > -np.inf:
            written = _score_history(indicators, source, row - 1, row, history, given)
            score = buffers.taking[given] + written
        buffers.edits[gram, edit] = score
    score = -model.penalty
    if buffers.staying[label] > -np.inf:
        if row == 0:  # insertions take no source letter, so this part holds for every row
            buffers.inserting[gram] = _score_history(indicators, source, row, row, history, label)
        score = buffers.staying[label] + buffers.inserting[gram]
    buffers.edits[gram, INSERTION] = score


@inline
def _fill_row(
    model: EditModel,
    buffers: AlignmentBuffers,
    source: Int32Array,
    row: int,
    targets: TargetCursors,
    target: int,
) -> None:
    """Turn one target's row of the table into the next.

    runs[n] is the best score that ends in n insertions, and `longer` the best that ends in more.
    Each insertion beyond `runs` costs the penalty, so with no penalty this is the paper's equation.
    """
    runs, most = buffers.runs, len(buffers.runs) - 1
    for length in range(most + 1):
        runs[length] = -np.inf
    substituted = np.float32(0 if row == 0 else -np.inf)
    longer, longer_length = np.float32(-np.inf), 0
    for cursor in range(np.uint64(targets.offsets[target]), np.uint64(targets.offsets[target + 1])):
        gram = np.uint32(targets.grams[cursor])
        if buffers.scored_in[gram] != buffers.rows_done[0]:
            buffers.scored_in[gram] = buffers.rows_done[0]
            _score_edits(model, buffers, source, row, targets, cursor)
        above = buffers.table[cursor] if row > 0 else np.float32(-np.inf)
        deleted = above + buffers.edits[gram, DELETION]
        best, run = max(substituted, deleted), 0
        runs[0] = best
        for length in range(1, most + 1):
            if runs[length] > best:
                best, run = runs[length], length
        buffers.table[cursor] = max(best, longer)
        if len(buffers.moves):
            run = longer_length if longer > best else run
            buffers.moves[row, cursor] = run << 1 | (deleted > substituted)

        substituted = above + buffers.edits[gram, SUBSTITUTION]
        insertion = buffers.edits[gram, INSERTION]
        longer_length = (longer_length if longer > runs[most] else most) + 1
        longer = max(longer, runs[most]) + (insertion - np.float32(model.penalty))
        for length in range(most, 0, -1):
            runs[length] = runs[length - 1] + insertion


@kernel
def align(
    model: EditModel,
    buffers: AlignmentBuffers,
    sources: Spans,
    targets: TargetCursors,
    first: Int64Array,
    last: Int64Array,
    scores: Float32Array,
) -> None:
    """Score each source against its targets, from first[name] up to last[name]."""
    filled = 0
    for name in range(len(first)):
        source = sources.symbols[sources.starts[name] : sources.ends[name]]
        for row in range(len(source) + 1):
            buffers.rows_done[0] += 1
            _score_source(model, source, row, row, buffers.staying)
            if row > 0:
                _score_source(model, source, row - 1, row, buffers.taking)
            for target in range(first[name], last[name]):
                _fill_row(model, buffers, source, row, targets, target)
        for target in range(first[name], last[name]):
            scores[filled] = buffers.table[targets.offsets[target + 1] - 1]
            filled += 1


@kernel
def trace(
    moves: Int32Array, source_lengths: Int64Array, targets: TargetCursors, edits: Segmentation
) -> None:
    """Follow the moves back from the end of each target. `edits` is filled from its end.

    A move holds the number of insertions that end at its cell, and in its lowest bit whether a
    deletion is a better way into the cell than a substitution.
    """
    edit = edits.offsets[-1] = len(edits.source_lengths)
    for target in range(len(source_lengths) - 1, -1, -1):
        first, cursor = targets.offsets[target], targets.offsets[target + 1] - 1
        for row in range(source_lengths[target], -1, -1):
            for _ in range(moves[row, cursor] >> 1):
                cursor, edit = cursor - 1, edit - 1
                edits.source_lengths[edit], edits.target_lengths[edit] = 0, 1
            if row > 0:
                gives = cursor > first and moves[row, cursor] & 1 == 0
                cursor, edit = cursor - gives, edit - 1
                edits.source_lengths[edit], edits.target_lengths[edit] = 1, gives
        edits.offsets[target] = edit
