"""`index` and `search`."""

import json
from pathlib import Path

import pytest

LIST = """id,name,country
007,"PUTIN, Vladimir Vladimirovich",RU
007,Владимир Путин,RU
=1+1,Xi Jinping,CN
Q567,Angela Merkel,DE
"""


@pytest.fixture
def index(command, saved):
    said = command("index", saved(LIST, "list.csv"), "--id-column=id", "-o", "watch.index").err
    assert "Indexed 4 names" in said
    return "watch.index"


def hits(outcome):
    lines = map(json.loads, outcome.out.splitlines())
    return [[(hit["text"], hit["id"]) for hit in line["candidates"]] for line in lines]


def test_every_name_has_a_line_even_with_no_match(command, index):
    outcome = command("search", index, "习近平", "Анна Петрова", "Владимир Путин")
    assert [row[:3] + row[4:] for row in outcome.rows] == [
        ["习近平", "1", "Xi Jinping", "=1+1"],
        ["Анна Петрова", "0", "", ""],
        ["Владимир Путин", "1", "Владимир Путин", "007"],
    ]
    assert "No match for 1 of 3 names" in outcome.err


def test_json_lines_have_the_fixed_keys(command, index):
    lines = command("search", index, "-i-", "--format=jsonl", stdin="习近平\nАнна Петрова\n").out
    found, missing = map(json.loads, lines.splitlines())
    hit = {"text": "Xi Jinping", "id": "=1+1", "probability": pytest.approx(0.9, abs=0.1)}
    assert found == {"source": "习近平", "candidates": [hit]}
    assert missing == {"source": "Анна Петрова", "candidates": []}


def test_explain_adds_the_words(command, index):
    assert command("search", index, "Dr Ангела Меркель", "--explain").rows[0][5] == (
        "Dr = ?, Ангела = Angela, Меркель = Merkel"
    )
    line = json.loads(command("search", index, "习近平", "--explain", "--format=jsonl").out)
    assert line["candidates"][0]["words"] == [["习", "Xi"], ["近平", "Jinping"]]


def test_n_and_the_threshold_cut_the_hits(command, index):
    assert len(command("search", index, "Anna", "--threshold=0").rows) == 3
    assert len(command("search", index, "Anna", "--threshold=0", "-n2").rows) == 2


@pytest.mark.parametrize(
    ("content", "name", "options", "row"),
    [
        (LIST, "list.csv", [], 4),
        (LIST, "list.csv", ["--column=2"], 4),
        ("SMITH, John\n\nMERKEL, Angela\n", "list.txt", [], 3),
        ('name,note\nJo,"two\nlines"\nAngela Merkel,\n', "list.csv", [], 2),
        ('{"name": "Jo"}\n{"name": "Angela Merkel"}\n', "list.jsonl", [], 2),
    ],
)
def test_without_ids_a_name_goes_by_its_row(command, saved, content, name, options, row):
    command("index", saved(content, name), "-o", "index", *options)
    assert hits(command("search", "index", "Angela Merkel", "--format=jsonl"))[0][0][1] == row


def test_a_refused_row_is_reported_and_the_rest_is_indexed(command, saved):
    names = saved(f"{'x' * 201}\nAngela Merkel\n")
    said = command("index", names, "-o", "index", status=2).err
    assert "line 1" in said or ":1:" in said
    assert "It lacks 1 refused row" in said
    assert hits(command("search", "index", "Angela Merkel", "--format=jsonl")) == [
        [("Angela Merkel", 2)]
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("index list.csv -o new --column=surname", "surname"),
        ("index list.csv -o new --column=id --id-column=id", "are one column"),
        ("index list.csv -o list.csv", "input"),
        ("search list.csv Anna", "not a namerank index"),
        ("search watch.index Anna --threshold=2", "give 0 to 1"),
        ("search watch.index Anna --format=news", "tsv"),
        ("transliterate watch.index Anna", "this is an index, not a model"),
    ],
)
def test_bad_usage_gets_a_message(command, index, arguments, message):
    assert message in command(*arguments.split(), status=2).err
    assert not Path("new").exists()
