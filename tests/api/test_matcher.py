import pickle
import random

import pytest

from namerank import Matcher, NamerankError, Transliterator, evaluate
from namerank.storage.model_file import save_model


@pytest.fixture(scope="module")
def matcher(toy_pairs):
    return Matcher(epochs=2).fit(toy_pairs)


@pytest.fixture(scope="module")
def pool(toy_test):
    return [pair.target for pair in toy_test]


@pytest.fixture(scope="module")
def words():
    draw = random.Random(0)
    return sorted({"".join(draw.choices("abcde", k=draw.randint(3, 6))) for _ in range(400)})


def test_unseen_names_find_their_counterparts(matcher, toy_test, pool):
    assert evaluate(matcher.match_many(dict(toy_test), pool), toy_test).acc > 0.9


def test_matches_are_the_pools_best_by_score(matcher, toy_test, pool):
    name = toy_test[0].source
    expected = sorted(((each, matcher.score(name, each)) for each in pool), key=lambda x: -x[1])
    assert [entry[:2] for entry in matcher.match(name, pool, 7)] == expected[:7]


def test_a_pool_is_folded_for_scoring_and_given_back_as_typed(matcher):
    found = matcher.match("BAKO", ["лис", "БАКО", " Бако", "Бако"])
    assert [entry.text for entry in found] == ["БАКО", "Бако", "лис"]
    assert found[0].score == found[1].score


def test_names_are_read_only_as_answers_are_wanted(matcher, pool):
    names = iter(["Bako", "Lis"])
    assert next(matcher.match_many(names, pool)).source == "Bako"
    assert list(names) == ["Lis"]


def test_swapped_sides_get_a_warning(matcher, caplog):
    matcher.match("Бако", ["Bako"])
    assert "of the pool" in caplog.text
    assert "to match" in caplog.text


def test_classes_teach_that_only_the_last_letter_counts(words):
    matcher = Matcher(mode="classes", order=1, epochs=5).fit({w: w[-1] for w in words[::2]})
    unseen = words[1::2]
    found = [(s, e.text) for s, es in matcher.match_many(unseen, unseen, 10) for e in es]
    assert sum(name[-1] == other[-1] for name, other in found) > 0.95 * len(found)


def test_ratings_teach_that_only_shared_bs_count(words, caplog):
    draw = random.Random(0)
    pairs = [(word, other) for word in words for other in draw.sample(words, 10)]
    ratings = [(word, other, min(word.count("b"), other.count("b"))) for word, other in pairs]
    matcher = Matcher(mode="ranking", order=0).fit(ratings)
    found = matcher.match("abcbd", ["acd", "abcd", "ebbe"])
    assert [entry.text for entry in found] == ["ebbe", "abcd", "acd"]
    assert f"Left out {matcher.inspect()['data']['names left out']} of" in caplog.text


def test_weights_are_named_by_their_edit_and_gram():
    report = Matcher(order=2).fit([("ab", "xy"), ("cd", "vw")]).inspect(300)
    names = [name for name, _ in report["weights"]["edit: feature"]]
    grams = {name.removeprefix("⟨b, y⟩: ") for name in names if name.startswith("⟨b, y⟩")}
    assert grams == {"∅", "s,a_", "s,<s>a_", "s,_<e>", "s,_<e><e>", "t,x_", "t,<s>x_"}


def test_a_saved_matcher_is_the_same(matcher, pool, file_of):
    loaded = Matcher.load(file_of(matcher))
    assert loaded.match("Shaxu", pool) == matcher.match("Shaxu", pool)
    assert loaded.inspect() == matcher.inspect()
    with pytest.raises(NamerankError, match="namerank match"):
        Transliterator.load(file_of(matcher))


def test_a_label_beyond_the_alphabet_is_refused(matcher, tmp_path):
    model = matcher._trained.edits.state()
    save_model(tmp_path / "m", "matcher", {"model": model | {"alphabet": model["alphabet"][:1]}})
    with pytest.raises(NamerankError, match=r"damaged.*labels"):
        Matcher.load(tmp_path / "m")


@pytest.mark.parametrize(
    ("mode", "data", "message"),
    [
        ("pairs", [("a", "x"), ("a", "y")], "no name has a wrong target"),
        ("classes", [("a", 1), ("b", 1)], "all names are in one class"),
        ("classes", [("a", 1), ("b", 2)], "no class has two names"),
        ("ranking", [("a", "b", 1), ("a", "c", 1)], "no name has two others"),
    ],
)
def test_data_with_nothing_to_compare_is_refused(mode, data, message):
    with pytest.raises(NamerankError, match=message):
        Matcher(mode=mode).fit(data)


@pytest.mark.parametrize("option", [{"mode": "pair"}, {"order": 5}, {"epochs": 0}, {"seed": "1"}])
def test_a_bad_option_is_named(option):
    with pytest.raises(NamerankError, match=f"--{next(iter(option))} cannot be"):
        Matcher(**option)


def test_misuse_is_explained(matcher, pool):
    with pytest.raises(NamerankError, match="not trained"):
        Matcher().score("a", "b")
    with pytest.raises(NamerankError, match="pool has no names"):
        matcher.match("Bako", [])
    with pytest.raises(NamerankError, match="not one string"):
        matcher.match_many("Bako", pool)


def test_a_matcher_pickles(matcher, pool):
    expected = matcher.match("Lana", pool)
    assert pickle.loads(pickle.dumps(matcher)).match("Lana", pool) == expected
