"""Telling transliterations from translations and nicknames, without supervision.

Pairs are a mixture of a joint model over operations and two independent letter models (Sajjad,
Fraser and Schmid 2012). Here each pair keeps its best derivation, and is judged by the counts of
other sources alone: its own would vouch for any operation.
"""

import re
from typing import NamedTuple

import numpy as np

from namerank.arrays.keys import KeyIndex, distinct, pair_keys, totals_by_key
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Spans, offsets_of, owners_of, sum_runs

# Pairs cannot show what is unusual while they are few, or many of their operations are one-offs.
_MIN_PAIRS, _MAX_ONE_OFFS = 100, 0.15
_ROUNDS = 8
_FIRST_SHARE = 0.8  # of transliterations
# Posteriors. They are too sure of themselves: one bad alignment can bring a pair down to 1e-4.
_SURE, _DOUBTFUL = 1e-5, 0.1
_INITIALS = re.compile(r"(\w\.)+\w?")


class Suspects(NamedTuple):
    """A pair is of one kind at most, and of neither if it has no derivation."""

    sure: np.ndarray
    doubtful: np.ndarray


def find_non_transliterations(pairs: Lists) -> Suspects:
    """Which of these segmented pairs seem to be no transliterations."""
    chances = np.where(np.diff(pairs.segments.offsets) > 0, posteriors(pairs), 1)
    return Suspects(chances < _SURE, (chances >= _SURE) & (chances < _DOUBTFUL))


def posteriors(pairs: Lists) -> np.ndarray:
    """The chance that each segmented pair is a transliteration; 0 if it has no derivation."""
    aligned = np.diff(pairs.segments.offsets) > 0
    owners, operations = pairs.segment_owners, KeyIndex().add(pairs.operation_keys)
    one_offs = np.count_nonzero(np.bincount(operations) == 1)
    if np.count_nonzero(aligned) < _MIN_PAIRS or one_offs > _MAX_ONE_OFFS * len(operations):
        return aligned.astype(np.float64)
    in_source = KeyIndex().add(
        pair_keys(pairs.candidate_sources.keys()[owners], pairs.operation_keys)
    )
    of_shape = totals_by_key(pair_keys(*(side.astype(np.int64) for side in pairs.segments[1:])))
    # An operation that is new must at least be of a usual size.
    usual = of_shape / of_shape.max()
    by_chance = np.exp(
        _letter_scores(pairs.source_segments) + _letter_scores(pairs.target_segments)
    )

    comparable = _of_shared_letters(pairs)
    possible = aligned & ~_expanded_initials(pairs)
    posterior, share = possible.astype(np.float64), _FIRST_SHARE
    for _ in range(_ROUNDS):
        counts = np.bincount(operations, posterior[owners])
        own = np.bincount(in_source, posterior[owners])[in_source]
        others = np.maximum(counts[operations] - own, 0)
        unseen = max(np.minimum(counts, 1).sum(), 1)  # Witten-Bell: the count of the letter models
        ratios = (others / by_chance + unseen * usual) / (counts.sum() + unseen)
        evidence = sum_runs(np.log(ratios) * comparable, pairs.segments.offsets)
        odds = evidence + np.log(share / (1 - share))
        posterior = possible / (1 + np.exp(-np.clip(odds, -50, 50)))
        share = (posterior.sum() + 1) / (np.count_nonzero(aligned) + 2)
    return posterior


def _of_shared_letters(pairs: Lists) -> np.ndarray:
    """The operations that other pairs can judge: they take no letter that only one name has."""
    symbols, starts, ends = pairs.source_segments
    letters, first = distinct(symbols.astype(np.int64))
    names = KeyIndex().add(pairs.sources.spans().keys())[owners_of(pairs.sources.offsets)]
    elsewhere = names != names[first][letters]
    lone = offsets_of(np.bincount(letters, elsewhere)[letters] == 0)
    return lone[starts] == lone[ends]


def _expanded_initials(pairs: Lists) -> np.ndarray:
    """Such as J. → John. They share their operations, and so would vouch for each other."""
    expanded = [
        len(target) > len(source) and "." not in target and bool(_INITIALS.fullmatch(source))
        for source, target in zip(pairs.sources.texts(), pairs.targets.texts(), strict=True)
    ]
    return np.array(expanded, np.bool_)


def _letter_scores(sides: Spans) -> np.ndarray:
    """The log probability of each stretch, if letters were drawn one by one."""
    letters = KeyIndex().add(sides.symbols.astype(np.int64))
    scores = np.append(0, np.cumsum(np.log(np.bincount(letters) / len(letters))[letters]))
    return np.maximum(scores[sides.ends] - scores[sides.starts], -500)
