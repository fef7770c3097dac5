import pickle
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from namerank import Entry, NamerankError, Reranker, evaluate
from namerank.data.text.cleaning import visible_text


@pytest.fixture(scope="module")
def reranker(toy_pairs, toy_lists):
    return Reranker(jobs=1).fit(toy_lists[:100], toy_pairs[:100], pairs=toy_pairs)


def texts(result):
    return [each.text for each in result.candidates]


def test_it_finds_the_answers_that_a_system_ranked_low(reranker, toy_lists, toy_test):
    assert evaluate(toy_lists[300:], toy_test).acc < 0.6
    assert evaluate(reranker.rerank(toy_lists[300:]), toy_test).acc > 0.9


CANDIDATES = st.text("аблмнАЛ x安|\u0301\n", max_size=12)
SCORES = st.none() | st.floats()


@given(candidates=st.lists(st.tuples(CANDIDATES, SCORES), max_size=8))
@settings(derandomize=True, deadline=None, max_examples=60, database=None)
def test_output_is_exactly_the_distinct_filled_candidates(reranker, candidates):
    (result,) = reranker.rerank({"Lama": candidates}, jobs=1)
    assert sorted(texts(result)) == sorted({visible_text(text) for text, _ in candidates} - {""})
    total = sum(each.probability for each in result.candidates)
    assert total == pytest.approx(1 if result.candidates else 0)


def test_candidates_that_cannot_be_aligned_are_ranked(reranker):
    (result,) = reranker.rerank({"La": ["安" * 500, "Q", "Ла"]})
    assert texts(result)[0] == "Ла"
    assert len(result.candidates) == 3


def test_a_loaded_reranker_gives_identical_output(reranker, toy_lists, file_of):
    loaded = Reranker.load(file_of(reranker))
    assert list(loaded.rerank(toy_lists, jobs=2)) == list(reranker.rerank(toy_lists, jobs=1))


def test_a_systems_own_columns_become_features(toy_corpus):
    """Here only a column tells the candidates apart, since the answers are arbitrary."""
    draw, lists, references = random.Random(0), [], []
    for source, _ in toy_corpus[:150]:
        answer = draw.choice("аб")
        lists.append((source, [Entry(c, None, {"LM0": float(c == answer)}) for c in "аб"]))
        references.append((source, answer))
    model = Reranker(jobs=1).fit(lists[:100], references[:100])
    assert evaluate(model.rerank(lists[100:]), references[100:]).acc == 1
    assert "column LM0" in model.inspect()["weights"]["reranker, numeric"][0][0]


def test_lists_from_a_model_that_saw_their_answers(chinese_model, chinese_pairs, caplog):
    seen = chinese_pairs[:100]
    lists = list(chinese_model.results((source for source, _ in seen), 5, rerank=False))
    Reranker(jobs=1).fit(lists, seen, pairs=chinese_pairs)
    assert "seen their answers" in caplog.text


def test_lists_of_unseen_names_raise_no_alarm(chinese_model, chinese_pairs, chinese_test, caplog):
    unseen = chinese_test[:100]
    lists = list(chinese_model.results((source for source, _ in unseen), 5, rerank=False))
    Reranker(jobs=1).fit(lists, unseen, pairs=chinese_pairs)
    assert "seen their answers" not in caplog.text


@pytest.mark.parametrize(("absent", "warned"), [(0, True), (10, False)])
def test_answers_that_are_never_far_down_look_seen(toy_pairs, caplog, absent, warned):
    candidates = [["ы"]] * absent + [["ы", None]] * (25 - absent) + [[None, "ы"]] * 75
    lists = [
        (source, [text or target for text in texts])
        for (source, target), texts in zip(toy_pairs, candidates, strict=False)
    ]
    Reranker(jobs=1, features="generator-score").fit(lists, toy_pairs[:100])
    assert ("seen their answers" in caplog.text) == warned


def test_too_few_lists_leave_the_order_as_it_is(toy_lists, toy_pairs, caplog):
    model = Reranker().fit(toy_lists[:3], toy_pairs[:3])
    assert "scant" in caplog.text
    assert texts(next(model.rerank({"Lama": [("б", 1.0), ("а", 9.0)]}))) == ["б", "а"]


def test_lists_that_lack_the_training_scores(reranker, caplog):
    list(reranker.rerank({"Lama": ["Лама", "Лома"]}))
    assert "lack what the training lists had (score)" in caplog.text


def test_lists_with_no_reference_are_counted(toy_lists, toy_pairs, caplog):
    Reranker().fit(toy_lists[:12], toy_pairs[:10])
    assert "Left out 2 lists" in caplog.text
    with pytest.raises(NamerankError, match="source column first"):
        Reranker().fit(toy_lists[:10], [(target, source) for source, target in toy_pairs])


@pytest.mark.parametrize(
    ("lists", "message"),
    [
        ("lists.txt", "read_nbest"),
        ([("Lama", "Лама")], "a name with its candidates"),
        ([7], "a name with its candidates"),
        ({"Lama": [("Лама", "high")]}, "no candidate"),
        ({"Lama": list(map(str, range(10_001)))}, "limit of 10,000"),
    ],
)
def test_what_is_no_list(reranker, lists, message):
    with pytest.raises(NamerankError, match=message):
        list(reranker.rerank(lists))


def test_a_reranker_pickles(reranker, toy_lists):
    expected = list(reranker.rerank(toy_lists[-3:]))
    assert list(pickle.loads(pickle.dumps(reranker)).rerank(toy_lists[-3:])) == expected
