import itertools
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import pandas
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from namerank import NamerankError, Transliterator, evaluate
from namerank.data.text.cleaning import clean_text, name_fault
from namerank.runtime.streaming import BATCH

NAMES = st.text(
    st.sampled_from("ashknoAS -'.,é") | st.characters(exclude_categories=["Cs", "Cc"]), max_size=20
).filter(lambda name: clean_text(name) and not name_fault(name))


def test_it_learns_a_toy_task(toy_model, toy_test):
    results = toy_model.results(source for source, _ in toy_test)
    assert evaluate(results, toy_test).acc >= 0.95


@pytest.mark.parametrize("n", [1, 3, 50])
def test_lists_are_distinct_falling_and_cut_after_normalising(chinese_model, n):
    whole = chinese_model.transliterate("Wellington", 1000)
    assert sum(each.probability for each in whole) == pytest.approx(1)
    assert whole == sorted(whole, key=lambda each: -each.probability)
    assert len({each.text for each in whole}) == len(whole) > 3
    assert chinese_model.transliterate("Wellington", n) == whole[:n]


def test_reranking_only_reorders(chinese_model, chinese_test):
    names = [source for source, _ in chinese_test]
    before, after = (
        [[c.text for c in found] for found in chinese_model.transliterate_many(names, 50, rerank=r)]
        for r in (False, True)
    )
    assert before != after
    assert list(map(sorted, before)) == list(map(sorted, after))


@given(names=st.lists(NAMES, min_size=1, max_size=5))
@settings(derandomize=True, deadline=None, max_examples=60, database=None)
def test_any_name_gets_a_sound_list_whatever_its_neighbours(toy_model, names):
    together = list(toy_model.transliterate_many(names, 50, jobs=1))
    assert together == [toy_model.transliterate(name, 50) for name in names]
    for found in together:
        texts = [each.text for each in found]
        assert all(map(str.strip, texts))
        assert len(set(texts)) == len(texts)
        assert sum(each.probability for each in found) == pytest.approx(1)


def test_the_model_is_the_same_for_any_jobs(chinese_pairs, chinese_model, file_of, tmp_path):
    Transliterator(jobs=3).fit(chinese_pairs).save(tmp_path / "model")
    assert (tmp_path / "model").read_bytes() == file_of(chinese_model).read_bytes()


def test_threads_can_share_a_loaded_model(chinese_model, chinese_test, file_of):
    names = [source for source, _ in chinese_test[:60]] + ["Mary Ann", "Łódź"]
    loaded = Transliterator.load(file_of(chinese_model))
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(loaded.transliterate, names)) == list(
            chinese_model.transliterate_many(names)
        )


@pytest.mark.parametrize("jobs", [1, 2])
def test_names_are_taken_lazily(toy_model, jobs):
    numbers = itertools.count()
    results = toy_model.transliterate_many(("Lana" for _ in numbers), 1, jobs=jobs)
    assert next(results)[0].text == "Лана"
    assert next(numbers) <= 10 * BATCH


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("jobs", [1, 3])
def test_names_before_a_bad_one_are_answered_in_order(toy_model, toy_corpus, jobs, live):
    names, answered = [source for source, _ in toy_corpus] * 2, []
    with pytest.raises(NamerankError, match="not text"):
        for result in toy_model.results([*names, None], 1, jobs=jobs, live=live):
            answered.append(result.source)
    assert answered == names


def test_pairs_come_in_any_container(toy_pairs, file_of):
    few = toy_pairs[:20]
    frame = pandas.DataFrame(few)[["target", "source"]]
    found = [
        Transliterator().fit(pairs).transliterate(few[0].source)
        for pairs in (few, iter(few), dict(few), frame, file_of(few))
    ]
    assert found == found[:1] * 5


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda model: model.transliterate(" "), "empty"),
        (lambda model: model.transliterate("a" * 201), "limit of 200"),
        (lambda model: model.transliterate("Lana", 0), "1 or more"),
        (lambda model: model.transliterate_many("Lana"), "not one string"),
        (lambda model: model.transliterate_many([], jobs=0), "--jobs"),
        (lambda _: Transliterator().transliterate("Lana"), "not trained"),
        (lambda _: Transliterator().fit([]), "no pairs"),
        (lambda _: Transliterator(without="tones").fit([("a", "b")]), "choose from .*tone"),
        (lambda _: Transliterator(generators="rnn").fit([("a", "b")]), "choose from phrase"),
    ],
)
def test_misuse_is_explained(toy_model, call, message):
    with pytest.raises(NamerankError, match=message):
        call(toy_model)


def test_names_that_are_no_names_are_pointed_out(toy_model):
    with pytest.raises(NamerankError, match=r"not a DataFrame.*table\(frame"):
        toy_model.results(pandas.DataFrame({"name": ["Lana"]}))
    for blank in ("", float("nan"), None):
        with pytest.raises(NamerankError, match=r"name 2 \(at index 1\).*table"):
            list(toy_model.results(pandas.Series(["Lana", blank], dtype=object)))


@pytest.mark.parametrize("kind", ["toy_model", "full_model", "origin_model", "chinese_model"])
def test_a_model_pickles(request, kind):
    model = request.getfixturevalue(kind)
    expected = model.transliterate("Lana Boris")
    assert pickle.loads(pickle.dumps(model)).transliterate("Lana Boris") == expected


@pytest.mark.parametrize("leave", ["close", "drop"])
def test_an_abandoned_live_stream_ends_its_threads(toy_model, leave):
    earlier = set(threading.enumerate())
    results = toy_model.results(itertools.repeat("Lana"), jobs=2, live=True)
    next(results)
    started = set(threading.enumerate()) - earlier
    if leave == "close":
        results.close()
    else:
        del results
    for thread in started:
        thread.join(30)
    assert started and not any(thread.is_alive() for thread in started)
