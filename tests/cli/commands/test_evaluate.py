import json
from pathlib import Path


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
