import json


def test_cross_validate(command, toy_pairs, file_of):
    arguments = "cross-validate", file_of(toy_pairs[:100]), "--folds", "2", "--no-rerank"
    rows = json.loads(command(*arguments, "--json").out)
    assert [row["fold"] for row in rows] == ["1", "2", "mean", "std"]
    mean = command(*arguments).out.splitlines()[3].split()
    assert mean[:3] == ["mean", "50", f"{rows[2]['acc']:.4f}"]
