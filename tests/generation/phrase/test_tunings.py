"""The phrase decoder under each way of learning its weights."""

import copy
import random
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from namerank import Pair, Transliterator, evaluate
from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings
from namerank.generation.alignment.forced import ForcedAligner
from namerank.generation.registry import train_generator
from namerank.learning.corpus import Budget, accuracy, correct, group_by_source
from namerank.learning.lexicon import Lexicon
from namerank.storage.state import InconsistentState, Saved
from tests.training.internals import corpus_of, normalised

TUNINGS = ["mert", "hybrid", "indicator"]
PERCEPTRONS = TUNINGS[1:]
NO_DEV = Lists.of_texts([], [])
SPELLINGS = {"к": "kcq", "и": "iye", "с": "szx", "у": "uow", "б": "b", "м": "m", "а": "a", "-": " "}


def names_of(pairs):
    return group_by_source(normalised(pairs).folded)


@pytest.fixture(scope="module")
def trained(toy_pairs):
    return cache(
        lambda tuning: train_generator(
            "phrase", corpus_of(toy_pairs, tuning=tuning), Budget(), NO_DEV
        )
    )


@pytest.fixture(scope="module")
def ambiguous():
    """Pairs that only a lexicon can get right, a third of them with two words."""
    draw, words = random.Random(0), {}
    while len(words) < 700:
        word = "".join(draw.choice(kind) for _ in range(4) for kind in ("ксбм", "иуа"))
        words[word] = "".join(draw.choice(SPELLINGS[letter]) for letter in word)
    pairs = [Pair(*pair) for pair in words.items()]
    for at in range(0, len(pairs) - 1, 3):
        first, second = pairs[at : at + 2]
        pairs[at] = Pair(f"{first.source}-{second.source}", f"{first.target} {second.target}")
    return pairs, Lexicon.of(Strings.of(list(words.values())).spans(), [np.ones(len(words))])


@pytest.mark.parametrize("tuning", TUNINGS)
def test_a_regular_spelling_is_learned(trained, toy_test, tuning):
    names = names_of(toy_test)
    lists = trained(tuning).generate(names.sources)
    assert accuracy(lists, names) >= 0.95
    assert lists.order_by(lists.scores[SCORE]).tolist() == list(range(lists.targets.size))
    steps = lists.segment_texts(0)
    assert "".join(taken for taken, _ in steps) == names.sources.texts()[0]
    assert "".join(given for _, given in steps) == lists.targets.texts()[0]


@pytest.mark.parametrize("tuning", TUNINGS)
def test_a_lexicon_brings_in_targets_of_one_word_and_of_two(ambiguous, tuning):
    pairs, lexicon = ambiguous
    corpus = corpus_of(pairs[:500], tuning=tuning, generator_epochs=2, beam=20, words="whole")
    dev, test = names_of(pairs[500:600]), names_of(pairs[600:])
    alone, informed = (
        train_generator("phrase", each, Budget(), dev).generate(test.sources)
        for each in (corpus, replace(corpus, lexicon=lexicon))
    )
    assert correct(alone, test).sum() < 30
    assert accuracy(informed, test) > 0.7
    firsts = informed.select(np.flatnonzero(correct(informed, test) & (informed.ranks == 0)))
    assert sum(" " in text for text in firsts.targets.texts()) > 15


@pytest.mark.parametrize("tuning", PERCEPTRONS)
def test_given_candidates_get_the_scores_of_the_search(trained, toy_test, tuning):
    decoder = trained(tuning)
    lists = decoder.generate(names_of(toy_test).sources)
    best = lists.select(np.flatnonzero(lists.ranks == 0))
    scores = decoder.score(best)
    assert scores[SCORE] == pytest.approx(best.scores[SCORE], abs=0.02)


@pytest.mark.parametrize("tuning", PERCEPTRONS)
def test_a_candidate_with_no_derivation_scores_low_but_finite(trained, toy_pairs, tuning):
    lists = Lists.of_texts(["bama", "b?"], [["бама", "zzz"], ["ба"]])
    lists = ForcedAligner.of(corpus_of(toy_pairs).derivations).segment(lists)
    scores = trained(tuning).score(lists)
    assert all(np.isfinite(column).all() for column in scores.values())
    assert scores[SCORE][1] < scores[SCORE][0]


@pytest.mark.parametrize("tuning", PERCEPTRONS)
def test_both_stages_train_save_and_load(tuning, toy_pairs, toy_test, tmp_path, saved):
    lexicon = saved("".join(f"{target}\n" for _, target in toy_test))
    model = Transliterator(
        tuning=tuning, lexicons=lexicon, cross_fit_folds=2, generator_epochs=2, jobs=1
    ).fit(toy_pairs)
    model.save(tmp_path / "model")
    loaded, names = Transliterator.load(tmp_path / "model"), [source for source, _ in toy_test]
    results = list(model.results(names))
    assert evaluate(results, toy_test).acc >= 0.95
    assert list(loaded.results(names)) == results
    assert loaded.inspect() == model.inspect()
    assert model.inspect()["weights"]["reranker, numeric"]


@pytest.mark.parametrize("tuning", PERCEPTRONS)
def test_two_pairs_are_enough(tuning):
    model = Transliterator(tuning=tuning, jobs=1).fit([("anna", "анна"), ("nina", "нина")])
    assert model.transliterate("nina")[0].text == "нина"


@pytest.mark.parametrize("tuning", PERCEPTRONS)
def test_rare_operations_go_with_their_pairs_and_are_reported(tuning, toy_pairs, caplog):
    options = {"tuning": tuning, "generator_epochs": 1, "rerank": False, "jobs": 1}
    model = Transliterator(min_operation_count=2, **options).fit([*toy_pairs, ("Bama", "Бафа")])
    data = model.inspect()["data"]
    assert ["Bama", "Бафа"] in data["pruned pairs"]
    assert f"pruned as too rare ({data['pruned operations']} in all)" in caplog.text
    assert not any("ф" in each.text for each in model.transliterate("Bama", 50))


def arrays_in(state, path=()):
    for key, value in state.items():
        if isinstance(value, dict):
            yield from arrays_in(value, (*path, key))
        elif isinstance(value, np.ndarray):
            yield (*path, key)


@pytest.mark.parametrize("tuning", TUNINGS)
def test_any_saved_array_that_is_cut_short_is_refused(trained, tuning):
    decoder = trained(tuning)
    free_lengths = {"templates", "letter_class"}
    paths = [path for path in arrays_in(decoder.state()) if path[-1] not in free_lengths]
    assert len(paths) > 8
    for *parents, key in paths:
        part = state = copy.deepcopy(decoder.state())
        for parent in parents:
            part = part[parent]
        part[key] = part[key][:-1]
        with pytest.raises(InconsistentState):
            type(decoder).restore(Saved(state), Lexicon.empty())


@pytest.mark.parametrize("path", [("rows", "labels"), ("rows", "sizes"), ("templates",)])
def test_saved_indicators_out_of_range_are_refused(trained, path):
    state = copy.deepcopy(trained("indicator").state())
    array = state["indicators"]
    for key in path:
        array = array[key]
    array[0] += 10**6
    with pytest.raises(InconsistentState, match=path[-1]):
        type(trained("indicator")).restore(Saved(state), Lexicon.empty())


def test_the_hybrid_composes_long_operations(trained):
    assert trained("hybrid").table.parts.lengths.max() > 2
