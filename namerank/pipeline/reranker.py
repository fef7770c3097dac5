"""Reranking n-best lists that another system made."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from namerank.arrays.lists import Lists
from namerank.data.errors import NamerankError
from namerank.data.records import NbestList, Pair, Result, candidates_of
from namerank.orthography.folding import fold_source, fold_target
from namerank.pipeline.estimator import Estimator, checked_depth
from namerank.pipeline.external_lists import as_batch, as_nbest, column_names
from namerank.pipeline.model import Model
from namerank.runtime.streaming import as_they_arrive, in_batches, stream
from namerank.storage.state import Saved

if TYPE_CHECKING:
    from namerank.pipeline.training import Draft

_log = logging.getLogger("namerank")


class Reranker(Estimator):
    """Reorders another system's lists. Its options are `Transliterator`'s, less `generators`."""

    _kind = "reranker"

    def fit(
        self,
        lists: Any,
        references: Any,
        *,
        pairs: Any = None,
        languages: tuple[str, str] | None = None,
    ) -> Self:
        """Train on lists, as `read_nbest` gives them, for names that the system had not seen.

        With `pairs`, such as that system's training data, namerank's decoder scores candidates too.
        """
        return self._finish(self._draft(lists, references, pairs), references, languages)

    def rerank(
        self,
        lists: Any,
        n: int | None = None,
        *,
        jobs: int | None = None,
        scheduler: str | None = None,
        live: bool = False,
    ) -> Iterator[Result]:
        """Each list's distinct, non-empty candidates reordered, or the n best; lazily, in order.

        With `live`, a thread reads the lists and each is answered without waiting for the next.
        """
        job = self._trained, None if n is None else checked_depth(n)
        given = as_nbest(lists)
        batches = as_they_arrive(given) if live else in_batches(given, _weight)
        batches = _checking_columns(batches, self._trained)
        return chain.from_iterable(stream(_rerank, job, batches, self._workers(jobs, scheduler)))

    @classmethod
    def _restore(cls, saved: Saved, plugins: Sequence[object] = ()) -> Self:
        saved.part("record").texts("columns")
        return super()._restore(saved, plugins)

    def _draft(self, lists: Any, references: Any, pairs: Any) -> "Draft":
        from namerank.data.pairs import as_pairs
        from namerank.pipeline.seen_answers import warn_if_seen
        from namerank.pipeline.training import Given, draft_model

        references, own = as_pairs(references), [] if pairs is None else as_pairs(pairs)
        usable, answers = _with_references(as_nbest(lists), references)
        columns = column_names(usable)
        given = Given(as_batch(usable, columns, fold_source), answers)
        recipe = self._recipe(["phrase"] if own else [])
        draft = draft_model(recipe, own + references, given=given)
        warn_if_seen(given, draft.training_set, own)
        return draft._replace(
            model=replace(draft.model, record=draft.model.record | {"columns": columns})
        )


def scored_lists(model: Model, lists: Sequence[NbestList]) -> Lists:
    batch = as_batch(lists, model.record["columns"], model.alphabet.normalise)
    return model.first_stage.rescore(batch)


def reordered(
    lists: Sequence[NbestList], batch: Lists, scores: np.ndarray, n: int | None
) -> list[Result]:
    order = batch.order_by(scores)
    ranks = batch.ranks[order].tolist()
    probabilities = batch.probabilities(scores.astype(np.float32))[order].tolist()
    results = []
    for (source, entries), (start, end) in zip(
        lists, pairwise(batch.offsets.tolist()), strict=True
    ):
        texts = [entries[rank].text for rank in ranks[start:end][:n]]
        results.append(Result(source, candidates_of(texts, probabilities[start:end])))
    return results


def _weight(nbest: NbestList) -> float:
    """By candidates: small batches make threads wait on each other, and large ones fill memory."""
    return (len(nbest.entries) + 1) / 64


def _rerank(job: tuple[Model, int | None], lists: list[NbestList]) -> list[Result]:
    model, n = job
    batch = scored_lists(model, lists)
    scores = model.scores(batch) if model.ranker else -np.log1p(batch.ranks)
    return reordered(lists, batch, scores, n)


def _checking_columns(
    batches: Iterator[list[NbestList]], model: Model
) -> Iterator[list[NbestList]]:
    first = next(filter(None, batches), [])
    present = column_names(first)
    missing = [name for name in model.record["columns"] if name not in present]
    if missing and any(nbest.entries for nbest in first):
        _log.warning(
            "These lists lack what the training lists had (%s), so they will be reranked worse. "
            "Train the reranker on lists from the same system.",
            ", ".join(missing),
        )
    yield first
    yield from batches


def _with_references(
    lists: Iterable[NbestList], references: Sequence[Pair]
) -> tuple[list[NbestList], Lists]:
    """One list for each name that has references, and those references."""
    answers: dict[str, list[str]] = {}
    for source, target in references:
        answers.setdefault(fold_source(source), []).append(fold_target(target))
    usable: dict[str, NbestList] = {}
    unknown, spare = [], 0
    for nbest in lists:
        name = fold_source(nbest.source)
        if name not in answers:
            unknown.append(nbest.source)
        elif name in usable or not nbest.entries:
            spare += 1
        else:
            usable[name] = nbest
    shown = ", ".join(map(repr, unknown[:3]))
    if not usable:
        raise NamerankError(
            f"no list has both candidates and a reference (names without one: {shown or 'none'}); "
            "check that the references are for these names, with the source column first"
        )
    if unknown:
        _log.warning("Left out %d list(s) whose names have no reference: %s.", len(unknown), shown)
    if spare:
        _log.warning("Left out %d list(s) that are empty or repeat an earlier name.", spare)
    return list(usable.values()), Lists.of_texts(list(usable), [answers[name] for name in usable])
