"""A ready-made model's confidence in a whole name, by logistic regression on people's full names.

The chances of a name's words were fitted on word lists, and those of its dictionary are guesses.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from namerank.reranking.confidence import fit_logistic, sigmoid
from namerank.storage.state import Saved, State

# The weights of 1, log c and -log(1 - c), as in beta calibration: first for foreigners, and then
# for compatriots. Left at these, they change nothing. They hold tight, since one list is one taste.
_PRIOR = np.array([0.0, 1.0, 1.0] * 2)
_PRECISION = np.array([60.0, 40.0, 40.0] * 2)
_SUREST, _LEAST_SLOPE = 0.995, 0.05


class Clues(NamedTuple):
    chance: float  # of the first candidate, by its words
    own_share: float  # of the name's parses, the odds of those that take it for a compatriot's


class NameCalibrator(NamedTuple):
    weights: np.ndarray

    @classmethod
    def fit(cls, names: Sequence[Clues], right: Sequence[bool], shift: float) -> "NameCalibrator":
        """`shift` is added to the log odds, where the names to come are easier or harder."""
        known = np.array([each.chance > 0 for each in names])
        weights = fit_logistic(_terms(names)[:, known], np.array(right)[known], _PRIOR, _PRECISION)
        weights = np.where(_PRIOR > 0, np.maximum(weights, _LEAST_SLOPE), weights)
        weights[:: len(_PRIOR) // 2] += shift
        return cls(weights)

    def confidences(self, names: Sequence[Clues]) -> list[float]:
        """One of 0, as for copied letters, stays."""
        # Added row by row, so that the size of the batch cannot change the rounding.
        fitted = sigmoid((self.weights[:, None] * _terms(names)).cumsum(axis=0)[-1]).tolist()
        return [
            round(new, 8) if old.chance else 0.0 for old, new in zip(names, fitted, strict=True)
        ]

    def state(self) -> State:
        return {"weights": self.weights}

    @classmethod
    def restore(cls, saved: Saved) -> "NameCalibrator":
        return cls(saved.array("weights", np.float64, _PRIOR.shape))


def _terms(names: Sequence[Clues]) -> np.ndarray:
    chances, own = np.array(names, np.float64).reshape(-1, len(Clues._fields)).T
    chances = np.clip(chances, 1e-9, _SUREST)
    terms = np.array([np.ones(len(own)), np.log(chances), -np.log1p(-chances)])
    return np.vstack([terms * (1 - own), terms * own])
