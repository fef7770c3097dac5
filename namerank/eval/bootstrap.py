"""The paired bootstrap over names."""

from typing import NamedTuple

import numpy as np

from namerank.data.errors import NamerankError
from namerank.eval.measures import MEASURES
from namerank.eval.scores import Scores

DEFAULT_SAMPLES = 10_000
_COUNTS_PER_BATCH = 1 << 20
# Differences that agree this far are one value that rounding errors have split.
_DECIMALS = 12


class Comparison(NamedTuple):
    """One measure of two systems: a two-sided p-value, and the 95% interval of `b - a`."""

    a: float
    b: float
    p: float
    low: float
    high: float


def paired_bootstrap(
    a: Scores, b: Scores, samples: int = DEFAULT_SAMPLES, seed: int = 0
) -> dict[str, Comparison]:
    """Compare two systems that were scored on the same references, on each NEWS measure.

    Where both were scored by symbols, `wer` and `per` are compared too.

    Args:
        a: One system's scores, from `evaluate`.
        b: The other's.
        samples: How many times the names are resampled.
        seed: The same seed gives the same samples.

    >>> from namerank import evaluate
    >>> scores = evaluate({"安娜": ["anna"]}, [("安娜", "Anna")])
    >>> paired_bootstrap(scores, scores)["acc"].p
    1.0
    """
    if a.sources != b.sources:
        raise NamerankError(
            "the two systems were scored on different names, so they cannot be paired. "
            "Evaluate both against the same references."
        )
    if samples < 1 or seed < 0:
        raise NamerankError(
            f"samples is {samples} and seed is {seed}. Give 1 sample or more, and a seed from 0."
        )
    generator = np.random.default_rng(seed)
    comparisons = {}
    for measure, differences in zip(MEASURES, (b.per_name - a.per_name).T, strict=True):
        means = _resampled_totals(differences.round(_DECIMALS), samples, generator) / a.names
        low, high = map(float, np.quantile(means, [0.025, 0.975]))
        p = _p_value(means, differences.mean())
        comparisons[measure] = Comparison(getattr(a, measure), getattr(b, measure), p, low, high)
    if a.wer is not None and a.per is not None and b.wer is not None and b.per is not None:
        acc = comparisons["acc"]
        comparisons["wer"] = Comparison(a.wer, b.wer, acc.p, 0 - acc.high, 0 - acc.low)
        rates = _resampled_rates(np.hstack([a.symbol_errors, b.symbol_errors]), samples, generator)
        low, high = map(float, np.quantile(rates, [0.025, 0.975]))
        comparisons["per"] = Comparison(a.per, b.per, _p_value(rates, b.per - a.per), low, high)
    return comparisons


def _resampled_rates(
    errors: np.ndarray, samples: int, generator: np.random.Generator
) -> np.ndarray:
    """An error rate is a ratio of totals, and no mean over names."""
    edits_a, symbols_a, edits_b, symbols_b = _resampled_totals(errors, samples, generator).T
    return edits_b / symbols_b - edits_a / symbols_a


def _resampled_totals(rows: np.ndarray, samples: int, generator: np.random.Generator) -> np.ndarray:
    """Draw how often each distinct row recurs: the same as drawing names, but far fewer."""
    values, counts = np.unique(rows, axis=0, return_counts=True)
    names = len(rows)
    batch = max(1, _COUNTS_PER_BATCH // len(values))
    totals = [
        generator.multinomial(names, counts / names, min(batch, samples - start)) @ values
        for start in range(0, samples, batch)
    ]
    return np.concatenate(totals)


def _p_value(means: np.ndarray, observed: float) -> float:
    """Centred, the means stand for no true difference. Ties count, so equal systems get 1."""
    as_extreme = np.abs(means - observed) >= abs(observed) - 10.0 ** (1 - _DECIMALS)
    return (int(as_extreme.sum()) + 1) / (len(means) + 1)
