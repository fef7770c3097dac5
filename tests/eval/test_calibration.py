"""The calibration error, and accuracy against the share of names accepted."""

import json
import sys
from pathlib import Path

import pandas as pd
import pytest

from namerank import Candidate, NamerankError, Result, evaluate, write_pairs, write_results
from namerank.eval.acceptance_chart import acceptance_chart

REFERENCES = [(name, "right") for name in ("ann", "bob", "cy", "di", "missing")]
RESULTS = [
    Result("ann", [Candidate("right", 0.99)], confidence=1.0),
    Result("bob", [Candidate("wrong", 0.85)], confidence=0.9),
    Result("cy", [Candidate("right", 0.95)], confidence=0.3),
    Result("di", [Candidate("wrong", 0.6)], confidence=0.3),
]
ECE = (abs(1.9 - 1) + abs(0.6 - 1)) / 4


@pytest.fixture
def files(tmp_path):
    write_pairs(REFERENCES, tmp_path / "references.tsv")
    for format in ("jsonl", "tsv", "news"):
        write_results(RESULTS, tmp_path / f"results.{format}", format)
    return tmp_path


def test_a_threshold_accepts_the_names_that_reach_it():
    scores = evaluate(RESULTS, REFERENCES)
    assert scores.acceptance([1.1, 0.95, 0.9, 0]) == [
        (1.1, 0, 0, None),
        (0.95, 1, 0.2, 1),
        (0.9, 2, 0.4, 0.5),
        (0, 4, 0.8, 0.5),
    ]
    curve = acceptance_chart(scores._required_predictions).axes[0].lines[0]
    assert curve.get_xydata().tolist() == [[0.2, 1], [0.4, 0.5], [0.8, 0.5]]


@pytest.mark.parametrize("options", [{}, {"strict": True}, {"target_symbols": True}])
def test_every_form_of_results_gives_the_calibration_error(files, options):
    path = files / "results.jsonl"
    objects = list(map(json.loads, path.read_text("utf-8").splitlines()))
    rows = [(each.source, 1, each.candidates[0].text, each.confidence) for each in RESULTS]
    table = pd.DataFrame(rows, columns=["source", "rank", "candidate", "confidence"])
    for results in (RESULTS, path, objects, pd.DataFrame(objects), table):
        assert evaluate(results, REFERENCES, **options).as_dict()["ece"] == pytest.approx(ECE)


def test_a_name_without_a_confidence_is_never_accepted(caplog):
    scores = evaluate([*RESULTS, ("missing", ["right"])], REFERENCES)
    assert (scores.ece, scores.acceptance([0])[0].names) == (pytest.approx(ECE), 4)
    assert "no confidence, never accepted: 1 ('missing')" in caplog.text


def test_probabilities_stand_in_and_other_scores_do_not(files, saved):
    for results in (files / "results.tsv", [tuple(each) for each in RESULTS]):
        scores = evaluate(results, REFERENCES)
        assert (scores.ece, scores.accepted_by) == (None, "probability")
        assert scores.acceptance([0.95, 0.85]) == [(0.95, 2, 0.4, 1), (0.85, 3, 0.6, 2 / 3)]
    for results in (files / "results.news", saved("ann\t1\tright\t-0.5\n")):
        with pytest.raises(NamerankError, match="no confidences or probabilities"):
            evaluate(results, REFERENCES).acceptance()


def test_the_command_adds_to_what_it_printed(command, files):
    plain = command("evaluate", "results.tsv", "references.tsv").out
    assert len(plain.splitlines()) == 2
    shown = command("evaluate", "results.jsonl", "references.tsv", "--chart", "chart.png").out
    assert shown.startswith(plain)
    assert f"(ECE): {ECE:.4f}" in shown
    assert ["0.90", "2", "0.4000", "0.5000", "#" * 10] in map(str.split, shown.splitlines())
    assert Path("chart.png").read_bytes().startswith(b"\x89PNG")
    totals = json.loads(command("evaluate", "results.jsonl", "references.tsv", "--json").out)
    assert (totals["ece"], totals["accepted_by"]) == (pytest.approx(ECE), "confidence")
    assert {"threshold": 0.9, "names": 2, "share": 0.4, "acc": 0.5} in totals["acceptance"]


def test_a_chart_of_probabilities_says_so(command, files):
    shown = command("evaluate", "results.tsv", "references.tsv", "--chart", "chart.svg").out
    assert "probability from" in shown
    assert "falling first candidate's probability" in Path("chart.svg").read_text("utf-8")


def test_a_chart_that_cannot_be_drawn_is_explained(command, files, monkeypatch):
    arguments = "evaluate", "results.jsonl", "references.tsv", "--chart"
    assert ".png, .svg or .pdf" in command(*arguments, "chart.txt", status=2).err
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "extra `plots`" in command(*arguments, "chart.png", status=2).err


@pytest.mark.parametrize("value", [87, -3.2, "high"])
def test_a_users_own_confidence_column_does_not_stop_scoring(value, caplog):
    rows = [{"source": "a", "candidate": "x", "confidence": value}]
    for results in (rows, pd.DataFrame(rows)):
        scores = evaluate(results, {"a": "x"})
        assert (scores.acc, scores.ece) == (1, None)
    assert caplog.text.count("ignored the confidence of 1 item") == 2
