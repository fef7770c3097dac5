"""Names that training gives more than once."""

import pytest

from namerank import Transliterator


@pytest.fixture(scope="module")
def model(toy_pairs):
    counted = [("Marina", "Марина", 2), ("Marina", "Морина", 100), ("Sasha", "Александр", 4)]
    counted += [("Karol XIV", "Карол XIV", 2), ("Karol XIV", "Карл XIV", 3)]
    return Transliterator(jobs=1).fit([*toy_pairs, *counted, *[("Ed Lee", "Эдвард Ли")] * 3])


def test_the_counts_decide_among_a_names_spellings(model):
    (usual, first), (other, second), *_ = model.transliterate("MARINA")
    assert (usual, other) == ("Морина", "Марина")
    assert 99 / 101 <= first <= 100 / 101
    assert 1 / 101 <= second <= 2 / 101


def test_a_repeated_pair_is_believed_though_it_is_no_transliteration(model):
    assert [each.text for each in model.transliterate("Sasha", 2)] == ["Александр", "Саша"]
    assert model.transliterate("Sasha Belkov")[0].text == "Александр Белков"
    assert model.transliterate("Ed Lee")[0].text == "Эдвард Ли"
    assert model.transliterate("Sasha", rerank=False)[0].text == "Саша"


@pytest.mark.parametrize("name", ["Marina", "Sasha"])
def test_the_explanation_has_a_share_for_repeats(model, name):
    explained = model.explain(name, 50)
    assert [(each.text, each.probability) for each in explained] == model.transliterate(name, 50)
    assert [each.score for each in explained] == sorted((e.score for e in explained), reverse=True)
    assert explained[0].shares["repeats"] > 0
    for each in explained:
        assert sum(each.shares.values()) == pytest.approx(each.score)


def test_a_split_name_is_explained_by_its_repeats_and_then_by_its_parts(model):
    explained = model.explain("Ed Lee", 1)
    assert [each.word for each in explained] == ["ed lee", "ed", "lee"]
    assert (explained[0].text, explained[0].probability) == pytest.approx(
        model.transliterate("Ed Lee")[0]
    )


def test_a_repeat_that_the_parts_give_too_is_one_candidate_and_explained_as_it_ranks(model):
    first, second, *others = model.transliterate("Karol XIV", 50)
    assert (first.probability, second.probability) == pytest.approx((0.5, 0.5), abs=0.1)
    assert {first.text, second.text} == {"Карл XIV", "Карол XIV"}
    assert not {first.text, second.text} & {each.text for each in others}
    assert [(e.text, e.probability) for e in model.explain("Karol XIV", 2)[:2]] == [first, second]


@pytest.mark.parametrize(
    "name", ["Marina", "Marina Marina", "Sasha Belkov", "Ed Lee", "Lana Lana Ed"]
)
def test_each_candidate_is_made_of_the_explanations_that_say_so(model, name):
    explained = model.explain(name, 8)
    for rank, candidate in enumerate(model.transliterate(name, 8), 1):
        assert " ".join(each.text for each in explained if rank in each.part_of) == candidate.text


def test_repeats_are_saved(model, file_of):
    assert Transliterator.load(file_of(model)).transliterate("Sasha") == model.transliterate(
        "Sasha"
    )
