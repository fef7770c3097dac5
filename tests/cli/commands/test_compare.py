import json

import pytest

from namerank import write_lists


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


@pytest.fixture
def references(saved):
    """Of the two names, `moses` has none right, `g2p` one, and `own` both."""
    saved("0 ||| A n a\n1 ||| D i k e\n", "moses")
    saved("安娜\t1.5\tA n n a\n范戴克\t2.5\tD i k e\n", "g2p")
    saved("安娜\t1\tAnna\t0.9\n范戴克\t1\tvan Dyke\t0.8\n", "own")
    return saved("安娜\tAnna\n范戴克\tvan Dyke\n", "references")


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("g2p own --from phonetisaurus", (0.5, 1)),
        ("own g2p --from phonetisaurus", (1, 0.5)),
        ("moses moses --from moses --sources references", (0, 0)),
        ("moses g2p --from moses --from phonetisaurus --sources references", (0, 0.5)),
        ("moses own --from moses --from tsv --sources references --tokens characters", (0, 1)),
        ("- own --from phonetisaurus", (0.5, 1)),
    ],
)
def test_each_system_has_its_own_format(command, references, arguments, expected):
    piped = "安娜\t1.5\tA n n a\n范戴克\t2.5\tD i k e\n"
    outcome = command("compare", *arguments.split(), references, "--json", stdin=piped)
    acc = json.loads(outcome.out)["acc"]
    assert (acc["a"], acc["b"]) == expected
    assert "missing names" not in outcome.err


def test_a_warning_says_which_system_it_means(command, saved, references):
    short = saved("安娜\t1.5\tA n n a\n", "short")
    outcome = command("compare", "g2p", short, references, "--from=phonetisaurus")
    assert "results B: missing names" in outcome.err


def test_two_files_take_no_third_format(command, references):
    outcome = command("compare", "own", "own", references, *["--from=tsv"] * 3, status=2)
    assert "more --from than files" in outcome.err
