"""What the pipeline asks of a generator."""

from abc import ABC, abstractmethod
from typing import ClassVar, Self

import numpy as np

from namerank.learning.corpus import Corpus
from namerank.learning.lexicon import Lexicon
from namerank.learning.lists import Lists
from namerank.learning.parallel import chunks, in_threads
from namerank.learning.state import Saved, State
from namerank.learning.strings import Strings

SCORE = "score"
"""The named score that orders a generator's lists. Higher is better."""


class BatchGenerator(ABC):
    """A trained generator. It never changes, so threads can share it."""

    kind: ClassVar[str]  # its name in model files

    @classmethod
    @abstractmethod
    def train(cls, corpus: Corpus, dev: Lists) -> Self:
        """Learn from the corpus, and tune on `dev`: other names with their references, or none."""

    @abstractmethod
    def refit(self, corpus: Corpus) -> Self:
        """Learn from another corpus with what `train` tuned, so that scores are on one scale."""

    @abstractmethod
    def generate(self, sources: Strings) -> Lists:
        """Up to 50 distinct, non-empty candidates a name, best first, with their named scores.

        A list may be empty. Lists have a segmentation only if it is in the operations of the
        corpus's derivations; the others are aligned afterwards.
        """

    @abstractmethod
    def score(self, lists: Lists) -> dict[str, np.ndarray]:
        """Finite named scores, SCORE among them, for candidates that were found elsewhere.

        The lists are segmented in the operations of the corpus's derivations, as far as they fit.
        """

    @abstractmethod
    def state(self) -> State: ...

    @classmethod
    @abstractmethod
    def restore(cls, saved: Saved, lexicon: Lexicon) -> Self: ...

    @abstractmethod
    def heaviest(self, count: int) -> list[tuple[str, float]]:
        """The weights of largest size, under readable names."""

    def generate_all(self, sources: Strings, jobs: int) -> Lists:
        """`generate` for many names, in pieces short enough to be interrupted."""
        pieces = chunks(np.arange(sources.size), 256) or [np.arange(0)]
        return Lists.join(list(in_threads(self.generate, map(sources.take, pieces), jobs)))
