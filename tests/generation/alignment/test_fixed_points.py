from dataclasses import replace
from itertools import count, cycle

import numpy as np
import pytest

from namerank.arrays.lists import Lists
from namerank.arrays.strings import sum_runs
from namerank.generation.alignment import fixed_points
from namerank.generation.alignment.fixed_points import align_by_fixed_points
from namerank.generation.memm.letter_classes import load_letter_classes
from namerank.settings import Settings


def lists_of(pairs):
    return Lists.of_texts([source for source, _ in pairs], [[target] for _, target in pairs])


def test_the_rules_of_a_regular_spelling_are_found(arabic_pairs):
    pairs = lists_of([*arabic_pairs, ("shallixu", "شاليكسو")])
    steps, found = align_by_fixed_points(pairs, Settings(), 1)
    assert {("b", "ب"), ("sh", "ش"), ("ll", "ل"), ("x", "كس")} <= set(found)
    assert not [rule for rule in found if rule[0] in ("e", "ba")]
    last = replace(pairs, segmentation=steps).segment_texts(pairs.size - 1)
    assert last == [("sh", "ش"), ("a", "ا"), ("ll", "ل"), ("i", "ي"), ("x", "كس"), ("u", "و")]


def test_threads_change_nothing(arabic_pairs, monkeypatch):
    monkeypatch.setattr(fixed_points, "_PAIRS_PER_TASK", 100)
    one, two = (align_by_fixed_points(lists_of(arabic_pairs), Settings(), jobs) for jobs in (1, 2))
    np.testing.assert_equal(one, two)


def test_learning_starts_from_equal_consonant_vowel_patterns():
    pairs = lists_of([("bad", "باد"), ("abd", "باد"), ("bed", "بد"), ("mina", "مينا")])
    assert fixed_points._seeds(pairs, load_letter_classes(None)).sources.texts() == ["bad", "mina"]


@pytest.mark.parametrize(
    "pairs",
    [
        [("anna", "安娜"), ("lee", "李"), ("smith", "史密斯")],
        [("安娜", "anna"), ("李", "lee"), ("史密斯", "smith")],
        [("иван", "ιβαν"), ("юля", "γιουλια"), ("ян", "γιαν")] * 6,
        [("𠀀a", "𠀁")],
    ],
)
def test_any_scripts_are_aligned_whole(pairs):
    lists = lists_of(pairs)
    (offsets, taken, given), _ = align_by_fixed_points(lists, Settings(), 1)
    assert taken.all()
    assert taken.dtype == given.dtype == np.int32
    assert sum_runs(taken, offsets).tolist() == lists.sources.lengths.tolist()
    assert sum_runs(given, offsets).tolist() == lists.targets.lengths.tolist()


@pytest.mark.parametrize(("others", "aligned"), [([], [0]), ([("ab", "AB")], [0, 2])])
def test_a_hopeless_pair_has_no_operations(others, aligned):
    steps, _ = align_by_fixed_points(lists_of([("a", "A" * 20), *others]), Settings(), 1)
    assert np.diff(steps.offsets).tolist() == aligned


@pytest.mark.parametrize(("numbers", "warned"), [(cycle(range(3)), False), (count(), True)])
def test_a_cycle_ends_quietly_and_the_cap_with_a_warning(numbers, warned, monkeypatch, caplog):
    monkeypatch.setattr(fixed_points, "_update", lambda *_: [("a", chr(65 + next(numbers)))])
    align_by_fixed_points(lists_of([("ab", "AB")]), Settings(), 1)
    assert ("still changing" in caplog.text) == warned
