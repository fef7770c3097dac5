"""The confidence of whole names, from trained models."""

import json
from pathlib import Path

import numpy as np
import pytest

from namerank import Pair, Reranker, Transliterator, evaluate
from namerank.orthography.notation import PLAIN
from namerank.settings import Settings
from namerank.training.plan import calibration_names, hold_out
from tests.training.internals import aligned, normalised


def confidences(model, names, **options):
    return [result.confidence for result in model.results(names, **options)]


@pytest.mark.parametrize("rerank", [True, False])
def test_confidence_is_nearer_the_truth_than_probability(chinese_model, chinese_test, rerank):
    results = list(chinese_model.results(dict(chinese_test), rerank=rerank))
    scores = evaluate(results, chinese_test)
    probabilities = evaluate(map(tuple, results), chinese_test)._required_predictions
    assert scores.ece < min(0.08, probabilities.calibration_error() - 0.05)


def test_it_depends_on_nothing_but_the_name_and_the_model(chinese_model, chinese_test, file_of):
    names = [*dict(chinese_test), "Anna Lee", "Henry VIII"]
    expected = confidences(chinese_model, names, n=50, jobs=1)
    assert confidences(chinese_model, names[::-1], n=1, jobs=2) == expected[::-1]
    assert [confidences(chinese_model, [name], n=1)[0] for name in names[-20:]] == expected[-20:]
    assert confidences(Transliterator.load(file_of(chinese_model)), names) == expected


@pytest.mark.parametrize("options", [{}, {"rerank": False}, {"without": ["generator-score"]}])
def test_the_generators_order_is_calibrated_too(toy_pairs, toy_test, options):
    """Half of the references are not what the rules give, which no probability can know."""
    noisy = [Pair(a, b if at % 2 else toy_pairs[at][1]) for at, (a, b) in enumerate(toy_test)]
    models = (Transliterator(jobs=1, **options).fit(toy_pairs, dev) for dev in (toy_test, noisy))
    clean, doubtful = (np.mean(confidences(m, dict(toy_test), rerank=False)) for m in models)
    assert clean > 0.9
    assert doubtful == pytest.approx(0.5, abs=0.1)


def test_parts_multiply_and_guesses_cost(toy_model):
    marina, belkov = confidences(toy_model, ["Marina", "Belkov"])
    assert marina > 0.7
    expected = {"MARINA": marina, "Marina Belkov": marina * belkov}
    expected |= dict.fromkeys(["Marína", "Marina III", "Marina 7"], marina / 2)
    expected |= dict.fromkeys(["北京", "Marina 北京", "123", "-"], 0)
    assert confidences(toy_model, expected) == pytest.approx(list(expected.values()))


def test_repeats_count_toward_confidence(toy_pairs):
    counted = [("Sasha", "Александр", 100), ("Ed Lee", "Эдвард Ли", 100)]
    counted += [("Marina", "Марина", 50), ("Marina", "Морина", 50)]
    model = Transliterator(jobs=1, rerank=False).fit([*toy_pairs, *counted])
    found = confidences(model, ["Sasha", "Ed Lee", "Marina"])
    assert found == pytest.approx([0.99, 0.99, 0.5], abs=0.011)


def test_training_names_given_as_dev_do_not_make_it_sure(chinese_pairs, chinese_test):
    model = Transliterator(jobs=1, rerank=False).fit(chinese_pairs, chinese_pairs[:200])
    assert not model._trained.calibrators
    assert max(confidences(model, dict(chinese_test))) < 0.9


def test_names_that_training_drops_have_their_share_of_dev(chinese_pairs):
    pairs, kept = normalised(chinese_pairs), aligned(chinese_pairs, min_operation_count=2)
    dropped, names = dict(kept.summary["pruned pairs"]), pairs.names_in(kept.names)
    dev, pruned, _ = calibration_names(hold_out(names, [], PLAIN, Settings()), names, pairs, 0)
    assert set(pruned.references.sources.texts()) <= set(dropped)
    assert pruned.size / (pruned.size + dev.size) == pytest.approx(len(dropped) / 700, abs=0.02)


@pytest.mark.parametrize("rerank", [True, False])
def test_a_reranker_allows_for_lists_that_lack_the_answer(toy_lists, toy_corpus, rerank):
    references = [(a, b if at % 2 else b + "ович") for at, (a, b) in enumerate(toy_corpus)]
    reranker = Reranker(jobs=1, rerank=rerank).fit(toy_lists[:300], references[:300])
    results = list(reranker.rerank(toy_lists[300:], n=1))
    mean = np.mean([result.confidence for result in results])
    assert mean == pytest.approx(evaluate(results, references[300:]).acc, abs=0.15)
    alone, empty = reranker.rerank({"Marina": ["Марина"], "Boris": []})
    assert empty.confidence == 0 < alone.confidence < 0.6


def test_a_model_of_format_1_has_the_prior(command):
    model = Path(__file__).parent.parent / "released" / "format-1" / "phrase.namerank.gz"
    result = json.loads(command("transliterate", model, "Anderson", "--format", "jsonl").out)
    assert 0 < result["confidence"] < min(0.9, result["candidates"][0]["probability"])


def test_a_word_that_the_generator_cannot_spell_leaves_no_confidence(full_pairs, toy_pairs, caplog):
    class Partial:
        name = "partial"

        def learn(self, pairs):
            return {source.lower(): target.lower() for source, target in toy_pairs}

        def generate(self, learned, source):
            return [(learned[source], 0.0)] if source in learned else []

    model = Transliterator(generators=[Partial()], words="apart").fit(full_pairs[:100])
    given, family = toy_pairs[0].source, toy_pairs[50].source
    spelled, copied = model.results([f"{given} {family}", f"{given} Dadadada"])
    assert spelled.confidence > 0.3
    assert (copied.candidates[0].text.lower()[-8:], copied.confidence) == ("dadadada", 0)
    assert "Copied through 2 characters" in caplog.text


def test_few_dev_names_cannot_vouch_for_certainty(toy_pairs, toy_lists):
    reranker = Reranker().fit(toy_lists[:160], toy_pairs[:160])
    easy = [(source, [target, "ъ" * 12]) for source, target in toy_pairs[160:]]
    assert max(each.confidence for each in reranker.rerank(easy)) == pytest.approx(41 / 42)
