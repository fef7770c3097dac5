"""A model learns from any labels of the user's, and works them out where they are missing."""

import json

import pandas as pd
import pytest

from namerank import NamerankError, Transliterator, ablate, cross_validate, read_names, read_pairs
from namerank.data.records import origin_of

QUICK = {"features": ["generator-score", "origin"], "cross_fit_folds": 2, "jobs": 1}


def firsts(model, names, **options):
    return [(each.candidates[0].text, each.origin) for each in model.results(names, **options)]


def as_table(rows, header="source,target,land"):
    return "\n".join([header, *map(",".join, rows)]) + "\n"


@pytest.fixture(scope="module")
def unseen(origin_corpus):
    return origin_corpus[440:]


def test_a_given_origin_settles_the_spelling(origin_model, unseen):
    names, targets, origins = zip(*unseen, strict=True)
    found = firsts(origin_model, names, origins=[each.upper() for each in origins])
    assert [origin for _, origin in found] == list(origins)
    assert sum(a == b for (a, _), b in zip(found, targets, strict=True)) >= 0.95 * len(unseen)
    assert origin_model.origins == ["North", "South"]


def test_with_no_hint_the_whole_name_tells(origin_model):
    assert firsts(origin_model, ["Hane Kalison", "Hane Kalescu"]) == [
        ("Хане Калисон", "North"),
        ("Ганэ Калэску", "South"),
    ]
    explained = origin_model.explain("Hane Kalescu", n=1)
    assert {each.origin for each in explained} == {"South"}
    assert explained[0].shares["origin"] > 0


def test_the_words_of_full_names_follow_their_origin(origin_corpus):
    bare = {
        origin: [row for row in origin_corpus if row[2] == origin] for origin in ("North", "South")
    }
    names = [
        (f"{a[0]} {b[0]}", f"{a[1]} {b[1]}", origin)
        for origin, rows in bare.items()
        for a, b in zip(rows[:150], rows[100:], strict=False)
    ]
    model = Transliterator(**QUICK).fit(names, origin_column=3)
    assert firsts(model, ["Hane Lehu"] * 2, origins=["North", "South"]) == [
        ("Хане Леху", "North"),
        ("Ганэ Лэгу", "South"),
    ]


def test_a_repeat_holds_in_its_own_origin(origin_corpus):
    repeats = [("Hane", "Иван", 9, "South"), ("Hane", "Ян", 3, None)]
    rows = [(a, b, 1, origin) for a, b, origin in origin_corpus[:200]]
    model = Transliterator(**QUICK).fit(rows + repeats, origin_column=4)
    found = firsts(model, ["Hane"] * 3, origins=["South", "North", None])
    assert [text for text, _ in found] == ["Иван", "Ян", "Иван"]


def test_ablation_weighs_the_group(origin_corpus, unseen):
    table = ablate(origin_corpus[:440], unseen, origin_column=3, **QUICK).set_index("setting")
    assert table.acc["all"] >= 0.95 > table.acc["without:origin"] + 0.05


def test_cross_validation_scores_each_name_in_its_origin_or_in_one_for_all(origin_corpus):
    own, all_north = (
        cross_validate(origin_corpus, 2, origin_column=3, origin=origin, **QUICK).set_index("fold")
        for origin in (None, "north")
    )
    assert own.names[["1", "2"]].sum() == len(origin_corpus)
    assert own.acc["mean"] >= 0.9 > all_north.acc["mean"]


def test_the_commands_take_a_column_or_one_origin(command, saved, origin_corpus):
    saved(as_table(origin_corpus[:300]), "pairs.csv")
    options = "--features=generator-score", "--features=origin", "--cross-fit-folds=2"
    trained = command("train", "pairs.csv", "--origin-column=land", "-o", "m", *options)
    assert "warning" not in trained.err
    saved("land,who\nsouth,Hane\n,Haneson\nWest,Haneson\nNorth,Hane\nWest,Hanescu\n", "people.csv")
    outcome = command(
        "transliterate", "m", "-i", "people.csv", "--origin-column=land", "--format=jsonl"
    )
    lines = list(map(json.loads, outcome.out.splitlines()))
    assert [each["origin"] for each in lines] == ["South", "North", "North", "North", "South"]
    assert outcome.err.count("warning") == 1
    assert "2 names as not known: 'West'. Give one of North, South." in outcome.err
    assert command("transliterate", "m", "Hane", "--origin=SOUTH").rows[0][2] == "Ганэ"
    assert command("explain", "m", "Hane", "--origin=south").out.startswith("Origin: South\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["m", "Hane", "--origin=West"], "no origin 'West'; give one of North, South"),
        (["m", "Hane", "--origin-column=2"], "needs a file; give -i"),
        (["m", "-i", "p.csv", "--origin-column=2", "--origin=North"], "not both"),
        (["m", "-i", "p.csv", "--origin-column=country"], "no column 'country'; give"),
        (["m", "-i", "p.csv", "--origin-column=2", "--column=land"], "are one column"),
        (["plain", "Hane", "--origin=FR"], "knows no origins"),
        (["plain", "-i", "p.csv", "--origin-column=land"], "knows no origins"),
    ],
)
def test_a_wrong_option_gets_its_remedy(
    command, saved, origin_model, toy_model, tmp_path, arguments, message
):
    origin_model.save(tmp_path / "m")
    toy_model.save(tmp_path / "plain")
    saved("name,land\nHane,North\n", "p.csv")
    assert message in command("transliterate", *arguments, status=2).err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"origins": ["North"]}, "only 1 origin;"),
        ({"origins": ["North"] * 3}, "only 2 names;"),
        ({"origins": "North"}, "`origins` with one for each"),
        ({"origins": ["North"] * 2, "origin": "North"}, "`origins` with one for each"),
    ],
)
def test_origins_must_be_one_for_each_name(origin_model, options, message):
    with pytest.raises(NamerankError, match=message):
        list(origin_model.results(["Hane", "Lehu"], **options))


def test_missing_values_are_no_hint_and_no_warning(origin_model, caplog):
    origins = pd.Series(["South", None, float("nan"), " "])
    found = firsts(origin_model, ["Haneson"] * 4, origins=origins)
    assert [origin for _, origin in found] == ["South", "North", "North", "North"]
    assert not caplog.text


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("land,source,target\nFR,Jean,Жан\n,Anna,Анна\n", "Land"),
        ("Jean\tЖан\tFR\nAnna\tАнна\n", 3),
        ("en;land;ru;count\nJean;FR;Жан;2\nAnna;;Анна;1\n", "land"),
        (
            '{"source": "Jean", "target": "Жан", "land": "FR"}\n'
            '{"source": "Anna", "target": "Анна"}\n',
            "land",
        ),
    ],
)
def test_the_column_is_never_taken_for_names(saved, text, column, caplog):
    pairs = read_pairs(saved(text), origin_column=column)
    assert [(*each, origin_of(each)) for each in pairs] == [
        ("Jean", "Жан", "FR"),
        ("Anna", "Анна", None),
    ]
    assert origin_of(read_pairs(saved(text), origin_column=column, reverse=True)[0]) == "FR"
    names = read_names(saved(text), origin_column=column)
    assert [(each, origin_of(each)) for each in names] == [("Jean", "FR"), ("Anna", None)]
    assert not caplog.text


def test_a_data_frame_or_mappings_hold_origins_too(origin_corpus, caplog):
    frame = pd.DataFrame(origin_corpus[:20], columns=["a", "b", "land"])[["land", "a", "b"]]
    items = [{"source": a, "target": b, "land": c} for a, b, c in origin_corpus[:20]]
    for data in (frame, items):
        model = Transliterator(rerank=False).fit(data, origin_column="land")
        assert model.inspect()["data"]["origins"] == ["North", "South"]
        with pytest.raises(NamerankError, match="'country'; give"):
            model.fit(data, origin_column="country")
    assert "The origins go unused" in caplog.text
