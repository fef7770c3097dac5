"""What the feature groups say about a batch of lists."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from namerank.arrays.links import Links
from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import offsets_of, ranges
from namerank.features.base import Group, SparseFeatures
from namerank.features.custom import has_custom
from namerank.features.templates import FeatureBatch

# Saved rerankers depend on these. Few candidates win from further down, or from further behind.
_DEPTH, _MARGIN = 15, 4.5
_FULL_NAME_MARGIN = 6.5  # the distances of its words add up


class FeatureValues(NamedTuple):
    size: int  # candidates
    numeric: dict[tuple[str, str], np.ndarray]  # float32, by group and feature
    fired: dict[str, SparseFeatures]  # by group


def in_shortlist(lists: Lists) -> np.ndarray:
    """The candidates that could win, which alone get the features that take long."""
    return lists.leading(lists.scores[SCORE], _DEPTH, _FULL_NAME_MARGIN if lists.links else _MARGIN)


def extract_features(lists: Lists, groups: Sequence[Group]) -> FeatureValues:
    batch, values = FeatureBatch(lists), FeatureValues(lists.targets.size, {}, {})
    listed = in_shortlist(lists) if _fire_on_shortlist(groups) and not lists.links else None
    short = batch if listed is None else FeatureBatch(lists.select(np.flatnonzero(listed)))
    for group in groups:
        described = described_by(group, batch)
        links = None if described is batch else lists.links
        for name, column in group.numeric(described.lists).items():
            column = np.asarray(column, np.float32)
            values.numeric[group.name, name] = links.total_spelled_out(column) if links else column
        if fired := group.fire(described if links else short):
            if listed is not None:
                fired = fired._replace(offsets=fired.offsets[offsets_of(listed)])
            values.fired[group.name] = _of_candidates(fired, links) if links else fired
    return values


def _fire_on_shortlist(groups: Sequence[Group]) -> bool:
    """Whether the indicators of single words, too, describe only the shortlist.

    Beside a network that reads it, the built-in ones add next to nothing. A user's own may.
    """
    return any(group.reads_shortlist for group in groups) and not has_custom(groups)


def described_by(group: Group, batch: FeatureBatch) -> FeatureBatch:
    """The candidates, or the spellings of their words."""
    return batch.get(_spellings) if group.by_word and batch.lists.links else batch


def _spellings(batch: FeatureBatch) -> FeatureBatch:
    return FeatureBatch(replace(batch.lists.word_links.spellings))


def _of_candidates(fired: SparseFeatures, links: Links) -> SparseFeatures:
    counts = np.diff(fired.offsets)[links.chosen]
    entries = ranges(fired.offsets[links.chosen], counts)
    values = None if fired.values is None else fired.values[entries]
    return SparseFeatures(offsets_of(counts)[links.offsets], fired.keys[entries], values)
