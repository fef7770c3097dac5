"""Choosing a benchmark's tables and rows from the command line."""

import argparse
import sys

import pytest

from benchmarks.runner import Study, Table, run

TABLES = {
    "named": Table(["cell"], {"one": lambda bench: [bench.split], "two": lambda _: ["2"]}),
    "joint": Study(["cell"], lambda bench: [["folder", bench.corpora.name]]),
}
NAMED, JOINT = "| named | cell |", "| joint | cell |"


@pytest.fixture
def printed(monkeypatch, capsys):
    def call(*arguments, own=()):
        monkeypatch.setattr(sys, "argv", ["benchmark", "corpora", *arguments])
        run("", TABLES, *own)
        return [line for line in capsys.readouterr().out.splitlines() if line.strip("|- ")]

    return call


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ([], [NAMED, "| one | test |", "| two | 2 |", JOINT, "| folder | corpora |"]),
        (["named"], [NAMED, "| one | test |", "| two | 2 |"]),
        (["one", "--split=dev"], [NAMED, "| one | dev |"]),
        (["joint"], [JOINT, "| folder | corpora |"]),
    ],
)
def test_only_what_is_named_is_printed(arguments, expected, printed):
    assert printed(*arguments) == expected


def test_a_benchmarks_own_options_are_accepted(printed):
    own = argparse.ArgumentParser(add_help=False)
    own.add_argument("--seed")
    assert printed("two", "--seed=1", own=[own]) == [NAMED, "| two | 2 |"]


def test_an_unknown_name_is_refused_with_the_known_ones(printed, capsys):
    with pytest.raises(SystemExit):
        printed("three")
    assert "'three'. Choose from named: one, two; joint." in capsys.readouterr().err
