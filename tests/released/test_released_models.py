"""Models and indexes that released formats wrote still open, whole, and answer as they did.

scripts/freeze_models.py made them, from the bundled corpora. Never make them again.
"""

import json
from pathlib import Path

import pytest

from namerank import NameIndex
from namerank.storage.migrations import FORMAT_VERSION, INDEX_FORMAT_VERSION

HERE = Path(__file__).parent
CASES = [
    pytest.param(path.parent, case, id=f"{path.parent.name}-{name}")
    for path in sorted(HERE.glob("format-*/expected.json"))
    for name, case in json.loads(path.read_text("utf-8")).items()
]


def test_every_earlier_format_has_its_models():
    """The current one gets its own when it is released."""
    folders = {case.values[0].name for case in CASES} - {f"format-{FORMAT_VERSION}"}
    assert folders == {f"format-{version}" for version in range(1, FORMAT_VERSION)}


@pytest.mark.parametrize("version", range(1, INDEX_FORMAT_VERSION + 1))
def test_an_index_of_every_format_finds_what_it_did(version):
    folder = HERE / f"index-{version}"
    expected = json.loads((folder / "expected.json").read_text("utf-8"))
    results = NameIndex.load(folder / "list.index").search_many(expected)
    assert {name: [hit.id for hit in hits] for name, hits in results} == expected


@pytest.mark.parametrize(("folder", "case"), CASES)
def test_a_released_model_answers_as_it_did(command, monkeypatch, folder, case):
    monkeypatch.chdir(folder)
    rows = command(*case["arguments"], stdin=case["stdin"]).rows
    expected = [line.split("\t") for line in case["output"]]
    assert [row[:3] for row in rows] == [row[:3] for row in expected]
    figures = [float(row[3]) for row in expected]
    assert [float(row[3]) for row in rows] == pytest.approx(figures, rel=1e-3)
    assert json.loads(command("inspect", case["arguments"][1], "--json").out)["weights"]
