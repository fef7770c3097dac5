import csv
import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from namerank.data.errors import NamerankError
from namerank.data.records import Candidate, Entry, NbestList, Pair, Result
from namerank.data.writers import write_pairs, write_results
from namerank.eval import MEASURES, evaluate

CASES = Path(__file__).parents[1] / "cases" / "scoring"
EXPECTED = json.loads((CASES / "expected.json").read_text())
PAIRS = [Pair("安娜", "anna"), Pair("李", "lee"), Pair("安娜", "ana")]
LISTS = {"安娜": ["ana", "anne", "anna"], "李": ["lea", "lee"]}
RESULTS = [Result(name, [Candidate(text, 0.25) for text in LISTS[name]]) for name in LISTS]
ROWS = [(name, rank, text) for name in LISTS for rank, text in enumerate(LISTS[name], 1)]
TOTALS = {"names": 2, "acc": 0.5, "mean_f": 5 / 6, "mrr": 0.75, "map_ref": 0.375}
TOTALS |= {"top5": 1, "top10": 1, "recall": 1}
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

both_modes = pytest.mark.parametrize("strict", [False, True])


def news_file(path, names, declaration=DECLARATION):
    elements = "".join(
        f"<Name><SourceName>{source}</SourceName>"
        + "".join(f'<TargetName ID="{rank}">{text}</TargetName>' for rank, text in targets)
        + "</Name>"
        for source, targets in names
    )
    document = f"{declaration}<TransliterationCorpus>{elements}</TransliterationCorpus>"
    path.write_text(document, encoding="utf-8")
    return path


@both_modes
@pytest.mark.parametrize("case", EXPECTED)
def test_the_figures_are_the_organisers(case, strict):
    scores = evaluate(CASES / f"{case}.results.xml", CASES / f"{case}.refs.xml", strict=strict)
    figures = {measure: getattr(scores, measure) for measure in MEASURES}
    assert figures == pytest.approx(EXPECTED[case], abs=1e-6)


def plain_measures(candidates, references):
    def lcs(a, b):
        if not a or not b:
            return 0
        return 1 + lcs(a[1:], b[1:]) if a[0] == b[0] else max(lcs(a[1:], b), lcs(a, b[1:]))

    top, hits = candidates[0], [text in references for text in candidates[:10]]
    closest = min(references, key=lambda text: len(text) - 2 * lcs(top, text))
    precision, recall = lcs(top, closest) / len(top), lcs(top, closest) / len(closest)
    return [
        float(hits[0]),
        2 * precision * recall / (precision + recall) if precision else 0,
        1 / (hits.index(True) + 1) if any(hits) else 0,
        sum(sum(hits[:k]) / k for k in range(1, len(references) + 1)) / len(references),
    ]


words = st.lists(st.text("ABC", min_size=1, max_size=3), min_size=1, max_size=14)


@settings(derandomize=True, deadline=None)
@given(candidates=words, references=words)
def test_the_measures_equal_a_plain_version(candidates, references):
    scores = evaluate({"x": candidates}, {"x": references}, strict=True)
    assert scores.per_name.tolist() == [pytest.approx(plain_measures(candidates, references))]


@both_modes
@pytest.mark.parametrize(
    "results",
    [
        LISTS,
        RESULTS,
        [NbestList(name, [Entry(text) for text in LISTS[name]]) for name in LISTS],
        [{"source": name, "candidates": [{"text": t} for t in LISTS[name]]} for name in LISTS],
        [(name, text) for name, _, text in ROWS],
        pd.DataFrame(ROWS[::-1], columns=["source", "rank", "candidate"]),
        pd.DataFrame(ROWS),
        pd.DataFrame(LISTS.items(), columns=["source", "candidates"]),
    ],
)
def test_results_come_in_many_shapes(results, strict):
    assert evaluate(results, PAIRS, strict=strict).as_dict() == pytest.approx(TOTALS)


@both_modes
@pytest.mark.parametrize("reference_format", ["tsv", "news"])
@pytest.mark.parametrize("result_format", ["tsv", "jsonl", "news"])
def test_files_score_like_objects(tmp_path, result_format, reference_format, strict):
    write_results(RESULTS, tmp_path / "results", result_format)
    write_pairs(PAIRS, tmp_path / "references", reference_format)
    scores = evaluate(tmp_path / "results", tmp_path / "references", strict=strict)
    assert scores.as_dict() == pytest.approx(TOTALS)


@pytest.mark.parametrize(
    ("results", "message"),
    [
        (7, "holds no names"),
        (["anna"], "item 1"),
        ({"李": [3]}, "3 is not text"),
        (pd.DataFrame({"source": ["李"]}), "too few columns"),
        (pd.DataFrame([("李", "lee", 0.5)]), "does not hold ranks"),
        (pd.DataFrame({"source": ["李"], "candidate": [None]}), "keep_default_na"),
    ],
)
def test_other_shapes_are_explained(results, message):
    with pytest.raises(NamerankError, match=message):
        evaluate(results, PAIRS)


@both_modes
def test_no_references_is_an_error(strict):
    with pytest.raises(NamerankError, match=r"[Gg]ive names"):
        evaluate(LISTS, [], strict=strict)


def test_only_recall_sees_past_ten_candidates():
    wrong = [f"wrong{number}" for number in range(20)]
    results = {str(rank): [*wrong[: rank - 1], "right"] for rank in (5, 6, 10, 11)}
    scores = evaluate(results, dict.fromkeys(results, "right"))
    assert (scores.top5, scores.top10, scores.recall) == (0.25, 0.75, 1)
    assert scores.per_name[-1, MEASURES.index("mrr")] == 0


@pytest.mark.parametrize(
    ("results", "references"),
    [
        ({"x": ["e\u0301"]}, {"x": "é"}),
        ({"x": ["é"]}, {"x": "e\u0301"}),
        ({"x": ["\u200ea\n"]}, {"x": "a"}),
        ({"ａｎｎａ": ["a"]}, {"Anna": "a"}),
        ({"ﻋﻠﯽ": ["ali"]}, {"علی": "ali"}),
    ],
)
def test_only_the_default_mode_normalises(results, references):
    assert evaluate(results, references).acc == 1
    assert evaluate(results, references, strict=True).acc == 0


def test_targets_keep_their_code_points():
    assert evaluate({"ali": ["ﻋﻠﯽ"]}, {"ali": "علی"}).acc == 0


def test_a_lone_quote_is_a_name():
    assert evaluate({'"': ['"']}, [('"', '"')]).acc == 1


def test_names_with_one_source_pool_unless_strict(tmp_path):
    references = news_file(tmp_path / "refs.xml", [("x", [(1, "a")]), ("x", [(1, "b")])])
    assert evaluate({"x": ["a"]}, references).acc == 1
    assert evaluate({"x": ["a"]}, references, strict=True).acc == 0


def test_a_repeated_candidate_takes_a_rank_only_if_strict(tmp_path):
    lists = news_file(tmp_path / "results.xml", [("x", [(1, "b"), (2, "b"), (3, "a")])])
    for results in (lists, {"x": ["b", "b", "a"]}):
        assert evaluate(results, {"x": "a"}).mrr == 1 / 2
        assert evaluate(results, {"x": "a"}, strict=True).mrr == 1 / 3


@pytest.mark.parametrize(
    ("targets", "declaration", "message"),
    [
        ([], DECLARATION, "stops the NEWS scorer"),
        ([(1, "a"), (2, "")], DECLARATION, "stops the NEWS scorer"),
        ([(1, "a")], "", "line 1.*declaration"),
    ],
)
def test_strict_refuses_what_the_scorer_refuses(tmp_path, targets, declaration, message):
    faulty = news_file(tmp_path / "faulty.xml", [("x", targets)], declaration)
    for sides in ((faulty, {"x": "a"}), ({"x": "a"}, faulty)):
        with pytest.raises(NamerankError, match=message):
            evaluate(*sides, strict=True)


def test_one_warning_sums_up_the_mismatches(caplog):
    results = [("a", ["wrong"]), ("a", ["right"]), ("z", ["right"])]
    assert evaluate(results, dict.fromkeys("abcde", "right")).acc == 0.2
    assert caplog.messages == [
        "results: missing names, scored 0: 4 ('b', 'c', 'd', ...); extra names, ignored: 1 ('z'); "
        "names with differing lists, of which the last was scored: 1 ('a')."
    ]


def test_details_have_a_row_per_name():
    details = evaluate(LISTS, [*PAIRS, ("null", "NaN")]).details()
    assert list(details) == ["source", "references", "candidate", "rank", *MEASURES]
    assert details.iloc[0].tolist() == ["安娜", ["anna", "ana"], "ana", 1, 1, 1, 1, 0.75]
    assert details["rank"].tolist() == [1, 2, pd.NA]


def test_details_keep_names_as_text(tmp_path):
    scores = evaluate({"=1+1": ['"a,b']}, {"=1+1": ["@x", "y"]})
    scores.write_details(tmp_path / "details.tsv")
    scores.write_details(tmp_path / "details.csv")
    tsv_lines = (tmp_path / "details.tsv").read_text().splitlines()
    assert tsv_lines[1] == '=1+1\t@x | y\t"a,b\t\t0\t0\t0\t0'
    csv_rows = list(csv.reader((tmp_path / "details.csv").read_text().splitlines()))
    assert csv_rows[1][:3] == ["'=1+1", "'@x | y", '"a,b']


def test_heavy_libraries_wait_until_needed():
    program = (
        "import sys, namerank.eval.ablation_report\n"
        "print(*{'pandas', 'matplotlib', 'rapidfuzz'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program]).split() == []
