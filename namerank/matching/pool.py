"""Scoring a name against every name of a pool."""

import logging
import os
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from namerank.arrays.strings import Strings, sum_runs
from namerank.data.errors import NamerankError
from namerank.data.names import read_names
from namerank.data.records import Entry, FilePath, NbestList
from namerank.data.text.cleaning import checked_name, checked_names
from namerank.generation.top_weights import top_rows
from namerank.matching.model import MatcherModel
from namerank.matching.modes import folded
from namerank.matching.reordering import ReorderedPool
from namerank.orthography.transforms.folding import fold_source

_log = logging.getLogger("namerank")


def affinity(trained: MatcherModel, name: str, other: str) -> float:
    source, target = (_as_seen(trained, [checked_name(each)]) for each in (name, other))
    return _shortened(_scorer(trained, target)(source)[0])


def read_pool(pool: Iterable[str] | FilePath) -> list[str]:
    names = read_names(pool) if isinstance(pool, str | os.PathLike) else checked_names(pool, "")
    if distinct := list(dict.fromkeys(names)):
        return distinct
    raise NamerankError("the pool has no names; give the names to search among, one a line")


def best_matches(
    trained: MatcherModel, names: Iterable[str], pool: list[str], n: int
) -> Iterator[NbestList]:
    """Every name of the pool is scored, so nothing is lost to pruning."""
    model, texts = trained.edits, _as_seen(trained, pool)
    _warn_of_unknown([pool[row] for row in _mostly_unknown(texts, model.alphabet)], "of the pool")
    scores_of, unknown = _scorer(trained, texts), []
    try:
        for name in names:
            source = _as_seen(trained, [name])
            if len(_mostly_unknown(source, trained.source_letters)):
                unknown.append(name)
            scores = scores_of(source)
            best = top_rows(scores, n)
            yield NbestList(name, [Entry(pool[row], _shortened(scores[row])) for row in best])
    finally:
        _warn_of_unknown(unknown, "to match")


def _as_seen(trained: MatcherModel, names: list[str]) -> Strings:
    fold = fold_source if trained.reordering_cost is None else folded
    return Strings.of(list(map(fold, names)))


def _scorer(trained: MatcherModel, targets: Strings) -> Callable[[Strings], np.ndarray]:
    """From one name to its score with each target."""
    model = trained.edits
    if trained.reordering_cost is not None:
        return ReorderedPool(model, targets, trained.reordering_cost).scores
    prepared = model.prepare(targets)
    return lambda name: model.score_all(name, prepared)[0]


def _shortened(score: np.float32) -> float:
    """Without the digits that single precision does not hold."""
    return float(str(score))


def _mostly_unknown(names: Strings, letters: np.ndarray) -> np.ndarray:
    """The names that are mostly in other letters than these."""
    known = sum_runs(np.isin(names.symbols, letters), names.offsets)
    return np.flatnonzero(2 * known < names.lengths)


def _warn_of_unknown(names: list[str], which: str) -> None:
    if names:
        _log.warning(
            "Names %s that are mostly in letters which training never saw on their side, so that "
            "their scores mean little: %d, the first being %r. If that is all of them, the "
            "names and the pool may be swapped.",
            *(which, len(names), names[0]),
        )
