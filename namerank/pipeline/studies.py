"""Experiments over many trainings: feature ablation and cross-validation."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from namerank.arrays.lists import Lists
from namerank.data.errors import NamerankError
from namerank.data.pairs import as_pairs
from namerank.data.records import Pair, Result
from namerank.eval import MEASURES, evaluate
from namerank.eval.ablation_report import ablation_table
from namerank.features.extraction import extract_features
from namerank.features.scores import GeneratorScore
from namerank.generation.base import SCORE
from namerank.orthography.folding import fold_source
from namerank.pipeline.estimator import Estimator
from namerank.pipeline.external_lists import as_nbest
from namerank.pipeline.reranker import Reranker, reordered, scored_lists
from namerank.pipeline.results import Decoded
from namerank.pipeline.training import Draft
from namerank.pipeline.transliterator import Transliterator
from namerank.reranking.ranker import Ranker
from namerank.reranking.training import train_ranker
from namerank.reranking.training_set import TrainingSet
from namerank.runtime.progress import track, without_progress
from namerank.runtime.streaming import in_batches
from namerank.runtime.workers import Workers
from namerank.settings import Settings

if TYPE_CHECKING:
    from pandas import DataFrame

_DEPTH = 10  # all that the NEWS measures look at
_GENERATOR = "generator"


def ablate(pairs: Any, test: Any, dev: Any = None, **options: Any) -> "DataFrame":
    """Score the test pairs with all groups, without each, and with each beside generator-score.

    The options are those of `Transliterator`. Names are decoded and described once.
    """
    estimator, test = Transliterator(**options), as_pairs(test)
    if not estimator._settings.rerank:
        raise NamerankError("an ablation studies the reranker; leave out --no-rerank")
    draft = estimator._draft(pairs, dev)
    rankers = _rankers(draft, estimator)

    def outcomes() -> Iterator[dict[str, list[Result]]]:
        for names in in_batches(dict.fromkeys(pair.source for pair in test)):
            decoded = Decoded.of(draft.model, names)
            scores = _scores(draft, rankers, decoded.lists, decoded.lists.scores[SCORE])
            yield {setting: decoded.results(each, _DEPTH) for setting, each in scores.items()}

    return _table(outcomes(), test, estimator._settings.seed)


def ablate_lists(
    lists: Any, references: Any, test_lists: Any, test: Any, *, pairs: Any = None, **options: Any
) -> "DataFrame":
    """The same study on another system's lists. The options are those of `Reranker`."""
    estimator, test, test_lists = Reranker(**options), as_pairs(test), list(as_nbest(test_lists))
    draft = estimator._draft(lists, references, pairs)
    rankers = _rankers(draft, estimator)

    def outcomes() -> Iterator[dict[str, list[Result]]]:
        for given in in_batches(test_lists):
            batch = scored_lists(draft.model, given)
            scores = _scores(draft, rankers, batch, -batch.ranks)
            yield {
                setting: reordered(given, batch, each, _DEPTH) for setting, each in scores.items()
            }

    return _table(outcomes(), test, estimator._settings.seed)


def _rankers(draft: Draft, estimator: Estimator) -> dict[str, Ranker]:
    if draft.training_set is None:
        raise NamerankError("there are too few names to train a reranker and ablate it; give more")
    groups = [group.name for group in draft.model.groups]
    settings = {"all": groups}
    settings |= {f"without:{name}": [g for g in groups if g != name] for name in groups}
    settings |= {f"only:{name}": [GeneratorScore.name, name] for name in groups}
    job = draft.training_set, estimator._settings
    trained = estimator._workers().map(_train, job, settings.values())
    return dict(zip(settings, track(trained, "Retraining", len(settings)), strict=True))


def _train(job: tuple[TrainingSet, Settings], groups: list[str]) -> Ranker:
    with without_progress():
        return train_ranker(job[0], groups, job[1])


def _scores(
    draft: Draft, rankers: dict[str, Ranker], lists: Lists, as_given: np.ndarray
) -> dict[str, np.ndarray]:
    values = extract_features(lists, draft.model.groups)
    scores = {setting: ranker.scores(values) for setting, ranker in rankers.items()}
    return {_GENERATOR: as_given, **scores}


def _table(outcomes: Iterable[dict[str, list[Result]]], test: list[Pair], seed: int) -> "DataFrame":
    ranked: dict[str, list[tuple[str, list[str]]]] = {}
    for outcome in outcomes:
        for setting, results in outcome.items():
            texts = ((source, [each.text for each in found]) for source, found in results)
            ranked.setdefault(setting, []).extend(texts)
    with _each_message_once():
        scores = {setting: evaluate(each, test) for setting, each in ranked.items()}
    return ablation_table(scores, seed)


@contextmanager
def _each_message_once() -> Iterator[None]:
    """Every setting or fold has much the same to say of its names."""
    log, said = logging.getLogger("namerank"), set[str]()

    def is_new(record: logging.LogRecord) -> bool:
        repeated = record.getMessage() in said
        said.add(record.getMessage())
        return not repeated

    log.addFilter(is_new)
    try:
        yield
    finally:
        log.removeFilter(is_new)


def cross_validate(pairs: Any, folds: int = 10, *, dev: Any = None, **options: Any) -> "DataFrame":
    """Train on all folds but one and score that one, in turn. Folds are split by source name.

    The table has a row for each fold, then `mean` and `std`. The options are those of
    `Transliterator`.
    """
    from pandas import DataFrame, concat

    pairs, estimator = as_pairs(pairs), Transliterator(**options)
    names = list(dict.fromkeys(fold_source(pair.source) for pair in pairs))
    if not 2 <= folds <= len(names):
        raise NamerankError(
            f"--folds cannot be {folds}; use 2 to {len(names):,}, the number of names"
        )
    places = np.random.default_rng(estimator._settings.seed).permutation(len(names)) % folds
    fold_of = dict(zip(names, places.tolist(), strict=True))
    membership = [fold_of[fold_source(pair.source)] for pair in pairs]
    recipe = replace(estimator._recipe(estimator._generators), workers=Workers())
    job = recipe, pairs, membership, () if dev is None else as_pairs(dev)
    rows = track(estimator._workers().map(_validate, job, range(folds)), "Cross-validating", folds)
    with _each_message_once():
        table = DataFrame(list(rows), index=[str(fold + 1) for fold in range(folds)])
    return concat([table, table.agg(["mean", "std"])]).rename_axis("fold").reset_index()


def _validate(
    job: tuple[Any, list[Pair], list[int], Sequence[Pair]], fold: int
) -> dict[str, float]:
    from namerank.pipeline.training import draft_model

    recipe, pairs, membership, dev = job
    train = [pair for pair, place in zip(pairs, membership, strict=True) if place != fold]
    test = [pair for pair, place in zip(pairs, membership, strict=True) if place == fold]
    estimator = Transliterator(jobs=1)
    with without_progress():
        estimator._model = draft_model(recipe, train, dev).finish(recipe.settings)
    names = {fold_source(pair.source): pair.source for pair in test}.values()
    scores = evaluate(estimator.results(names, _DEPTH), test).as_dict()
    return {key: scores[key] for key in ("names", *MEASURES)}
