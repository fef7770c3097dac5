from collections import Counter
from dataclasses import replace
from math import log

import numpy as np
import pytest

from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import offsets_of
from namerank.generation.phrase.table import PhraseTable
from namerank.storage.state import InconsistentState, Saved

ALIGNED = ["a:X b:Y", "a:X b:Y c:", "a:Z b:Y c:", "ab:XY a:X", "b:X a:X b:Y", "ph:F a:Z"]


def steps_of(aligned):
    return [[tuple(step.split(":")) for step in pair.split()] for pair in aligned]


def joined(steps):
    return tuple(map("".join, zip(*steps, strict=True)))


def derivations(aligned):
    steps = steps_of(aligned)
    pairs = Lists.of_texts([joined(s)[0] for s in steps], [[joined(s)[1]] for s in steps])
    lengths = np.array([list(map(len, step)) for pair in steps for step in pair], np.int32)
    offsets = offsets_of(np.array(list(map(len, steps))))
    return replace(pairs, segmentation=Segmentation(offsets, *lengths.T.copy()))


def entries(table):
    return list(
        zip(table.operations.sources.texts(), table.operations.targets.texts(), strict=True)
    )


@pytest.mark.parametrize(("longest", "least", "discount"), [(1, 1, 0), (2, 2, 0), (3, 1, 0.5)])
def test_channels_are_relative_frequencies_of_runs(longest, least, discount):
    counts = Counter(
        joined(steps[start:end])
        for steps in steps_of(ALIGNED)
        for start in range(len(steps))
        for end in range(start + 1, min(start + longest, len(steps)) + 1)
    )
    simple = {step for steps in steps_of(ALIGNED) for step in steps}
    table = PhraseTable.estimate(
        derivations(ALIGNED), longest_run=longest, min_composed_count=least, discount=discount
    )
    channels = dict(zip(entries(table), table.channels, strict=True))
    kept = {entry for entry, count in counts.items() if entry in simple or count >= least}
    assert {entry for entry in channels if entry in counts} == kept
    for entry in kept:
        totals = [sum(n for other, n in counts.items() if other[i] == entry[i]) for i in (0, 1)]
        expected = [log((counts[entry] - discount) / total) for total in totals]
        assert channels[entry] == pytest.approx(expected, abs=2e-3)


def test_composed_operations_are_made_of_simple_ones_and_follow_them():
    table = PhraseTable.estimate(derivations(ALIGNED), longest_run=3, min_composed_count=1)
    listed = entries(table)
    parts = [[listed[n - 1] for n in run] for run in np.split(table.parts[0], table.parts[1][1:-1])]
    assert list(map(joined, parts)) == listed
    assert parts[listed.index(("abc", "ZY"))] == [("a", "Z"), ("b", "Y"), ("c", "")]
    assert [len(run) for run in parts if joined(run)[0] == "ab"] == [1, 2]


def test_a_letter_seen_only_in_company_can_stand_alone():
    assert {("p", "F"), ("h", "F")} < set(entries(PhraseTable.estimate(derivations(ALIGNED))))


def test_operations_are_found_by_both_sides():
    table = PhraseTable.estimate(derivations(ALIGNED))
    known, unknown = table.find(derivations(["a:Z b:Z"]))
    assert (entries(table)[known], unknown) == (("a", "Z"), -1)


def test_saved_parts_must_spell_their_operation():
    table = PhraseTable.estimate(derivations(ALIGNED), longest_run=2)
    state = table.state()
    np.testing.assert_equal(PhraseTable.restore(Saved(state)).state(), state)
    state["parts"]["symbols"] = np.ones_like(state["parts"]["symbols"])
    with pytest.raises(InconsistentState, match="parts"):
        PhraseTable.restore(Saved(state))
