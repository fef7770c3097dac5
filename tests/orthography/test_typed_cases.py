"""The names of cases/typed, through the commands and a saved model."""

import json
from pathlib import Path

import pytest

CASES = json.loads((Path(__file__).parents[1] / "cases/typed/names.json").read_text("utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["kind"])
def test_each_name_gets_its_first_candidate(command, saved, case):
    pairs = saved("".join(f"{source}\t{target}\n" for source, target in case["pairs"]), "in.tsv")
    command("train", pairs, "-o", "model", *case.get("options", []))
    rows = command("transliterate", "model", "-n", 1, *case["first candidate"]).rows
    assert {row[0]: row[2] for row in rows} == case["first candidate"]
