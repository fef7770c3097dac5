import json
import os
from xml.dom import minidom

import pytest

from namerank.data.errors import NamerankError
from namerank.data.records import Candidate, Entry, NbestList, Pair, Result
from namerank.data.writers import RESULT_FORMATS, write_lists, write_pairs, write_results

ANNA = Result("安娜", [Candidate("an na", 2 / 3), Candidate("a'|▁", 0.0)])


@pytest.fixture
def written(tmp_path):
    def run(write, items, format, **options):
        write(items, tmp_path / "out", format, **options)
        return (tmp_path / "out").read_bytes().decode()

    return run


def texts(parent, tag):
    return [element.firstChild.data for element in parent.getElementsByTagName(tag)]


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        ("tsv", "安娜\t1\tan na\t0.666667\n安娜\t2\ta'|▁\t0\n"),
        (
            "jsonl",
            '{"source": "安娜", "candidates": [{"text": "an na", "probability": 0.666667}, '
            '{"text": "a\'|▁", "probability": 0}]}\n',
        ),
        (
            "moses",
            "0 ||| a n ▁ n a ||| namerank= -0.405465 ||| -0.405465\n"
            "0 ||| a &apos; &#124; &#9601; ||| namerank= -708.396 ||| -708.396\n",
        ),
        ("phrase-table", "安娜 ||| an na ||| 0.666667\n安娜 ||| a&apos;&#124;&#9601; ||| 0\n"),
    ],
)
def test_result_layouts(written, format, expected):
    assert written(write_results, [ANNA], format) == expected


def test_a_submission_is_what_the_scorer_reads(written, caplog):
    source = ' "A&B"\t<c>\r\n'
    candidates = [Candidate(f"]]>{rank}", 0.1) for rank in range(1, 13)]
    document = minidom.parseString(
        written(write_results, [Result(source, candidates)], "news", comments='"a"\n<b>')
    )
    root = document.documentElement
    assert (document.encoding, root.tagName) == ("UTF-8", "TransliterationTaskResults")
    assert root.getAttribute("Comments") == '"a"\n<b>'
    assert [bool(value) for _, value in root.attributes.items()] == [True] * 6
    assert texts(root, "SourceName") == [source]
    assert texts(root, "TargetName") == [text for text, _ in candidates[:10]]
    assert "Longer lists were cut: 1" in caplog.text


def test_a_corpus_groups_references_by_source(written):
    pairs = [Pair("李", "lee"), Pair("安", "an"), Pair("李", "li")]
    root = minidom.parseString(
        written(write_pairs, pairs, "news", source_lang="Chinese")
    ).firstChild
    names = root.getElementsByTagName("Name")
    assert [texts(name, "TargetName") for name in names] == [["lee", "li"], ["an"]]
    assert (root.getAttribute("CorpusSize"), root.getAttribute("SourceLang")) == ("2", "Chinese")
    assert written(write_pairs, pairs, "tsv") == "李\tlee\n安\tan\n李\tli\n"


def test_a_list_without_scores_gets_minus_its_ranks(written):
    lists = [NbestList("a", [Entry("x", -0.25)]), NbestList("b", [Entry("y", -7.0), Entry("z")])]
    assert written(write_lists, lists, "tsv") == "a\t1\tx\t-0.25\nb\t1\ty\t-1\nb\t2\tz\t-2\n"


def test_json_lists_keep_features_and_stay_valid(written):
    lists = [NbestList("a", [Entry("x", float("-inf"), {"lm": 2.0}), Entry("y")])]
    parsed = json.loads(written(write_lists, lists, "jsonl"), parse_constant=pytest.fail)
    first, second = parsed["candidates"]
    assert (first["features"], second) == ({"lm": 2}, {"text": "y"})
    assert first["score"] < -1e300


@pytest.mark.parametrize(
    ("format", "result", "message"),
    [
        ("tsv", Result("a\tb", ANNA.candidates), "a tab or a line break"),
        ("tsv", Result("a", [Candidate("b\r", 1)]), "a tab or a line break"),
        ("moses", Result("a", [Candidate("b\nc", 1)]), "a tab or a line break"),
        ("phrase-table", Result("a\nb", ANNA.candidates), "a tab or a line break"),
        ("jsonl", Result("a\udcff", ANNA.candidates), "never decoded"),
        ("news", Result("a\x07", ANNA.candidates), r"U\+0007"),
        ("news", Result("a", []), "name 2, 'a'.*no candidate"),
        ("xml", ANNA, "Choose one of: tsv, jsonl, news"),
    ],
)
def test_what_cannot_be_written_leaves_no_file(tmp_path, format, result, message):
    with pytest.raises(NamerankError, match=message):
        write_results([ANNA, result], tmp_path / "out", format)
    assert list(tmp_path.iterdir()) == []


def test_a_name_with_no_line_is_reported_and_keeps_its_id(written, caplog):
    assert written(write_results, [Result("lost", []), ANNA], "moses").startswith("1 |||")
    assert "'lost'" in caplog.text


@pytest.mark.parametrize("format", RESULT_FORMATS)
def test_a_pipe_gets_each_name_before_the_next_is_asked_for(monkeypatch, format):
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    arrived = []

    def results():
        yield Result("a", [Candidate("安", 1)])
        arrived.append(reader.read())

    with open(reading, "rb") as reader, open(writing, "w", encoding="ascii") as stdout:
        monkeypatch.setattr("sys.stdout", stdout)
        write_results(results(), "-", format)
    assert "安" in arrived[0].decode()
