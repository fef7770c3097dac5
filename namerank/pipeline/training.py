"""Training a model, for namerank's own lists or for another system's. `train` has the six steps."""

import logging
from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from namerank.data.errors import NamerankError
from namerank.data.records import Pair
from namerank.features.base import Group, Resources
from namerank.features.registry import SelectedGroup, learn_cross_fitted
from namerank.generation.first_stage import FirstStage
from namerank.learning.corpus import Corpus
from namerank.orthography.notation import Notation
from namerank.orthography.spelling import Speller
from namerank.pipeline.calibration import CalibrationNames, calibrated
from namerank.pipeline.components import Components, load_components
from namerank.pipeline.model import Model
from namerank.pipeline.preparation import (
    AlignedPairs,
    NormalisedPairs,
    align_pairs,
    normalise_pairs,
)
from namerank.pipeline.repeats import Repeats
from namerank.plugins import Generator
from namerank.reranking.cross_fitting import CrossFitted, TrainingNames, cross_fit, describe_names
from namerank.reranking.feature_names import name_top_weights
from namerank.reranking.ranker import Ranker
from namerank.reranking.training import train_ranker
from namerank.reranking.training_set import DescribedLists, TrainingSet
from namerank.runtime.workers import Workers
from namerank.settings import Settings, TrainingOptions

_log = logging.getLogger("namerank")

_MIN_NAMES = 30  # for a reranker
_DEV_SHARE, _MAX_DEV_NAMES = 0.1, 3000
_SMALL_DEV_SHARE, _SMALL_DEV_NAMES = 0.25, 1200  # fewer names cannot calibrate well
_MAX_LISTS = 200_000  # bounds the reranker's memory; the generator learns from every pair


class Trained(NamedTuple):
    model: Model
    training_set: TrainingSet | None  # its reranker's, which an ablation uses again


def train(
    options: TrainingOptions,
    pairs: Sequence[Pair],
    dev: Sequence[Pair] = (),
    *,
    external: TrainingNames | None = None,
    components: Components | None = None,
) -> Trained:
    """With `external`, the reranker learns from those lists. `components` spares loading them."""
    if not (options.generators or external):
        raise NamerankError("no generator was named; choose from phrase, edit and memm")
    generators, selection, notation, lexicons = components or load_components(options, pairs)
    settings, workers = options.settings, Workers(options.jobs, options.scheduler)

    # 1. Normalise and count the pairs.
    normalised = normalise_pairs(pairs, notation)

    # 2. Align them, and set aside those that have no usable derivation.
    aligned = align_pairs(normalised, lexicons, settings, workers.jobs)
    corpus = replace(aligned.corpus, for_other_lists=external is not None)

    # 3. Hold out dev names, and tune the generator on them.
    names = external or normalised.names_in(aligned.names)
    split = hold_out(names, dev, notation, settings)
    tuned = tune_generator(generators, aligned, split)
    groups = selection.learn_fixed(corpus) if split.has_reranker else []
    if settings.effort == "best" and not any(group.costly for group in groups):
        _log.warning("--effort best gains little without the reranker and its transducer group.")

    # 4. Cross-fit: each fold's lists are made and described by models of the other folds.
    # 5. Estimate on all pairs. This needs nothing from the folds, so it runs beside them.
    estimate = partial(estimate_on_all_pairs, corpus, tuned, groups, split)
    estimating = workers.start(estimate) if split.has_reranker else estimate
    folds = cross_fit(corpus, tuned, groups, split.train, split.held_out, workers)
    estimated = estimating()

    # 6. Train the reranker on the folds' lists, and calibrate it on the dev lists.
    reranker = train_reranker(folds, estimated, settings)

    record = {"settings": asdict(settings), "data": aligned.summary | split.summary}
    model = Model(
        speller=Speller.learn(notation, (pair.target for pair in pairs)),
        resources=Resources(corpus.lexicon, corpus.readings, notation),
        first_stage=estimated.first_stage,
        groups=estimated.groups,
        ranker=reranker.ranker,
        record=record | reranker.record,
        repeats=None if external else Repeats.learn(normalised.folded),
    )
    unseen = calibration_names(split, names, normalised, settings.seed)
    return Trained(calibrated(model, reranker.training_set, tuned, unseen), reranker.training_set)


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
    names: TrainingNames, dev: Sequence[Pair], notation: Notation, settings: Settings
) -> DevSplit:
    """Choose the names to tune on, and those that the reranker learns from."""
    scant = names.size < _MIN_NAMES
    if scant:
        _log.warning(
            "The data is scant: a reranker needs %d names, and gets only %d. "
            "Good results take thousands.",
            *(_MIN_NAMES, names.size),
        )
    rows = np.random.default_rng(settings.seed).permutation(names.size)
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


def calibration_names(
    split: DevSplit, names: TrainingNames, pairs: NormalisedPairs, seed: int
) -> CalibrationNames:
    """Dev must stand for new names, which are as often hard as the pairs given, and as unknown."""
    pruned = names.take(np.arange(0))
    if split.held_out.size and names.external is None:
        dropped = ~np.isin(pairs.folded.sources.spans().keys(), names.folded.spans().keys())
        if dropped.any():
            pruned = pairs.names_in(pairs.folded.take(np.flatnonzero(dropped)))
            rows = np.random.default_rng(seed).permutation(pruned.size)
            pruned = pruned.take(rows[: round(pruned.size * split.held_out.size / names.size)])
    return CalibrationNames(split.dev, pruned, _remembered(split.given, names))


def tune_generator(
    generators: Sequence[str | Generator], aligned: AlignedPairs, split: DevSplit
) -> FirstStage:
    """The first stage, estimated without the held-out names and tuned on the dev names."""
    corpus = aligned.corpus
    if split.held_out.size:
        corpus = corpus.without(split.held_out.folded)
    return FirstStage.train(
        generators, aligned.alphabet, corpus, split.dev.references, aligned.word_aligner
    )


class Estimated(NamedTuple):
    """The parts that the finished model holds."""

    first_stage: FirstStage
    groups: list[Group]
    dev: list[DescribedLists]  # their lists for the user's dev set, which no fold holds


def estimate_on_all_pairs(
    corpus: Corpus, tuned: FirstStage, selected: Sequence[SelectedGroup], split: DevSplit
) -> Estimated:
    """Tuning has already estimated the generator on all pairs, unless it held some out."""
    if split.has_reranker:
        corpus = replace(corpus, jobs=1)  # the folds have the other threads
    first_stage = tuned.refit(corpus) if split.held_out.size else tuned
    groups = learn_cross_fitted(selected, corpus)
    dev = describe_names(first_stage, groups, split.given) if split.has_reranker else []
    return Estimated(first_stage, groups, dev)


class TrainedReranker(NamedTuple):
    ranker: Ranker | None
    training_set: TrainingSet | None
    record: dict[str, Any]  # the names of its largest weights


def train_reranker(folds: CrossFitted, estimated: Estimated, settings: Settings) -> TrainedReranker:
    """Train on one matrix whose columns know their group. The described lists are used up."""
    if not folds.train:
        return TrainedReranker(None, None, {})
    data = TrainingSet.gather(folds.train, estimated.dev or folds.dev)
    ranker = train_ranker(data, [group.name for group in estimated.groups], settings)
    named = name_top_weights(ranker, estimated.groups, data.train)
    return TrainedReranker(ranker, data, {"indicators": [list(each) for each in named]})
