"""Cross-validation: how well a way of training does on pairs that have no test set."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple, Unpack

import numpy as np

from namerank.api.keywords import TransliteratorKeywords, with_keywords_of
from namerank.api.scored_names import ScoredNames
from namerank.api.transliterator import Transliterator
from namerank.data.errors import NamerankError
from namerank.data.records import PairData, TrainingPair
from namerank.eval import MEASURES, evaluate
from namerank.eval.measures import NEWS_DEPTH
from namerank.ready_made import catalogue
from namerank.ready_made.borrowing import best_way, with_lexicons
from namerank.runtime.progress import each_message_once, track, without_progress
from namerank.settings import VALIDATION_FOLDS, TrainingOptions
from namerank.training.steps import Components, load_components

if TYPE_CHECKING:
    from pandas import DataFrame


@with_keywords_of(Transliterator)
def cross_validate(
    pairs: PairData,
    folds: int = VALIDATION_FOLDS,
    *,
    dev: PairData | None = None,
    origin_column: str | int | None = None,
    origin: str | None = None,
    **options: Unpack[TransliteratorKeywords],
) -> "DataFrame":
    """Train on all folds but one and score that one, in turn.

    The table has a row for each fold, then `mean` and `std`.

    Args:
        pairs: In any form that `Transliterator.fit` takes.
        folds: How many parts to split the names into. A name's references stay together.
        dev: Pairs for every fold to tune on. By default, each holds out some of its own.
        origin_column: Where the pairs hold their origins, as in `Transliterator.fit`.
        origin: The origin of all the names that are scored, in place of their own.
        **options: Those of `Transliterator`.

    >>> from namerank import demo_pairs
    >>> list(cross_validate(demo_pairs()[::200], folds=2, rerank=False).fold)
    ['1', '2', 'mean', 'std']
    """
    from pandas import DataFrame, concat

    estimator = Transliterator(**options)
    examples, chosen = estimator._pairs(pairs, origin_column), estimator._options
    borrowed = catalogue.ready_made_pairs(chosen.start_from) if chosen.start_from else []
    components = load_components(with_lexicons(chosen), [*examples, *borrowed])
    folded = [components.notation.source.encode(pair.source) for pair in examples]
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
        estimator._pairs(dev, origin_column),
        origin,
    )
    rows = track(estimator._workers().map(_validate, job, range(folds)), "Cross-validating", folds)
    with each_message_once():
        table = DataFrame(list(rows), index=[str(fold + 1) for fold in range(folds)])
    return concat([table, table.agg(["mean", "std"])]).rename_axis("fold").reset_index()


class _Validation(NamedTuple):
    options: TrainingOptions
    components: Components
    pairs: list[tuple[TrainingPair, int]]  # each with its fold
    dev: Sequence[TrainingPair]
    origin: str | None


def _validate(job: _Validation, fold: int) -> dict[str, float]:
    training = [pair for pair, place in job.pairs if place != fold]
    test = [pair for pair, place in job.pairs if place == fold]
    with without_progress():
        model = best_way(job.options, training, job.dev, job.components)[1].model
    names, references = ScoredNames.of(model, test, job.origin)
    results = Transliterator._holding(model).results(
        [name.text for name in names], NEWS_DEPTH, origins=[name.origin for name in names], jobs=1
    )
    scores = evaluate(
        [(source, each.candidates) for source, each in zip(names.values(), results, strict=True)],
        references,
        keep_case=job.options.keep_case,
        **job.options.symbols,
    ).as_dict()
    return {key: scores[key] for key in ("names", *MEASURES)}
