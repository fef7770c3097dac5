"""The groups whose features are the scores of generators, language models and lexicons."""

from collections.abc import Sequence
from typing import ClassVar, Self

import numpy as np

from namerank.arrays.lists import Lists
from namerank.features.base import Group, Resources
from namerank.learning.corpus import Budget, Corpus, Scorer
from namerank.learning.lexicon import Lexicon
from namerank.learning.ngram import NgramModel
from namerank.storage.state import Saved, State

_ORDER = 6  # of the character models
_UNLISTED = 1e-5  # the probability of a candidate that a ready-made model does not list


class GeneratorScore(Group):
    """What the generator, or the system that made the list, thought of a candidate."""

    name = "generator-score"
    by_word: ClassVar[bool] = False

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        return {**lists.scores, "log rank": np.log1p(lists.ranks)}


class ReadyMadeScore(Group):
    """What the ready-made model of `--with` thinks of a candidate."""

    name = "ready-made"

    def __init__(self, probabilities: Scorer) -> None:
        self._probabilities = probabilities

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self | None:
        return cls(corpus.borrowed) if corpus.borrowed else None

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        probabilities = self._probabilities(lists)
        return {"log probability": np.log(probabilities + _UNLISTED), "listed": probabilities > 0}

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        return cls(saved.needing(resources.borrowed))


class LanguageModel(Group):
    """A character model of the training targets.

    It reads right to left, since the phrase decoder's own model reads left to right.
    """

    name = "language-model"
    cross_fitted: ClassVar[bool] = True

    def __init__(self, model: NgramModel) -> None:
        self._model = model

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self:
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


class LexiconFrequency(Group):
    """How common a candidate's words are (Cherry and Suzuki 2009), and how like known ones."""

    name = "lexicon"

    def __init__(self, lexicon: Lexicon, models: Sequence[NgramModel]) -> None:
        self._lexicon, self._models = lexicon, models

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self | None:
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
