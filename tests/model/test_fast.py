"""`--fast`: a narrower search and a short list."""

import json
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from namerank import Transliterator, demo_pairs, evaluate
from namerank.features.transducer import training as transducer_training
from namerank.model.fast import is_contested
from tests.training.internals import lists_of


@pytest.fixture(scope="module")
def real():
    pairs = list(dict(demo_pairs()).items())
    model = Transliterator(without=["transducer"], cross_fit_folds=2).fit(pairs[::8])
    return model, dict(pairs[1::8])


def test_its_lists_are_short_and_nearly_as_accurate(real):
    model, test = real
    full, fast = (list(model.results(test, 50, fast=each)) for each in (False, True))
    assert max(len(each.candidates) for each in fast) == 10
    assert np.mean([len(each.candidates) for each in full]) > 30
    generator = evaluate(model.results(test, rerank=False), test).acc
    assert generator < evaluate(fast, test).acc > evaluate(full, test).acc - 0.01


@pytest.mark.parametrize("rerank", [True, False])
def test_its_confidence_is_calibrated_after_saving(real, rerank, tmp_path):
    model, test = real
    model.save(tmp_path / "m")
    results = list(Transliterator.load(tmp_path / "m").results(test, fast=True, rerank=rerank))
    believed = np.mean([each.confidence for each in results])
    assert believed == pytest.approx(evaluate(results, test).acc, abs=0.04)


def test_with_no_fitted_calibrator_it_is_no_surer_than_the_full_search(real):
    model, test = real
    unfitted = Transliterator._holding(replace(model._trained, calibrators={}, fast_calibrators={}))
    full, fast = ([r.confidence for r in unfitted.results(test, fast=f)] for f in (False, True))
    assert np.mean(fast) < np.mean(full)


@pytest.mark.parametrize("words", [1, 2])
def test_neither_n_nor_jobs_nor_the_batch_changes_an_answer(words, monkeypatch):
    monkeypatch.setattr(transducer_training, "_MOST_EPOCHS", 2)
    pairs = [pair for pair in dict(demo_pairs()).items() if pair[0].isalpha()][::30]
    if words == 2:
        pairs = [(f"{a} {b}", f"{x}·{y}") for (a, x), (b, y) in pairwise(pairs)]
    model = Transliterator(extra_features="transducer", cross_fit_folds=2).fit(pairs[:250])
    names = [*dict(pairs[230:270]), "7", "Lana 2"]
    contested = is_contested(lists_of(model._trained, names, fast=True))
    assert contested.any() and not contested.all()
    for fast in (False, True):
        alone = [model.transliterate(name, 50, fast=fast) for name in names]
        assert list(model.transliterate_many(names * 26, 50, fast=fast, jobs=2)) == alone * 26
        assert list(model.transliterate_many(names, 1, fast=fast)) == [each[:1] for each in alone]


@pytest.mark.parametrize(
    "options", [{"generators": ["edit", "memm"]}, {"tuning": "indicator"}, {"tuning": "hybrid"}]
)
def test_every_generator_can_be_narrowed(options, toy_pairs, toy_test):
    model = Transliterator(rerank=False, generator_epochs=1, **options).fit(toy_pairs[:150])
    narrowed = model._trained.decoding(fast=True).first_stage.combination.generators.values()
    assert {each.pruning.beam for each in narrowed} == {10}
    full, fast = (evaluate(model.results(dict(toy_test), fast=f), toy_test) for f in (False, True))
    assert fast.acc == pytest.approx(full.acc, abs=0.05)


def test_the_command_gives_what_the_call_does(real, command):
    model, test = real
    model.save("m")
    name = next(iter(test))
    line = command("transliterate", "m", name, "--fast", "-n50", "--format=jsonl").out
    texts = [each["text"] for each in json.loads(line)["candidates"]]
    assert texts == [each.text for each in model.transliterate(name, 50, fast=True)]
    assert len(texts) < len(model.transliterate(name, 50))
