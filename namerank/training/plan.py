"""Every choice of how to train, made once the corpus is known and before any long work."""

import logging
import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from namerank.arrays.strings import Strings
from namerank.data.records import TrainingPair
from namerank.features.custom import has_custom
from namerank.features.registry import SelectedGroup, Selection
from namerank.learning.corpus import Budget, Corpus
from namerank.orthography.notation import Notation
from namerank.settings import Settings
from namerank.training.preparation import NormalisedPairs, TrainingNames, normalise_pairs

_log = logging.getLogger("namerank")

_MIN_NAMES = 30  # for a reranker
_DEV_SHARE, _MAX_DEV_NAMES = 0.1, 3000
_SMALL_DEV_SHARE, _SMALL_DEV_NAMES = 0.25, 1200  # fewer names cannot calibrate well
_MAX_LISTS = 200_000  # bounds the reranker's memory; the generator learns from every pair
_BEST = Budget(beam=200, composed_count=10, large_networks=True, reads_all=True)
_MIN_PAIRS_IF_COSTLY = 1000
_ENOUGH_LISTS = 5000
_MAX_DEV_LISTS = 6000  # more take time and memory, and pick the same epoch


class DevSplit(NamedTuple):
    train: TrainingNames  # whose lists the reranker learns from; none if there is to be no reranker
    held_out: TrainingNames  # dev names that are in the corpus; none if a dev set was given
    given: TrainingNames  # the user's dev set, if any

    @property
    def has_reranker(self) -> bool:
        return self.train.size > 0

    @property
    def dev(self) -> TrainingNames:
        return self.given if self.given.size else self.held_out

    @property
    def summary(self) -> dict[str, Any]:
        return {"dev names": self.dev.size, "dev set": "given" if self.given.size else "held out"}


def hold_out(
    names: TrainingNames,
    dev: Sequence[TrainingPair],
    notation: Notation,
    settings: Settings,
    first: Collection[str] = (),
) -> DevSplit:
    """Choose the names to tune on, with the `first` ones, and those that the reranker learns."""
    scant = names.size < _MIN_NAMES
    if scant:
        _log.warning(
            "The data is scant: a reranker needs %d names, and gets only %d. "
            "Good results take thousands.",
            *(_MIN_NAMES, names.size),
        )
    rows = np.random.default_rng(settings.seed).permutation(names.size)
    if first:
        is_later = [notation.source.text(each) not in first for each in names.folded.texts()]
        rows = rows[np.argsort(np.array(is_later)[rows], kind="stable")]
    held = 0 if dev or scant else _dev_size(names.size)
    lists = _MAX_LISTS if settings.rerank and not scant else 0
    given = _given_dev(normalise_pairs(dev, notation), names) if dev else names.take(rows[:0])
    return DevSplit(names.take(rows[held:][:lists]), names.take(rows[:held]), given)


def _dev_size(names: int) -> int:
    least = min(names * _SMALL_DEV_SHARE, _SMALL_DEV_NAMES)
    return round(min(max(names * _DEV_SHARE, least), _MAX_DEV_NAMES))


def _given_dev(pairs: NormalisedPairs, training: TrainingNames) -> TrainingNames:
    dev = pairs.names_in(pairs.folded)
    if shared := len(_remembered(dev, training)):
        _log.warning(
            "%d of the %d dev names are training names too, so tuning will reward memory. "
            "Leave out --dev to have unseen names held out.",
            *(shared, dev.size),
        )
    return dev


def _remembered(dev: TrainingNames, training: TrainingNames) -> np.ndarray:
    """The keys of dev names that training has too, if they are more than new names would share."""
    keys = dev.folded.spans().keys()
    shared = keys[np.isin(keys, training.folded.spans().keys())]
    return shared if len(shared) > dev.size / 4 else shared[:0]


class CalibrationNames(NamedTuple):
    dev: TrainingNames
    pruned: TrainingNames  # their share of the names that training dropped, and so dev lacks
    remembered: np.ndarray  # the keys of dev names that must not count


def calibration_names(
    split: DevSplit, names: TrainingNames, pairs: NormalisedPairs, seed: int
) -> CalibrationNames:
    """Dev must be as hard as new names: it gets its share of dropped ones, and no training name."""
    pruned = names.take(np.arange(0))
    if split.held_out.size and names.external is None:
        dropped = ~np.isin(pairs.folded.sources.spans().keys(), names.folded.spans().keys())
        if dropped.any():
            pruned = pairs.names_in(pairs.folded.take(np.flatnonzero(dropped)))
            rows = np.random.default_rng(seed).permutation(pruned.size)
            pruned = pruned.take(rows[: round(pruned.size * split.held_out.size / names.size)])
    return CalibrationNames(split.dev, pruned, _remembered(split.given, names))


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
    dev: TrainingNames  # of a given dev set, whose lists the finished model makes
    # Costly groups that are learned only once: without the one fold, and then on with it. They
    # take a thread meanwhile, and all else is done in turn. Otherwise the folds share the threads.
    staged: list[SelectedGroup]
    for_tuning: Budget
    for_model: Budget  # for what the model keeps
    for_folds: Budget


def plan_training(corpus: Corpus, split: DevSplit, selection: Selection, jobs: int) -> Plan:
    is_best, has_own_lists = corpus.settings.effort == "best", split.train.external is None
    with_costly = is_best or corpus.derivations.size >= _MIN_PAIRS_IF_COSTLY
    groups = selection.unlearned(corpus, with_costly) if split.has_reranker else []
    costly = [group for group in groups if group.costly]
    if is_best and not costly:
        message = "--effort best gains little without the reranker and its transducer group."
        _log.warning(message)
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


def needs_few_folds(groups: Sequence[SelectedGroup]) -> bool:
    """Whether to make as few folds as will do, since each learns a costly group anew.

    Beside such a group the built-in indicators add next to nothing, and the numeric weights need
    few lists. A user's own features may need them all.
    """
    return any(group.costly for group in groups) and not has_custom(groups)


def _deal_folds(corpus: Corpus, groups: Sequence[SelectedGroup], split: DevSplit) -> list[Fold]:
    """Held-out dev names are in the corpus too, so they are dealt into the folds like the rest."""
    count, train = corpus.settings.cross_fit_folds, split.train
    if needs_few_folds(groups):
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
