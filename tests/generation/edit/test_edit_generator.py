import re

import numpy as np
import pytest

from namerank import Transliterator, evaluate
from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings
from namerank.generation.edit.generator import EditGenerator
from namerank.learning.lexicon import Lexicon
from namerank.storage.state import InconsistentState, Saved


def trained(pairs, **options):
    options = {"generators": ["edit"], "rerank": False, "generator_epochs": 2} | options
    return Transliterator(jobs=1, **options).fit(pairs)


def scores_of(model, pairs):
    return evaluate(model.results(dict(pairs), 50, jobs=1), pairs)


@pytest.fixture(scope="module")
def model(toy_pairs):
    return trained(toy_pairs, rerank=True, cross_fit_folds=2)


@pytest.fixture(scope="module")
def generator(model):
    return model._trained.first_stage.combination.generators["edit"]


@pytest.mark.parametrize("update", ["perceptron", "mira"])
def test_both_rules_learn_digraphs_and_insertions(toy_pairs, toy_test, update):
    assert scores_of(trained(toy_pairs, update=update, generator_epochs=4), toy_test).acc > 0.9


def test_it_copes_with_a_large_target_alphabet(chinese_pairs, chinese_test):
    assert scores_of(trained(chinese_pairs), chinese_test).top10 > 0.3


def test_the_reranker_takes_its_lists(model, toy_test):
    assert scores_of(model, toy_test).acc > 0.9
    best = model.explain("Shaxu")[0]
    assert best.text == "Шаксу"
    assert "".join(source for source, _ in best.segments) == "shaxu"


def test_lists_are_distinct_ordered_and_at_most_fifty(generator):
    lists = generator.generate(Strings.of(["shaxuchebikolyan"]))
    texts, scores = lists.targets.texts(), lists.scores[SCORE].tolist()
    assert 10 < len(set(texts)) == len(texts) <= 50
    assert all(texts)
    assert scores == sorted(scores, reverse=True)


def test_a_candidate_that_it_cannot_make_scores_low_but_finite(generator):
    lists = Lists.of_texts(["bako"], [["бако", "баzо", "бакоооооооо"]])
    right, *strange = generator.score(lists)[SCORE]
    assert np.isfinite(strange).all()
    assert right > max(strange)


def test_a_saved_model_gives_the_same_lists_and_weights(model, tmp_path):
    model.save(tmp_path / "model")
    loaded = Transliterator.load(tmp_path / "model")
    assert loaded.transliterate("Chyaxon", 50) == model.transliterate("Chyaxon", 50)
    weights = loaded.inspect(5)["weights"]["edit generator"]
    assert weights == model.inspect(5)["weights"]["edit generator"]
    assert len(weights) == 5
    assert all(re.fullmatch(r"⟨., .⟩: (∅|[st],.+)", name) for name, _ in weights)


def test_the_seed_decides_the_model(toy_pairs):
    first, again, other = (
        trained(toy_pairs[:60], seed=seed).transliterate("Shaxu") for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize("part", ["labels", "alphabet", "order"])
def test_a_state_that_would_lead_a_kernel_astray_is_refused(generator, part):
    state = generator.state()
    saved = state["model"]
    if part == "labels":
        saved["rows"]["labels"] = saved["rows"]["labels"] + 1000
    else:
        saved[part] = {"alphabet": np.arange(1, 5000), "order": 5}[part]
    with pytest.raises(InconsistentState):
        EditGenerator.restore(Saved(state), Lexicon.empty())
