"""Training a model, for namerank's own lists or for another system's. `train` has the six steps."""

import logging
from collections.abc import Collection, Sequence
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from namerank.data.errors import NamerankError
from namerank.data.records import TrainingPair
from namerank.features.base import Resources
from namerank.features.origin import Origin
from namerank.features.registry import Selection
from namerank.generation.first_stage import FirstStage
from namerank.generation.registry import resolve_generators
from namerank.learning.corpus import Budget
from namerank.model.borrowed import BorrowedScores
from namerank.model.model import Model
from namerank.model.repeats import Repeats
from namerank.orthography.notation import Notation
from namerank.orthography.writing.written_form import WrittenForm
from namerank.plugins import Generator
from namerank.reranking.feature_names import name_top_weights
from namerank.reranking.training import train_ranker
from namerank.reranking.training_set import TrainingSet
from namerank.runtime.workers import Workers
from namerank.settings import TrainingOptions
from namerank.training.calibration import calibrated
from namerank.training.cross_fitting import carry_out
from namerank.training.lexicons import LoadedLexicons, load_lexicons
from namerank.training.plan import calibration_names, hold_out, plan_training
from namerank.training.preparation import (
    TrainingNames,
    align_pairs,
    normalise_pairs,
)

_log = logging.getLogger("namerank")


class Components(NamedTuple):
    """What the options name, loaded once, since a cluster's workers lack the files and plugins."""

    generators: list[str | Generator]
    selection: Selection
    notation: Notation
    lexicons: LoadedLexicons


def load_components(options: TrainingOptions, pairs: Sequence[TrainingPair]) -> Components:
    """Whatever is wrong with the options shows here, before any long work."""
    generators = resolve_generators(options.generators)
    selection = Selection(options.features, options.extra_features, options.without)
    Workers(options.jobs, options.scheduler).check()
    notation = Notation.learn(pairs, options)
    targets = [pair.target for pair in pairs]
    lexicons = load_lexicons(options.lexicons, options.lexicon_encoding, targets, notation)
    return Components(generators, selection, notation, lexicons)


class Trained(NamedTuple):
    model: Model
    training_set: TrainingSet | None  # its reranker's, which an ablation uses again


def train(
    options: TrainingOptions,
    pairs: Sequence[TrainingPair],
    dev: Sequence[TrainingPair] = (),
    *,
    external: TrainingNames | None = None,
    components: Components | None = None,
    lender: Model | None = None,
    held_out: Collection[str] = (),
) -> Trained:
    """With `external`, the reranker learns from those lists. `components` spares loading them.

    A `lender`'s score is a feature. The dev names include `held_out`, as `right_on_dev` gives them.
    """
    if not (options.generators or external):
        raise NamerankError("no generator was named; choose from phrase, edit and memm")
    generators, selection, notation, lexicons = components or load_components(options, pairs)
    settings, workers = options.settings, Workers(options.jobs, options.scheduler)

    # 1. Normalise and count the pairs.
    normalised = normalise_pairs(pairs, notation)

    # 2. Align them, and set aside those that have no usable derivation.
    aligned = align_pairs(normalised, lexicons, settings, workers.jobs, dev)
    borrowed = BorrowedScores(lender.decoding(), notation) if lender else None
    corpus = replace(aligned.corpus, borrowed=borrowed)

    # 3. Hold out dev names, and plan the rest.
    names = external or normalised.names_in(aligned.names)
    split = hold_out(names, dev, notation, settings, held_out)
    plan = plan_training(corpus, split, selection, workers.jobs)

    def tune(budget: Budget) -> FirstStage:
        others = corpus.without(split.held_out.folded) if split.held_out.size else corpus
        tuning = split.dev.references
        return FirstStage.train(
            generators, aligned.alphabet, others, budget, tuning, aligned.word_aligner
        )

    # 4. Tune the generator on the dev names, and estimate on all pairs.
    # 5. Cross-fit: each fold's lists are made and described by models of the other folds.
    # The two overlap in time, so one call does both.
    try:
        estimated = carry_out(plan, corpus, tune, workers)
    finally:
        workers.stop()

    # 6. Train the reranker on the folds' lists, and calibrate it on the dev lists.
    record: dict[str, Any] = {"settings": asdict(settings), "data": aligned.summary | split.summary}
    data = ranker = None
    if estimated.train:
        data = TrainingSet.gather(estimated.train, estimated.dev)
        ranker = train_ranker(data, [group.name for group in estimated.groups], settings)
        named = name_top_weights(ranker, estimated.groups, data.train)
        record["indicators"] = [list(each) for each in named]
    origins = [pair.origin for pair in normalised.written]
    if corpus.origins and Origin.name not in (group.name for group in estimated.groups):
        _log.warning("The origins go unused without the reranker and its origin group.")
    model = Model(
        written_form=WrittenForm.learn(notation, (pair.target for pair in pairs)),
        resources=Resources(corpus.lexicon, corpus.readings, notation, borrowed),
        first_stage=estimated.first_stage,
        groups=estimated.groups,
        ranker=ranker,
        record=record,
        repeats=None if external else Repeats.learn(normalised.folded, origins),
        lender=lender,
    )
    unseen = calibration_names(split, names, normalised, settings.seed)
    return Trained(calibrated(model, data, estimated.tuned, unseen), data)
