"""Feature groups that users write in plain Python."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import ClassVar

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, offsets_of
from namerank.data.errors import NamerankError
from namerank.features.base import Group, SparseFeatures
from namerank.features.templates import FeatureBatch
from namerank.orthography.notation import Notation
from namerank.plugins import FeatureGroup, Hypothesis


class CustomGroup(Group):
    by_word: ClassVar[bool] = False

    def __init__(self, plugin: FeatureGroup, notation: Notation) -> None:
        self.name, self._plugin, self._notation = plugin.name, plugin, notation

    def fire(self, batch: FeatureBatch) -> SparseFeatures:
        counts, names, values = self._features(batch.lists)
        keys = Strings.of(names).spans().keys()
        return SparseFeatures(
            offsets_of(np.array(counts, np.int64)), keys, np.array(values, np.float32)
        )

    def name_keys(self, batch: FeatureBatch, keys: np.ndarray) -> dict[int, str]:
        names = list(dict.fromkeys(self._features(batch.lists)[1]))
        named = dict(zip(Strings.of(names).spans().keys().tolist(), names, strict=True))
        return {key: named[key] for key in keys.tolist() if key in named}

    def _features(self, lists: Lists) -> tuple[list[int], list[str], list[float]]:
        counts, names, values = [], [], []
        for hypothesis in _hypotheses(lists, self._notation):
            given = self._plugin.features(hypothesis) or ()
            if isinstance(given, str):
                given = [given]
            items = list(given.items()) if isinstance(given, Mapping) else [(n, 1.0) for n in given]
            counts.append(len(items))
            for name, value in items:
                if not (isinstance(name, str) and _is_finite(value)):
                    raise NamerankError(
                        f"the feature group {self.name!r} gave {name!r}: {value!r} for "
                        f"{hypothesis.target!r}; give a text name and a finite number"
                    )
                names.append(name)
                values.append(value)
        return counts, names, values


def has_custom(groups: Iterable[object]) -> bool:
    return any(isinstance(group, CustomGroup) for group in groups)


def _is_finite(value: float) -> bool:
    try:
        return math.isfinite(value) and abs(value) < 1e30
    except TypeError:
        return False


def _hypotheses(lists: Lists, notation: Notation) -> Iterator[Hypothesis]:
    sources = list(map(notation.source.text, lists.sources.texts()))
    rows = (
        map(notation.target.text, lists.targets.texts()),
        lists.owners.tolist(),
        lists.ranks.tolist(),
        lists.all_segment_texts(),
    )
    for target, owner, rank, segments in zip(*rows, strict=True):
        segments = notation.segment_texts(segments)
        yield Hypothesis(source=sources[owner], target=target, segments=segments, rank=rank + 1)
