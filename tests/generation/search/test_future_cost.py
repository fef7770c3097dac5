"""The handicap of each source position, against a listing of every way to cut the name."""

from itertools import accumulate

import numba
import numpy as np
import pytest

from namerank.arrays.strings import Strings
from namerank.generation.search.beam import Pruning, force, search
from namerank.generation.search.future_cost_kernels import find_handicaps
from namerank.generation.search.operations import Options
from namerank.generation.search.scorer import Scorer

OPERATIONS = {("a", "x"): -1, ("a", "y"): -3, ("b", "z"): -6, ("ab", "w"): -2, ("bab", "v"): -2.5}


@pytest.fixture(scope="module")
def scorer():
    options, order = Options.of(*map(Strings.of, zip(*OPERATIONS, strict=True)))
    return Scorer.of(options, np.array(list(OPERATIONS.values()))[order])


@numba.njit
def handicaps(trie, estimates, source, ahead, into):
    find_handicaps(trie, estimates, source, ahead, into)


def every_path(name):
    fitting = [operation for operation in OPERATIONS if name.startswith(operation[0])]
    paths = [[first, *rest] for first in fitting for rest in every_path(name[len(first[0]) :])]
    return paths if name else [[]]


@pytest.mark.parametrize("name", ["a", "abab", "babaab"])
def test_handicaps_equal_the_best_path_through_each_position(scorer, name):
    through = np.full(len(name) + 1, -np.inf)
    for path in every_path(name):
        cuts = [0, *accumulate(len(source) for source, _ in path)]
        through[cuts] = np.maximum(through[cuts], sum(map(OPERATIONS.get, path)))
    ahead, found = np.empty((2, len(name) + 1), np.float32)
    source = Strings.of([name]).symbols
    handicaps(scorer.options.trie, scorer.estimates, source, ahead, found)
    assert found == pytest.approx(through.max() - through)


def test_foresight_prunes_unlikely_cuts_but_not_a_forced_search(scorer):
    name = Strings.of(["ab"])

    def texts(pruning):
        return search(scorer, pruning, name.spans()).spell(scorer.options, name).targets.texts()

    wary = Pruning(margin=8.0, foresight=1.5)
    assert texts(Pruning(margin=8.0)) == ["w", "xz", "yz"]
    assert texts(wary) == ["w", "xz"]
    assert force(scorer, wary, name.spans(), Strings.of(["yz"]).spans()).scores.tolist() == [-9]
