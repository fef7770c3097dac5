"""The chance that a list's first candidate is right, by logistic regression on dev lists.

A softmax shares all probability among the candidates at hand. Whether the answer is among them
shows in how flat the list is, and in the first candidate's own scores for each letter of the name.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from namerank.arrays.lists import Lists
from namerank.learning.newton import Derivatives, minimise
from namerank.storage.state import Saved, State

Column = tuple[str, str]  # a numeric feature, by group and name

# The weights of 1, log p, -log(1 - p) and having no rival, where p is the first probability, as in
# beta calibration. Left at these, no confidence reaches 0.9.
_PRIOR = np.array([-0.3, 1.0, 0.35, 0.0])
_PRIOR_PRECISION = np.array([2.0, 4.0, 4.0, 0.2])
_FEW = 50  # with fewer dev names, the prior holds tighter still: they may just have been easy
_FEATURE_PRECISION = 150.0  # features are many and alike, and each says little
_OWN_FEATURES = 2  # the name's length and the list's entropy; the columns follow
_SUREST = 0.999
_USUAL = 3.0  # standard deviations
_NEWTON_STEPS = 30


class Scored(NamedTuple):
    """Lists with what orders them, and with their candidates' numeric features."""

    lists: Lists
    scores: np.ndarray
    numeric: Mapping[Column, np.ndarray]
    shares: Mapping[str, np.ndarray] | None = None  # of the scores by group, if all are reranked


class Labelled(NamedTuple):
    scored: Scored
    right: np.ndarray  # which candidates are references

    def select(self, wanted: np.ndarray) -> "Labelled":
        (lists, scores, numeric, _), rows = self.scored, np.flatnonzero(wanted)
        kept = {key: column[rows] for key, column in numeric.items()}
        return Labelled(Scored(lists.select(rows), scores[rows], kept), self.right[rows])


class _Firsts(NamedTuple):
    """The first candidate of each list that has one. The matrices have a row for each input."""

    rows: np.ndarray
    terms: np.ndarray  # those of the prior
    features: np.ndarray

    @classmethod
    def of(cls, scored: Scored, columns: Sequence[Column]) -> "_Firsts":
        lists, scores, numeric, _ = scored
        probabilities = lists.probabilities(scores.astype(np.float32))
        tied = np.flatnonzero(probabilities == lists.highest(probabilities))
        rows = tied[np.diff(lists.owners[tied], prepend=-1) > 0]
        names = lists.owners[rows]

        # A candidate with no rival has a probability of 1, which says nothing.
        alone = np.diff(lists.offsets)[names] == 1
        p = np.where(alone, 0.5, np.minimum(probabilities[rows], _SUREST))
        terms = np.array([np.ones(len(rows)), np.log(p), -np.log1p(-p), alone])

        surprise = -probabilities * np.log(np.maximum(probabilities, 1e-300))
        entropy = np.bincount(lists.owners, surprise, lists.size)[names]
        letters = np.maximum(lists.sources.lengths[names], 1).astype(np.float64)
        absent = np.full(len(rows), np.nan)  # other systems' lists may lack a column
        own = [numeric[each][rows] / letters if each in numeric else absent for each in columns]
        return cls(rows, terms, np.array([np.log(letters), entropy, *own]))


@dataclass(frozen=True)
class Calibrator:
    term_weights: np.ndarray
    columns: Sequence[Column] = ()
    feature_weights: np.ndarray = field(default_factory=lambda: np.zeros(_OWN_FEATURES))
    means: np.ndarray = field(default_factory=lambda: np.zeros(_OWN_FEATURES))
    spreads: np.ndarray = field(default_factory=lambda: np.ones(_OWN_FEATURES))
    ceiling: float = 1.0  # all that so many dev names could show, by Laplace's rule of succession

    @classmethod
    def fit(cls, dev: Sequence[Labelled]) -> "Calibrator | None":
        """From lists of unseen names. None if there are none."""
        columns = list(dev[0][0].numeric) if dev else []
        firsts = [(_Firsts.of(scored, columns), right) for scored, right in dev]
        if not any(len(each.rows) for each, _ in firsts):
            return None
        terms = np.hstack([each.terms for each, _ in firsts])
        features = _finite(np.hstack([each.features for each, _ in firsts]))
        means, spreads = features.mean(axis=1), features.std(axis=1)
        varies = spreads > 1e-6
        spreads[~varies] = 1
        standard = np.clip((features - means[:, None]) / spreads[:, None], -_USUAL, _USUAL)
        weights = fit_logistic(
            np.vstack([terms, standard * varies[:, None]]),
            np.concatenate([right[each.rows] for each, right in firsts]),
            np.append(_PRIOR, np.zeros(len(features))),
            np.append(
                _PRIOR_PRECISION * (1 + _FEW / terms.shape[1]),
                np.full(len(features), _FEATURE_PRECISION),
            ),
        )
        ceiling = (terms.shape[1] + 1) / (terms.shape[1] + 2)
        return cls(weights[: len(terms)], columns, weights[len(terms) :], means, spreads, ceiling)

    @classmethod
    def prior(cls, doubt: float = 0.0) -> "Calibrator":
        """It goes by the first probability alone, for want of dev names. `doubt` is in log odds."""
        return cls(_PRIOR - [doubt, 0, 0, 0])

    def confidences(self, scored: Scored) -> np.ndarray:
        """One for each list, and 0 for an empty one."""
        rows, terms, features = _Firsts.of(scored, self.columns)
        standard = _finite((features - self.means[:, None]) / self.spreads[:, None])
        weights = self.feature_weights[:, None]
        # Beyond what dev had, as in gibberish, a feature may lower confidence but not raise it.
        effects = np.minimum(weights * standard, weights * np.clip(standard, -_USUAL, _USUAL))
        # Added row by row, so that the size of the batch cannot change the rounding.
        logits = np.vstack([self.term_weights[:, None] * terms, effects]).cumsum(axis=0)[-1]
        confidences = np.zeros(scored.lists.size)
        confidences[scored.lists.owners[rows]] = np.minimum(sigmoid(logits), self.ceiling)
        return confidences

    def state(self) -> State:
        return {
            "groups": [group for group, _ in self.columns],
            "features": [name for _, name in self.columns],
            "term_weights": self.term_weights,
            "feature_weights": self.feature_weights,
            "means": self.means,
            "spreads": self.spreads,
            "ceiling": self.ceiling,
        }

    @classmethod
    def restore(cls, saved: Saved) -> "Calibrator":
        groups, names = saved.texts("groups"), saved.texts("features")
        saved.require(len(groups) == len(names), "its list of features")
        weights, means, spreads = (
            saved.array(key, np.float64, (_OWN_FEATURES + len(groups),))
            for key in ("feature_weights", "means", "spreads")
        )
        saved.require((spreads > 0).all(), "spreads")
        terms = saved.array("term_weights", np.float64, _PRIOR.shape)
        columns, ceiling = list(zip(groups, names, strict=True)), saved.number("ceiling")
        saved.require(0 < ceiling <= 1, "ceiling")
        return cls(terms, columns, weights, means, spreads, ceiling)


def _finite(values: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(values), values, 0.0)


def sigmoid(logits: np.ndarray) -> np.ndarray:
    return np.exp(-np.logaddexp(0, -logits))


def fit_logistic(
    inputs: np.ndarray, right: np.ndarray, prior: np.ndarray, precision: np.ndarray
) -> np.ndarray:
    """The likeliest weights under a Gaussian prior."""

    def loss_at(weights: np.ndarray) -> tuple[float, Derivatives]:
        # einsum, unlike BLAS, sums in one order however many cores there are.
        logits = np.einsum("f,fn->n", weights, inputs)

        def derivatives() -> tuple[np.ndarray, np.ndarray]:
            predicted = sigmoid(logits)
            gradient = np.einsum("fn,n->f", inputs, predicted - right)
            hessian = np.einsum("fn,gn->fg", inputs * predicted * (1 - predicted), inputs)
            return gradient + precision * (weights - prior), hessian + np.diag(precision)

        misfit = np.logaddexp(0, np.where(right, -logits, logits)).sum()
        return misfit + np.sum(precision * (weights - prior) ** 2) / 2, derivatives

    return minimise(loss_at, prior, _NEWTON_STEPS, 1e-6)
