"""Fitting a model's calibrators, on lists of names that it has not seen."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from namerank.arrays.lists import SCORE, Lists
from namerank.features.scores import GeneratorScore
from namerank.generation.first_stage import FirstStage, in_fast_list
from namerank.learning.corpus import correct
from namerank.model.model import Decoding, Model, is_contested, partly_reranked
from namerank.reranking.confidence import Calibrator, Scored
from namerank.reranking.cross_fitting import TrainingNames
from namerank.reranking.ranker import Ranker
from namerank.reranking.training_set import TrainingSet
from namerank.runtime.parallel import chunks

_BATCH = 512
_MAX_DECODED = 5000  # more names take time, and change little
_GENERATOR = GeneratorScore.name, SCORE

_Judged = tuple[Scored, np.ndarray]  # with which candidates are right


class CalibrationNames(NamedTuple):
    dev: TrainingNames
    pruned: TrainingNames  # their share of the names that training dropped, and so dev lacks
    remembered: np.ndarray  # the keys of dev names that must not count


def calibrated(
    model: Model, data: TrainingSet | None, tuned: FirstStage, names: CalibrationNames
) -> Model:
    """The reranker's dev lists serve where they can. `tuned` has not seen the dev names either."""

    def fit(dev: Iterator[_Judged], rerank: bool) -> dict[Decoding, Calibrator]:
        judged = [*dev, *_decoded(model, names.pruned, rerank)]
        if len(names.remembered):
            judged = [_only(each, _is_new(each[0].lists, names.remembered)) for each in judged]
        fitted = {Decoding(rerank, fast=False): Calibrator.fit(judged)}
        if names.dev.external is None:  # a narrow search finds nearly the same short lists
            short = [_as_fast(each, rerank) for each in judged]
            fitted[Decoding(rerank, fast=True)] = Calibrator.fit(short)
        return fitted

    calibrators = fit(_reranked(data, model.ranker), True) if model.ranker and data else {}
    if calibrators and names.dev.external is not None:  # nothing asks for the order it was given
        return replace(model, calibrators=calibrators)
    if data and _GENERATOR in data.numeric:
        dev = _as_generated(data)
    else:
        dev = _decoded(replace(model, first_stage=tuned), names.dev, False)
    return replace(model, calibrators=calibrators | fit(dev, False))


def _reranked(data: TrainingSet, ranker: Ranker) -> Iterator[_Judged]:
    weights = np.zeros(len(data.mean_squares), np.float32)
    weights[: len(data.numeric)] = [ranker.numeric.get(column, 0) for column in data.numeric]
    for group, (features, own) in ranker.sparse.items():
        weights[data.columns_of(group)] = np.append(own, 0)[features.find(data.keys[group])]
    for lists, gains, matrix in data.dev:
        numeric = dict(zip(data.numeric, matrix.dense.T, strict=True))
        yield Scored(lists, matrix.scores(weights, np.arange(len(data.keys))), numeric), gains == 1


def _as_generated(data: TrainingSet) -> Iterator[_Judged]:
    for lists, gains, matrix in data.dev:
        columns = zip(data.numeric, matrix.dense.T, strict=True)
        numeric = {key: column for key, column in columns if key[0] == GeneratorScore.name}
        yield Scored(lists, numeric[_GENERATOR], numeric), gains == 1


def _decoded(model: Model, names: TrainingNames, rerank: bool) -> Iterator[_Judged]:
    names = names.sample(_MAX_DECODED)
    for references, _, external in map(names.take, chunks(np.arange(names.size), _BATCH)):
        if external is None:
            lists = model.first_stage.decode(references.sources.texts(), whole=True).lists
        else:
            lists = model.first_stage.rescore(external)
        yield model.scored(lists, rerank, external=external is not None), correct(lists, references)


def _as_fast(judged: _Judged, rerank: bool) -> _Judged:
    (lists, scores, numeric), right = _only(judged, in_fast_list(judged[0].lists))
    own = {key: column for key, column in numeric.items() if key[0] == GeneratorScore.name}
    if rerank:
        scores = partly_reranked(lists, scores[is_contested(lists)[lists.owners]]).scores
    return Scored(lists, scores, own), right


def _is_new(lists: Lists, remembered: np.ndarray) -> np.ndarray:
    return ~np.isin(lists.sources.spans().keys(), remembered)[lists.owners]


def _only(judged: _Judged, wanted: np.ndarray) -> _Judged:
    (lists, scores, numeric), right = judged
    rows = np.flatnonzero(wanted)
    kept = {key: column[rows] for key, column in numeric.items()}
    return Scored(lists.select(rows), scores[rows], kept), right[rows]
