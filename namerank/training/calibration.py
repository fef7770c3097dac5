"""Fitting a model's calibrators, on lists of names that it has not seen."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from namerank.arrays.lists import SCORE
from namerank.features.scores import GeneratorScore
from namerank.generation.first_stage import FirstStage
from namerank.learning.corpus import correct
from namerank.model.decoding import Decoding
from namerank.model.fast import as_if_fast
from namerank.model.model import GENERATOR, RERANKER, Model
from namerank.orthography.notation import Notation
from namerank.reranking.confidence import Calibrator, Labelled, Scored
from namerank.reranking.ranker import Ranker
from namerank.reranking.training_set import TrainingSet
from namerank.training.cross_fitting import propose
from namerank.training.plan import CalibrationNames
from namerank.training.preparation import TrainingNames

_MAX_DECODED = 5000  # more names take time, and change little
_GENERATOR_SCORE = GeneratorScore.name, SCORE


def calibrated(
    model: Model, data: TrainingSet | None, tuned: FirstStage, names: CalibrationNames
) -> Model:
    """The reranker's dev lists serve where they can. `tuned` has not seen the dev names either."""
    has_own_lists, dev = names.dev.external is None, {}
    if model.ranker and data:
        dev[RERANKER] = _reranked(data, model.ranker)
    if has_own_lists or not dev:  # `rerank` has no --no-rerank
        if data and _GENERATOR_SCORE in data.numeric:
            dev[GENERATOR] = _as_generated(data)
        else:
            unseen = replace(model, first_stage=tuned).decoding(rerank=False)
            dev[GENERATOR] = _decoded(unseen, names.dev)
    full, fast = {}, {}
    for order, lists in dev.items():
        labelled = [*lists, *_decoded(model.decoding(rerank=order == RERANKER), names.pruned)]
        if len(names.remembered):
            labelled = [_without(each, names.remembered) for each in labelled]
        if calibrator := Calibrator.fit(labelled):
            full[order] = calibrator
        if has_own_lists and (calibrator := Calibrator.fit(list(map(as_if_fast, labelled)))):
            fast[order] = calibrator
    return replace(model, calibrators=full, fast_calibrators=fast)


def right_on_dev(data: TrainingSet, ranker: Ranker, notation: Notation) -> dict[str, bool]:
    """For each dev name that has candidates, whether this reranker puts a right one first."""
    found: dict[str, bool] = {}
    for (lists, scores, *_), right in _reranked(data, ranker):
        firsts = lists.order_by(scores)[lists.ranks == 0]
        names = map(notation.source.text, lists.sources.take(lists.owners[firsts]).texts())
        found.update(zip(names, right[firsts].tolist(), strict=True))
    return found


def _reranked(data: TrainingSet, ranker: Ranker) -> Iterator[Labelled]:
    weights = np.zeros(len(data.mean_squares), np.float32)
    weights[: len(data.numeric)] = [ranker.numeric.get(column, 0) for column in data.numeric]
    for group, (features, own) in ranker.sparse.items():
        weights[data.columns_of(group)] = np.append(own, 0)[features.find(data.keys[group])]
    for lists, gains, matrix in data.dev:
        numeric = dict(zip(data.numeric, matrix.dense.T, strict=True))
        scores = matrix.scores(weights, np.arange(len(data.keys)))
        yield Labelled(Scored(lists, scores, numeric), gains == 1)


def _as_generated(data: TrainingSet) -> Iterator[Labelled]:
    for lists, gains, matrix in data.dev:
        columns = zip(data.numeric, matrix.dense.T, strict=True)
        numeric = {key: column for key, column in columns if key[0] == GeneratorScore.name}
        yield Labelled(Scored(lists, numeric[_GENERATOR_SCORE], numeric), gains == 1)


def _decoded(decoding: Decoding, names: TrainingNames) -> Iterator[Labelled]:
    for lists, references in propose(decoding.first_stage, names.sample(_MAX_DECODED)):
        scored = decoding.scored(lists, external=names.external is not None)
        yield Labelled(scored, correct(lists, references))


def _without(labelled: Labelled, keys: np.ndarray) -> Labelled:
    lists = labelled.scored.lists
    return labelled.select(~np.isin(lists.sources.spans().keys(), keys)[lists.owners])
