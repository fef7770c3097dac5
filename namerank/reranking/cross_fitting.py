"""Training lists for the reranker, each made by models that never saw its answer."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.features.base import Group
from namerank.features.custom import has_custom
from namerank.features.registry import SelectedGroup, learn_cross_fitted
from namerank.generation.first_stage import FirstStage
from namerank.learning.corpus import Corpus
from namerank.reranking.training_set import DescribedLists
from namerank.runtime.parallel import chunks, in_threads
from namerank.runtime.progress import track
from namerank.runtime.workers import Workers

_NAMES_PER_SHARD = 512
_TRAINING_DEPTH = 25  # deeper candidates almost never win, and would double the memory
_ENOUGH_LISTS = 5000


class TrainingNames(NamedTuple):
    """Names as they were typed, each with its folded references."""

    references: Lists  # its sources are the names, and its targets their references
    folded: Strings  # the names as a corpus holds them
    external: Lists | None = None  # another system's lists, in place of our generator's

    @property
    def size(self) -> int:
        return self.references.size

    def take(self, rows: np.ndarray) -> "TrainingNames":
        external = None if self.external is None else self.external.take(rows)
        return TrainingNames(self.references.take(rows), self.folded.take(rows), external)

    def sample(self, most: int) -> "TrainingNames":
        """At most so many, evenly spread."""
        return self.take(np.linspace(0, self.size - 1, min(self.size, most)).astype(np.int64))


class Fold(NamedTuple):
    train: TrainingNames
    dev: TrainingNames

    @property
    def names(self) -> Strings:
        """As a corpus holds them."""
        return Strings.join([self.train.folded, self.dev.folded])


class CrossFitted(NamedTuple):
    train: list[DescribedLists]
    dev: list[DescribedLists]


Proposed = tuple[Lists, Lists]
"""The lists of a shard's names, and their references."""


def deal_folds(
    corpus: Corpus, groups: Sequence[SelectedGroup], train: TrainingNames, held_out: TrainingNames
) -> list[Fold]:
    """Held-out dev names are in the corpus too, so they are dealt into the folds like the rest."""
    count = corpus.settings.cross_fit_folds
    if train.size and spares_folds(groups):
        count, lists = _fewest_folds(corpus, train)
        train = train.take(np.arange(lists))
    return [
        Fold(*(names.take(np.arange(fold, names.size, count)) for names in (train, held_out)))
        for fold in range(min(count, train.size))
    ]


def cross_fit(
    corpus: Corpus,
    first_stage: FirstStage,
    groups: Sequence[SelectedGroup],
    folds: Sequence[Fold],
    workers: Workers,
) -> CrossFitted:
    """For each fold, estimate on the others, then make and describe its lists."""
    shared = replace(corpus, jobs=1), first_stage, groups
    gathered = CrossFitted([], [])
    described = workers.map(_describe_fold, shared, folds) if folds else ()
    for fold in track(described, "Cross-fitting", len(folds)):
        for all_parts, parts in zip(gathered, fold, strict=True):
            all_parts += parts
            parts.clear()  # the pool may still hold the fold, and with it much memory
    return gathered


def spares_folds(groups: Sequence[SelectedGroup]) -> bool:
    """Whether to make as few folds as will do, since each learns a costly group anew.

    Beside such a group the built-in indicators add next to nothing, and the numeric weights need
    few lists. A user's own features may need them all.
    """
    return any(group.costly for group in groups) and not has_custom(groups)


def _fewest_folds(corpus: Corpus, train: TrainingNames) -> tuple[int, int]:
    """How many folds to make, and of how many names. No list that a user gave goes unused."""
    names = len(np.unique((corpus.full_names or corpus.pairs).sources.spans().keys()))
    share, lists = math.ceil(names / corpus.settings.cross_fit_folds), train.size
    if train.external is None:
        lists = min(lists, _ENOUGH_LISTS // share * share or _ENOUGH_LISTS)
    return min(math.ceil(lists / share), corpus.settings.cross_fit_folds), lists


def _describe_fold(
    shared: tuple[Corpus, FirstStage, Sequence[SelectedGroup]], fold: Fold
) -> CrossFitted:
    corpus, tuned, selected = shared
    others = corpus.without(fold.names)
    first_stage, groups = tuned.refit(others), learn_cross_fitted(selected, others)
    return CrossFitted(*(describe(each, groups) for each in propose_fold(first_stage, fold)))


def propose_fold(first_stage: FirstStage, fold: Fold) -> list[Iterator[Proposed]]:
    return [propose(first_stage, fold.train, _TRAINING_DEPTH), propose(first_stage, fold.dev)]


def propose(
    first_stage: FirstStage, names: TrainingNames, depth: float = np.inf
) -> Iterator[Proposed]:
    """The names' lists, a shard at a time. Only our own are cut to `depth`."""
    for references, _, external in map(names.take, chunks(np.arange(names.size), _NAMES_PER_SHARD)):
        if external is None:
            lists = first_stage.decode(references.sources.texts(), whole=True).lists
            yield lists.select(np.flatnonzero(lists.ranks < depth)), references
        else:
            yield first_stage.rescore(external), references


def describe(
    proposed: Iterable[Proposed], groups: Sequence[Group], jobs: int = 1
) -> list[DescribedLists]:
    return list(in_threads(lambda each: DescribedLists.of(*each, groups), proposed, jobs))
