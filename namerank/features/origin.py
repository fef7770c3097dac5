"""How likely a candidate's operations are in a name of this origin."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.origins import ORIGIN, likely_origins
from namerank.features.base import Group, Resources
from namerank.features.context import BoundaryNetwork
from namerank.learning.corpus import Budget, Corpus
from namerank.names.origins import Origins
from namerank.storage.state import Saved, State


@dataclass(frozen=True, eq=False)
class Origin(Group):
    """The network of the context group, but told the origin.

    Where several origins are possible, a candidate gets the sum of its chances in each. That sum
    is over whole names, so it favours those whose words agree.
    """

    name = "origin"
    cross_fitted: ClassVar[bool] = True
    by_word: ClassVar[bool] = False

    origins: Origins
    network: BoundaryNetwork

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self | None:
        origins = Origins.of_names(corpus.full_names or corpus.pairs, corpus.origins)
        if origins is None:
            return None
        return cls(origins, BoundaryNetwork.learn(corpus, budget, by_origin=True))

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        totals: dict[str, np.ndarray] = {}
        for origins in self._completed(lists).T:
            rows = np.flatnonzero(origins["chance"][lists.owners])
            some = replace(lists.select(rows) if totals else lists, origins=origins[:, None])
            weights = np.log(origins["chance"][lists.owners[rows]])
            for name, scores in self.network.scores(some).items():
                total = totals.setdefault(name, np.full(lists.targets.size, -np.inf, np.float32))
                total[rows] = np.logaddexp(total[rows], scores + weights)
        return totals

    def _completed(self, lists: Lists) -> np.ndarray:
        """The names' origins, with those that are not known worked out."""
        given = np.zeros((lists.size, 1), ORIGIN) if lists.origins is None else lists.origins
        unknown = np.flatnonzero(given["key"][:, 0] == 0)
        if not len(unknown):
            return given
        found = likely_origins(self.origins.likeliest(lists.sources.take(unknown).texts()))
        origins = np.zeros((lists.size, max(given.shape[1], found.shape[1])), ORIGIN)
        origins[:, : given.shape[1]] = given
        origins[unknown, : found.shape[1]] = found
        return origins

    def state(self) -> State:
        return {"origins": self.origins.state(), "network": self.network.state()}

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        network = BoundaryNetwork.restore(saved.part("network"), by_origin=True)
        return cls(Origins.restore(saved.part("origins")), network)
