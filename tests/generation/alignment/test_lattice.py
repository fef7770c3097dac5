"""The lattice kernels against a listing of every path, and EM on pairs with a known answer."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import Lists
from namerank.generation.alignment.em import align_by_em
from namerank.generation.alignment.forced import ForcedAligner
from namerank.generation.alignment.lattice import Lattice, shapes_up_to

SHAPES = shapes_up_to(2, 2)
PAIRS = [("abca", "xyz"), ("ab", "xyx"), ("a", "xyzxy"), ("cab", "z")]


def as_lists(pairs):
    return Lists.of_texts([source for source, _ in pairs], [[target] for _, target in pairs])


def every_path(source, target):
    if not source:
        return [] if target else [[]]
    return [
        [(source[:taken], target[:given]), *rest]
        for taken, given in SHAPES
        if taken <= len(source) and given <= len(target)
        for rest in every_path(source[taken:], target[given:])
    ]


@pytest.fixture
def weighted():
    lattice, keys = Lattice.of(as_lists(PAIRS), SHAPES)
    edges = KeyIndex().add(keys)
    sides = lattice.edge_spans(as_lists(PAIRS), np.arange(len(edges)))
    operations = zip(*(side.strings().texts() for side in sides), strict=True)
    numbers = dict(zip(operations, edges, strict=True))
    weights = np.random.default_rng(0).random(len(numbers))
    return lattice, edges, weights, numbers


def test_expected_counts_equal_a_sum_over_paths(weighted):
    lattice, edges, weights, numbers = weighted
    expected = np.zeros(len(weights))
    for pair in PAIRS:
        paths = [[numbers[operation] for operation in path] for path in every_path(*pair)]
        total = sum(weights[path].prod() for path in paths)
        for path in paths:
            np.add.at(expected, path, weights[path].prod() / total)
    assert lattice.expected_counts(edges, weights) == pytest.approx(expected)


def test_best_paths_are_the_best_of_all(weighted):
    lattice, edges, weights, numbers = weighted
    found = replace(as_lists(PAIRS), segmentation=lattice.best_paths(np.log(weights)[edges]))

    def weight(path):
        return math.prod(weights[numbers[operation]] for operation in path)

    for row, pair in enumerate(PAIRS):
        assert weight(found.segment_texts(row)) == pytest.approx(
            weight(max(every_path(*pair), key=weight, default=[]))
        )
    assert found.segment_texts(2) == []


@pytest.fixture(scope="module")
def derivations(toy_pairs):
    pairs = as_lists([(source.lower(), target.lower()) for source, target in toy_pairs])
    return replace(pairs, segmentation=align_by_em(pairs))


def test_em_finds_digraphs_on_either_side(derivations):
    used = Counter(op for row in range(derivations.size) for op in derivations.segment_texts(row))
    assert min(used["sh", "ш"], used["x", "кс"], used["ya", "я"], used["a", "а"]) > 20


def test_any_candidate_gets_a_segmentation(derivations):
    lists = Lists.of_texts(["shax", "a"], [["шакс", "шъкс"], ["длинное имя"]])
    segmented = ForcedAligner.of(derivations).segment(lists)
    assert segmented.segment_texts(0) == [("sh", "ш"), ("a", "а"), ("x", "кс")]
    assert segmented.segment_texts(1) == [("sh", "ш"), ("a", "ъ"), ("x", "кс")]
    assert segmented.segment_texts(2) == [("a", "длинное имя")]
