"""The names of cases/typed, through the commands and a saved model."""

import json
from pathlib import Path

import pytest

from namerank import Pair

CASES = json.loads((Path(__file__).parents[1] / "cases/typed/names.json").read_text("utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["kind"])
def test_each_name_gets_its_first_candidate(command, saved, case):
    pairs = saved("".join(f"{source}\t{target}\n" for source, target in case["pairs"]), "in.tsv")
    command("train", pairs, "-o", "model", *case.get("options", []))
    rows = command("transliterate", "model", "-n", 1, *case["first candidate"]).rows
    assert {row[0]: row[2] for row in rows} == case["first candidate"]


def test_symbols_without_their_option_get_a_warning(command, file_of):
    [case] = [case for case in CASES if "--target-symbols" in case.get("options", [])]
    pairs = [Pair(*pair) for pair in case["pairs"]]
    assert "--target-symbols" in command("train", file_of(pairs), "-o", "model").err


def test_one_pair_is_counted_in_the_singular(command):
    assert "Trained on 1 pair," in command("train", "-", "-o", "model", stdin="Li\t李\n").err
