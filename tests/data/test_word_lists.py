import sys

import pytest

from namerank.data.errors import NamerankError
from namerank.data.io import streams
from namerank.data.word_lists import read_lexicon


def entries(path):
    lexicon = read_lexicon(path)
    return list(zip(lexicon.text.split("\n"), lexicon.counts.tolist(), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "Anna\t1200\nnull\t0.5\n",
        "Anna 1200\nnull 0.5\n",
        'word,count\nAnna,"1,200"\nnull,5e-1\n',
        "Census\n\nrank;name;freq\n1;Anna;1 200\n2;null;.5\n",
        "1200\tAnna\n0.5\tnull\n",
        "Anna\t1200\nnull\t0.5\nTotal\t1200.5\n",
        "Anna\t1200\nnull\t0.5\nGesamt:\t1200.5\n",
        '{"word": "Anna", "count": 1200}\n{"word": "null", "count": 0.5}\n',
    ],
)
def test_tables(saved, text):
    assert entries(saved(text)) == [("Anna", 1200), ("null", 0.5)]


def test_a_plain_list_counts_each_word_once(saved):
    path = saved("name\nSmith, John\n007\nname\n", "words.txt")
    assert entries(path) == [("name", 1), ("Smith, John", 1), ("007", 1), ("name", 1)]
    assert read_lexicon(path).name == "words.txt"


@pytest.mark.parametrize("count", ["", "\t3"])
def test_the_bulk_path_cleans_like_the_slow_one(saved, monkeypatch, count):
    odd = [" pad ", "u\u0308", "a\xa0b", "\u200ex", "a  b", "ی\u200cر", '"']
    words = [word for unusual in odd for word in ["plain"] * 40 + [unusual]]
    path = saved("".join(f"{word}{count}\n" for word in words))
    slow = entries(path)
    monkeypatch.setattr(streams, "CHUNK_BYTES", 64)
    assert entries(path) == slow
    assert [word for word, _ in slow[40::41]] == ["pad", "ü", "a b", "x", "a b", "ی\u200cر", '"']


@pytest.mark.parametrize("count", ["many", "-1", "nan", "1e999", "1.2.3", ""])
@pytest.mark.parametrize("good_rows", [0, 100])
def test_a_bad_count_is_an_error_with_its_line(saved, monkeypatch, count, good_rows):
    monkeypatch.setattr(streams, "CHUNK_BYTES", 64)
    path = saved("anna\t3\n" * good_rows + f"bob\t{count}\n" + "carl\t2\n" * 5)
    with pytest.raises(NamerankError, match=f"line {good_rows + 1}: .*count"):
        read_lexicon(path)


def test_points_that_may_mark_thousands_get_a_warning(saved, caplog):
    assert entries(saved("anna\t1.200\nbob\t35\n")) == [("anna", 1.2), ("bob", 35)]
    assert "line 1: read the point in 1.200 as a decimal point" in caplog.text


def test_an_empty_lexicon_is_an_error(saved):
    with pytest.raises(NamerankError, match="no words"):
        read_lexicon(saved("word\tcount\n"))


def test_wordfreq():
    wordfreq = pytest.importorskip("wordfreq")
    word, count = entries("wordfreq:vi")[0]
    assert count == pytest.approx(1e9 * wordfreq.word_frequency(word, "vi"), rel=0.01)
    with pytest.raises(NamerankError, match=r"no such language; choose from .*en"):
        read_lexicon("wordfreq:xx")


def test_wordfreq_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "wordfreq", None)
    with pytest.raises(NamerankError, match="pip install wordfreq"):
        read_lexicon("wordfreq:en")


def test_an_unclear_encoding_names_the_lexicons_own_option(saved):
    with pytest.raises(NamerankError, match="--lexicon-encoding"):
        read_lexicon(saved("Иванов\nСмирнова\nКузнецов\nОльга\n".encode("koi8-r")))
