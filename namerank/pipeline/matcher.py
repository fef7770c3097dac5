"""Learning how well two names match, and finding a name's counterpart in a pool."""

import json
import logging
import os
from collections.abc import Iterable, Iterator
from numbers import Integral
from typing import Any, NamedTuple, Self

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, sum_runs
from namerank.data.errors import NamerankError
from namerank.data.io.streams import FilePath
from namerank.data.names import read_names
from namerank.data.records import Entry, NbestList
from namerank.generation.edit.model import EditModel
from namerank.generation.search.indicator_kernels import MAX_HISTORY
from namerank.generation.top_weights import TopWeights
from namerank.matching.modes import MODES, folded
from namerank.matching.training import learn_affinity
from namerank.pipeline.estimator import checked_depth
from namerank.pipeline.transliterator import checked_name
from namerank.storage.model_file import load_model, save_model
from namerank.storage.state import Saved

_log = logging.getLogger("namerank")

_KIND = "matcher"


class _Trained(NamedTuple):
    model: EditModel
    source_letters: np.ndarray
    named: TopWeights
    data: dict[str, Any]


class Matcher:
    """A learned affinity between names. docs/matching.md has the modes and their data.

    >>> matcher = Matcher().fit([("anna", "Анна"), ("ivan", "Иван"), ("oleg", "Олег")])
    >>> matcher.match("Ivan", ["Олег", "Иван"], n=1)[0].text
    'Иван'
    """

    def __init__(
        self,
        *,
        mode: str = "pairs",
        order: int | None = None,
        epochs: int | None = None,
        seed: int = 0,
    ) -> None:
        if mode not in MODES:
            raise NamerankError(f"--mode cannot be {mode!r}; choose from {', '.join(MODES)}")
        usual = MODES[mode]
        self._mode = mode
        self._order = _checked("order", usual.order if order is None else order, 0, MAX_HISTORY)
        self._epochs = _checked("epochs", usual.epochs if epochs is None else epochs, 1, 1000)
        self._seed = _checked("seed", seed, 0, 2**32 - 1)
        self._learned: _Trained | None = None

    def fit(self, data: Any) -> Self:
        """Train on a file, a DataFrame or items.

        By mode, an item is (source, target), (name, class) or (name, other name, affinity).
        """
        examples = MODES[self._mode].prepare(data)
        untrained = EditModel.untrained(self._order, examples.targets.symbols)
        model, named = learn_affinity(untrained, examples.sampler, self._epochs, self._seed)
        self._learned = _Trained(
            model, np.unique(examples.sources.symbols), named, examples.summary
        )
        return self

    def score(self, name: str, other: str) -> float:
        """Higher is closer. Scores order one name's matches; they are not probabilities."""
        pair = Lists.of_pairs(folded([checked_name(name)]), folded([checked_name(other)]))
        return _shortened(self._trained.model.score(pair)[0])

    def match(self, name: str, pool: Iterable[str] | FilePath, n: int = 10) -> list[Entry]:
        """The n best of a pool, which is names or a file of them, each with its score."""
        (found,) = self.match_many([name], pool, n)
        return list(found.entries)

    def match_many(
        self, names: Iterable[str], pool: Iterable[str] | FilePath, n: int = 10
    ) -> Iterator[NbestList]:
        """Each name with its matches, lazily and in input order. The pool is prepared once."""
        if isinstance(names, str):
            raise NamerankError("expected many names, not one string; use `match` for one")
        return _matches(self._trained, names, _distinct(pool), checked_depth(n))

    def inspect(self, top: int = 20) -> dict[str, Any]:
        """The settings, a summary of the training data, and the heaviest weights."""
        weights = [list(each) for each in self._trained.named.top(top)]
        return {
            "kind": _KIND,
            "settings": self._settings,
            "data": dict(self._trained.data),
            "weights": {"edit: feature": weights},
        }

    def save(self, path: FilePath) -> None:
        """Write the model as one file. An earlier file stays whole until the new one is."""
        trained = self._trained
        parts = {"model": trained.model.state(), "named": trained.named.state()}
        save_model(path, _KIND, trained._asdict() | parts | {"settings": self._settings})

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Open a saved matcher."""
        return load_model(path, _KIND, cls._restore)

    @classmethod
    def _restore(cls, saved: Saved) -> Self:
        model, settings = EditModel.restore(saved.part("model")), saved.part("settings")
        settings.require(settings.value("mode", str) in MODES, "mode")
        matcher = cls(
            mode=settings.value("mode", str),
            order=model.order,
            epochs=settings.integer("epochs", 1, 1000),
            seed=settings.integer("seed", 0, 2**32 - 1),
        )
        matcher._learned = _Trained(
            model,
            saved.array("source_letters", np.int32),
            TopWeights.restore(saved.part("named")),
            json.loads(json.dumps(saved.value("data", dict), default=str)),
        )
        return matcher

    @property
    def _settings(self) -> dict[str, Any]:
        return {
            "mode": self._mode,
            "order": self._order,
            "epochs": self._epochs,
            "seed": self._seed,
        }

    @property
    def _trained(self) -> _Trained:
        if self._learned is None:
            raise NamerankError("this matcher is not trained yet; call `fit`, or `load` one")
        return self._learned


def _checked(option: str, value: object, low: int, high: int) -> int:
    if not isinstance(value, Integral) or not low <= int(value) <= high:
        raise NamerankError(f"--{option} cannot be {value!r}; use {low} to {high}")
    return int(value)


def _distinct(pool: Iterable[str] | FilePath) -> list[str]:
    names = read_names(pool) if isinstance(pool, str | os.PathLike) else map(checked_name, pool)
    if distinct := list(dict.fromkeys(names)):
        return distinct
    raise NamerankError("the pool has no names; give the names to search among, one a line")


def _matches(
    trained: _Trained, names: Iterable[str], pool: list[str], n: int
) -> Iterator[NbestList]:
    """Every name of the pool is scored, so nothing is lost to pruning."""
    model, texts = trained.model, folded(pool)
    _warn_of_strangers([pool[row] for row in _strangers(texts, model.alphabet)], "of the pool")
    targets, strangers = model.prepare(texts), []
    try:
        for name in map(checked_name, names):
            source = folded([name])
            if len(_strangers(source, trained.source_letters)):
                strangers.append(name)
            scores = model.score_all(source, targets)[0]
            best = _best(scores, n)
            yield NbestList(name, [Entry(pool[row], _shortened(scores[row])) for row in best])
    finally:
        _warn_of_strangers(strangers, "to match")


def _best(scores: np.ndarray, n: int) -> np.ndarray:
    """The rows of the n highest scores. Ties keep the pool's order."""
    n = min(n, len(scores))
    rows = np.flatnonzero(scores >= np.partition(scores, -n)[-n])
    return rows[np.argsort(-scores[rows], kind="stable")[:n]]


def _shortened(score: np.float32) -> float:
    """Without the digits that single precision does not hold."""
    return float(str(score))


def _strangers(names: Strings, letters: np.ndarray) -> np.ndarray:
    """The names that are mostly in other letters than these."""
    known = sum_runs(np.isin(names.symbols, letters).astype(np.int64), names.offsets)
    return np.flatnonzero(2 * known < names.lengths)


def _warn_of_strangers(names: list[str], which: str) -> None:
    if names:
        _log.warning(
            "Names %s that are mostly in letters which training never saw on their side, so that "
            "their scores mean little: %d, the first being %r. If that is all of them, the "
            "names and the pool may be swapped.",
            *(which, len(names), names[0]),
        )
