"""Corners of the organisers' scorer."""

import json
from pathlib import Path

import pandas as pd
import pytest

from namerank import NamerankError, evaluate
from namerank.eval import MEASURES

CASES = Path(__file__).parents[1] / "cases" / "strict"
EXPECTED = json.loads((CASES / "expected.json").read_text())
REJECTED = [case for case, figures in EXPECTED.items() if figures == "rejected"]
TOP = '<?xml version="1.0" encoding="UTF-8"?>\n<TransliterationTaskResults>\n'
END = "\n</TransliterationTaskResults>"
SOURCE = "<SourceName>x</SourceName>"


def sides(case):
    return CASES / f"{case}.results.xml", CASES / f"{case}.refs.xml"


def name(*targets, source=SOURCE):
    elements = (f'<TargetName ID="{rank}">{text}</TargetName>' for rank, text in targets)
    return f"<Name>{source}{''.join(elements)}</Name>"


@pytest.mark.parametrize("case", [case for case in EXPECTED if case not in REJECTED])
def test_the_figures_are_the_organisers(case):
    scores = evaluate(*sides(case), strict=True).as_dict()
    assert {key: scores[key] for key in MEASURES} == pytest.approx(EXPECTED[case], abs=1e-6)


@pytest.mark.parametrize("case", REJECTED)
def test_only_strict_rejects(command, case):
    error = command("evaluate", *sides(case), "--strict", status=2).err
    assert f"{case}.results.xml, line " in error
    assert "stops the NEWS scorer" in error
    assert evaluate(*sides(case)).acc == 1


@pytest.mark.parametrize(
    ("body", "mrr"),
    [
        (name((1, "An<!-- cut -->ton"), (2, "An<![CDATA[na]]>")), 1),
        (name((1, "b"), (-1, "c"), (" +0 ", "An")), 1 / 2),
        (name((1, '""'), (1, "An")), 1),
        (name((1, "\nAn")), 0),
        (name((1, "An")) + name((1, " ")), 1),
        (name((1, "An"), source=SOURCE + "<SourceName>y</SourceName>"), 1),
        (f"<Group>{name((1, 'An'), source=f'<Note/><In>{SOURCE}</In>')}</Group>", 1),
        (name((1, "An")).replace("<Name>", '<p:Name xmlns:p="u">').replace("/Name", "/p:Name"), 0),
    ],
)
def test_what_the_scorer_reads(saved, body, mrr):
    assert evaluate(saved(TOP + body + END), {"x": "An"}, strict=True).mrr == mrr


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TOP + name(("1.0", "a")) + END, "line 3: .* the ID '1.0'"),
        (TOP + name((1, "a"), ("01", "b")) + END, "line 3: .* numbered 1"),
        (TOP + name((1, "<!-- first -->a")) + END, "line 3: .* starts with"),
        (TOP + name((1, "a"), source="<SourceName/>") + END, "line 3: this SourceName is empty"),
        (TOP + name((1, "a"), source=SOURCE.lower()) + END, "line 3: .* no <SourceName>"),
        ((TOP + name((1, "é")) + END).encode("latin-1"), "line 3: ill-formed"),
        ((TOP + name((1, "a")) + END).encode("utf-16"), "line 1: .* declaration"),
        ((TOP + END).lower(), "there is no <TransliterationTaskResults>"),
        (TOP.replace("\n", '\n<!DOCTYPE a [<!ENTITY b "c">]>', 1) + END, "line 2: entities"),
    ],
)
def test_what_stops_the_scorer(saved, content, message):
    with pytest.raises(NamerankError, match=message):
        evaluate(saved(content), {"x": "a"}, strict=True, encoding="latin-1")


def test_a_pipe_is_read_as_strictly(command):
    results, references = sides("cdata")
    outcome = command("evaluate", "-", references, "--strict", stdin=results.read_bytes(), status=2)
    assert "CDATA" in outcome.err


def test_a_blank_takes_no_rank_in_any_format(saved, caplog):
    for results in ({"x": ['" "', "a"]}, saved('x\t1\t" "\nx\t2\ta\n')):
        assert evaluate(results, {"x": "a"}, strict=True).acc == 1
    assert "no letters of 1 name," in caplog.text


@pytest.mark.parametrize(
    "references",
    [
        [("x", "a", 3), ("x", "b", 1)],
        {("x", "a"): 3, ("x", "b"): 1},
        [{"source": "x", "targets": ["a", "b"], "count": 2}],
        pd.DataFrame({"name": ["x", "x"], "zh": ["a", "b"], "count": [3, 1]}),
        pd.DataFrame({"count": [3, 1], "source": ["x", "x"], "target": ["a", "b"]}),
        pd.DataFrame({"source": ["x", "x"], "rank": [1, 2], "candidate": ["a", "b"]}),
        pd.DataFrame({"source": ["x"], "candidates": [["a", "b"]]}),
    ],
)
def test_counts_are_ignored(references):
    assert evaluate({"x": ["b"]}, references, strict=True).map_ref == 0.75
