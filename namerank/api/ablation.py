"""Ablation: what each feature group adds to the reranker."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple, Unpack

import numpy as np

from namerank.api.keywords import RerankerKeywords, TransliteratorKeywords, with_keywords_of
from namerank.api.reranker import Reranker
from namerank.api.scored_names import ScoredNames
from namerank.api.transliterator import Transliterator
from namerank.api.weighing import weight_of_list, weight_of_name
from namerank.arrays.lists import SCORE, Lists
from namerank.data.errors import NamerankError
from namerank.data.lists import RankedList
from namerank.data.nbest.objects import candidate_lists
from namerank.data.records import ListData, Pair, PairData
from namerank.eval import evaluate
from namerank.eval.ablation_report import ablation_table
from namerank.eval.measures import NEWS_DEPTH
from namerank.features.base import Group
from namerank.features.extraction import extract_features
from namerank.features.scores import GeneratorScore
from namerank.model.answers import answers_of, written
from namerank.model.other_lists import OtherLists
from namerank.ready_made.borrowing import best_way
from namerank.reranking.confidence import Scored
from namerank.reranking.ranker import Ranker
from namerank.reranking.training import train_ranker
from namerank.reranking.training_set import TrainingSet
from namerank.runtime.progress import each_message_once, no_messages, track, without_progress
from namerank.runtime.streaming import in_batches
from namerank.runtime.workers import Workers
from namerank.settings import Settings, TrainingOptions
from namerank.training.other_lists import train_on_lists
from namerank.training.plan import needs_few_folds
from namerank.training.steps import Trained

if TYPE_CHECKING:
    from pandas import DataFrame

_GENERATOR = "generator"  # the setting that keeps the order given


@with_keywords_of(Transliterator)
def ablate(
    pairs: PairData,
    test: PairData,
    dev: PairData | None = None,
    *,
    origin_column: str | int | None = None,
    origin: str | None = None,
    **options: Unpack[TransliteratorKeywords],
) -> "DataFrame":
    """Score the test pairs with all groups, without each, and with each beside generator-score.

    The table has a row for each such setting. Names are decoded and described once.

    Args:
        pairs: To train on, in any form that `Transliterator.fit` takes.
        test: The pairs to score.
        dev: Pairs to tune on. By default, some of the training names are held out.
        origin_column: Where the pairs hold their origins, as in `Transliterator.fit`.
        origin: The origin of all the names that are scored, in place of their own.
        **options: Those of `Transliterator`.

    >>> from namerank import demo_pairs
    >>> table = ablate(demo_pairs()[::200], demo_pairs()[1::400], features=["hmm", "tone"])
    >>> list(table.setting)
    ['generator', 'all', 'without:hmm', 'without:tone', 'only:hmm', 'only:tone']
    """
    estimator = Transliterator(**options)
    references, chosen = estimator._pairs(test, origin_column), estimator._options
    if not chosen.rerank:
        raise NamerankError("an ablation studies the reranker; leave out --no-rerank")
    own, tuning = estimator._pairs(pairs, origin_column), estimator._pairs(dev, origin_column)
    way, trained = best_way(chosen, own, tuning)
    model = trained.model
    tested = ScoredNames.of(model, references, origin)
    studied = _rankers(way.options, trained, lambda each: way._replace(options=each).train())
    del trained  # its training set takes much memory

    def outcomes() -> Iterator[tuple[str, list[RankedList]]]:
        for batch in in_batches(tested.names.items(), lambda item: weight_of_name(item[0].text)):
            names, keys = zip(*batch, strict=True)
            decoded = model.decoding().decode(names)
            for setting, scores in _scores(studied, decoded.lists, decoded.lists.scores[SCORE]):
                decoding = model.decoding(rerank=setting != _GENERATOR)
                answers = answers_of(
                    decoding, decoded, Scored(decoded.lists, scores, {}), NEWS_DEPTH
                )
                lists = written(model.written_form, decoded, answers, NEWS_DEPTH)
                yield setting, [a._replace(source=b) for a, b in zip(lists, keys, strict=True)]

    return _table(outcomes(), tested.references, chosen)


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
    answers, tested = estimator._pairs(test), list(candidate_lists(test_lists))
    given = list(candidate_lists(lists)), estimator._pairs(references), estimator._pairs(pairs)
    trained = train_on_lists(estimator._options, *given)
    studied = _rankers(estimator._options, trained, lambda each: train_on_lists(each, *given))
    model = trained.model
    del trained

    def outcomes() -> Iterator[tuple[str, list[RankedList]]]:
        for some in map(OtherLists, in_batches(tested, weight_of_list)):
            batch = model.rescored(some)
            for setting, scores in _scores(studied, batch, -batch.ranks):
                yield setting, some.reordered(batch, scores, np.zeros(batch.size), NEWS_DEPTH)

    return _table(outcomes(), [Pair(a.source, a.target) for a in answers], estimator._options)


class _Studied(NamedTuple):
    """Each setting's reranker, and the groups that it was trained with."""

    rankers: dict[str, Ranker]
    groups: dict[str, tuple[Group, ...]]


def _rankers(
    options: TrainingOptions, whole: Trained, fit: Callable[[TrainingOptions], Trained]
) -> _Studied:
    """The whole model's reranker, and one for each other setting, as training would give it."""
    model, training_set = whole
    if model.ranker is None or training_set is None:
        raise NamerankError("there are too few names to train a reranker and ablate it; give more")
    groups = [group.name for group in model.groups]
    settings = {f"without:{name}": [g for g in groups if g != name] for name in groups}
    settings |= {f"only:{name}": [GeneratorScore.name, name] for name in groups}

    def retrained(data: TrainingSet | None, wanted: Sequence[str]) -> dict[str, Ranker]:
        assert data is not None
        job = data, options.settings
        workers = Workers(options.jobs, options.scheduler)
        found = workers.map(_retrain, job, [settings[each] for each in wanted])
        return dict(zip(wanted, track(found, "Retraining", len(wanted)), strict=True))

    # The groups decide how many lists are made, so some settings need a second training set.
    others = [
        setting
        for setting, names in settings.items()
        if (kept := [group for group in model.groups if group.name in names])
        and needs_few_folds(kept) != needs_few_folds(model.groups)
    ]
    rankers = retrained(training_set, [each for each in settings if each not in others])
    described_by = dict.fromkeys(["all", *settings], tuple(model.groups))
    if others:
        used = {name for each in others for name in settings[each]}
        without = [*options.without, *(name for name in groups if name not in used)]
        with no_messages():  # the first training has said it all
            trained = fit(replace(options, without=without))
            rankers |= retrained(trained.training_set, others)
        described_by |= dict.fromkeys(others, tuple(trained.model.groups))
    return _Studied(rankers | {"all": model.ranker}, described_by)


def _retrain(job: tuple[TrainingSet, Settings], groups: list[str]) -> Ranker:
    with without_progress():
        return train_ranker(job[0], groups, job[1])


def _scores(
    studied: _Studied, lists: Lists, as_given: np.ndarray
) -> Iterator[tuple[str, np.ndarray]]:
    yield _GENERATOR, as_given
    values = cache(partial(extract_features, lists))
    for setting, groups in studied.groups.items():
        yield setting, studied.rankers[setting].scores(values(groups))


def _table(
    outcomes: Iterable[tuple[str, list[RankedList]]], references: list[Pair], settings: Settings
) -> "DataFrame":
    ranked: dict[str, list[tuple[str, Sequence[str]]]] = {}
    for setting, lists in outcomes:
        ranked.setdefault(setting, []).extend((each.source, each.texts) for each in lists)
    with each_message_once():  # every setting has much the same to say of its names
        scores = {
            setting: evaluate(each, references, keep_case=settings.keep_case, **settings.symbols)
            for setting, each in ranked.items()
        }
    return ablation_table(scores, settings.seed)
