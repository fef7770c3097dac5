"""Classes of full names that are found without labels, and then serve as their origins.

Who bears a name decides how David is spelled, and the rest of the name often shows who that is.
"""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.origins import known_origins
from namerank.features.base import Group, Resources
from namerank.features.origin import Origin
from namerank.learning.corpus import Budget, Corpus
from namerank.storage.state import Saved, State

_CLASSES = 8


@dataclass(frozen=True, eq=False)
class NameClasses(Group):
    name = "classes"
    cross_fitted: ClassVar[bool] = True
    by_word: ClassVar[bool] = False
    fewest_names: ClassVar[int] = 10_000

    as_origins: Origin

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self | None:
        """Single words gain nothing from classes, and a user's labels take their place."""
        from namerank.learning.mixture import likeliest_classes  # only training needs scipy

        if corpus.full_names is None or corpus.origins:
            return None
        labels = [str(number + 1) for number in range(_CLASSES)]
        found = likeliest_classes(corpus.full_names, _CLASSES, corpus.settings.seed)
        names = replace(corpus.full_names, origins=known_origins([labels[at] for at in found]))
        group = Origin.learn(replace(corpus, full_names=names, origins=labels), budget)
        return cls(group) if group else None

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        return self.as_origins.numeric(lists)

    def state(self) -> State:
        return self.as_origins.state()

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        return cls(Origin.restore(saved, resources))
