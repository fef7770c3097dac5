"""Training a model, for namerank's own lists or for another system's. `train` has the six steps."""

import logging
from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import Any, NamedTuple

from namerank.data.errors import NamerankError
from namerank.data.records import Pair
from namerank.features.base import Resources
from namerank.generation.first_stage import FirstStage
from namerank.model.model import Model
from namerank.model.repeats import Repeats
from namerank.orthography.writing.written_form import Speller
from namerank.plugins import Generator
from namerank.reranking.cross_fitting import TrainingNames
from namerank.reranking.feature_names import name_top_weights
from namerank.reranking.ranker import Ranker
from namerank.reranking.training import train_ranker
from namerank.reranking.training_set import TrainingSet
from namerank.runtime.workers import Workers
from namerank.settings import Settings, TrainingOptions
from namerank.training.calibration import calibrated
from namerank.training.components import Components, load_components
from namerank.training.dev_split import DevSplit, calibration_names, hold_out
from namerank.training.estimation import Estimated, estimate
from namerank.training.preparation import (
    AlignedPairs,
    align_pairs,
    normalise_pairs,
)

_log = logging.getLogger("namerank")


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

    # 3. Hold out dev names.
    names = external or normalised.names_in(aligned.names)
    split = hold_out(names, dev, notation, settings)
    has_network = split.has_reranker and any(each.costly for each in selection.unlearned(corpus))
    if settings.effort == "best" and not has_network:
        _log.warning("--effort best gains little without the reranker and its transducer group.")

    # 4. Tune the generator on them, and estimate on all pairs.
    # 5. Cross-fit: each fold's lists are made and described by models of the other folds.
    tune = partial(tune_generator, generators, aligned, split)
    estimated = estimate(corpus, tune, selection, split, workers)

    # 6. Train the reranker on the folds' lists, and calibrate it on the dev lists.
    reranker = train_reranker(estimated, settings)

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
    model = calibrated(model, reranker.training_set, estimated.tuned, unseen)
    return Trained(model, reranker.training_set)


def tune_generator(
    generators: Sequence[str | Generator], aligned: AlignedPairs, split: DevSplit, jobs: int
) -> FirstStage:
    """The first stage, estimated without the held-out names and tuned on the dev names."""
    corpus = replace(aligned.corpus, jobs=jobs)
    if split.held_out.size:
        corpus = corpus.without(split.held_out.folded)
    return FirstStage.train(
        generators, aligned.alphabet, corpus, split.dev.references, aligned.word_aligner
    )


class TrainedReranker(NamedTuple):
    ranker: Ranker | None
    training_set: TrainingSet | None
    record: dict[str, Any]  # the names of its largest weights


def train_reranker(estimated: Estimated, settings: Settings) -> TrainedReranker:
    """Train on one matrix whose columns know their group. The described lists are used up."""
    if not estimated.lists.train:
        return TrainedReranker(None, None, {})
    data = TrainingSet.gather(*estimated.lists)
    ranker = train_ranker(data, [group.name for group in estimated.groups], settings)
    named = name_top_weights(ranker, estimated.groups, data.train)
    return TrainedReranker(ranker, data, {"indicators": [list(each) for each in named]})
