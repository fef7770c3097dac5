"""Which names the reranker learns from, and which are kept to tune and calibrate on."""

import logging
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from namerank.data.records import TrainingPair
from namerank.orthography.notation import Notation
from namerank.settings import Settings
from namerank.training.preparation import NormalisedPairs, TrainingNames, normalise_pairs

_log = logging.getLogger("namerank")

_MIN_NAMES = 30  # for a reranker
_DEV_SHARE, _MAX_DEV_NAMES = 0.1, 3000
_SMALL_DEV_SHARE, _SMALL_DEV_NAMES = 0.25, 1200  # fewer names cannot calibrate well
_MAX_LISTS = 200_000  # bounds the reranker's memory; the generator learns from every pair


class DevSplit(NamedTuple):
    train: TrainingNames  # whose lists the reranker learns from; none if there is to be no reranker
    held_out: TrainingNames  # dev names that are in the corpus; none if a dev set was given
    given: TrainingNames  # the user's dev set, if any

    @property
    def has_reranker(self) -> bool:
        return self.train.size > 0

    @property
    def dev(self) -> TrainingNames:
        return self.given if self.given.size else self.held_out

    @property
    def summary(self) -> dict[str, Any]:
        return {"dev names": self.dev.size, "dev set": "given" if self.given.size else "held out"}


def hold_out(
    names: TrainingNames, dev: Sequence[TrainingPair], notation: Notation, settings: Settings
) -> DevSplit:
    """Choose the names to tune on, and those that the reranker learns from."""
    scant = names.size < _MIN_NAMES
    if scant:
        _log.warning(
            "The data is scant: a reranker needs %d names, and gets only %d. "
            "Good results take thousands.",
            *(_MIN_NAMES, names.size),
        )
    rows = np.random.default_rng(settings.seed).permutation(names.size)
    held = 0 if dev or scant else _dev_size(names.size)
    lists = _MAX_LISTS if settings.rerank and not scant else 0
    given = _given_dev(normalise_pairs(dev, notation), names) if dev else names.take(rows[:0])
    return DevSplit(names.take(rows[held:][:lists]), names.take(rows[:held]), given)


def _dev_size(names: int) -> int:
    least = min(names * _SMALL_DEV_SHARE, _SMALL_DEV_NAMES)
    return round(min(max(names * _DEV_SHARE, least), _MAX_DEV_NAMES))


def _given_dev(pairs: NormalisedPairs, training: TrainingNames) -> TrainingNames:
    dev = pairs.names_in(pairs.folded)
    if shared := len(_remembered(dev, training)):
        _log.warning(
            "%d of the %d dev names are training names too, so tuning will reward memory. "
            "Leave out --dev to have unseen names held out.",
            *(shared, dev.size),
        )
    return dev


def _remembered(dev: TrainingNames, training: TrainingNames) -> np.ndarray:
    """The keys of dev names that training has too, if they are more than new names would share."""
    keys = dev.folded.spans().keys()
    shared = keys[np.isin(keys, training.folded.spans().keys())]
    return shared if len(shared) > dev.size / 4 else shared[:0]


class CalibrationNames(NamedTuple):
    dev: TrainingNames
    pruned: TrainingNames  # their share of the names that training dropped, and so dev lacks
    remembered: np.ndarray  # the keys of dev names that must not count


def calibration_names(
    split: DevSplit, names: TrainingNames, pairs: NormalisedPairs, seed: int
) -> CalibrationNames:
    """Dev must stand for new names, which are as often hard as the pairs given, and as unknown."""
    pruned = names.take(np.arange(0))
    if split.held_out.size and names.external is None:
        dropped = ~np.isin(pairs.folded.sources.spans().keys(), names.folded.spans().keys())
        if dropped.any():
            pruned = pairs.names_in(pairs.folded.take(np.flatnonzero(dropped)))
            rows = np.random.default_rng(seed).permutation(pruned.size)
            pruned = pruned.take(rows[: round(pruned.size * split.held_out.size / names.size)])
    return CalibrationNames(split.dev, pruned, _remembered(split.given, names))
