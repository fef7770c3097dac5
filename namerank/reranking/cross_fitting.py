"""Training lists for the reranker, each made by models that never saw its answer."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from namerank.arrays.lists import Lists
from namerank.features.base import Group
from namerank.features.registry import learn_rest
from namerank.generation.combination import Combination
from namerank.learning.corpus import Corpus
from namerank.reranking.training_set import DescribedLists, TrainingSet
from namerank.runtime.parallel import chunks
from namerank.runtime.progress import track
from namerank.runtime.workers import Workers

_NAMES_PER_SHARD = 512
_TRAINING_DEPTH = 25  # deeper candidates almost never win, and would double the memory


@dataclass(frozen=True)
class Material:
    """Everything that a fold needs."""

    corpus: Corpus
    first_stage: Combination  # tuned
    groups: Sequence[Group | type[Group]]
    names: Lists  # with their references
    given: Lists | None  # another system's lists for those names


class Fold(NamedTuple):
    """Rows of the names. The final fold hides none, so it describes only names from elsewhere."""

    train: np.ndarray
    dev: np.ndarray
    final: bool = False


class CrossFitted(NamedTuple):
    training_set: TrainingSet
    first_stage: Combination  # from all pairs
    groups: list[Group]


class _Outcome(NamedTuple):
    train: list[DescribedLists]
    dev: list[DescribedLists]
    models: tuple[Combination, list[Group]] | None


def cross_fit(material: Material, folds: Sequence[Fold], workers: Workers) -> CrossFitted:
    """One of the folds must be final."""
    material = replace(material, corpus=replace(material.corpus, jobs=1))
    train: list[DescribedLists] = []
    dev: list[DescribedLists] = []
    models = []
    for outcome in track(workers.map(_run_fold, material, folds), "Cross-fitting", len(folds)):
        for gathered, extracts in ((train, outcome.train), (dev, outcome.dev)):
            gathered += extracts
            extracts.clear()
        models += [outcome.models] if outcome.models else []
    return CrossFitted(TrainingSet.gather(train, dev), *models[0])


def _run_fold(material: Material, fold: Fold) -> _Outcome:
    corpus = material.corpus
    if not fold.final:
        corpus = corpus.without(material.names.sources.take(np.append(fold.train, fold.dev)))
    first_stage, groups = material.first_stage.refit(corpus), learn_rest(material.groups, corpus)

    def extract(rows: np.ndarray, depth: float) -> DescribedLists:
        names = material.names.take(rows)
        if material.given is None:
            lists = first_stage.generate(names.sources)
            lists = lists.select(np.flatnonzero(lists.ranks < depth))
        else:
            lists = first_stage.rescore(material.given.take(rows))
        return DescribedLists.of(lists, names, groups)

    return _Outcome(
        [extract(rows, _TRAINING_DEPTH) for rows in chunks(fold.train, _NAMES_PER_SHARD)],
        [extract(rows, np.inf) for rows in chunks(fold.dev, _NAMES_PER_SHARD)],
        (first_stage, groups) if fold.final else None,
    )
