"""What training and decoding ask of a generator."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar, Self

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.learning.corpus import Budget, Corpus
from namerank.runtime.parallel import chunks, in_threads
from namerank.storage.state import State


class BatchGenerator(ABC):
    """A trained generator. It never changes, so threads can share it.

    A built-in one also has two class methods. `train(corpus, budget, dev)` learns from the corpus
    and tunes on other names with their references, of which there may be none.
    `restore(saved, lexicon)` undoes `state`.
    """

    kind: ClassVar[str]  # its name in model files

    @abstractmethod
    def refit(self, corpus: Corpus, budget: Budget) -> Self:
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

    @abstractmethod
    def top_weights(self, count: int) -> list[tuple[str, float]]:
        """The weights of largest size, under readable names."""

    def narrowed(self, beam: int, margin: float) -> Self:
        """The same generator for short lists, if it has a quicker way to make them."""
        return self


def generate_all(generate: Callable[[Strings], Lists], sources: Strings, jobs: int) -> Lists:
    """Lists to tune on, made in pieces short enough to be interrupted.

    Ill-formed candidates stay: they take places in the beam, so tuning has to push them down.
    """
    pieces = chunks(np.arange(sources.size), 256) or [np.arange(0)]
    return Lists.join(list(in_threads(generate, map(sources.take, pieces), jobs)))
