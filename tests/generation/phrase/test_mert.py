from itertools import combinations, pairwise

import numpy as np
import pytest

from namerank.arrays.strings import offsets_of
from namerank.generation.phrase.mert import best_step, minimise_errors


def right_names(scores, offsets, right):
    lists = [(start, end) for start, end in pairwise(offsets) if start < end]
    return sum(int(right[start + np.argmax(scores[start:end])]) for start, end in lists)


def plain_best(scores, slopes, offsets, right, reach):
    """Try a step between every two neighbouring points where any two lines cross."""
    crossings = {
        (scores[a] - scores[b]) / (slopes[b] - slopes[a])
        for start, end in pairwise(offsets)
        for a, b in combinations(range(start, end), 2)
        if slopes[a] != slopes[b]
    }
    edges = [-reach, *sorted(step for step in crossings if abs(step) < reach), reach]
    steps = [(low + high) / 2 for low, high in pairwise(edges)]
    return max(right_names(scores + step * slopes, offsets, right) for step in steps)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("counts", [False, True], ids=["real slopes", "parallel lines"])
def test_the_line_search_matches_a_plain_one(seed, counts):
    random = np.random.default_rng(seed)
    offsets = offsets_of(random.integers(0, 7, 20))
    scores, slopes = random.normal(size=(2, offsets[-1]))
    slopes = slopes.round() if counts else slopes
    right, reach = random.random(offsets[-1]) < 0.4, random.uniform(0.2, 3)
    step, gained, _ = best_step(scores, slopes, offsets, right, reach)
    after = right_names(scores + step * slopes, offsets, right)
    assert abs(step) < reach
    assert after == plain_best(scores, slopes, offsets, right, reach)
    assert gained == after - right_names(scores, offsets, right)


@pytest.mark.parametrize(("names", "moves"), [(30, True), (1, False)])
def test_a_weight_moves_only_for_more_names_than_chance_explains(names, moves):
    features = np.tile([[1.2, 0.0], [0.0, 1.0]], (names, 1))
    offsets, right = np.arange(names + 1) * 2, np.tile([False, True], names)
    weights = minimise_errors(features, offsets, right, np.ones(2))
    assert right_names(features @ weights, offsets, right) == names * moves
    assert (weights > 0).all()
