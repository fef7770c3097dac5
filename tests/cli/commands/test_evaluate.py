import json
from pathlib import Path

import pytest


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


@pytest.mark.parametrize(
    ("lists", "options"),
    [
        ("anna\t1.5\t安 娜\nlee\t2.5\t里\nlee\t3.5\t李\n", ["--from=phonetisaurus"]),
        ("0 ||| 安 娜\n1 ||| 里\n1 ||| 李\n", ["--from=moses", "--sources=references"]),
        ("安 娜\n安\n里\n李\n", ["--from=opennmt", "--sources=references", "--per-name=2"]),
        ("anna\t1\t安@@ 娜\nlee\t1\t里\nlee\t2\t李\n", ["--from=tsv", "--tokens=bpe"]),
    ],
)
def test_a_tools_lists_are_scored_as_they_are(command, saved, lists, options):
    references = saved("anna\t安娜\nlee\t李\n", "references")
    outcome = command("evaluate", "-", references, *options, "--json", stdin=lists)
    scores = json.loads(outcome.out)
    assert (scores["acc"], scores["mrr"], scores["recall"]) == (0.5, 0.75, 1)


def test_a_tools_symbols_keep_their_spaces(command, saved):
    options = "--from=phonetisaurus", "--target-symbols", "--json"
    lists = "cats\t9.5\tK AA T S\n"
    outcome = command("evaluate", "-", saved("cats\tK AE T S\n"), *options, stdin=lists)
    assert json.loads(outcome.out)["per"] == 0.25


def test_from_leaves_a_strict_run_as_it_is(command, saved):
    run = "anna\t1\t安\nanna\t2\t安\nanna\t3\t安娜\n"  # the repeat takes a rank
    options = "--from=tsv", "--strict", "--json"
    outcome = command("evaluate", "-", saved("anna\t安娜\n"), *options, stdin=run)
    assert json.loads(outcome.out)["mrr"] == pytest.approx(1 / 3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--sources=names"], "give their --from too"),
        (["--from=moses"], "give them with --sources"),
        (["--from=mozes"], "--from takes tsv, "),
        (["--from=moses", "--sources=names", "--details=names"], "also an input"),
    ],
)
def test_lists_that_are_described_wrongly(command, saved, options, message):
    saved("anna\n", "names")
    files = saved("0 ||| 安 娜\n", "lists"), saved("anna\t安娜\n")
    assert message in command("evaluate", *files, *options, status=2).err
