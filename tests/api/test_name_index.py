"""`NameIndex`: its arguments, ids, batches and file."""

import logging
import pickle

import pandas as pd
import pytest

from namerank import NameIndex, NamerankError, Transliterator
from namerank.runtime import streaming

NAMES = ["PUTIN, Vladimir Vladimirovich", "Xi Jinping", "Владимир Путин", "Angela Merkel"]


@pytest.fixture(scope="module")
def index(full_corpus):
    return NameIndex.build([*NAMES, *(pair.source for pair in full_corpus)])


@pytest.fixture(scope="module")
def queries(full_corpus):
    return ["习近平", "Vladimir Putin", "?", *(pair.target for pair in full_corpus[:60])]


def found(index, name, **options):
    return [(hit.text, hit.id) for hit in index.search(name, **options)]


def test_a_name_goes_by_its_number_and_aliases_are_one_hit(index):
    assert sorted(found(index, "Vladimir Putin")) == [(NAMES[0], 1), (NAMES[2], 3)]
    aliased = NameIndex.build(NAMES, ["007", 8, "007", "Q567"])
    assert found(aliased, "Владимир Путин") == [("Владимир Путин", "007")]
    assert found(aliased, "习近平") == [("Xi Jinping", "8")]


def test_namesakes_are_each_a_hit_in_the_lists_order():
    index = NameIndex.build(["Anna Berg", "Otto Lind", "BERG, Anna", "Anna Berg"])
    assert [hit.id for hit in index.search("Anna Berg")] == [1, 3, 4]
    assert [hit.id for hit in index.search("Anna Berg", 2)] == [1, 3]


def test_many_aliases_of_one_id_do_not_crowd_out_another():
    aliases = [f"Osama bin Laden {first}{second}x" for first in "bcdfghjklm" for second in "aeiouy"]
    index = NameIndex.build([*aliases, "Usama Ladin"], ["Q1317"] * len(aliases) + ["other"])
    assert {hit.id for hit in index.search("Osama bin Laden", threshold=0)} == {"Q1317", "other"}


def test_no_threshold_gives_the_best_however_poor(index):
    assert index.search("Wolfgang Amadeus Mozart") == []
    hits = index.search("Wolfgang Amadeus Mozart", 100, threshold=0)
    probabilities = [hit.probability for hit in hits]
    assert len(hits) == 100
    assert probabilities == sorted(probabilities, reverse=True)
    assert len(NameIndex.build(NAMES).search("Mozart", 10**9, threshold=0)) == len(NAMES)


def test_a_hit_at_the_threshold_is_kept(index):
    (hit,) = index.search("习近平")
    assert index.search("习近平", threshold=hit.probability) == [hit]


def test_results_do_not_depend_on_jobs_or_on_the_other_names(index, queries, monkeypatch):
    together = list(index.search_many(queries, threshold=0, jobs=1))
    assert [each.source for each in together] == queries
    assert [list(each.candidates) for each in together[:9]] == [
        index.search(name, threshold=0) for name in queries[:9]
    ]
    monkeypatch.setattr(streaming, "BATCH", 16)
    assert list(index.search_many(queries, threshold=0, jobs=2)) == together


def test_the_file_does_not_depend_on_jobs_and_answers_as_built(full_corpus, queries, tmp_path):
    names = [name for pair in full_corpus for name in pair]
    for jobs in (1, 2):
        built = NameIndex.build(names, jobs=jobs)
        built.save(tmp_path / str(jobs))
    loaded = NameIndex.load(tmp_path / "1")
    loaded.save(tmp_path / "again")
    assert len({path.read_bytes() for path in tmp_path.iterdir()}) == 1
    expected = list(built.search_many(queries, threshold=0))
    assert list(loaded.search_many(queries, threshold=0)) == expected
    assert list(pickle.loads(pickle.dumps(loaded)).search_many(queries, threshold=0)) == expected


def test_a_column_of_a_data_frame_is_taken_with_its_gaps(caplog):
    frame = pd.DataFrame({"name": NAMES, "id": [10, None, 12, 13]})
    index = NameIndex.build(frame["name"], frame["id"])
    assert [found(index, name)[0][1] for name in NAMES[1::2]] == [2, "13"]
    assert "took the row's number as the id of 1 name" in caplog.text
    with pytest.raises(NamerankError, match="pass its columns"):
        NameIndex.build(frame)


def test_a_name_with_no_letters_is_kept_with_a_warning(caplog):
    with caplog.at_level(logging.WARNING):
        index = NameIndex.build(["???", "Angela Merkel"])
        assert index.search("!", threshold=0) == []
    assert found(index, "Angela Merkel") == [("Angela Merkel", 2)]
    assert "no search can find 1 name" in caplog.text
    assert "found nothing for 1 name" in caplog.text


@pytest.mark.parametrize(
    "name",
    [
        "x" * 200,
        "a " * 100,
        "王" * 200,
        "Иван " * 40,
        "007",
        "ъ",
        "Smith",
        "தமிழ் செல்வன்",
        "A. Б. 王 3",
    ],
    ids=lambda name: name[:6],
)
def test_an_odd_name_finds_itself_first(name):
    hit = NameIndex.build([*NAMES, name]).search(name)[0]
    assert (hit.text, hit.probability) == (name.strip(), 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (NameIndex, "make an index with"),
        (lambda: NameIndex.build([]), "no names to index"),
        (lambda: NameIndex.build(["?"]), "no names to index"),
        (lambda: NameIndex.build(["Anna", None]), "name 2"),
        (lambda: NameIndex.build(NAMES, [1]), "1 id for 4 names"),
        (lambda: NameIndex.build(NAMES, "abcd"), "one for each name"),
        (lambda: NameIndex.build(NAMES, column="name"), "are for files"),
        (lambda: NameIndex.build("names.csv", [1]), "use `id_column`"),
        (lambda: NameIndex.build(NAMES).search(""), "empty"),
        (lambda: NameIndex.build(NAMES).search("Anna", 0), "ask for 1 or more"),
        (lambda: NameIndex.build(NAMES).search("Anna", threshold=50), "give 0 to 1"),
        (lambda: NameIndex.build(NAMES).search("Anna", threshold=float("nan")), "give 0 to 1"),
        (lambda: NameIndex.build(NAMES).search_many("Anna"), "use `search` for one"),
    ],
)
def test_a_wrong_call_says_what_to_do(call, message):
    with pytest.raises(NamerankError, match=message):
        call()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda content: content[:-9], "the index is cut short"),
        (
            lambda content: content[:-9] + b"\xff" + content[-8:],
            "the index is damaged.*index it again",
        ),
        (lambda content: content[:16] + b"\x63" + content[17:], "format 99.*upgrade namerank"),
        (lambda _: b"name\nAnna\n", "not a namerank index"),
    ],
)
def test_a_bad_file_is_refused(index, file_of, saved, change, message):
    with pytest.raises(NamerankError, match=message):
        NameIndex.load(saved(change(file_of(index).read_bytes())))


def test_an_index_and_a_model_are_told_apart(index, toy_model, file_of):
    with pytest.raises(NamerankError, match="this is a model, not an index"):
        NameIndex.load(file_of(toy_model))
    with pytest.raises(NamerankError, match="this is an index, not a model"):
        Transliterator.load(file_of(index))
