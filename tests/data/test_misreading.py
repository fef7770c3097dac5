"""Faults in one row of a file of names cost that row at most, and never pass in silence."""

import csv
import io
import random

import pytest

from namerank import NamerankError, read_names, read_pairs
from namerank.data.io import streams


def read(path, **options):
    refused = []
    names = list(read_names(path, on_refused=refused.append, **options))
    return names, [str(error).partition(", ")[2] for error in refused]


@pytest.mark.parametrize(
    ("header", "row", "name", "is_reported"),
    [
        ("id,city,name", "2,Washington, DC,Boris", None, True),
        ("id,city,name", "2,Washington,DC,Boris", None, True),
        ("name,id,city", "Smith, John,2,Oslo", None, True),
        ("id,name,city", "2,Smith, John,", None, True),
        ("id\tcity\tname", "2\ta\tb\tBoris", None, True),
        ("id,name,city", "2,Boris,Washington, DC", "Boris", True),
        ("id,name,city", "2,Boris,Oslo,,", "Boris", False),
        ("name\tid\tcity", "Boris\t2\ta\tb", "Boris", False),
    ],
)
def test_a_row_with_more_cells_than_its_header(saved, caplog, header, row, name, is_reported):
    names, refused = read(saved(f"{header}\n{header}\n{row}\n{header}\n", "in.csv"), column="name")
    assert names == list(filter(None, ["name", name, "name"]))
    assert [each[:19] for each in refused] == ([] if name else ["line 3: the row has"])
    assert ("line 3" in caplog.text) == (is_reported and bool(name))


def test_a_header_that_is_too_short_for_all_rows_gets_one_warning(saved, caplog):
    assert read(saved("id,name\n" + "1,Anna,x\n" * 5, "in.csv")) == (["Anna"] * 5, [])
    assert "from line 2, the rows have 3 cells and the header has 2" in caplog.text


def test_an_overfull_row_of_pairs_is_reported(saved, caplog):
    read_pairs(saved("source,target\nAnn,Anna\nSmith, Jo,Smit\n", "in.csv"))
    assert "more cells than the header" in caplog.text and "line 3" in caplog.text


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("size", [1, 400])
def test_breaks_in_quoted_cells_are_spaces(saved, monkeypatch, delimiter, quoting, size):
    monkeypatch.setattr(streams, "CHUNK_BYTES", 1000)
    draw, text = random.Random(0), io.StringIO()
    names = ["Anna", "Lee\nSmith", "A\tB", 'O "Jo" Li', "Smith,\r\nJohn"]
    notes = ["x", "1 High St,\nLondon", "a, b\nc, d", "a; b\n\n", "long\n" * 1500]
    rows = [[draw.choice(notes), draw.choice(names)] for _ in range(size)]
    rows[0] = [notes[1], names[1]]
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows([["note", "name"], *rows])
    expected = [" ".join(name.split()) for _, name in rows]
    assert read(saved(text.getvalue(), "in.csv"), column="name") == (expected, [])


@pytest.mark.parametrize("name", ["Anna", "Анна", "安娜"])
@pytest.mark.parametrize("byte", [b"\xff", b"\x81", b"\xe9"])
def test_a_bad_byte_in_another_column_costs_nothing(saved, name, byte):
    rows = [f"{name},安娜,a".encode() if name != "Anna" else b"Anna,Anne,a"] * 3
    path = saved(b"\n".join([b"name,target,note", rows[0] + byte, *rows[1:]]), "in.csv")
    assert read(path) == ([name] * 3, [])
    assert len(read_pairs(path, columns="name,target")) == 3


def test_a_bad_byte_in_a_name_costs_its_row(saved):
    names, (refused,) = read(saved("Анна\n".encode() + b"Bo\xffris\nLee\n"))
    assert names == ["Анна", "Lee"]
    assert refused.startswith("line 2: byte 0xFF is not valid UTF-8")


def test_a_bad_byte_long_before_the_first_accent_does_not_change_the_encoding(saved, monkeypatch):
    monkeypatch.setattr(streams, "CHUNK_BYTES", 64)
    rows = b"name,note\nAnna,caf\xe9\n" + b"Anna,\n" * 200 + "Анна Петрова,\n".encode()
    assert read(saved(rows, "in.csv"))[0][-1] == "Анна Петрова"


def test_the_wrong_encoding_is_still_an_error(saved):
    with pytest.raises(NamerankError, match="is not valid"):
        list(read_names(saved("Анна\nИван\n".encode("cp1251")), encoding="ascii"))
