import numpy as np
import pytest

from namerank import Transliterator, evaluate
from namerank.arrays.lists import SCORE
from namerank.arrays.strings import Strings

NAMES = Strings.of(["anderson", "washington", "bo"])


@pytest.fixture(scope="module")
def model(chinese_pairs):
    options = {"generators": ["edit", "phrase"], "generator_epochs": 1, "cross_fit_folds": 2}
    return Transliterator(jobs=1, **options).fit(chinese_pairs)


@pytest.fixture(scope="module")
def stage(model):
    return model._trained.first_stage.combination


def by_candidate(lists, score):
    candidates = zip(lists.owners.tolist(), lists.targets.texts(), strict=True)
    return dict(zip(candidates, lists.scores[score].tolist(), strict=True))


def test_lists_are_merged_and_cut_to_fifty(stage):
    merged = stage.generate(NAMES)
    candidates = by_candidate(merged, SCORE).keys()
    edit, phrase = (by_candidate(g.generate(NAMES), SCORE) for g in stage.generators.values())
    assert len(candidates) == merged.targets.size
    assert np.diff(merged.offsets).max() == 50
    assert candidates <= edit.keys() | phrase.keys()
    assert candidates - edit.keys()
    assert candidates - phrase.keys()


def test_the_score_is_a_learned_linear_combination(stage):
    merged = stage.generate(NAMES)
    parts = np.column_stack([merged.scores[f"{name}: {SCORE}"] for name in stage.generators])
    assert np.isfinite(parts).all()
    assert (stage.weights > 0).all()
    assert (stage.weights != 1).all()
    assert merged.scores[SCORE] == pytest.approx(parts @ stage.weights, abs=1e-3)
    assert (merged.order_by(merged.scores[SCORE]) == np.arange(merged.targets.size)).all()


@pytest.mark.parametrize("name", ["edit", "phrase"])
def test_a_generator_keeps_the_scores_of_its_own_candidates(stage, name):
    own = by_candidate(stage.generators[name].generate(NAMES), SCORE)
    merged = by_candidate(stage.generate(NAMES), f"{name}: {SCORE}")
    shared = own.keys() & merged.keys()
    assert shared
    assert all(own[candidate] == merged[candidate] for candidate in shared)


@pytest.mark.parametrize("rerank", [False, True])
def test_a_saved_combination_transliterates(model, chinese_test, file_of, rerank):
    results, loaded = (
        list(each.results(dict(chinese_test[:100]), rerank=rerank, jobs=1))
        for each in (model, Transliterator.load(file_of(model)))
    )
    assert results == loaded
    assert evaluate(results, chinese_test[:100]).top10 > 0.35
