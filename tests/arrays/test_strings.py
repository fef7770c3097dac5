"""Kernels over strings and keys, each against plain Python."""

import random

import numpy as np
import pytest
from rapidfuzz.distance import Indel, Levenshtein

from namerank.arrays.distances import edit_distances
from namerank.arrays.keys import KeyIndex
from namerank.arrays.strings import Strings


def random_words(seed):
    draw = random.Random(seed)
    return ["".join(draw.choices("abc𠮷", k=draw.randint(0, 7))) for _ in range(300)]


@pytest.mark.parametrize(("substitution", "library"), [(1, Levenshtein), (2, Indel)])
def test_edit_distances_equal_rapidfuzz(substitution, library):
    first, second = random_words(0), random_words(1)
    found = edit_distances(Strings.of(first).spans(), Strings.of(second).spans(), substitution)
    assert found.tolist() == list(map(library.distance, first, second))


def test_a_key_index_numbers_texts_as_a_dict_would():
    words, others, numbers = random_words(0) * 2, random_words(1), {}
    expected = [numbers.setdefault(word, len(numbers)) for word in words]
    index = KeyIndex()
    assert index.add(Strings.of(words).spans().keys()).tolist() == expected
    found = index.find(Strings.of(others).spans().keys())
    assert found.tolist() == [numbers.get(word, -1) for word in others]


def test_taking_and_mirroring_strings():
    words, rows = random_words(0), np.array([5, 0, 5, 299])
    assert Strings.of(words).take(rows).texts() == [words[row] for row in rows]
    assert Strings.of(words).mirrored().texts() == [word[::-1] for word in reversed(words)]
