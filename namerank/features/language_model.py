"""A character model of the training targets."""

from typing import ClassVar, Self

import numpy as np

from namerank.features.base import Group, Resources
from namerank.learning.corpus import Corpus
from namerank.learning.lists import Lists
from namerank.learning.ngram import NgramModel
from namerank.learning.state import Saved, State

_ORDER = 6


class LanguageModel(Group):
    """It reads right to left, since the phrase decoder's own model reads left to right."""

    name = "language-model"
    cross_fitted: ClassVar[bool] = True

    def __init__(self, model: NgramModel) -> None:
        self._model = model

    @classmethod
    def learn(cls, corpus: Corpus) -> Self:
        return cls(NgramModel.estimate(corpus.pairs.targets.mirrored(), _ORDER, min_context=3))

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        return {
            "log probability": self._model.score(lists.targets.mirrored())[::-1],
            "characters": lists.targets.lengths,
        }

    def state(self) -> State:
        return self._model.state()

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        return cls(NgramModel.restore(saved))
