"""Every choice of how to train, made once the corpus is known and before any long work."""

import logging
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from namerank.arrays.strings import Strings
from namerank.features.custom import has_custom
from namerank.features.registry import SelectedGroup, Selection
from namerank.learning.corpus import Budget, Corpus
from namerank.training.dev_split import DevSplit
from namerank.training.preparation import TrainingNames

_BEST = Budget(beam=200, composed_count=10, large_networks=True, reads_all=True)
_MIN_PAIRS_IF_COSTLY = 1000
_ENOUGH_LISTS = 5000
_MAX_DEV_LISTS = 6000  # more take time and memory, and pick the same epoch


class Fold(NamedTuple):
    train: TrainingNames
    dev: TrainingNames

    @property
    def sources(self) -> Strings:
        """As a corpus holds them."""
        return Strings.join([self.train.folded, self.dev.folded])


class Plan(NamedTuple):
    split: DevSplit
    selection: Selection
    groups: list[SelectedGroup]  # not yet learned; none if there is to be no reranker
    folds: list[Fold]
    dev: TrainingNames  # of a given dev set, whose lists the model's own parts make
    # Costly groups that are learned only once: without the one fold, and then on with it. They
    # take a thread meanwhile, and all else is done in turn. Otherwise the folds share the threads.
    staged: list[SelectedGroup]
    for_tuning: Budget
    for_model: Budget  # the parts that the model keeps
    for_folds: Budget


def plan_training(corpus: Corpus, split: DevSplit, selection: Selection, jobs: int) -> Plan:
    is_best, has_own_lists = corpus.settings.effort == "best", split.train.external is None
    with_costly = is_best or corpus.derivations.size >= _MIN_PAIRS_IF_COSTLY
    groups = selection.unlearned(corpus.notation, with_costly) if split.has_reranker else []
    costly = [group for group in groups if group.costly]
    if is_best and not costly:
        message = "--effort best gains little without the reranker and its transducer group."
        logging.getLogger("namerank").warning(message)
    folds = _deal_folds(corpus, groups, split)
    chosen = split, selection, groups, folds, split.given.sample(_MAX_DEV_LISTS)
    budget = replace(_BEST if is_best else Budget(reads_all=not has_own_lists), jobs=jobs)

    # A staged network knows the fold's operations. Our generator cannot propose them, but another
    # system could, and they would give its right candidates away.
    if costly and len(folds) == 1 and has_own_lists and not is_best:
        beside = replace(budget, jobs=max(jobs - 1, 1))
        return Plan(*chosen, costly, beside, beside, replace(beside, half_epochs=True))
    alone = replace(budget, jobs=1)
    return Plan(*chosen, [], budget, alone if folds else budget, alone)


def spares_folds(groups: Sequence[SelectedGroup]) -> bool:
    """Whether to make as few folds as will do, since each learns a costly group anew.

    Beside such a group the built-in indicators add next to nothing, and the numeric weights need
    few lists. A user's own features may need them all.
    """
    return any(group.costly for group in groups) and not has_custom(groups)


def _deal_folds(corpus: Corpus, groups: Sequence[SelectedGroup], split: DevSplit) -> list[Fold]:
    """Held-out dev names are in the corpus too, so they are dealt into the folds like the rest."""
    count, train = corpus.settings.cross_fit_folds, split.train
    if spares_folds(groups):
        names = len(np.unique((corpus.full_names or corpus.pairs).sources.spans().keys()))
        share = math.ceil(names / count)
        if train.external is None:  # no list that a user gave goes unused
            train = train.take(
                np.arange(min(train.size, _ENOUGH_LISTS // share * share or _ENOUGH_LISTS))
            )
        count = min(math.ceil(train.size / share), count)
    return [
        Fold(*(names.take(np.arange(fold, names.size, count)) for names in (train, split.held_out)))
        for fold in range(min(count, train.size))
    ]
