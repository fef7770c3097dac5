"""Kernels over strings and keys, each against plain Python."""

import random

import numpy as np
import pytest
from rapidfuzz.distance import Indel, Levenshtein

from namerank.learning.distances import edit_distances
from namerank.learning.keys import KeyIndex
from namerank.learning.strings import Strings
from namerank.learning.units import Units


def random_words(seed, letters="abc𠮷"):
    draw = random.Random(seed)
    return ["".join(draw.choices(letters, k=draw.randint(0, 7))) for _ in range(300)]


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


def test_units_are_the_most_probable_division():
    scores = {"a": -2.0, "b": -2.25, "ab": -3.0, "ba": -3.5, "bab": -4.125, "aab": -7.0}
    units = Units(Strings.of(list(scores)), np.array(list(scores.values()), np.float32))

    def best(word):
        pieces = [piece for piece in scores if word.startswith(piece)]
        return max((scores[piece] + best(word[len(piece) :]) for piece in pieces), default=0)

    words = random_words(0, "ab")
    offsets, found = units.divide(Strings.of(words))
    texts = found.strings().texts()
    for number, word in enumerate(words):
        pieces = texts[offsets[number] : offsets[number + 1]]
        assert "".join(pieces) == word
        assert sum(map(scores.get, pieces)) == best(word)


def test_learned_units_hold_common_syllables_and_pass_unknown_letters():
    draw = random.Random(0)
    names = ["".join(draw.choices(["ka", "shi", "mo", "ru", "ten"], k=4)) for _ in range(300)]
    pieces = Units.learn(Strings.of(names)).divide(Strings.of(["shi?ten"]))[1].strings().texts()
    assert pieces == ["shi", "?", "ten"]
