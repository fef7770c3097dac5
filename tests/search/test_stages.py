"""The kernels against plain versions, and the short list against scoring every name."""

import random

import numpy as np
import pytest
from rapidfuzz.distance import OSA

from namerank import NameIndex
from namerank.arrays.strings import Strings, offsets_of
from namerank.search.cutting import versions_of
from namerank.search.finding import scored
from namerank.search.forms import SpelledWord, SpelledWords
from namerank.search.postings_kernels import FormTotals, Probes, best_forms
from namerank.search.reading import read_forms
from namerank.search.rules import word_rules
from namerank.search.scorer import bundled_scorer
from namerank.search.word_pairs import ComparedWords, WordPairs


def word_pairs(words):
    compared = ComparedWords(SpelledWords.of(words), word_rules().sounds, bundled_scorer().known)
    rows = np.arange(len(words))
    return WordPairs(compared, rows[::2].copy(), rows[1::2].copy())


def ragged(rows):
    flat = np.array([each for row in rows for each in row], np.int32)
    return Strings(flat, offsets_of(np.array(list(map(len, rows)))))


def test_distances_are_those_of_optimal_string_alignment():
    draw = random.Random(0)
    texts = ["".join(draw.choices("abc", k=draw.choice([1, 2, 5, 9, 63]))) for _ in range(2000)]
    pairs = word_pairs([SpelledWord(text, (text,), (0,)) for text in texts])
    assert pairs.nearness.distances.tolist() == list(map(OSA.distance, texts[::2], texts[1::2]))


def test_overlaps_are_the_chance_that_spellings_agree_at_each_level():
    sergey = SpelledWord("сергей", ("sergey", "sergei", "sirgo", "s"), (2, 4, 8, 12))
    pairs = word_pairs([sergey, SpelledWord("sergei", ("sergei",), (0,))])
    first, second, third, initial = np.exp(-np.array(sergey.costs) / 4)
    expected = [second, first + second, first + second + third]
    assert pairs.nearness.overlaps[0] == pytest.approx(expected)
    assert pairs.nearness.initial[0] == pytest.approx(initial)
    assert pairs.nearness.nearest.tolist() == [[1, 4]]


@pytest.mark.parametrize("seed", range(20))
def test_a_short_list_has_the_forms_with_the_highest_totals(seed):
    draw, size, depth, extra = random.Random(seed), 60, 7, 3
    of_terms = [sorted(draw.sample(range(size), draw.randint(1, 4))) for _ in range(30)]
    of_keys = [draw.sample(range(30), draw.randint(1, 3)) for _ in range(20)]
    lengths = np.array([draw.randint(1, 4) for _ in range(size)], np.uint8)

    def word():
        gains = sorted((draw.randint(10, 90) for _ in range(draw.randint(0, 4))), reverse=True)
        return [(draw.randrange(20), gain) for gain in gains]

    queries = [[word() for _ in range(draw.randint(1, 3))] for _ in range(5)]
    words = [each for query in queries for each in query]
    keys, gains = (ragged([[probe[at] for probe in each] for each in words]) for at in (0, 1))
    by_query = offsets_of(np.array(list(map(len, queries))))
    counts = np.ones(20, np.int32)
    probes = Probes(
        by_query, keys.offsets, keys.symbols.astype(np.int64), gains.symbols, counts, 99
    )
    tally = FormTotals(*(np.zeros(each, np.int32) for each in (size, size, 1 << 16)))
    found = np.empty((len(queries), depth), np.int32)
    best_forms(ragged(of_keys), ragged(of_terms), lengths, probes, extra, tally, found)

    def total(query, form):
        gained = sum(
            max((g for key, g in each if any(form in of_terms[t] for t in of_keys[key])), default=0)
            for each in query
        )
        return gained and max(gained - extra * abs(int(lengths[form]) - len(query)), 1)

    for query, forms in zip(queries, found.tolist(), strict=True):
        assert len(set(forms)) == depth
        best = sorted(total(query, form) for form in range(size))[-depth:]
        assert sorted(total(query, form) for form in forms) == best
    assert not tally.totals.any()


def test_the_index_finds_what_scoring_every_name_does(full_corpus):
    latin, cyrillic = zip(*full_corpus[::7], *full_corpus[1::7], *full_corpus[5::7], strict=True)
    index = NameIndex.build(latin)
    listed = index._listed
    every = np.arange(listed.forms.size, dtype=np.int32)
    for result in index.search_many(cyrillic[::10], threshold=0):
        forms, _ = read_forms([result.source])
        lists = Strings(np.tile(every, forms.size), np.arange(forms.size + 1) * len(every))
        best = scored(listed, forms, lists)[1].max()
        assert result.candidates[0].probability == pytest.approx(best, abs=1e-6)


def test_initials_are_not_crowded_out_by_words_that_sound_like_their_run():
    others = [f"M{a}st{b}n{c} Lee" for a in "aeiou" for b in "aeiou" for c in "aeiou"]
    index = NameIndex.build([*others, "Mahendra Singh Dhoni"])
    assert index.search("M. S. Dhoni")[0].text == "Mahendra Singh Dhoni"


@pytest.mark.parametrize(
    ("name", "versions"),
    [
        ("KING, Martin Luther, Jr.", ["Martin Luther Jr KING"]),
        ("Ali Hassan a.k.a. Abu Omar", ["Ali Hassan", "Abu Omar"]),
        ('Joaquin "Chapo" Guzman', ["Joaquin Chapo Guzman", "Joaquin Guzman"]),
        ("NG Wei", ["N G Wei", "NG Wei"]),
        ("Ｊｏｈｎ　Ｓｍｉｔｈ", ["John Smith"]),
        ("Jоhn Smith", ["John Smith"]),  # with a Cyrillic о
        ("山田, 太郎", ["山田  太郎"]),
        ("— ? —", []),
    ],
)
def test_a_name_is_cut_into_the_words_of_each_alias(name, versions):
    assert [" ".join(each) for each in versions_of(name)] == versions
