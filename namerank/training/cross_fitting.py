"""Carrying out the plan: the model's own parts, and lists from parts that never saw the answers."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from namerank.arrays.lists import Lists
from namerank.features.base import Group
from namerank.features.registry import SelectedGroup
from namerank.generation.first_stage import FirstStage
from namerank.learning.corpus import Budget, Corpus
from namerank.reranking.training_set import DescribedLists
from namerank.runtime.parallel import chunks, in_threads
from namerank.runtime.progress import track
from namerank.runtime.workers import Workers
from namerank.training.plan import Fold, Plan
from namerank.training.preparation import TrainingNames

_NAMES_PER_SHARD = 512
_TRAINING_DEPTH = 25  # deeper candidates almost never win, and would double the memory

_Shard = tuple[Lists, Lists]  # some names' lists, and their references
_Stage = Callable[[], dict[str, Group]]  # waits for the staged groups


class Estimated(NamedTuple):
    tuned: FirstStage  # it has not seen the dev names
    first_stage: FirstStage
    groups: list[Group]
    # Each is made and described by parts that have not seen its name.
    train: list[DescribedLists]
    dev: list[DescribedLists]


class _FoldJob(NamedTuple):
    corpus: Corpus
    budget: Budget
    tuned: FirstStage
    groups: Sequence[SelectedGroup]
    staged: _Stage | None


def carry_out(
    plan: Plan, corpus: Corpus, tune: Callable[[Budget], FirstStage], workers: Workers
) -> Estimated:
    """The model's own parts need nothing from the folds, so they are estimated beside them."""
    without_fold, with_fold = _start_stages(plan, corpus, workers)
    tuned = tune(plan.for_tuning)
    selected = plan.selection.learn_fixed(plan.groups, corpus, plan.for_model)
    unstaged = [group for group in selected if group not in plan.staged]

    def own_parts() -> tuple[FirstStage, dict[str, Group], list[_Shard]]:
        # Tuning has already estimated the generator on all pairs, unless it held some out.
        first_stage = tuned.refit(corpus, plan.for_model) if plan.split.held_out.size else tuned
        groups = _learned(unstaged, corpus, plan.for_model)
        return first_stage, groups, list(propose(first_stage, plan.dev))

    others = Workers(1) if plan.staged else workers
    waiting = others.start(own_parts)
    job = _FoldJob(corpus, plan.for_folds, tuned, selected, without_fold if plan.staged else None)
    train, held_out = _cross_fit(job, plan.folds, others)
    first_stage, learned, given = waiting()
    groups = _in_order(selected, learned | with_fold())
    dev = _describe(given, groups, workers.jobs)
    return Estimated(tuned, first_stage, groups, train, dev or held_out)


def _start_stages(plan: Plan, corpus: Corpus, workers: Workers) -> tuple[_Stage, _Stage]:
    if not plan.staged:
        return dict, dict
    later = plan.folds[0].sources
    stages = {g.name: g.learn_in_stages(corpus, plan.for_model, later) for g in plan.staged}

    def next_stage() -> dict[str, Group]:
        return {name: next(each) for name, each in stages.items()}

    first = workers.start(next_stage)
    return first, workers.start(lambda: first() and next_stage())


def _cross_fit(
    job: _FoldJob, folds: Sequence[Fold], workers: Workers
) -> list[list[DescribedLists]]:
    """The training lists of all folds, and their dev lists."""
    gathered: list[list[DescribedLists]] = [[], []]
    described = workers.map(_describe_fold, job, folds)
    for fold in track(described, "Cross-fitting", len(folds)) if folds else ():
        for all_parts, parts in zip(gathered, fold, strict=True):
            all_parts += parts
            parts.clear()  # the pool may still hold the fold, and with it much memory
    return gathered


def _describe_fold(job: _FoldJob, fold: Fold) -> list[list[DescribedLists]]:
    others = job.corpus.without(fold.sources)
    first_stage = job.tuned.refit(others, job.budget)
    proposed: list[Iterable[_Shard]]
    proposed = [propose(first_stage, fold.train, _TRAINING_DEPTH), propose(first_stage, fold.dev)]
    learned = _learned([g for g in job.groups if not (job.staged and g.costly)], others, job.budget)
    if job.staged:
        proposed = list(map(list, proposed))  # now, while the network still learns
        learned |= job.staged()
    return [_describe(each, _in_order(job.groups, learned), job.budget.jobs) for each in proposed]


def _learned(groups: Iterable[SelectedGroup], corpus: Corpus, budget: Budget) -> dict[str, Group]:
    """By name, those that apply to this corpus."""
    learned = (each.learn(corpus, budget) if isinstance(each, type) else each for each in groups)
    return {group.name: group for group in learned if group}


def _in_order(selected: Sequence[SelectedGroup], learned: Mapping[str, Group]) -> list[Group]:
    return [learned[group.name] for group in selected if group.name in learned]


def propose(
    first_stage: FirstStage, names: TrainingNames, depth: float = np.inf
) -> Iterator[_Shard]:
    """The names' lists, a shard at a time. Only our own are cut to `depth`."""
    for shard in map(names.take, chunks(np.arange(names.size), _NAMES_PER_SHARD)):
        if shard.external is None:
            lists = first_stage.decode(shard.names, whole=True).lists
            lists = replace(lists, origins=shard.references.origins)
            yield lists.select(np.flatnonzero(lists.ranks < depth)), shard.references
        else:
            yield first_stage.rescore(shard.external), shard.references


def _describe(shards: Iterable[_Shard], groups: Sequence[Group], jobs: int) -> list[DescribedLists]:
    return list(in_threads(lambda each: DescribedLists.of(*each, groups), shards, jobs))
