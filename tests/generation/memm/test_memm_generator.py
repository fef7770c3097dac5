from dataclasses import replace

import numpy as np
import pytest

from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings
from namerank.data.errors import NamerankError
from namerank.generation.alignment.em import align_by_em
from namerank.generation.alignment.fixed_points import align_by_fixed_points
from namerank.generation.alignment.straight_line import align_by_straight_lines
from namerank.generation.memm import maxent
from namerank.generation.memm.generator import MemmGenerator
from namerank.generation.memm.templates import chosen_indicators, describe_context
from namerank.learning.corpus import Budget, Corpus, accuracy
from namerank.learning.lexicon import Lexicon
from namerank.settings import Settings
from namerank.storage.state import InconsistentState, Saved

NO_DEV = Lists.of_texts([], [])


def by_fixed_points(pairs):
    return align_by_fixed_points(pairs, Settings(), 1)[0]


def corpus_of(pairs, align=align_by_straight_lines, **settings):
    lists = Lists.of_texts([source for source, _ in pairs], [[target] for _, target in pairs])
    derivations = replace(lists, segmentation=align(lists))
    return Corpus(lists, derivations, Lexicon.empty(), None, Settings(**settings))


@pytest.fixture(scope="module")
def corpus(arabic_pairs):
    return corpus_of(arabic_pairs[100:], by_fixed_points)


@pytest.fixture(scope="module")
def generator(corpus):
    return MemmGenerator.train(corpus, Budget(), NO_DEV)


@pytest.fixture(scope="module")
def held_out(arabic_pairs):
    return corpus_of(arabic_pairs[:100]).pairs


@pytest.mark.parametrize("align", [by_fixed_points, align_by_em])
@pytest.mark.parametrize("cv_type", range(4))
def test_a_regular_spelling_is_learned(arabic_pairs, held_out, align, cv_type):
    trained = MemmGenerator.train(
        corpus_of(arabic_pairs[100:], align, cv_type=cv_type), Budget(), NO_DEV
    )
    assert accuracy(trained.generate(held_out.sources), held_out) >= 0.95
    assert len(trained.model.indicators.templates) == (8, 12, 16, 16)[cv_type]


def test_scores_are_ordered_log_probabilities_that_forced_search_repeats(arabic_pairs):
    trained = MemmGenerator.train(corpus_of(arabic_pairs, beam=2000), Budget(), NO_DEV)
    lists = trained.generate(Strings.of(["ba"]))
    scores = lists.scores[SCORE]
    assert lists.segmentation is None
    assert (np.diff(scores) <= 0).all()
    assert 0.95 < np.exp(scores).sum() < 1.001
    assert trained.score(lists)[SCORE][:10] == pytest.approx(scores[:10], abs=1e-3)


def test_impossible_candidates_get_one_finite_floor(generator):
    lists = Lists.of_texts(["ba", "b?"], [["با", "zz", ""], ["با"]])
    possible, *impossible = generator.score(lists)[SCORE]
    assert -np.inf < min(impossible) == max(impossible) < possible


def test_an_unknown_letter_or_no_training_gives_an_empty_list(generator, corpus):
    assert generator.generate(Strings.of(["b?", ""])).targets.size == 0
    untaught = generator.refit(corpus.without(corpus.pairs.sources), Budget())
    assert untaught.generate(Strings.of(["ba"])).targets.size == 0


def test_three_pairs_are_enough():
    three = corpus_of([("anna", "安娜"), ("lee", "李"), ("smith", "史密斯")])
    assert (
        accuracy(
            MemmGenerator.train(three, Budget(), NO_DEV).generate(three.pairs.sources), three.pairs
        )
        == 1
    )


def test_a_large_alphabet_without_classes():
    pairs = [
        (chr(0x4E00 + n) + chr(0x4E01 + n), chr(0x20000 + n) + chr(0x20001 + n))
        for n in range(3000)
    ]
    large = corpus_of(pairs)
    assert (
        accuracy(
            MemmGenerator.train(large, Budget(), NO_DEV).generate(large.pairs.sources), large.pairs
        )
        == 1
    )


def test_threads_change_nothing(generator, corpus, monkeypatch):
    monkeypatch.setattr(maxent, "_EVENTS_PER_TASK", 1000)
    one, two = (generator.refit(corpus, Budget(jobs=jobs)).state() for jobs in (1, 2))
    np.testing.assert_equal(one, two)


def test_saving_changes_nothing(generator, held_out):
    restored = MemmGenerator.restore(Saved(generator.state()), Lexicon.empty())
    before, after = (each.generate(held_out.sources) for each in (generator, restored))
    np.testing.assert_equal((before.targets, before.scores), (after.targets, after.scores))
    assert restored.top_weights(20) == generator.top_weights(20)


def test_a_saved_label_out_of_range_is_refused(generator):
    state = generator.state()
    rows = state["model"]["indicators"]["rows"]
    rows["labels"] = rows["labels"] + 10_000
    with pytest.raises(InconsistentState, match="labels"):
        MemmGenerator.restore(Saved(state), Lexicon.empty())


def test_the_largest_weights_have_readable_names():
    pairs = [("ce", "SE")] * 9 + [("ca", "KA")] * 5 + [("co", "KO")] * 5
    trained = MemmGenerator.train(
        corpus_of(pairs, memm_templates="f3", cv_type=0), Budget(), NO_DEV
    )
    [(name, weight)] = trained.top_weights(1)
    assert name == "f3 [c]e → S"
    assert weight > 0


def test_contexts_are_described():
    indicators = chosen_indicators(Settings(memm_templates="F8, f4"))
    described = [describe_context(indicators, number, "ab1", 1, "ا") for number in (0, 1, 8)]
    assert described == ["f4 #a[b]", "f8 [b] after #ا", "cv7 vowel [b] other after vowel"]


@pytest.mark.parametrize(("templates", "fault"), [("f1,f9", "no template 'f9'"), ("", "is empty")])
def test_bad_templates_are_refused_with_the_valid_ones(templates, fault):
    with pytest.raises(NamerankError, match=f"{fault}.*f1, f2, .*f8"):
        chosen_indicators(Settings(memm_templates=templates, cv_type=0))
