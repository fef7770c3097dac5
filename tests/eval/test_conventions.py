"""Letter case, symbols, and what is written back."""

import csv
import json

import pytest

from namerank import Candidate, Result, compare, evaluate, read_nbest, write_results

REFERENCES = "cat\tK AE1 T\nthe\tDH AH0\nthe\tDH IY0 Y\nshoes\tSH UW1 Z\nab\tAE1 B\n"
LISTS = {"cat": ["K AE1 T"], "the": ["DH IY1 Y", "DH AH0"], "shoes": ["S UW1 Z IH0"]}


def test_strauss_is_not_strauß():
    scores = evaluate({"Strauss": ["a"], "strauß": ["b"]}, {"Strauss": "a", "Strauß": "b"})
    assert (scores.names, scores.acc) == (2, 1)
    assert evaluate({"Strauss": ["a"]}, {"Strauß": "a"}).acc == 0
    assert evaluate({"x": ["Strauss", "STRAUẞ"]}, {"x": "Strauß"}).mrr == 0.5


@pytest.mark.parametrize(
    "sources", [("STRAUSS", "Strauß"), ("İPEK", "ipek"), ("IŞIK", "ışık"), ("ΟΔΟΣ", "οδος")]
)
def test_a_list_finds_its_references_in_any_case(sources):
    for listed, referenced in (sources, sources[::-1]):
        assert evaluate({listed: ["a"]}, {referenced: "a"}).acc == 1


def test_lee_and_lee_in_capitals_are_one_answer():
    assert evaluate({"x": ["Lee"]}, {"x": ["Lee", "LEE"]}).map_ref == 1
    assert evaluate({"x": ["Lee", "LEE"]}, {"x": ["Lee", "Li"]}).map_ref == 0.75


@pytest.mark.parametrize("strict", [False, True])
def test_keep_case_folds_neither_side(strict):
    results, references = {"a": ["t", "T"], "A": ["t"]}, {"a": "T", "A": "t"}
    scores = evaluate(results, references, keep_case=True, strict=strict)
    assert (scores.names, scores.mrr) == (2, 0.75)


@pytest.mark.parametrize("strict", [False, True])
def test_symbols_are_counted_whole(saved, strict):
    scores = evaluate(LISTS, saved(REFERENCES), target_symbols=True, strict=strict)
    assert scores.mean_f == pytest.approx((1 + 2 / 3 + 4 / 7 + 0) / 4)
    assert (scores.wer, scores.per) == (3 / 4, (0 + 1 + 2 + 2) / (3 + 3 + 3 + 2))
    assert scores.details()["edits"].tolist() == [0, 1, 2, 2]


@pytest.mark.parametrize("strict", [False, True])
def test_symbols_are_compared_exactly(strict):
    results = {"x": ["S a", '" s a', "sa", "s  a"]}
    assert evaluate(results, {"X": "s a"}, target_symbols=True, strict=strict).mrr == 1 / 4
    references = {"s a": "a", "S a": "b", "tʰ a": "c", "th a": "d"}
    results = {source: [target] for source, target in references.items()}
    scores = evaluate(results, references, source_symbols=True, strict=strict)
    assert (scores.names, scores.acc) == (4, 1)


@pytest.mark.parametrize("layout", ["{}\t{}", "{} {}", "{}\t{}\t-1.5", "{}\t1\t{}\t0.5"])
def test_results_of_single_characters_stay_spaced(saved, caplog, layout):
    references = {"no": "n o", "cat": '" k { t', "tea": "t i"}
    results = saved("".join(layout.format(*pair) + "\n" for pair in references.items()))
    assert evaluate(results, references, target_symbols=True).per == 0
    assert not caplog.text


def test_commands_report_error_rates(command, saved):
    references, results = saved(REFERENCES), "cat\t1\tK AE1 D\t0.5\n"
    assert "PER" in command("evaluate", "-", references, "--target-symbols", stdin=results).out
    arguments = "compare", "-", references, references, "--target-symbols", "--keep-case", "--json"
    found = json.loads(command(*arguments, stdin=results).out)
    assert [(found[key]["a"], found[key]["b"]) for key in ("wer", "per")] == [(1, 0), (0.8, 0)]
    assert -1 <= found["per"]["low"] < -0.8 < found["per"]["high"] < 0


def test_equal_systems_have_equal_error_rates(saved):
    found = compare(LISTS, LISTS, saved(REFERENCES), target_symbols=True, samples=50)
    assert found["per"][2:] == found["wer"][2:] == (1, 0, 0)


@pytest.mark.parametrize("strict", [False, True])
def test_a_missing_option_is_named(caplog, strict):
    assert evaluate(LISTS, {"cat": "kat"}, strict=strict).per is None
    assert "--target-symbols" in caplog.messages[-1]
    evaluate({"K AE1 T": ["cat"]}, {"K AE1 T": "cat"}, strict=strict)
    assert "--source-symbols" in caplog.messages[-1]


@pytest.mark.parametrize("format", ["tsv", "jsonl", "news"])
def test_details_keep_code_points(tmp_path, format):
    write_results([Result("007", [Candidate("\u09df", 1)])], tmp_path / "results", format)
    scores = evaluate(tmp_path / "results", {"007": "\u09af\u09bc"})
    scores.write_details(tmp_path / "details.csv")
    header, row = csv.reader((tmp_path / "details.csv").read_text("utf-8").splitlines())
    assert header[0] == "\ufeffsource"
    assert row[:4] == ["'007", "\u09af\u09bc", "\u09df", "1"]


@pytest.mark.parametrize("format", ["tsv", "jsonl", "news", "moses"])
def test_spaced_symbols_read_back(tmp_path, format):
    texts = ["k æ t", "K AE1 T", '" k { t', "tʃ | aː"]
    write_results([Result("cat", [Candidate(t, 0.25) for t in texts])], tmp_path / "out", format)
    [read] = read_nbest(tmp_path / "out", format, sources=["cat"] if format == "moses" else None)
    assert [entry.text for entry in read.entries] == texts
