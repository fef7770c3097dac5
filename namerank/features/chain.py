"""What the source chain and the target chain have in common."""

from abc import ABC, abstractmethod
from typing import Self

from namerank.features.base import Group, Resources
from namerank.learning.corpus import Corpus
from namerank.learning.lists import Lists
from namerank.learning.state import Saved, State
from namerank.learning.strings import Strings
from namerank.learning.units import Units


class Chain(Group, ABC):
    """A group that learns the syllable-like units of one side."""

    def __init__(self, units: Units) -> None:
        self.units = units

    @staticmethod
    @abstractmethod
    def side(pairs: Lists) -> Strings: ...

    @classmethod
    def learn(cls, corpus: Corpus) -> Self:
        return cls(Units.learn(cls.side(corpus.pairs)))

    def state(self) -> State:
        return self.units.state()

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        return cls(Units.restore(saved))
