"""Estimating the parts that a model keeps, and the same parts without each fold."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from namerank.features.base import Group
from namerank.features.registry import SelectedGroup, Selection, learn_cross_fitted
from namerank.generation.first_stage import FirstStage
from namerank.learning.corpus import Corpus
from namerank.reranking.cross_fitting import (
    CrossFitted,
    Fold,
    cross_fit,
    deal_folds,
    describe,
    propose,
    propose_fold,
)
from namerank.runtime.workers import Workers
from namerank.training.dev_split import DevSplit

_MAX_DEV_LISTS = 6000  # more take time and memory, and pick the same epoch

Tune = Callable[[int], FirstStage]
"""Tunes the generator, on so many threads."""


class Estimated(NamedTuple):
    tuned: FirstStage  # it has not seen the dev names
    first_stage: FirstStage
    groups: list[Group]
    lists: CrossFitted  # each made and described by parts that have not seen its name


def estimate(
    corpus: Corpus, tune: Tune, selection: Selection, split: DevSplit, workers: Workers
) -> Estimated:
    unlearned = selection.unlearned(corpus)
    folds = deal_folds(corpus, unlearned, split.train, split.held_out)
    if not folds:
        tuned = tune(workers.jobs)
        return Estimated(tuned, _on_all_pairs(tuned, corpus, split), [], CrossFitted([], []))
    split = split._replace(given=split.given.sample(_MAX_DEV_LISTS))
    # A network in stages knows the fold's operations. Our generator cannot propose them, but
    # another system could, and they would give its right candidates away.
    may_stage = corpus.settings.effort != "best" and not corpus.for_other_lists
    try:
        if may_stage and len(folds) == 1 and any(group.costly for group in unlearned):
            return _in_stages(corpus, tune, selection, split, folds[0], workers)
        tuned = tune(workers.jobs)
        return _each_anew(corpus, tuned, selection.learn_fixed(corpus), split, folds, workers)
    finally:
        workers.stop()


def _each_anew(
    corpus: Corpus,
    tuned: FirstStage,
    selected: Sequence[SelectedGroup],
    split: DevSplit,
    folds: Sequence[Fold],
    workers: Workers,
) -> Estimated:
    """The model's own parts need nothing from the folds, so they are estimated beside them."""

    def own_parts() -> Estimated:
        alone = replace(corpus, jobs=1)
        first_stage = _on_all_pairs(tuned, alone, split)
        groups = learn_cross_fitted(selected, alone)
        dev = describe(propose(first_stage, split.given), groups)
        return Estimated(tuned, first_stage, groups, CrossFitted([], dev))

    estimating = workers.start(own_parts)
    train, held_out = cross_fit(corpus, tuned, selected, folds, workers)
    own = estimating()
    return own._replace(lists=CrossFitted(train, own.lists.dev or held_out))


def _in_stages(
    corpus: Corpus, tune: Tune, selection: Selection, split: DevSplit, fold: Fold, workers: Workers
) -> Estimated:
    """With one fold, a costly group is learned only once: without the fold, and then on with it.

    Both stages run in the background, and all else is done meanwhile.
    """
    costly = [each for each in selection.unlearned(corpus) if each.costly]
    stages = {each.name: each.learn_in_stages(corpus, fold.names) for each in costly}

    def next_stage() -> dict[str, Group]:
        return {name: next(each) for name, each in stages.items()}

    early = workers.start(next_stage)
    finished = workers.start(lambda: early() and next_stage())

    corpus = replace(corpus, jobs=max(workers.jobs - 1, 1))
    tuned, others = tune(corpus.jobs), corpus.without(fold.names)
    selected = selection.learn_fixed(corpus)
    quick = [each for each in selected if not each.costly]

    def in_order(learned: list[Group], staged: dict[str, Group]) -> list[Group]:
        by_name = {group.name: group for group in learned} | staged
        return [by_name[each.name] for each in selected if each.name in by_name]

    first_stage, groups = _on_all_pairs(tuned, corpus, split), learn_cross_fitted(quick, corpus)
    proposed = list(map(list, propose_fold(tuned.refit(others), fold)))
    fold_groups = in_order(learn_cross_fitted(quick, replace(others, in_haste=True)), early())
    train, held_out = (describe(each, fold_groups, corpus.jobs) for each in proposed)
    given = list(propose(first_stage, split.given))
    groups = in_order(groups, finished())
    dev = describe(given, groups, workers.jobs)
    return Estimated(tuned, first_stage, groups, CrossFitted(train, dev or held_out))


def _on_all_pairs(tuned: FirstStage, corpus: Corpus, split: DevSplit) -> FirstStage:
    """Tuning has already estimated the generator on all pairs, unless it held some out."""
    return tuned.refit(corpus) if split.held_out.size else tuned
