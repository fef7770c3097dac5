def test_demo(command, chinese_pairs, monkeypatch):
    monkeypatch.setattr("namerank.cli.commands.demo.demo_pairs", lambda: chinese_pairs[:200])
    shown = command("demo").out
    assert "before reranking" in shown
    assert "after reranking" in shown
    suggested = shown.splitlines()[-1].split()
    assert command(*suggested[suggested.index("transliterate") :]).rows[0][:2] == ["Anderson", "1"]
