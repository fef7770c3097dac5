from pathlib import Path

import pytest

from namerank import Matcher, NamerankError
from namerank.matching.reordering import REORDERING_COST
from namerank.storage.model_file import save_model

RELEASED = Path(__file__).parents[1] / "released" / "format-1" / "matcher.namerank.gz"


def full_names(pairs, source="{0} {1}", target="{0} {1}"):
    """Each word with the next two, so that neighbouring names share words."""
    triples = zip(pairs, pairs[1:], pairs[2:], strict=False)
    sides = (tuple(zip(*triple, strict=True)) for triple in triples)
    return [(source.format(*ours), target.format(*theirs)) for ours, theirs in sides]


def accuracy(matcher, pairs):
    answers = dict(pairs)
    found = matcher.match_many(answers, answers.values(), 1)
    return sum(entries[0].text == answers[name] for name, entries in found) / len(answers)


@pytest.fixture(scope="module")
def of_words(toy_pairs):
    return Matcher().fit(toy_pairs)


@pytest.fixture(scope="module")
def of_full_names(toy_pairs):
    return Matcher().fit(full_names(toy_pairs)[::2] + full_names(toy_pairs, target="{1} {0}")[1::2])


@pytest.fixture(params=["of_words", "of_full_names"])
def matcher(request):
    return request.getfixturevalue(request.param)


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("{0} {1}", "{0} {1}"),
        ("{0} {1}", "{1} {0}"),
        ("{0} {1}", "{1}, {0}"),
        ("{1}, {0}", "{0}・{1}"),
        ("{0}-{1} {2}", "{2}{0}{1}"),
        ("{2}{0}{1}", "{0}-{1} {2}"),
        ("{0} {1} {2}", "{2}, {0} {1}"),
    ],
)
def test_a_name_is_found_in_any_order(matcher, toy_test, source, target):
    assert accuracy(matcher, full_names(toy_test[:40], source, target)) > 0.9


@pytest.mark.parametrize("target", ["{1} {0}", "{1}{0}"])
def test_pairs_that_are_all_in_another_order_teach_the_letters(toy_pairs, toy_test, target):
    matcher = Matcher().fit(full_names(toy_pairs, target=target))
    assert accuracy(matcher, toy_test) > 0.8


def test_variants_of_a_class_are_found_in_any_order(toy_corpus):
    variants = [(word, word.replace("a", "e")) for word, _ in toy_corpus]
    matcher = Matcher(mode="classes", order=0).fit({w: v[0] for v in variants[:300] for w in v})
    assert accuracy(matcher, full_names(variants[300:340], target="{1}, {0}")) > 0.8


def test_the_same_order_wins_by_the_cost_of_reordering(matcher):
    same, other = matcher.match("Bako Limun", ["Лимун, Бако", "Бако Лимун"])
    assert same.text == "Бако Лимун"
    assert same.score - other.score == pytest.approx(REORDERING_COST, abs=1e-3)


@pytest.mark.parametrize("name", ["Bakolimun", "Bako Limun", "Bako, Limun Sha", ","])
def test_score_agrees_with_match(matcher, name):
    pool = ["Ша Лимун Бако", "Лимунбако", "Лимун, Бако", "Бако", "Бако Лимун", "·"]
    found = {entry.text: entry.score for entry in matcher.match(name, pool)}
    assert found == {other: matcher.score(name, other) for other in pool}


def test_hyphenated_words_move_together(of_words):
    assert of_words.score("Bako-Limun", "Лимун-Бако") < of_words.score("Bako Limun", "Лимун Бако")


@pytest.mark.parametrize("gap", [" ", ""])
def test_twenty_words_match_in_reverse(of_words, toy_test, gap):
    sources, targets = zip(*sorted(toy_test, key=lambda pair: len(pair.source))[:20], strict=True)
    name = " ".join(sources)
    same = of_words.score(name, gap.join(targets))
    assert of_words.score(name, gap.join(targets[::-1])) == pytest.approx(same, rel=0.1)


def test_a_saved_matcher_still_reorders(of_words, file_of):
    loaded = Matcher.load(file_of(of_words))
    assert loaded.score("Bako Limun", "Лимун Бако") == of_words.score("Bako Limun", "Лимун Бако")


def test_single_words_score_alike_with_and_without_reordering(of_words, toy_test, tmp_path):
    state = of_words._trained.state()
    del state["reordering_cost"]
    save_model(tmp_path / "m", "matcher", state)
    pool = [pair.target for pair in toy_test]
    assert Matcher.load(tmp_path / "m").match("Bako", pool) == of_words.match("Bako", pool)


def test_a_released_matcher_compares_names_as_written_even_when_saved_again(tmp_path):
    Matcher.load(RELEASED).save(tmp_path / "m")
    for matcher in map(Matcher.load, (RELEASED, tmp_path / "m")):
        scores = [matcher.score(name, "圣马力诺") for name in ("San Anderson", "Anderson San")]
        assert scores == pytest.approx([18.070312, 20.34784])


@pytest.mark.parametrize("cost", [-1.0, 1e300, "3"])
def test_an_impossible_cost_is_refused(of_words, tmp_path, cost):
    save_model(tmp_path / "m", "matcher", of_words._trained.state() | {"reordering_cost": cost})
    with pytest.raises(NamerankError, match=r"damaged.*reordering_cost"):
        Matcher.load(tmp_path / "m")
