"""Experiments over many trainings: feature ablation and cross-validation."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from copy import copy
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple, TypeVar, Unpack

import numpy as np

from namerank.api.estimator import Estimator
from namerank.api.keywords import RerankerKeywords, TransliteratorKeywords, with_keywords_of
from namerank.api.reranker import Reranker, scored_lists
from namerank.api.transliterator import Transliterator
from namerank.arrays.lists import SCORE, Lists
from namerank.data.errors import NamerankError
from namerank.data.lists import ListBlock
from namerank.data.nbest.objects import as_nbest
from namerank.data.records import ListData, Pair, PairData, Result
from namerank.eval import MEASURES, evaluate
from namerank.eval.ablation_report import ablation_table
from namerank.eval.measures import NEWS_DEPTH
from namerank.features.base import Group
from namerank.features.extraction import extract_features
from namerank.features.scores import GeneratorScore
from namerank.model.answers import spelled_results
from namerank.model.model import Model
from namerank.model.other_lists import reordered
from namerank.ready_made.house_style import with_ready_made
from namerank.reranking.cross_fitting import spares_folds
from namerank.reranking.ranker import Ranker
from namerank.reranking.training import train_ranker
from namerank.reranking.training_set import TrainingSet
from namerank.runtime.progress import track, without_progress
from namerank.runtime.streaming import in_batches
from namerank.settings import VALIDATION_FOLDS, Settings, TrainingOptions
from namerank.training.components import Components, load_components
from namerank.training.steps import Trained, train

if TYPE_CHECKING:
    from pandas import DataFrame

Kind = TypeVar("Kind", bound=Estimator)

_GENERATOR = "generator"  # the setting that keeps the order given


@with_keywords_of(Transliterator)
def ablate(
    pairs: PairData,
    test: PairData,
    dev: PairData | None = None,
    **options: Unpack[TransliteratorKeywords],
) -> "DataFrame":
    """Score the test pairs with all groups, without each, and with each beside generator-score.

    The table has a row for each such setting. Names are decoded and described once.

    Args:
        pairs: To train on, in any form that `Transliterator.fit` takes.
        test: The pairs to score.
        dev: Pairs to tune on. By default, some of the training names are held out.
        **options: Those of `Transliterator`.

    >>> from namerank import demo_pairs
    >>> table = ablate(demo_pairs()[::200], demo_pairs()[1::400], features=["hmm", "tone"])
    >>> list(table.setting)
    ['generator', 'all', 'without:hmm', 'without:tone', 'only:hmm', 'only:tone']
    """
    estimator = Transliterator(**options)
    references = estimator._pairs(test)
    if not estimator._options.rerank:
        raise NamerankError("an ablation studies the reranker; leave out --no-rerank")
    given = estimator._pairs(pairs), estimator._pairs(dev) or None  # they may be read only once
    model, studied = _rankers(estimator, lambda each: each._train(*given))

    def outcomes() -> Iterator[dict[str, list[Result]]]:
        for names in in_batches(dict.fromkeys(pair.source for pair in references)):
            decoded = model.first_stage.decode(names)
            scores = _scores(studied, decoded.lists, decoded.lists.scores[SCORE])
            yield {
                setting: spelled_results(
                    decoded,
                    each,
                    np.zeros(decoded.lists.size),  # a study has no use for confidences
                    NEWS_DEPTH,
                    model,
                    None if setting == _GENERATOR else model.repeats,
                ).results()
                for setting, each in scores.items()
            }

    return _table(outcomes(), references, estimator._options)


@with_keywords_of(Reranker)
def ablate_lists(
    lists: ListData,
    references: PairData,
    test_lists: ListData,
    test: PairData,
    *,
    pairs: PairData | None = None,
    **options: Unpack[RerankerKeywords],
) -> "DataFrame":
    """The study of `ablate`, on another system's lists.

    Args:
        lists: To train on, in any form that `Reranker.fit` takes.
        references: The right answers for their names.
        test_lists: The same system's lists to rerank.
        test: The right answers for those.
        pairs: More pairs, on which namerank's own decoder learns to score candidates too.
        **options: Those of `Reranker`.

    >>> from namerank import demo_pairs
    >>> pairs = demo_pairs()[::200]
    >>> lists = [(source, [target + "市", target]) for source, target in pairs]
    >>> table = ablate_lists(lists[:60], pairs[:60], lists[60:], pairs[60:], features="position")
    >>> table.set_index("setting").acc[["generator", "all"]].tolist()
    [0.0, 1.0]
    """
    estimator = Reranker(**options)
    answers, tested = estimator._pairs(test), list(as_nbest(test_lists))
    given = list(as_nbest(lists)), estimator._pairs(references), estimator._pairs(pairs) or None
    model, studied = _rankers(estimator, lambda each: each._train(*given))

    def outcomes() -> Iterator[dict[str, list[Result]]]:
        for some in map(ListBlock.of, in_batches(tested)):
            batch = scored_lists(model, some)
            scores = _scores(studied, batch, -batch.ranks)
            yield {
                setting: reordered(some, batch, each, np.zeros(batch.size), NEWS_DEPTH).results()
                for setting, each in scores.items()
            }

    return _table(outcomes(), answers, estimator._options)


class _Studied(NamedTuple):
    """Each setting's reranker, and the groups that it was trained with."""

    rankers: dict[str, Ranker]
    groups: dict[str, tuple[Group, ...]]


def _rankers(estimator: Kind, fit: Callable[[Kind], Trained]) -> tuple[Model, _Studied]:
    """A model with its own reranker, and one for each other setting, as training would give it."""
    model, training_set = fit(estimator)
    if model.ranker is None or training_set is None:
        raise NamerankError("there are too few names to train a reranker and ablate it; give more")
    groups = [group.name for group in model.groups]
    settings = {f"without:{name}": [g for g in groups if g != name] for name in groups}
    settings |= {f"only:{name}": [GeneratorScore.name, name] for name in groups}

    def retrained(data: TrainingSet | None, wanted: Sequence[str]) -> dict[str, Ranker]:
        assert data is not None
        job = data, estimator._options.settings
        found = estimator._workers().map(_retrain, job, [settings[each] for each in wanted])
        return dict(zip(wanted, track(found, "Retraining", len(wanted)), strict=True))

    # The groups decide how many lists are made, so some settings need a second training set.
    others = [
        setting
        for setting, names in settings.items()
        if (kept := [group for group in model.groups if group.name in names])
        and spares_folds(kept) != spares_folds(model.groups)
    ]
    rankers = retrained(training_set, [each for each in settings if each not in others])
    described_by = dict.fromkeys(["all", *settings], tuple(model.groups))
    if others:
        used = {name for each in others for name in settings[each]}
        second = copy(estimator)
        without = [*estimator._options.without, *(name for name in groups if name not in used)]
        second._options = replace(estimator._options, without=without)
        with _only_messages(lambda _: False):  # the first training has said it all
            trained = fit(second)
            rankers |= retrained(trained.training_set, others)
        described_by |= dict.fromkeys(others, tuple(trained.model.groups))
    return model, _Studied(rankers | {"all": model.ranker}, described_by)


def _retrain(job: tuple[TrainingSet, Settings], groups: list[str]) -> Ranker:
    with without_progress():
        return train_ranker(job[0], groups, job[1])


def _scores(studied: _Studied, lists: Lists, as_given: np.ndarray) -> dict[str, np.ndarray]:
    values = cache(partial(extract_features, lists))
    scores = {
        setting: studied.rankers[setting].scores(values(groups))
        for setting, groups in studied.groups.items()
    }
    return {_GENERATOR: as_given, **scores}


def _table(
    outcomes: Iterable[dict[str, list[Result]]], test: list[Pair], settings: Settings
) -> "DataFrame":
    ranked: dict[str, list[tuple[str, list[str]]]] = {}
    for outcome in outcomes:
        for setting, results in outcome.items():
            texts = ((source, [each.text for each in found]) for source, found in results)
            ranked.setdefault(setting, []).extend(texts)
    with _each_message_once():
        scores = {
            setting: evaluate(each, test, keep_case=settings.keep_case, **settings.symbols)
            for setting, each in ranked.items()
        }
    return ablation_table(scores, settings.seed)


def _each_message_once() -> AbstractContextManager[None]:
    """Every setting or fold has much the same to say of its names."""
    said = set[str]()

    def is_new(record: logging.LogRecord) -> bool:
        repeated = record.getMessage() in said
        said.add(record.getMessage())
        return not repeated

    return _only_messages(is_new)


@contextmanager
def _only_messages(wanted: Callable[[logging.LogRecord], bool]) -> Iterator[None]:
    log = logging.getLogger("namerank")
    log.addFilter(wanted)
    try:
        yield
    finally:
        log.removeFilter(wanted)


@with_keywords_of(Transliterator)
def cross_validate(
    pairs: PairData,
    folds: int = VALIDATION_FOLDS,
    *,
    dev: PairData | None = None,
    **options: Unpack[TransliteratorKeywords],
) -> "DataFrame":
    """Train on all folds but one and score that one, in turn.

    The table has a row for each fold, then `mean` and `std`.

    Args:
        pairs: In any form that `Transliterator.fit` takes.
        folds: How many parts to split the names into. A name's references stay together.
        dev: Pairs for every fold to tune on. By default, each holds out some of its own.
        **options: Those of `Transliterator`.

    >>> from namerank import demo_pairs
    >>> list(cross_validate(demo_pairs()[::200], folds=2, rerank=False).fold)
    ['1', '2', 'mean', 'std']
    """
    from pandas import DataFrame, concat

    estimator = Transliterator(**options)
    examples, chosen = estimator._pairs(pairs), estimator._options
    components = load_components(*with_ready_made(chosen, examples))
    folded = [components.notation.source(pair.source) for pair in examples]
    names = list(dict.fromkeys(folded))
    if not 2 <= folds <= len(names):
        raise NamerankError(
            f"--folds cannot be {folds}; use 2 to {len(names):,}, the number of names"
        )
    places = np.random.default_rng(chosen.seed).permutation(len(names)) % folds
    fold_of = dict(zip(names, places.tolist(), strict=True))
    job = _Validation(
        replace(chosen, jobs=1, scheduler=None),
        components,
        list(zip(examples, map(fold_of.__getitem__, folded), strict=True)),
        estimator._pairs(dev),
    )
    rows = track(estimator._workers().map(_validate, job, range(folds)), "Cross-validating", folds)
    with _each_message_once():
        table = DataFrame(list(rows), index=[str(fold + 1) for fold in range(folds)])
    return concat([table, table.agg(["mean", "std"])]).rename_axis("fold").reset_index()


class _Validation(NamedTuple):
    options: TrainingOptions
    components: Components
    pairs: list[tuple[Pair, int]]  # each with its fold
    dev: Sequence[Pair]


def _validate(job: _Validation, fold: int) -> dict[str, float]:
    training = [pair for pair, place in job.pairs if place != fold]
    test = [pair for pair, place in job.pairs if place == fold]
    with without_progress():
        options, pairs = with_ready_made(job.options, training)
        model = train(options, pairs, job.dev, components=job.components).model
    names = {model.notation.source(pair.source): pair.source for pair in test}.values()
    results = Transliterator._holding(model).results(names, NEWS_DEPTH, jobs=1)
    scores = evaluate(
        results, test, keep_case=job.options.keep_case, **job.options.symbols
    ).as_dict()
    return {key: scores[key] for key in ("names", *MEASURES)}
