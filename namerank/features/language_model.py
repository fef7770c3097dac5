"""A character model of the training targets."""

from typing import Self

import numpy as np

from namerank.features.ngram_group import NgramGroup
from namerank.learning.corpus import Corpus
from namerank.learning.lists import Lists
from namerank.learning.ngram import NgramModel

_ORDER = 6


class LanguageModel(NgramGroup):
    """It reads right to left, since the phrase decoder's own model reads left to right."""

    name = "language-model"

    @classmethod
    def learn(cls, corpus: Corpus) -> Self:
        return cls(NgramModel.estimate(corpus.pairs.targets.mirrored(), _ORDER, min_context=3))

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        return {
            "log probability": self.model.score(lists.targets.mirrored())[::-1],
            "characters": lists.targets.lengths,
        }
