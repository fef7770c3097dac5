"""The choices that are made before training, and a training of the size that most users have."""

import pytest

from namerank import Transliterator, compare, demo_pairs, evaluate
from namerank.features.registry import Selection
from namerank.orthography.notation import PLAIN
from namerank.training import plan
from namerank.training.plan import hold_out
from tests.training.internals import aligned, normalised

NETWORK = ["generator-score", "transducer"]


class Length:
    name = "length"

    def features(self, hypothesis):
        return {"letters": len(hypothesis.target)}


def planned(pairs, features=None, **settings):
    given = aligned(pairs, **settings)
    names = normalised(pairs).names_in(given.names)
    split = hold_out(names, [], PLAIN, given.corpus.settings)
    return plan.plan_training(given.corpus, split, Selection(features, (), ()), jobs=4)


def test_a_mid_size_corpus_is_trained_in_stages_and_reaches_its_floor():
    """With two folds, 5,300 names take the path that five folds take above 12,500."""
    pairs = list(dict(demo_pairs()).items())
    train, test = pairs[::3], dict(pairs[1::9])
    assert [group.name for group in planned(train, cross_fit_folds=2).staged] == ["transducer"]
    model = Transliterator(cross_fit_folds=2).fit(train)
    results = [list(model.results(test, rerank=each)) for each in (False, True)]
    before, after = (evaluate(each, test) for each in results)
    assert compare(*results, test)["mrr"].p < 0.01
    assert after.acc > max(before.acc + 0.01, 0.455)  # measured: .446, and then .470
    assert after.ece < 0.05


@pytest.mark.parametrize(
    ("features", "lists"),
    [(NETWORK, 80), (["generator-score"], 150), ([*NETWORK, Length()], 150)],
    ids=["with a network", "without one", "with a user's group"],
)
def test_beside_a_network_only_enough_lists_are_made(features, lists, toy_pairs, monkeypatch):
    monkeypatch.setattr(plan, "_ENOUGH_LISTS", 100)
    folds = planned(toy_pairs[:200], features).folds
    assert [sum(fold[side].size for fold in folds) for side in (0, 1)] == [lists, 50]


@pytest.mark.parametrize("folds", [2, 5])
def test_folds_are_shares_of_the_names_however_many_references_they_have(folds, toy_pairs):
    pairs = [(name, target + end) for name, target in toy_pairs[:40] for end in ("", *"ауы")]
    sizes = [fold.sources.size for fold in planned(pairs, NETWORK, cross_fit_folds=folds).folds]
    assert sum(sizes) == 40 and max(sizes) <= 40 * (0.1 + 1 / folds)


def test_a_staged_network_has_a_thread_to_itself(toy_pairs, monkeypatch):
    monkeypatch.setattr(plan, "_ENOUGH_LISTS", 20)
    staged, anew = (planned(toy_pairs, NETWORK, effort=effort) for effort in ("normal", "best"))
    assert len(staged.folds) == len(anew.folds) == 1
    assert staged.staged and (staged.for_tuning.jobs, staged.for_folds.jobs) == (3, 3)
    assert not anew.staged and (anew.for_tuning.jobs, anew.for_folds.jobs) == (4, 1)


def test_no_network_that_knows_their_operations_describes_another_systems_lists(toy_pairs):
    given = aligned(toy_pairs)
    names = normalised(toy_pairs[:40]).names_in(normalised(toy_pairs[:40]).folded)
    split = hold_out(names._replace(external=names.references), [], PLAIN, given.corpus.settings)
    chosen = plan.plan_training(given.corpus, split, Selection(NETWORK, (), ()), jobs=2)
    assert len(chosen.folds) == 1 and not chosen.staged
