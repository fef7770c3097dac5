"""The chance that a list's first candidate is right, by logistic regression on dev lists.

A softmax shares all belief among the candidates at hand. Whether the answer is among them shows in
how flat the list is, and in the first candidate's own scores for each letter of the name.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from namerank.arrays.lists import Lists
from namerank.storage.state import Saved, State

Column = tuple[str, str]  # a numeric feature, by group and name

# The weights of 1, log p, -log(1 - p) and having no rival, where p is the first probability, as in
# beta calibration. Left at these, no confidence reaches 0.9.
_PRIOR = np.array([-0.3, 1.0, 0.35, 0.0])
_PRIOR_PRECISION = np.array([2.0, 4.0, 4.0, 0.2])
_SHORT_LIST_DOUBT = 1.2  # in log odds
_FEW = 50  # with fewer dev names, the prior holds tighter still: they may just have been easy
_CUE_PRECISION = 150.0  # cues are many and alike, and each says little
_OWN_CUES = 2  # the name's length and the list's entropy; the columns follow
_SUREST = 0.999
_USUAL = 3.0  # standard deviations
_NEWTON_STEPS = 30


class Scored(NamedTuple):
    """Lists with what orders them, and with their candidates' numeric features."""

    lists: Lists
    scores: np.ndarray
    numeric: Mapping[Column, np.ndarray]


class _Firsts(NamedTuple):
    """The first candidate of each list that has one. The matrices have a row for each input."""

    rows: np.ndarray
    terms: np.ndarray  # those of the prior
    cues: np.ndarray

    @classmethod
    def of(cls, scored: Scored, columns: Sequence[Column]) -> "_Firsts":
        lists, scores, numeric = scored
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
    """As made with no arguments, it is the prior, which goes by the first probability alone."""

    term_weights: np.ndarray = field(default_factory=_PRIOR.copy)
    columns: Sequence[Column] = ()
    cue_weights: np.ndarray = field(default_factory=lambda: np.zeros(_OWN_CUES))
    means: np.ndarray = field(default_factory=lambda: np.zeros(_OWN_CUES))
    spreads: np.ndarray = field(default_factory=lambda: np.ones(_OWN_CUES))
    ceiling: float = 1.0  # all that so many dev names could show, by Laplace's rule of succession

    @classmethod
    def fit(cls, dev: Sequence[tuple[Scored, np.ndarray]]) -> "Calibrator":
        """From lists of unseen names, each batch with which of its candidates are right."""
        columns = list(dev[0][0].numeric) if dev else []
        firsts = [(_Firsts.of(scored, columns), right) for scored, right in dev]
        if not any(len(each.rows) for each, _ in firsts):
            return cls()
        terms = np.hstack([each.terms for each, _ in firsts])
        cues = _finite(np.hstack([each.cues for each, _ in firsts]))
        means, spreads = cues.mean(axis=1), cues.std(axis=1)
        varies = spreads > 1e-6
        spreads[~varies] = 1
        standard = np.clip((cues - means[:, None]) / spreads[:, None], -_USUAL, _USUAL)
        weights = _fit_logistic(
            np.vstack([terms, standard * varies[:, None]]),
            np.concatenate([right[each.rows] for each, right in firsts]),
            np.append(_PRIOR, np.zeros(len(cues))),
            np.append(
                _PRIOR_PRECISION * (1 + _FEW / terms.shape[1]), np.full(len(cues), _CUE_PRECISION)
            ),
        )
        ceiling = (terms.shape[1] + 1) / (terms.shape[1] + 2)
        return cls(weights[: len(terms)], columns, weights[len(terms) :], means, spreads, ceiling)

    def for_short_lists(self) -> "Calibrator":
        """A cut list has higher probabilities. A fit knows that, and the prior does not."""
        if self.ceiling < 1:
            return self
        return replace(self, term_weights=self.term_weights - [_SHORT_LIST_DOUBT, 0, 0, 0])

    def confidences(self, scored: Scored) -> np.ndarray:
        """One for each list, and 0 for an empty one."""
        rows, terms, cues = _Firsts.of(scored, self.columns)
        standard = _finite((cues - self.means[:, None]) / self.spreads[:, None])
        weights = self.cue_weights[:, None]
        # Beyond what dev had, as in gibberish, a cue may lower confidence further but not raise it.
        effects = np.minimum(weights * standard, weights * np.clip(standard, -_USUAL, _USUAL))
        # Added row by row, so that the size of the batch cannot change the rounding.
        logits = np.vstack([self.term_weights[:, None] * terms, effects]).cumsum(axis=0)[-1]
        confidences = np.zeros(scored.lists.size)
        confidences[scored.lists.owners[rows]] = np.minimum(_sigmoid(logits), self.ceiling)
        return confidences

    def state(self) -> State:
        return {
            "groups": [group for group, _ in self.columns],
            "features": [name for _, name in self.columns],
            "term_weights": self.term_weights,
            "cue_weights": self.cue_weights,
            "means": self.means,
            "spreads": self.spreads,
            "ceiling": self.ceiling,
        }

    @classmethod
    def restore(cls, saved: Saved) -> "Calibrator":
        groups, features = saved.texts("groups"), saved.texts("features")
        saved.require(len(groups) == len(features), "its list of features")
        weights, means, spreads = (
            saved.array(key, np.float64, (_OWN_CUES + len(groups),))
            for key in ("cue_weights", "means", "spreads")
        )
        saved.require((spreads > 0).all(), "spreads")
        terms = saved.array("term_weights", np.float64, _PRIOR.shape)
        columns, ceiling = list(zip(groups, features, strict=True)), saved.number("ceiling")
        saved.require(0 < ceiling <= 1, "ceiling")
        return cls(terms, columns, weights, means, spreads, ceiling)


def _finite(values: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(values), values, 0.0)


def _sigmoid(logits: np.ndarray) -> np.ndarray:
    return np.exp(-np.logaddexp(0, -logits))


def _fit_logistic(
    inputs: np.ndarray, right: np.ndarray, prior: np.ndarray, precision: np.ndarray
) -> np.ndarray:
    """The likeliest weights under a Gaussian prior, by Newton's method."""

    def assess(weights: np.ndarray) -> tuple[float, np.ndarray]:
        # einsum, unlike BLAS, sums in one order however many cores there are.
        logits = np.einsum("f,fn->n", weights, inputs)
        misfit = np.logaddexp(0, np.where(right, -logits, logits)).sum()
        return misfit + np.sum(precision * (weights - prior) ** 2) / 2, _sigmoid(logits)

    weights = prior
    loss, believed = assess(weights)
    for _ in range(_NEWTON_STEPS):
        gradient = np.einsum("fn,n->f", inputs, believed - right) + precision * (weights - prior)
        hessian = np.einsum("fn,gn->fg", inputs * believed * (1 - believed), inputs)
        step = np.linalg.solve(hessian + np.diag(precision), gradient)
        while (tried := assess(weights - step))[0] > loss and np.abs(step).max() > 1e-9:
            step /= 2
        weights, gained = weights - step, loss - tried[0]
        loss, believed = tried
        if gained < 1e-6:
            break
    return weights
