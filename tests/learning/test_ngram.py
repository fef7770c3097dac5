"""The Kneser-Ney trie against the textbook recursion over dictionaries."""

import math
import random
from collections import Counter

import numpy as np
import pytest

from namerank.arrays.strings import Strings
from namerank.learning.ngram import NgramModel

DISCOUNTS = [0.0, 0.7, 1.1, 1.4]  # what the model uses on data too small to estimate them
WORDS = ["abc", "abb", "cab", "abc", "ba", "c", "abca"]


def plain_probability(words, order, history, letter):
    padded = [f"^{word}$" for word in words]
    grams = Counter(
        text[start : start + length]
        for text in padded
        for length in range(1, order + 1)
        for start in range(len(text) - length + 1)
    )

    def count(gram):
        return sum(other[1:] == gram for other in grams) or grams[gram]

    def probability(context):
        after = {gram[-1]: count(gram) for gram in grams if gram[:-1] == context and gram != "^"}
        lower = probability(context[1:]) if context else 1 / (len(after) + 1)
        if not after:
            return lower
        given_up = {each: DISCOUNTS[min(seen, 3)] for each, seen in after.items()}
        own = after.get(letter, 0) - given_up.get(letter, 0)
        return (own + sum(given_up.values()) * lower) / sum(after.values())

    return probability(history[-(order - 1) :])


@pytest.mark.parametrize("order", [2, 3, 4])
def test_scores_equal_the_plain_recursion(order):
    texts = ["abc", "cba", "bbbb", "azb", "", "abcabc"]
    expected = [
        sum(
            math.log(plain_probability(WORDS, order, f"^{text[:at]}", letter))
            for at, letter in enumerate(text + "$")
        )
        for text in texts
    ]
    model = NgramModel.estimate(Strings.of(WORDS), order)
    assert model.score(Strings.of(texts)) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("min_context", [1, 3])
def test_all_strings_share_a_probability_of_one(min_context):
    draw = random.Random(0)
    words = ["".join(draw.choices("aab", k=draw.choice([1, 1, 2]))) for _ in range(300)]
    model = NgramModel.estimate(Strings.of(words), 4, min_context)
    texts = [""]
    for text in texts:
        texts += [text + letter for letter in "ab?"] if len(text) < 7 else []
    assert np.exp(model.score(Strings.of(texts))).sum() == pytest.approx(1, abs=5e-3)


def test_a_score_does_not_depend_on_its_batch():
    draw = random.Random(0)
    letters = [chr(0x4E00 + number) for number in range(300)]
    words = ["".join(draw.choices(letters, k=6)) for _ in range(5000)]
    model = NgramModel.estimate(Strings.of(words[:2500]), 3)
    alone = [model.score(Strings.of([word]))[0] for word in words[::50]]
    assert model.score(Strings.of(words))[::50].tolist() == alone


def test_unigrams_ignore_context_and_cover_unseen_symbols():
    model = NgramModel.estimate(Strings.of(WORDS), 3)
    expected = [math.log(plain_probability(WORDS, 3, "", letter)) for letter in "cza!"]
    assert model.unigrams(Strings.of(["cza!"]).symbols) == pytest.approx(expected, rel=2e-3)
