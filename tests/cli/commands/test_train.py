import json
from pathlib import Path

import pytest


def report(command, model="model"):
    return json.loads(command("inspect", model, "--json").out)


def test_every_way_to_save_the_pairs_gives_one_model(command, cases):
    def learned(path):
        command("train", path, "-o", "model", "--no-rerank")
        return command("transliterate", "model", "-i", cases / "pairs" / "clean.tsv").out

    clean = learned(cases / "pairs" / "clean.tsv")
    for path in (cases / "pairs").glob("[!.]*"):
        assert learned(path) == clean, path.name


def test_options_reach_the_model(command, toy_pairs, toy_test, file_of, saved):
    command(
        *("train", file_of(toy_pairs[:80]), "-o", "model", "--dev", file_of(toy_test), "--reverse"),
        *("--lexicon", saved("Lana\t3\n"), "--features", "lexicon,hmm", "--features", "position"),
        *("--without", "hmm", "--seed", "7", "--epochs", "2", "--margin", "0", "--no-warm-start"),
    )
    settings, data = (report(command)[part] for part in ("settings", "data"))
    assert sorted(settings["groups"]) == ["lexicon", "position"]
    assert [settings[key] for key in ("seed", "epochs", "margin", "warm_start")] == [7, 2, 0, False]
    assert (data["source script"], data["dev names"]) == ("CYRILLIC", 100)
    assert data["lexicons"] == [{"name": "input.txt", "words": 1}]


def test_one_encoding_option_serves_files_in_two_encodings(command, saved):
    pairs = saved("anna\tАнна\nivan\tИван\n".encode("koi8-r"))
    dev = saved("nina\tНина\n", "dev.tsv")
    outcome = command("train", pairs, "--dev", dev, "--encoding", "koi8-r", "-o", "model")
    assert "dev.tsv: read as UTF-8" in outcome.err
    assert command("transliterate", "model", "ivan").rows[0][2] == "Иван"


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", [], "no pairs"),
        ("anna\nbob\n", [], "only one column"),
        ("anna\tАнна\n" + "a" * 5000 + "\tА\n", [], "line 2: the name"),
        ("a\tб\n", ["--without", "tones"], "choose from"),
        ("a\tб\n", ["--aligner", "best"], "choose from em"),
        ("a\tб\n", ["--jobs", "0"], "--jobs cannot be 0"),
        ("a\tб\n", ["--seed", "-1"], "--seed cannot be -1"),
        ("a\tб\n", ["--lexicon", "absent"], "absent: cannot be read"),
        ("a\tб\n", ["--columns", "1,3"], "no column '3'"),
    ],
)
def test_bad_input_gets_one_message_and_no_model(command, saved, content, options, message):
    err = command("train", saved(content), "-o", "model", *options, status=2).err
    assert message in err
    assert err.count("\n") == 1
    assert not Path("model").exists()


@pytest.mark.parametrize(
    "line",
    [
        "demo -o absent/model",
        "train missing -o absent/model",
        "train missing -o .",
        "train-reranker missing missing --from tsv -o absent/model",
        "transliterate missing -o absent/out",
        "rerank missing missing --from tsv -o absent/out",
    ],
)
def test_an_unwritable_output_is_reported_before_anything_is_read(command, line):
    assert "cannot be written" in command(*line.split(), status=2).err
