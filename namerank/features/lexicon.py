"""How common a candidate's words are (Cherry and Suzuki 2009), and how like known ones."""

from collections.abc import Sequence
from typing import Self

import numpy as np

from namerank.features.base import Group, Resources
from namerank.learning.corpus import Corpus
from namerank.learning.lexicon import Lexicon
from namerank.learning.lists import Lists
from namerank.learning.ngram import NgramModel
from namerank.learning.state import Saved, State

_ORDER = 6


class LexiconFrequency(Group):
    name = "lexicon"

    def __init__(self, lexicon: Lexicon, models: Sequence[NgramModel]) -> None:
        self._lexicon, self._models = lexicon, models

    @classmethod
    def learn(cls, corpus: Corpus) -> Self | None:
        models = [
            NgramModel.estimate(words, _ORDER, min_context=5) for words in corpus.common_words
        ]
        return cls(corpus.lexicon, models) if models else None

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        counts = self._lexicon.features(lists.targets).T
        columns = dict(zip(self._lexicon.feature_names(), counts, strict=True))
        for number, model in enumerate(self._models, 1):
            columns[f"lexicon {number} character model"] = model.score(lists.targets)
        return columns

    def state(self) -> State:
        return {"models": [model.state() for model in self._models]}

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        return cls(resources.lexicon, [NgramModel.restore(part) for part in saved.parts("models")])
