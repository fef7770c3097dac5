import json


def test_explain(command, model):
    first = json.loads(command("explain", model, "Shiro", "--json").out)[0]
    assert (first["text"], first["rank_after"]) == ("Широ", 1)
    shown = command("explain", model, "Shiro").out
    assert all(text in shown for text in ("rank before", "Широ", "→", *first["shares"]))
    assert "nothing to explain" in command("explain", model, "007").out
