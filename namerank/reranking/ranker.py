"""The trained reranker: a weight for every feature."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, Float64Array, Int64Array, RecordArray
from namerank.arrays.key_kernels import find_key
from namerank.arrays.keys import KeyIndex
from namerank.features.extraction import FeatureValues
from namerank.runtime.compiling import kernel
from namerank.storage.state import Saved, State

# A name's candidates share most features, so the last few look-ups are kept close at hand.
_RECENT = 1024
_LOOKED_UP = np.dtype([("key", np.int64), ("weight", np.float64)])


class SparseWeights(NamedTuple):
    features: KeyIndex
    weights: Float32Array


@dataclass(frozen=True)
class Ranker:
    """Its scores are on the scale of log probabilities."""

    numeric: dict[tuple[str, str], float]  # by group and feature
    sparse: dict[str, SparseWeights]  # by group
    epoch: int  # the one that dev picked

    def shares(self, values: FeatureValues) -> dict[str, np.ndarray]:
        """What each group adds to each candidate's score."""
        groups = dict.fromkeys([*(group for group, _ in self.numeric), *self.sparse])
        shares = {group: np.zeros(values.size) for group in groups}
        for (group, name), weight in self.numeric.items():
            if (group, name) in values.numeric:  # other systems' lists may lack a column
                shares[group] += values.numeric[group, name] * np.float64(weight)
        for group, (features, weights) in self.sparse.items():
            offsets, keys, given = values.fired[group]
            given = np.empty(0, np.float32) if given is None else given
            recent = np.zeros(_RECENT, _LOOKED_UP)
            _add_weights(features.slots, weights, recent, offsets, keys, given, shares[group])
        return shares

    def scores(self, values: FeatureValues) -> np.ndarray:
        return sum(self.shares(values).values(), np.zeros(values.size))

    def state(self) -> State:
        return {
            "numeric": [
                {"group": group, "feature": name, "weight": weight}
                for (group, name), weight in self.numeric.items()
            ],
            "sparse": [
                {"group": group, "keys": features.keys, "weights": weights}
                for group, (features, weights) in self.sparse.items()
            ],
            "epoch": self.epoch,
        }

    @classmethod
    def restore(cls, saved: Saved, sparse_groups: Collection[str]) -> "Ranker":
        numeric = {
            (part.value("group", str), part.value("feature", str)): part.number("weight")
            for part in saved.parts("numeric")
        }
        sparse = {}
        for part in saved.parts("sparse"):
            group, keys = part.value("group", str), part.array("keys", np.int64)
            part.require(group in sparse_groups, "group")
            weights = part.array("weights", np.float32, keys.shape)
            sparse[group] = SparseWeights(KeyIndex(keys), weights)
        return cls(numeric, sparse, saved.value("epoch", int))


@kernel
def _add_weights(
    slots: Int64Array,
    weights: Float32Array,
    recent: RecordArray,
    offsets: Int64Array,
    keys: Int64Array,
    values: Float32Array,
    totals: Float64Array,
) -> None:
    for candidate in range(len(totals)):
        total = 0.0
        for entry in range(np.uint64(offsets[candidate]), np.uint64(offsets[candidate + 1])):
            known = recent[np.uint64(keys[entry] >> 20 & _RECENT - 1)]
            if known.key != keys[entry]:
                column = find_key(slots, keys[entry])
                known.key, known.weight = keys[entry], weights[column] if column >= 0 else 0
            total += known.weight * (values[entry] if len(values) else 1.0)
        totals[candidate] += total
