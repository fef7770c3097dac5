"""What the groups that are one n-gram model have in common."""

from abc import ABC
from typing import ClassVar, Self

from namerank.features.base import Group, Resources
from namerank.learning.ngram import NgramModel
from namerank.learning.state import Saved, State


class NgramGroup(Group, ABC):
    cross_fitted: ClassVar[bool] = True

    def __init__(self, model: NgramModel) -> None:
        self.model = model

    def state(self) -> State:
        return self.model.state()

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        return cls(NgramModel.restore(saved))
