"""What the feature groups say about a batch of lists."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from namerank.arrays.lists import Lists
from namerank.features.base import Group, SparseFeatures
from namerank.features.templates import FeatureBatch


class FeatureValues(NamedTuple):
    size: int  # candidates
    numeric: dict[tuple[str, str], np.ndarray]  # float32, by group and feature
    fired: dict[str, SparseFeatures]  # by group


def extract_features(lists: Lists, groups: Sequence[Group]) -> FeatureValues:
    batch = FeatureBatch(lists)
    numeric = {
        (group.name, name): np.asarray(column, np.float32)
        for group in groups
        for name, column in group.numeric(lists).items()
    }
    fired = {group.name: found for group in groups if (found := group.fire(batch))}
    return FeatureValues(lists.targets.size, numeric, fired)
