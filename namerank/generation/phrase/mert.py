"""Minimum error rate training of the decoder's weights (Och 2003)."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from namerank.arrays.dtypes import BoolArray, Float64Array, Int64Array
from namerank.arrays.lists import Lists
from namerank.arrays.strings import offsets_of
from namerank.generation.base import generate_all
from namerank.learning.corpus import candidate_keys, correct
from namerank.learning.softmax import fit_softmax
from namerank.runtime.compiling import kernel
from namerank.runtime.progress import track

if TYPE_CHECKING:
    from namerank.generation.phrase.decoder import PhraseDecoder


_MAX_NAMES = 2000
_MIN_NAMES = 50  # fewer would only add noise to the initial weights
_DECODING_ROUNDS = 2
_SWEEPS = 2


def tune_by_mert(decoder: PhraseDecoder, dev: Lists, jobs: int) -> np.ndarray:
    """A weight for each of the decoder's features.

    The error surface is flat and jagged, so the line searches start from the smooth optimum of a
    softmax fit. That also keeps scores on the scale of log probabilities, which pruning needs.
    """
    if dev.size < _MIN_NAMES:
        return decoder.weights
    dev = dev.sample(_MAX_NAMES)
    initial, decoded = decoder.weights, []
    for _ in track(range(_DECODING_ROUNDS), "Tuning the decoder", _DECODING_ROUNDS):
        decoded.append(generate_all(decoder.generate, dev.sources, jobs))
        features, offsets, right = _pool(decoded, dev, decoder.feature_names)
        decoder = replace(decoder, weights=fit_softmax(features, offsets, right, initial))
    return minimise_errors(features, offsets, right, decoder.weights)


def _pool(
    decoded: list[Lists], dev: Lists, names: list[str]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Every candidate seen so far, name by name, as it was last derived."""
    decoded = decoded[::-1]
    keys = np.concatenate([candidate_keys(lists) for lists in decoded])
    owners = np.concatenate([lists.owners for lists in decoded])
    rows = np.unique(keys, return_index=True)[1]
    rows = rows[np.argsort(owners[rows], kind="stable")]
    features = np.concatenate([np.column_stack([x.scores[n] for n in names]) for x in decoded])
    right = np.concatenate([correct(lists, dev) for lists in decoded])
    offsets = offsets_of(np.bincount(owners[rows], minlength=dev.size))
    return features[rows].astype(np.float64), offsets, right[rows]


def minimise_errors(
    features: np.ndarray, offsets: np.ndarray, right: np.ndarray, weights: np.ndarray
) -> np.ndarray:
    """Exact line searches along each weight in turn.

    A step must gain more names than chance would explain, and keeps the weight's sign and rough
    size: lists decoded with the old weights say nothing of what lies far from them.
    """
    weights = weights.copy()
    for feature in list(range(len(weights))) * _SWEEPS:
        scores = np.einsum("rf,f->r", features, weights)
        reach = abs(weights[feature]) / 2
        step, gained, changed = best_step(scores, features[:, feature], offsets, right, reach)
        if gained > 2 * np.sqrt(changed):
            weights[feature] += step
    return weights


def best_step(
    scores: np.ndarray, slopes: np.ndarray, offsets: np.ndarray, right: np.ndarray, reach: float
) -> tuple[float, int, int]:
    """The step within reach that makes most names right: it, its gain and the changes it passes."""
    steps, changes = np.empty(len(scores)), np.empty(len(scores), np.int64)
    count = _list_crossings(scores, slopes.copy(), offsets, right, reach, steps, changes)
    order = np.argsort(steps[:count], kind="stable")
    edges = np.concatenate([[-reach], steps[order], [reach]])
    totals = np.append(0, np.cumsum(changes[order]))
    here = int(np.searchsorted(steps[order], 0.0))
    distance = np.abs(np.arange(len(totals)) - here)
    best = np.lexsort((distance, -totals, np.diff(edges) <= 0))[0]
    return (edges[best] + edges[best + 1]) / 2, int(totals[best] - totals[here]), distance[best]


@kernel
def _list_crossings(
    scores: Float64Array,
    slopes: Float64Array,
    offsets: Int64Array,
    right: BoolArray,
    reach: float,
    steps: Float64Array,
    changes: Int64Array,
) -> int:
    """Walk each name's upper envelope, noting where its top candidate turns right or wrong."""
    count = 0
    for name in range(len(offsets) - 1):
        start, end = offsets[name], offsets[name + 1]
        top = start
        for row in range(start, end):
            if scores[row] - reach * slopes[row] > scores[top] - reach * slopes[top]:
                top = row
        while True:
            successor, soonest = -1, reach
            for row in range(start, end):
                if slopes[row] > slopes[top]:
                    crossing = (scores[top] - scores[row]) / (slopes[row] - slopes[top])
                    if crossing < soonest:
                        successor, soonest = row, crossing
            if successor < 0:
                break
            if right[successor] != right[top]:
                steps[count], changes[count] = soonest, 1 if right[successor] else -1
                count += 1
            top = successor
    return count
