import csv
from pathlib import Path

import pytest

from namerank import write_lists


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


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--generator", "edit"], "do not apply to --lists"),
        (["--beam", "5"], "do not apply to --lists"),
        (["--generator", "phrase", "--mira-k", "20"], "absent"),
    ],
)
def test_external_lists_take_only_the_generators_defaults(command, options, message):
    lists = "--lists", "a", "--test-lists", "b", "--from", "tsv"
    outcome = command("ablate", "absent", "--test", "c", "-o", "out", *lists, *options, status=2)
    assert message in outcome.err
