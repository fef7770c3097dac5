def test_convert(command, cases):
    clean = cases / "pairs" / "clean.tsv"
    corpus = command("convert", clean, "--to", "news").out
    assert command("convert", "-", stdin=corpus).out == clean.read_text("utf-8")
    lists = cases / "nbest" / "phonetisaurus.txt"
    rows = command("convert", lists, "--from", "phonetisaurus").rows
    assert [row[2] for row in rows] == ["anna", "ana", "o'neil", "oneal"]
    assert "--from" in command("convert", lists, "--per-name", "3", status=2).err
