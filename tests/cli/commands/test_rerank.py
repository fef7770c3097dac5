import json
from pathlib import Path

import pytest

from namerank import Entry, NbestList, Reranker, write_lists

LINES = {  # a tool's line with scores, and without where it has such a layout
    "tsv": ("{source}\t{rank}\t{text}\t{score}", "{source}\t{text}"),
    "moses": ("{id} ||| {tokens} ||| LM0= {score} TM0= -1 -2 ||| {score}", "{id} ||| {tokens}"),
    "marian": ("{id} ||| {tokens} ||| F0= {score} ||| {score}", "{id} ||| {tokens}"),
    "fairseq": ("H-{id}\t{score}\t{tokens}", None),
    "opennmt": ("{tokens}\t{score}", "{tokens}"),
    "phonetisaurus": ("{source}\t{cost}\t{tokens}", "{source}\t{tokens}"),
    "sequitur": ("{source}\t{place}\t{posterior:.6f}\t{tokens}", None),
    "directl": ("{chunks}|\t{joined}|\t{rank}\t{score}", "{chunks}|\t{joined}|"),
}
WITHOUT_NAMES = ["moses", "marian", "fairseq", "opennmt"]
LAYOUTS = [(format, scored) for format in LINES for scored in (1, 0) if LINES[format][1 - scored]]
LAYOUTS += [("jsonl", 1), ("jsonl", 0), ("news", 0)]


def written(lists, name, format, scored=True):
    """Write lists as a tool would, and give the arguments that describe them."""
    if format not in LINES:
        if not scored:
            lists = [NbestList(s, [Entry(e.text) for e in entries]) for s, entries in lists]
        write_lists(lists, name, format)
        return ["--from", format]
    lines = [
        LINES[format][1 - scored].format(
            **{"id": id, "source": source, "chunks": "|".join(source), "text": text},
            **{"tokens": " ".join(text), "joined": "|".join(text), "place": place},
            **{"rank": place + 1, "score": score, "cost": -score, "posterior": 2**score},
        )
        for id, (source, entries) in enumerate(lists)
        for place, (text, score, _) in enumerate(entries)
    ]
    Path(name).write_text("\n".join(lines) + "\n", "utf-8")
    Path(f"{name}.src").write_text("".join(" ".join(source) + "\n" for source, _ in lists), "utf-8")
    sources = ["--sources", f"{name}.src"] * (format in WITHOUT_NAMES)
    return ["--from", format, *sources, *["--per-name", "4"] * (format == "opennmt")]


@pytest.mark.parametrize("with_pairs", [False, True])
@pytest.mark.parametrize(("format", "scored"), LAYOUTS)
def test_any_tools_lists(
    command, toy_lists, toy_pairs, toy_test, file_of, format, scored, with_pairs
):
    options = written(toy_lists[:60], "dev", format, scored)
    options += ["--pairs", file_of(toy_pairs[50:120])] * with_pairs + ["--cross-fit-folds", "2"]
    trained = command("train-reranker", "dev", file_of(toy_pairs[:60]), *options, "-o", "model")
    options = written(toy_lists[300:], "test", format, scored)
    reranked = command("rerank", "model", "test", *options, "--format", "jsonl")
    assert "warning" not in trained.err + reranked.err

    results = list(map(json.loads, reranked.out.splitlines()))
    assert [(r["source"], sorted(c["text"] for c in r["candidates"])) for r in results] == [
        (source, sorted(entry.text for entry in entries)) for source, entries in toy_lists[300:]
    ]
    scores = command("evaluate", "-", file_of(toy_test), "--json", stdin=reranked.out)
    assert json.loads(scores.out)["acc"] >= 0.85


@pytest.fixture(scope="module")
def reranker(toy_lists, toy_pairs, file_of):
    return file_of(Reranker(jobs=1).fit(toy_lists[:40], toy_pairs[:40]))


@pytest.mark.parametrize("format", [*LINES, "jsonl", "news"])
def test_a_wrong_from_names_the_right_one(command, reranker, toy_lists, format):
    written(toy_lists[:5], "lists", format)
    wrong = "sequitur" if format == "directl" else "directl"
    assert f"--from {format}" in command("rerank", reranker, "lists", "--from", wrong, status=2).err


@pytest.mark.parametrize("format", WITHOUT_NAMES)
@pytest.mark.parametrize("names", [4, 6])
def test_sources_that_do_not_fit(command, reranker, toy_lists, saved, format, names):
    options = written(toy_lists[:5], "lists", format)
    saved("Lana\n" * names, "lists.src")
    earlier = saved("earlier", "out")
    assert "fit" in command("rerank", reranker, "lists", *options, "-o", "out", status=2).err
    assert earlier.read_text() == "earlier"


def test_n_cuts_the_lists(command, reranker, toy_lists):
    rows = command("rerank", reranker, "lists", *written(toy_lists[:5], "lists", "tsv"), "-n2").rows
    assert [row[1] for row in rows] == ["1", "2"] * 5


def test_only_the_default_depth_warns_that_it_cuts(command, reranker):
    depths = {"Lana": 12, "Nina": 10, "Mina": 11}
    lists = [NbestList(s, [Entry("н" + "а" * n) for n in range(d)]) for s, d in depths.items()]
    arguments = "rerank", reranker, "lists", *written(lists, "lists", "jsonl", scored=False)
    outcome = command(*arguments)
    assert len(outcome.rows) == 30
    assert outcome.err.count("Cut 2 lists to the best 10 candidates") == 1
    assert "pass -n 12." in outcome.err
    for option in ("-n10", "-n12", "--format=news"):
        assert "Cut" not in command(*arguments, option).err


def test_a_transliterator_is_no_reranker(command, model):
    assert "namerank transliterate" in command("rerank", model, "-", "--from", "tsv", status=2).err
