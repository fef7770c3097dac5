import codecs
import csv
import gzip
import json
import random

import pytest

from namerank import NamerankError
from namerank.data.io import streams
from namerank.data.sheets import spooling


@pytest.fixture
def handed_back(toy_model, saved, tmp_path):
    """The output's bytes. Every answer comes from the glossary, so every byte is known."""

    def run(content, name="in.csv", output="out.csv", columns="name", **options):
        glossary = {"Lana": "Лана", "Boris": "Борис", "Sum": "=1+1", "Bond": "007"}
        path = tmp_path / output
        toy_model.table(saved(content, name), columns, path, glossary=glossary, **options)
        return path.read_bytes()

    return run


ADDED = "name_transliterated,name_confidence,name_review"


def test_every_line_comes_back_as_it_was(handed_back):
    given = (
        'Customers\r\n\r\nid,name,note\r\n007,"Lana",2020-01-31\r\n,,\r\n\r\n'
        '008, ,"a, ""b""\r\nc"\r\n009,Boris\r\n010,Мина,=A1'
    )
    assert handed_back(given).decode() == (
        f'Customers\r\n\r\nid,name,note,{ADDED}\r\n007,"Lana",2020-01-31,Лана,1,\r\n,,,,,\r\n\r\n'
        '008, ,"a, ""b""\r\nc",,,\r\n009,Boris,,Борис,1,\r\n010,Мина,=A1,Мина,1,'
    )


@pytest.mark.parametrize(
    ("codec", "mark"),
    [
        ("cp1251", b""),
        ("utf-8", codecs.BOM_UTF8),
        ("utf-16-le", codecs.BOM_UTF16_LE),
        ("utf-16-be", codecs.BOM_UTF16_BE),
    ],
)
def test_the_separator_and_the_encoding_stay(handed_back, codec, mark):
    given = mark + "sep=;\nname;город\nLana;Москва, Россия\n".encode(codec)
    done = f"sep=;\nname;город;{ADDED.replace(',', ';')}\nLana;Москва, Россия;Лана;1;\n"
    assert handed_back(given, encoding=codec) == mark + done.encode(codec)


def test_an_encoding_that_cannot_hold_the_answers_gives_way(handed_back, caplog):
    done = handed_back("name,city\nLana,Köln\n".encode("cp1252"), encoding="cp1252")
    assert done == f"name,city,{ADDED}\nLana,Köln,Лана,1,\n".encode("utf-8-sig")
    assert "Windows-1252 cannot hold the answers" in caplog.text


def test_a_stray_byte_goes_back_as_it_came(handed_back):
    lines = handed_back("name,note\nLana,Москва".encode() + b"\xff\nBo\xffris,x\n").splitlines()
    assert lines[1] == "Lana,Москва".encode() + b"\xff" + ",Лана,1,".encode()
    assert lines[2].startswith(b'Bo\xffris,x,,,"refused: byte 0xFF')


def test_answers_stay_text_in_a_spreadsheet(handed_back):
    assert handed_back("name\nSum\nBond\n").decode().split()[1:] == ["Sum,'=1+1,1,", "Bond,'007,1,"]


def test_an_overfull_row_keeps_its_cells_and_is_marked(handed_back):
    done = handed_back("id,city,name\n1,Oslo,Lana\n2,Washington, DC,Boris\n").decode()
    *own, answer, confidence, review, last = list(csv.reader(done.splitlines()))[2]
    assert [*own, last, answer, confidence] == ["2", "Washington", " DC", "Boris", "", ""]
    assert review.startswith("refused: the row has 4 cells")


@pytest.mark.parametrize(
    ("given", "name", "output", "columns", "done"),
    [
        ("1\tLana\n2\tBoris\tx\n", "a.tsv", "o.tsv", 2, "1\tLana\t\tЛана\t1\t\n"),
        ("Lana\n\nBoris\n", "a.txt", "o.csv", (), "Lana,Лана,1,\n\nBoris,Борис,1,\n"),
        ('name,b\nLana,"x,y"\n', "a.csv", "o.tsv", "name", "Lana\tx,y\tЛана\t1\t\n"),
        ("name\tb\nLana\tx,y\n", "a.tsv", "o.csv", "NAME", 'Lana,"x,y",Лана,1,\n'),
        ("Name\nМина, Б\nLana\nBoris\n", "a.csv", "o.csv", (), '"Мина, Б","Мина, Б",1,\n'),
    ],
)
def test_other_layouts(handed_back, given, name, output, columns, done):
    assert done in handed_back(given, name, output, columns).decode()


def test_json_lines_keep_their_own_text(handed_back):
    given = '{"id":1.10,"name":"\\u004cana","x":{"a":[1]}}\r\n\n// c\n{ }\n{"name":null,"new":1}'
    added = '"name_transliterated": "{}", "name_confidence": {}, "name_review": ""}}'.format
    assert handed_back(given, "in.jsonl", "out.jsonl").decode() == (
        f'{{"id":1.10,"name":"\\u004cana","x":{{"a":[1]}}, {added("Лана", 1.0)}\r\n\n// c\n'
        f'{{ {added("", "null")}\n{{"name":null,"new":1, {added("", "null")}'
    )


def test_csv_and_json_lines_turn_into_each_other(handed_back, caplog):
    done = handed_back("Title\n\nid,name,id\n007,Lana,\n", output="out.jsonl")
    assert list(json.loads(done).items())[:4] == [
        *[("id", "007"), ("name", "Lana"), ("id_3", ""), ("name_transliterated", "Лана")]
    ]
    assert "left out 1 row above the table" in caplog.text
    given = '{"name": "Lana", "n": -1}\n{"name": "Boris", "tags": ["a"], "n": "=2"}\n'
    assert handed_back(given, "in.jsonl").decode("utf-8-sig") == (
        f'name,n,tags,{ADDED}\nLana,-1,,Лана,1,\nBoris,\'=2,"[""a""]",Борис,1,\n'
    )


def test_rows_stay_beside_their_lines_wherever_the_text_is_cut(handed_back, monkeypatch):
    monkeypatch.setattr(streams, "CHUNK_BYTES", 61)
    monkeypatch.setattr(spooling, "CHUNK_BYTES", 4 * 23)
    draw, ends = random.Random(0), ["\n", "\r\n", "\r\r\n", "\r"]
    notes = ["", "x", '"a,\r\nb"', '"a\n\nb"', '"' + "long " * 30 + '"']
    rows = [(f"{n},Lana,{draw.choice(notes)}", draw.choice(ends)) for n in range(300)]
    given = gzip.compress(("id,name,note\n" + "".join(a + b for a, b in rows)).encode())
    done = f"id,name,note,{ADDED}\n" + "".join(f"{a},Лана,1,{b}" for a, b in rows)
    assert gzip.decompress(handed_back(given, "in.csv.gz", "out.csv.gz")).decode() == done


@pytest.mark.parametrize(
    ("given", "options", "message"),
    [
        ("name\nLana\n", {"output": "out.pdf"}, "end the name in .csv"),
        ("name\nLana\n", {"output": "in.csv"}, "also an input"),
        ("name\nLana\n", {"sheet": "People"}, "only a workbook has sheets"),
        ("name\nLana\n", {"review_below": 50}, "give 0 to 1"),
        ("name,b\nLana,c\n", {"columns": "nome"}, "no column 'nome'"),
        ("name\nLana\n", {"output": "out.xlsx.gz"}, "compressed already"),
        ("", {}, "the file is empty"),
        ("name,name_review\nLana,\n", {}, "a column 'name_review' already"),
        ("<?xml version='1.0'?><a/>", {}, "XML, not a table"),
        ('{"name": "Lana"}\n' * 600 + "{oops\n", {}, "line 601: not valid JSON"),
    ],
)
def test_bad_input_leaves_no_file(handed_back, tmp_path, given, options, message):
    with pytest.raises(NamerankError, match=message):
        handed_back(given, **options)
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]
