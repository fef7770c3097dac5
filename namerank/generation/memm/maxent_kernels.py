"""The likelihood of a maximum-entropy model, and its gradient."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from namerank.arrays.dtypes import Float64Array, UInt32Array
from namerank.runtime.compiling import inline, kernel

if TYPE_CHECKING:
    from namerank.generation.memm.maxent import Events, MaxentFeatures


@inline
def _add_weights(
    features: MaxentFeatures, contexts: UInt32Array, weights: Float64Array, by_label: Float64Array
) -> None:
    for context in contexts:
        for feature in range(features.first[context], features.first[context + 1]):
            by_label[features.label[feature]] += weights[feature]


@inline
def _to_probabilities(labels: UInt32Array, by_label: Float64Array) -> float:
    """Returns the log of the normaliser."""
    best, total = -np.inf, 0.0
    for label in labels:
        best = max(best, by_label[label])
    for label in labels:
        by_label[label] = np.exp(by_label[label] - best)
        total += by_label[label]
    for label in labels:
        by_label[label] /= total
    return best + np.log(total)


@kernel
def add_expectations(
    features: MaxentFeatures,
    events: Events,
    labels: UInt32Array,
    weights: Float64Array,
    by_label: Float64Array,
    expected: Float64Array,
) -> float:
    """Add how often the model expects each feature. Returns the sum of the log normalisers.

    A context belongs to one source letter, so its features have only labels that the event allows.
    """
    total = 0.0
    for event in range(len(events.contexts)):
        contexts, allowed = events.contexts[event], labels[events.low[event] : events.high[event]]
        for label in allowed:
            by_label[label] = 0
        _add_weights(features, contexts, weights, by_label)
        total += _to_probabilities(allowed, by_label)
        for context in contexts:
            for feature in range(features.first[context], features.first[context + 1]):
                expected[feature] += by_label[features.label[feature]]
    return total
