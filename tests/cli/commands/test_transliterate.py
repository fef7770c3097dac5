import gzip
import json
import math
import sys
from xml.etree import ElementTree

import pytest

from namerank import read_nbest
from namerank.cli.app import run

AWKWARD = ["a_a", "a}a", "a|a", "a ||| a", "a▁a", "a&a", "<a", '"', 'a"', "[red]a", "\\a"]
AWKWARD += ["null", "NaN", "NA", "None", "True", "007"]


def test_a_line_per_candidate(command, model):
    rows = command("transliterate", model, " lana ", "Shiro", "lana", "-n", "1").rows
    assert [row[:3] for row in rows] == [
        ["lana", "1", "Лана"],
        ["Shiro", "1", "Широ"],
        ["lana", "1", "Лана"],
    ]
    assert all(0 < float(row[3]) <= 1 for row in rows)


def test_names_from_arguments_a_file_or_standard_input(command, model, saved, tmp_path):
    expected = command("transliterate", model, "Lana", "Shiro").out
    packed = saved(gzip.compress("Lana\r\n\r\nShiro".encode("utf-16")), "names.gz")
    table = saved("id;who\n1;Lana\n2;Shiro\n", "names.csv")
    assert command("transliterate", model, stdin="Lana\nShiro\n").out == expected
    assert command("transliterate", model, "-", stdin="Lana\nShiro\n").out == expected
    assert "put -i before it" in command("transliterate", model, table.name).err
    assert command("transliterate", model, "Lana", "-i", "-", stdin="Shiro").out == expected
    assert command("transliterate", model, "-i", table, "--column", "who").out == expected
    assert not command("transliterate", model, "-i", packed, "-o", "out.gz").out
    assert gzip.decompress((tmp_path / "out.gz").read_bytes()).decode() == expected


def test_no_rerank_keeps_the_generators_order(command, chinese_model, file_of):
    rows = command("transliterate", file_of(chinese_model), "Wellington", "--no-rerank").rows
    expected = chinese_model.transliterate("Wellington", rerank=False)
    assert [row[2] for row in rows] == [each.text for each in expected]


@pytest.mark.parametrize("format", ["tsv", "jsonl", "news", "moses"])
def test_awkward_names_stay_text(command, toy_model, model, saved, format):
    names = saved("\n".join(AWKWARD))
    command("transliterate", model, "-i", names, "--format", format, "-o", "out")
    lists = read_nbest("out", format, sources=AWKWARD if format == "moses" else None)
    assert [(source, [entry.text for entry in entries]) for source, entries in lists] == [
        (source, [each.text for each in found]) for source, found in toy_model.results(AWKWARD)
    ]


def test_the_formats_agree_on_probabilities(command, chinese_model, file_of):
    def written(format):
        return command("transliterate", file_of(chinese_model), "Anna", "-n99", "--format", format)

    expected = pytest.approx([float(row[3]) for row in written("tsv").rows], rel=1e-4)
    table, moses = (
        [line.split(" ||| ") for line in written(format).out.splitlines()]
        for format in ("phrase-table", "moses")
    )
    assert [float(probability) for _, _, probability in table] == expected
    assert sum(float(probability) for _, _, probability in table) == pytest.approx(1, abs=1e-4)
    assert [math.exp(float(fields[3])) for fields in moses] == expected
    assert [c["probability"] for c in json.loads(written("jsonl").out)["candidates"]] == expected


def test_a_refused_name_does_not_stop_the_others(command, model):
    outcome = command("transliterate", model, "-n1", stdin=f"Lana\n{'a' * 5000}\nShiro", status=2)
    assert [row[0] for row in outcome.rows] == ["Lana", "Shiro"]
    assert "line 2" in outcome.err
    assert "limit of 200" in outcome.err


def test_an_input_is_never_overwritten(command, model, saved):
    names = saved("Lana\n")
    assert (
        "also an input" in command("transliterate", model, "-i", names, "-o", names, status=2).err
    )
    assert names.read_text() == "Lana\n"


def test_a_news_submission(command, toy_pairs, toy_test, file_of, saved):
    capitals = [(source.upper(), target.upper()) for source, target in toy_pairs]
    languages = "--source-lang", "English", "--target-lang", "Russian"
    command("convert", file_of(capitals), "--to", "news", *languages, "-o", "train.xml")
    command("train", "train.xml", "-o", "model")
    names = [
        *(source for source, _ in toy_test),
        "Mara  Lana",
        "ｌａｎａ",
        "Le\u0301na",
        "1&2",
        "h",
    ]
    elements = (f"<Name><SourceName>\n{name}\n</SourceName></Name>" for name in names)
    test = f"<TransliterationCorpus>{''.join(elements)}</TransliterationCorpus>"
    run = {"GroupID": "A&B", "RunID": "2", "RunType": "Non-Standard", "Comments": '"<>"'}
    command(
        *("transliterate", "model", "-i", saved(test.replace("&", "&amp;")), "-n", "50"),
        *("--format", "news", "-o", "run.xml", "--group-id", run["GroupID"], "--run-id", "2"),
        *("--run-type", run["RunType"], "--comments", run["Comments"]),
    )

    root = ElementTree.parse("run.xml").getroot()
    assert root.attrib == {"SourceLang": "English", "TargetLang": "Russian", **run}
    assert [name.findtext("SourceName") for name in root] == names
    for name in root:
        targets = name.findall("TargetName")
        assert 1 <= len(targets) <= 10
        assert [int(target.get("ID")) for target in targets] == list(range(1, len(targets) + 1))
        assert all(target.text == target.text.upper() for target in targets)
    assert root[100].findtext("TargetName") == "МАРА ЛАНА"
    scores = json.loads(command("evaluate", "run.xml", file_of(toy_test), "--strict", "--json").out)
    assert scores["acc"] >= 0.95


def test_the_test_sets_languages_come_first(command, model):
    test = '<TransliterationCorpus SourceLang="En" TargetLang="Ru"><Name><SourceName>Lana'
    test += "</SourceName></Name></TransliterationCorpus>"
    out = command("transliterate", model, "--format", "news", stdin=test).out
    assert 'SourceLang="En" TargetLang="Ru"' in out


@pytest.mark.parametrize("stream", ["stdin", "stdout"])
def test_an_input_that_the_shell_opened_is_never_overwritten(model, saved, stream, monkeypatch):
    names = saved("Lana\n")
    with names.open("r" if stream == "stdin" else "a") as file, monkeypatch.context() as patch:
        patch.setattr(sys, stream, file)
        status = run(["transliterate", str(model), "-o" if stream == "stdin" else "-i", str(names)])
    assert (status, names.read_text()) == (2, "Lana\n")


def test_what_only_table_does_is_pointed_out(command, model, saved, tmp_path):
    given = saved("a,b\nLana,Boris\n", "in.csv")
    done = command("transliterate", model, "-i", given, "--column=a", "--column=b", "-o", "o.xlsx")
    assert done.err.count("`namerank table`") == 2
    assert (tmp_path / "o.xlsx").read_text("utf-8").startswith("Boris\t1\tБорис\t")


def test_a_line_break_in_a_name_is_a_space(command, model):
    rows = command("transliterate", model, "Lana\nBoris", "-n1").rows
    assert [row[:3] for row in rows] == [["Lana Boris", "1", "Лана Борис"]]


def test_tsv_can_show_the_confidence_and_is_read_back(command, model, saved):
    done = command("transliterate", model, "李", "Lana", "-n2", "--confidence")
    assert done.rows[0] == ["李", "1", "李", "1", "0"]
    lists = list(read_nbest(saved(done.out), "tsv"))
    assert [each.confidence for each in lists] == [0, float(done.rows[1][4])]
    assert (
        "no place"
        in command("transliterate", model, "a", "--confidence", "--format=moses", status=2).err
    )
