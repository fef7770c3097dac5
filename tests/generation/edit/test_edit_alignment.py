from itertools import groupby, product

import numpy as np
import pytest

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.generation.edit.training import scorer_for
from namerank.generation.search.beam import search
from namerank.generation.search.operations import OperationTable
from namerank.generation.search.pruning import Pruning

SOURCES, TARGETS = ["a", "ab", "bab"], ["x", "yx", "xxy", "yxyx"]
PAIRS = list(product(SOURCES, TARGETS))
LISTS = Lists.of_texts(SOURCES, [TARGETS] * len(SOURCES))
OFFERED = [("a", "x"), ("b", "x"), ("b", "y"), ("a", ""), ("", "y")]
OPTIONS = OperationTable.of(*map(Strings.of, zip(*OFFERED, strict=True)))[0]


def runs_of_insertions(edits):
    return [len(list(run)) for takes, run in groupby(bool(e[0]) for e in edits) if not takes]


@pytest.mark.parametrize("order", range(5))
def test_the_table_finds_the_best_of_all_series_of_edits(plain, order):
    slow = plain(order)
    model = slow.random_model(PAIRS, "xy")
    best = [max(map(slow.score, slow.series(*pair))) for pair in PAIRS]

    aligned, scores = model.align(LISTS)

    assert scores.tolist() == model.score(LISTS).tolist() == best
    assert (
        model.score_all(LISTS.sources, model.prepare(Strings.of(TARGETS))).ravel().tolist() == best
    )
    for row, pair in enumerate(PAIRS):
        assert aligned.segment_texts(row) in slow.series(*pair)
        assert slow.score(aligned.segment_texts(row)) == best[row]


@pytest.mark.parametrize("insertions", range(3))
def test_what_the_search_cannot_do_costs_the_penalty(plain, insertions):
    slow, penalty = plain(1), 64.0
    model = slow.random_model(PAIRS, "xy").confined_to(OPTIONS, insertions, penalty)
    slow.weights = {key: weight * (key[0] in OFFERED) for key, weight in slow.weights.items()}

    def penalised(edits):
        beyond = sum(max(run - insertions, 0) for run in runs_of_insertions(edits))
        return slow.score(edits) - penalty * (beyond + sum(e not in OFFERED for e in edits))

    aligned, scores = model.align(LISTS)

    for row, pair in enumerate(PAIRS):
        best = max(map(penalised, slow.series(*pair)))
        assert scores[row] == penalised(aligned.segment_texts(row)) == best


def test_the_search_and_the_table_agree_on_scores(plain):
    slow = plain(2)
    targets = ["".join(letters) for n in range(1, 6) for letters in product("xy", repeat=n)]
    model = slow.random_model([("ab", target) for target in targets], "xy")
    source = Strings.of(["ab"])

    paths = search(scorer_for(model, OPTIONS), Pruning(insertions=1), source.spans())

    found = paths.spell(OPTIONS, source)
    assert found.targets.size > 10
    assert paths.scores.tolist() == [slow.score(found.segment_texts(r)) for r in found.ranks]
    assert np.all(model.confined_to(OPTIONS, 1, 1024.0).score(found) >= paths.scores)
