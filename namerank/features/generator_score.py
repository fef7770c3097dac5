"""What the generator, or the system that made the list, thought of a candidate."""

import numpy as np

from namerank.features.base import Group
from namerank.learning.lists import Lists


class GeneratorScore(Group):
    name = "generator-score"

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        return {**lists.scores, "log rank": np.log1p(lists.ranks)}
