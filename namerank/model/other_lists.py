"""Other systems' n-best lists, as the batches that namerank's own lists come in, and back."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings, offsets_of
from namerank.data.errors import NamerankError
from namerank.data.lists import ListBlock, ResultBlock
from namerank.data.records import NbestList, Pair
from namerank.data.text.plurals import count_of
from namerank.orthography.notation import Notation
from namerank.reranking.cross_fitting import TrainingNames

_log = logging.getLogger("namerank")

_WORST = -1e4  # scores this far below a list's best, such as a decoder's minus infinity, are cut


def column_names(lists: ListBlock) -> list[str]:
    """The numeric columns that any of the lists has."""
    names: dict[str, None] = {}
    for score, features in zip(lists.scores, lists.features, strict=True):
        if score is not None:
            names[SCORE] = None
        if features:
            names |= {f"column {name}": None for name in features}
    return list(names)


def as_batch(lists: ListBlock, columns: Sequence[str], notation: Notation) -> Lists:
    """Names as typed and folded candidates, with these columns relative to each list's best."""
    batch = Lists(
        Strings.of(lists.sources),
        offsets_of(np.array(lists.sizes, np.int64)),
        Strings.of(notation.targets(lists.texts)),
    )
    scores = {SCORE: -np.log1p(batch.ranks).astype(np.float32)}
    for name in columns:
        key = name.removeprefix("column ")
        given = lists.scores if name == SCORE else [each.get(key) for each in lists.features]
        values = np.array(given, np.float64)
        best = np.full(batch.size, -np.inf)
        np.fmax.at(best, batch.owners, values)
        with np.errstate(invalid="ignore"):
            relative = np.maximum(values - best[batch.owners], _WORST)
        absent = scores[SCORE] if name == SCORE else 0
        scores[name] = np.where(np.isnan(relative), absent, relative).astype(np.float32)
    return replace(batch, scores=scores)


def reordered(
    lists: ListBlock,
    batch: Lists,
    scores: np.ndarray,
    confidences: np.ndarray,
    n: int | None,
) -> ResultBlock:
    order = batch.order_by(scores)
    probabilities = batch.probabilities(scores.astype(np.float32))
    sizes = np.diff(batch.offsets)
    if n is not None and n < sizes.max(initial=0):
        order, sizes = order[batch.ranks < n], np.minimum(sizes, n)
    texts = list(map(lists.texts.__getitem__, order.tolist()))
    return ResultBlock(
        lists.sources, sizes.tolist(), texts, probabilities[order].tolist(), confidences.tolist()
    )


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
