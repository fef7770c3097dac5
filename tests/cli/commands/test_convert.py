def test_convert(command, cases):
    clean = cases / "pairs" / "clean.tsv"
    corpus = command("convert", clean, "--to", "news").out
    assert command("convert", "-", stdin=corpus).out == clean.read_text("utf-8")
    lists = cases / "nbest" / "phonetisaurus.txt"
    rows = command("convert", lists, "--from", "phonetisaurus").rows
    assert [row[2] for row in rows] == ["anna", "ana", "o'neil", "oneal"]
    assert "--from" in command("convert", lists, "--per-name", "3", status=2).err


def test_the_shape_of_tokens_can_be_given(command, saved):
    lists = saved("a b\t1.5\tAH0 B\n"), "--from", "phonetisaurus"
    told = "--tokens", "plain", "--source-tokens", "characters"
    assert command("convert", *lists).rows == [["a b", "1", "AH0B", "-1.5"]]
    assert command("convert", *lists, *told).rows == [["ab", "1", "AH0 B", "-1.5"]]
    assert "bpe, plain" in command("convert", *lists, "--tokens", "words", status=2).err
    assert "--from" in command("convert", lists[0], *told, status=2).err
