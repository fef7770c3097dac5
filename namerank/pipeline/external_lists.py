"""Other systems' n-best lists, as the batches that namerank's own lists come in, and back."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings, offsets_of
from namerank.data.errors import NamerankError
from namerank.data.records import NbestList, Pair, Result, candidates_of
from namerank.data.text.plurals import count_of
from namerank.orthography.notation import Notation
from namerank.reranking.cross_fitting import TrainingNames

_log = logging.getLogger("namerank")

_WORST = -1e4  # scores this far below a list's best, such as a decoder's minus infinity, are cut


def column_names(lists: Iterable[NbestList]) -> list[str]:
    """The numeric columns that any of the lists has."""
    names: dict[str, Any] = {}
    for nbest in lists:
        for entry in nbest.entries:
            if entry.score is not None:
                names[SCORE] = None
            if entry.features:
                names |= {f"column {name}": None for name in entry.features}
    return list(names)


def as_batch(lists: Sequence[NbestList], columns: Sequence[str], notation: Notation) -> Lists:
    """Names as typed and folded candidates, with these columns relative to each list's best."""
    entries = [entry for _, entries in lists for entry in entries]
    batch = Lists(
        Strings.of([source for source, _ in lists]),
        offsets_of(np.array([len(entries) for _, entries in lists], np.int64)),
        Strings.of(notation.targets([entry.text for entry in entries])),
    )
    scores = {SCORE: -np.log1p(batch.ranks).astype(np.float32)}
    for name in columns:
        key = name.removeprefix("column ")
        given = [e.score if name == SCORE else e.features.get(key) for e in entries]
        values = np.array(given, np.float64)
        best = np.full(batch.size, -np.inf)
        np.fmax.at(best, batch.owners, values)
        with np.errstate(invalid="ignore"):
            relative = np.maximum(values - best[batch.owners], _WORST)
        absent = scores[SCORE] if name == SCORE else 0
        scores[name] = np.where(np.isnan(relative), absent, relative).astype(np.float32)
    return replace(batch, scores=scores)


def reordered(
    lists: Sequence[NbestList],
    batch: Lists,
    scores: np.ndarray,
    confidences: np.ndarray,
    n: int | None,
) -> list[Result]:
    order = batch.order_by(scores)
    probabilities = batch.probabilities(scores.astype(np.float32))
    sizes = np.diff(batch.offsets)
    if n is not None and n < sizes.max(initial=0):
        order, sizes = order[batch.ranks < n], np.minimum(sizes, n)
    texts = [entry.text for _, entries in lists for entry in entries]
    candidates = candidates_of(
        map(texts.__getitem__, order.tolist()), probabilities[order].tolist()
    )
    return [
        Result(source, candidates[start:end], confidence=confidence)
        for (source, _), (start, end), confidence in zip(
            lists, pairwise(offsets_of(sizes).tolist()), confidences.tolist(), strict=True
        )
    ]


def with_references(
    lists: Iterable[NbestList], references: Sequence[Pair], notation: Notation
) -> tuple[list[NbestList], TrainingNames]:
    """One list for each name that has references, and those references."""
    answers: dict[str, list[str]] = {}
    for source, target in references:
        answers.setdefault(notation.source(source), []).append(notation.target(target))
    usable: dict[str, NbestList] = {}
    unknown, spare = [], 0
    for nbest in lists:
        name = notation.source(nbest.source)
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
        _log.warning("Left out %s with no reference: %s.", count_of(len(unknown), "list"), shown)
    if spare:
        _log.warning(
            "Left out %s with no candidate, or for an earlier name.", count_of(spare, "list")
        )
    typed = [nbest.source for nbest in usable.values()]
    right = Lists.of_texts(typed, [answers[name] for name in usable])
    return list(usable.values()), TrainingNames(right, Strings.of(list(usable)))
