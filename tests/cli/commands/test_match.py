import json

import pytest

from namerank import Matcher


@pytest.fixture(scope="module")
def model(toy_pairs, file_of):
    return file_of(Matcher(epochs=2).fit(toy_pairs))


@pytest.fixture
def pool(saved):
    return saved("Лис\nБако\nШаксу\n", "pool.txt")


def test_match_prints_ranked_rows_with_a_score_last(command, model, pool):
    rows = command("match", model, pool, "Shaxu", "Bako", "-n", 2).rows
    assert [row[:3] for row in rows[::2]] == [["Shaxu", "1", "Шаксу"], ["Bako", "1", "Бако"]]
    assert [row[1] for row in rows] == ["1", "2"] * 2
    assert float(rows[0][3]) > float(rows[1][3])
    assert command("match", model, pool, "-n", 2, stdin="Shaxu\nBako\n").rows == rows


def test_a_pool_can_be_a_column_of_a_table(command, model, toy_test, file_of):
    name, target = toy_test[0]
    rows = command("match", model, file_of(toy_test), name, "--pool-column", 2).rows
    assert rows[0][2] == target


@pytest.mark.parametrize(
    ("mode", "rows"),
    [
        ("pairs", "anna\tанна\nivan\tиван\n"),
        ("classes", "jon\t1\njohn\t1\nsara\t2\nsarah\t2\n"),
        ("ranking", "jon\tjohn\t2\njon\tsara\t0\n"),
    ],
)
def test_every_mode_trains_a_model_that_inspect_reads(command, saved, mode, rows):
    command("train-matcher", saved(rows), "-o", "m", "--mode", mode, "--order", 2, "--epochs", 4)
    report = json.loads(command("inspect", "m", "--json").out)
    assert report["settings"] == {"mode": mode, "order": 2, "epochs": 4, "seed": 0}
    assert report["weights"]["edit: feature"][0][0] in command("inspect", "m").out


def test_bad_training_data_is_refused_by_file_name(command, saved):
    arguments = "train-matcher", saved("jon\t1\nsara\t2\n"), "-o", "m", "--mode", "classes"
    assert "input.txt: no class has two names" in command(*arguments, status=2).err
    assert "describe pairs" in command(*arguments, "--reverse", status=2).err


def test_a_bad_pool_is_refused(command, model, saved):
    assert "input.txt: the pool is empty" in command("match", model, saved(""), "a", status=2).err
    assert "both be standard input" in command("match", model, "-", status=2).err


def test_a_refused_name_does_not_stop_the_others(command, model, pool):
    outcome = command("match", model, pool, "b" * 300, "Bako", "-n", 1, status=2)
    assert [row[2] for row in outcome.rows] == ["Бако"]
