"""The commands that score, study and look inside."""

import csv
import json
from pathlib import Path

import pytest

from namerank import write_lists


def test_evaluate(command, saved):
    references = saved("anna\t安娜\nlee\t李|利\nbob\t鲍勃\n")
    results = "anna\t1\t安娜\t0.9\nlee\t1\t里\t0.6\nlee\t2\t利\t0.4\n"
    arguments = "evaluate", "-", references, "--separator", "|"
    outcome = command(*arguments, "--json", "--details", "details.csv", stdin=results)
    scores = json.loads(outcome.out)
    assert list(scores) == ["names", "acc", "mean_f", "mrr", "map_ref", "top5", "top10", "recall"]
    assert (scores["names"], scores["mrr"]) == (3, 0.5)
    assert "missing names, scored 0: 1 ('bob')" in outcome.err
    assert len(Path("details.csv").read_text("utf-8").splitlines()) == 4
    assert "0.3333" in command(*arguments, stdin=results).out


def test_compare(command, model, toy_lists, toy_test, file_of):
    references = file_of(toy_test)
    write_lists(toy_lists[300:], "a")
    command("transliterate", model, "-i", references, "-o", "b")
    same = json.loads(command("compare", "a", "a", references, "--json").out)
    assert [same[key]["p"] for key in ("acc", "mean_f", "mrr", "map_ref")] == [1] * 4
    acc = json.loads(command("compare", "a", "b", references, "--json").out)["acc"]
    assert acc["a"] < acc["b"]
    assert acc["p"] < 0.01
    assert f"{acc['b']:.4f}" in command("compare", "a", "b", references).out


@pytest.mark.parametrize("external", [False, True])
def test_ablate(command, toy_pairs, toy_test, toy_lists, file_of, external):
    write_lists(toy_lists[:60], "dev")
    write_lists(toy_lists[300:], "test")
    outcome = command(
        *("ablate", file_of(toy_pairs[:60]), "--test", file_of(toy_test), "-o", "new/study"),
        *("--features", "generator-score,hmm"),
        *["--lists", "dev", "--test-lists", "test", "--from", "tsv"] * external,
    )
    files = {path.suffix: path.read_bytes() for path in Path("new/study").glob("ablation.*")}
    header, *rows = csv.reader(files[".csv"].decode().splitlines())
    assert header[:6] == ["setting", "acc", "mean_f", "mrr", "map_ref", "acc_diff"]
    assert [row[0] for row in rows[:4]] == [
        "generator",
        "all",
        "without:generator-score",
        "without:hmm",
    ]
    assert all(
        "only:hmm" in text for text in (outcome.out, files[".md"].decode(), files[".tex"].decode())
    )
    assert files[".png"].startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("options", "message"),
    [(["-o", "input.txt"], "cannot be made"), (["-o", "out", "--lists", "x"], "--test-lists")],
)
def test_ablate_refuses_before_training(command, saved, options, message):
    pairs = saved("anna\tАнна\n")
    assert message in command("ablate", pairs, "--test", pairs, *options, status=2).err


def test_cross_validate(command, toy_pairs, file_of):
    arguments = "cross-validate", file_of(toy_pairs[:100]), "--folds", "2", "--no-rerank"
    rows = json.loads(command(*arguments, "--json").out)
    assert [row["fold"] for row in rows] == ["1", "2", "mean", "std"]
    mean = command(*arguments).out.splitlines()[3].split()
    assert mean[:3] == ["mean", "50", f"{rows[2]['acc']:.4f}"]


def test_explain(command, model):
    first = json.loads(command("explain", model, "Shiro", "--json").out)[0]
    assert (first["text"], first["rank_after"]) == ("Широ", 1)
    shown = command("explain", model, "Shiro").out
    assert all(text in shown for text in ("rank before", "Широ", "→", *first["shares"]))
    assert "copies the name through" in command("explain", model, "007").out


def test_inspect_shows_names_as_text(command, saved):
    command("train", saved("a\tа\nb\tб\n[\t[red]ааааааааа[/red]\n"), "-o", "model")
    shown = command("inspect", "model").out
    assert shown.startswith("A namerank transliterator.")
    assert "[→[red]ааааааааа[/red]" in shown


def test_convert(command, cases):
    clean = cases / "pairs" / "clean.tsv"
    corpus = command("convert", clean, "--to", "news").out
    assert command("convert", "-", stdin=corpus).out == clean.read_text("utf-8")
    lists = cases / "nbest" / "phonetisaurus.txt"
    rows = command("convert", lists, "--from", "phonetisaurus").rows
    assert [row[2] for row in rows] == ["anna", "ana", "o'neil", "oneal"]
    assert "--from" in command("convert", lists, "--per-name", "3", status=2).err


def test_demo(command, chinese_pairs, monkeypatch):
    monkeypatch.setattr("namerank.cli.commands.demo.demo_pairs", lambda: chinese_pairs[:200])
    shown = command("demo").out
    assert "before reranking" in shown
    assert "after reranking" in shown
    suggested = shown.splitlines()[-1].split()
    assert command(*suggested[suggested.index("transliterate") :]).rows[0][:2] == ["Anderson", "1"]
