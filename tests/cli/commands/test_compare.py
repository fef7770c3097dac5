import json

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
