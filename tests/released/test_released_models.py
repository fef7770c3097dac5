"""Models that released formats wrote still open, whole, and answer as they did.

scripts/freeze_models.py trained them on the demo's corpus. Never make them again.
"""

import json
from pathlib import Path

import pytest

from namerank.storage.model_file import FORMAT_VERSION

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


@pytest.mark.parametrize(("folder", "case"), CASES)
def test_a_released_model_answers_as_it_did(command, monkeypatch, folder, case):
    monkeypatch.chdir(folder)
    rows = command(*case["arguments"], stdin=case["stdin"]).rows
    expected = [line.split("\t") for line in case["output"]]
    assert [row[:3] for row in rows] == [row[:3] for row in expected]
    figures = [float(row[3]) for row in expected]
    assert [float(row[3]) for row in rows] == pytest.approx(figures, rel=1e-3)
    assert json.loads(command("inspect", case["arguments"][1], "--json").out)["weights"]
