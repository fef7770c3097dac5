"""The Levenshtein distance between the Latin side and the Chinese side's pinyin."""

from typing import Self

import numpy as np

from namerank.arrays.distances import edit_distances
from namerank.arrays.lists import Lists
from namerank.data.text.scripts import LATIN
from namerank.features.base import Group, Resources
from namerank.learning.corpus import Budget, Corpus
from namerank.orthography.readings import Readings
from namerank.orthography.transforms.syllable_parts import main_script
from namerank.storage.state import Saved


class Pinyin(Group):
    name = "pinyin"

    def __init__(self, readings: Readings) -> None:
        self._readings = readings

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self | None:
        scripts = main_script(corpus.pairs.sources), main_script(corpus.pairs.targets)
        return cls(corpus.readings) if corpus.readings and LATIN in scripts else None

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        return cls(saved.needing(resources.readings))

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        sources, targets = lists.sources, lists.targets
        if self._readings.in_target:
            targets = self._readings.pinyin(targets)
        else:
            sources = self._readings.pinyin(sources)
        distance = edit_distances(sources.spans().take(lists.owners), targets.spans())
        longer = np.maximum(sources.lengths[lists.owners], targets.lengths)
        return {"distance": distance, "distance per letter": distance / longer}
