import gzip
from itertools import islice

import pytest

from namerank.data.errors import NamerankError
from namerank.data.names import read_names
from namerank.data.news_xml import read_languages


@pytest.mark.parametrize("name", ["names.txt", "names.csv"])
def test_a_plain_list_is_not_split_at_commas(saved, name):
    names = ["Smith, John", "Doe, Jane", "Smith, John"]
    assert list(read_names(saved("\n".join(names), name))) == names


def test_names_are_only_trimmed(saved):
    names = ['"Al"', "Mu\u0308ller", "van\xa0dyke", "安 娜", "null", '"', "007"]
    assert list(read_names(saved("".join(f"  {name} \n\n" for name in names)))) == names


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "anna\t安娜\nbob\t鲍勃\n"),
        ("a.txt", "anna,安娜\nbob,鲍勃\n"),
        ("a.txt", "id;name\n1;anna\n2;bob\n"),
        ("a.csv", "anna,x\nbob,y\n"),
        ("a.csv", 'Name\n"anna"\nbob\n'),
        ("a.txt", '{"id": 1, "source": "anna"}\n{"id": 2, "source": "bob"}\n'),
        ("a.jsonl", '"anna"\n"bob"\n'),
        (
            "a.txt",
            "<TransliterationCorpus><Name><SourceName>\nanna</SourceName></Name>"
            "<name><sourcename>bob</sourcename></name></TransliterationCorpus>",
        ),
    ],
)
def test_tables(saved, name, text):
    assert list(read_names(saved(text, name))) == ["anna", "bob"]


@pytest.mark.parametrize("column", ["zh", "2", 2])
def test_column(saved, column):
    assert list(read_names(saved("name,zh\nanna,安娜\n"), column=column)) == ["安娜"]


def test_the_first_line_of_a_list_is_a_name(saved, caplog):
    assert list(read_names(saved("Name\nanna\n"))) == ["Name", "anna"]
    assert "took line 1 ('Name') for a name" in caplog.text


def test_an_overlong_name_is_refused_and_the_rest_are_read(saved):
    path = saved(f"anna\n{'x' * 5000}\nbob\n")
    with pytest.raises(NamerankError, match=r"line 2: .* limit of 200"):
        list(read_names(path))
    refused = []
    assert list(read_names(path, on_refused=refused.append)) == ["anna", "bob"]
    assert len(refused) == 1


@pytest.mark.parametrize(
    ("chunks", "names"),
    [
        ([b"a\n"], ["a"]),
        ([b"\n", b"P\r", b"\nb\r"], ["P", "b"]),
        ([b'"Al\n', b"Smith, John\n"], ['"Al', "Smith, John"]),
        (["\ufeff安娜\n".encode()[:2], "\ufeff安娜\n".encode()[2:]], ["安娜"]),
        ([b"source\ttarget\n", b"a\tb\n"], ["a"]),
        ([b'{"source": "a"}\n'], ["a"]),
        ([gzip.compress(b"a\n", mtime=0)], ["a"]),
    ],
)
def test_a_pipe_is_answered_without_reading_ahead(piped, chunks, names):
    piped(*chunks)
    assert list(islice(read_names("-"), len(names))) == names


def test_languages(cases, saved):
    xml = (cases / "pairs" / "loose.xml").read_bytes()
    assert read_languages(saved(gzip.compress(xml))) == ("Chinese", "English")
    assert read_languages(saved(xml.decode("utf-8-sig").encode("utf-16"))) == ("Chinese", "English")
    assert read_languages(cases / "pairs" / "clean.tsv") is None


def test_languages_leave_standard_input_unread(cases, piped):
    piped((cases / "pairs" / "clean.xml").read_bytes(), b"")
    assert read_languages("-") == ("Chinese", "English")
    assert len(list(read_names("-"))) == 6


@pytest.mark.parametrize("names", [["&amp;"], ["Anna", "Bob;"], ["Jr,", "Sr,", "Lee"]])
def test_a_final_comma_or_semicolon_belongs_to_the_name(saved, names):
    assert list(read_names(saved("\n".join(names)))) == names


def test_a_guessed_separator_is_announced_and_can_be_overruled(saved, caplog):
    assert list(read_names(saved("Anna;\nBob;\nLee;\n"))) == ["Anna", "Bob", "Lee"]
    assert "end each line with a tab" in caplog.text
    assert list(read_names(saved("Anna;\t\nBob;\t\nLee;\t\n"))) == ["Anna;", "Bob;", "Lee;"]
