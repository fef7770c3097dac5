import math
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.generation.alignment.straight_line import align_by_straight_lines


def align(pairs, fixed_points=()):
    lists = Lists.of_pairs(Strings.of([s for s, _ in pairs]), Strings.of([t for _, t in pairs]))
    lists = replace(lists, segmentation=align_by_straight_lines(lists, fixed_points))
    alone = (lists.take(np.array([row])) for row in range(lists.size))
    return [" ".join(map(":".join, pair.segment_texts(0))) for pair in alone]


def nearest_cells(source, target):
    shorter, longer = sorted([source, target], key=len)
    groups = [""] * len(shorter)
    for at, letter in enumerate(longer):
        groups[math.floor(Fraction(2 * at + 1, 2) * len(shorter) / len(longer))] += letter
    sides = (shorter, groups) if shorter is source else (groups, shorter)
    return " ".join(map(":".join, zip(*sides, strict=True)))


def test_a_single_line_marks_the_nearest_cells():
    pairs = [("abcdefgh"[:m], "ABCDEFGH"[:n]) for m, n in product(range(1, 9), repeat=2)]
    assert align(pairs) == [nearest_cells(*pair) for pair in pairs]


@pytest.mark.parametrize(
    ("pair", "fixed_points", "expected"),
    [
        (("gibboni", "گیبونی"), [("bb", "ب"), ("n", "ن")], "g:گ i:ی bb:ب o:و n:ن i:ی"),
        (("beer", "BR"), [("b", "B"), ("r", "R")], "b:B e: e: r:R"),
        (("xab", "KSAB"), [("x", "KS")], "x:KS a:A b:B"),
        (("allen", "ALEN"), [("l", "L"), ("ll", "L")], "a:A ll:L e:E n:N"),
        (("sm", "ISM"), [("s", "S"), ("m", "M")], "s:IS m:M"),
        (("abcd", "AB"), [("z", "Z")], "ab:A cd:B"),
    ],
)
def test_lines_pass_through_fixed_points(pair, fixed_points, expected):
    assert align([pair], fixed_points) == [expected]


def test_a_pair_far_steeper_than_the_others_keeps_its_single_line():
    assert align([("ab", "AB")] * 50 + [("a", "ABCDEFG")], [("a", "A")])[-1] == "a:ABCDEFG"


@pytest.mark.parametrize("fixed_points", [[], [("a", "A")]])
def test_pairs_that_cannot_be_aligned_have_no_operations(fixed_points):
    pairs = [("", "A"), ("ab", "AB"), ("a", ""), ("a", "A" * 9), ("a", "A")]
    assert align(pairs, fixed_points) == ["", "a:A b:B", "", "", "a:A"]
    assert align(pairs[:1], fixed_points) == [""]
    assert align([], fixed_points) == []
