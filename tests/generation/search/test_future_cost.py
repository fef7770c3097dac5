"""The cost gap of each source position, against a listing of every way to cut the name."""

from itertools import accumulate

import numba
import numpy as np
import pytest

from namerank.arrays.strings import Strings
from namerank.generation.search.beam import force, search
from namerank.generation.search.future_cost_kernels import find_cost_gaps
from namerank.generation.search.operations import OperationTable
from namerank.generation.search.pruning import Pruning
from namerank.generation.search.scorer import Scorer

OPERATIONS = {("a", "x"): -1, ("a", "y"): -3, ("b", "z"): -6, ("ab", "w"): -2, ("bab", "v"): -2.5}


@pytest.fixture(scope="module")
def scorer():
    operations, order = OperationTable.of(*map(Strings.of, zip(*OPERATIONS, strict=True)))
    return Scorer.of(operations, np.array(list(OPERATIONS.values()))[order]).with_future_cost()


@numba.njit
def cost_gaps(trie, span_scores, source, future, into):
    find_cost_gaps(trie, span_scores, source, future, into)


def every_path(name):
    fitting = [operation for operation in OPERATIONS if name.startswith(operation[0])]
    paths = [[first, *rest] for first in fitting for rest in every_path(name[len(first[0]) :])]
    return paths if name else [[]]


@pytest.mark.parametrize("name", ["a", "abab", "babaab"])
def test_cost_gaps_equal_the_best_path_through_each_position(scorer, name):
    through = np.full(len(name) + 1, -np.inf)
    for path in every_path(name):
        cuts = [0, *accumulate(len(source) for source, _ in path)]
        through[cuts] = np.maximum(through[cuts], sum(map(OPERATIONS.get, path)))
    future, found = np.empty((2, len(name) + 1), np.float32)
    source = Strings.of([name]).symbols
    cost_gaps(scorer.operations.trie, scorer.span_scores, source, future, found)
    assert found == pytest.approx(through.max() - through)


def test_the_future_cost_prunes_unlikely_cuts_but_not_a_forced_search(scorer):
    name = Strings.of(["ab"])

    def texts(pruning):
        return search(scorer, pruning, name.spans()).spell(scorer.operations, name).targets.texts()

    wary = Pruning(margin=8.0, future_cost_weight=1.5)
    assert texts(Pruning(margin=8.0)) == ["w", "xz", "yz"]
    assert texts(wary) == ["w", "xz"]
    assert force(scorer, wary, name.spans(), Strings.of(["yz"]).spans()).scores.tolist() == [-9]
