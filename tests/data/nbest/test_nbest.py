import math

import pytest

from namerank.data import limits
from namerank.data.entry_points import find_plugin, plugin_names
from namerank.data.errors import NamerankError
from namerank.data.nbest import FORMATS, read_nbest, read_results
from namerank.data.nbest.objects import candidate_lists
from namerank.data.records import Entry, NbestList

TOOLS = ["moses", "marian", "fairseq", "opennmt", "phonetisaurus", "sequitur", "directl"]
EXPECTED = [("安娜", ["anna", "ana"]), ("奥尼尔", ["o'neil", "oneal"])]


def texts(lists):
    return [(source, [entry.text for entry in entries]) for source, entries in lists]


def results_xml(*targets):
    inner = "\n".join(f'<TargetName ID="{rank}">{text}</TargetName>' for rank, text in targets)
    name = f"<Name><SourceName>林</SourceName>{inner}</Name>"
    return f"<TransliterationTaskResults>{name}</TransliterationTaskResults>"


@pytest.fixture
def read_case(cases):
    def read(tool, format=None, **options):
        options = {"sources": cases / "nbest" / "sources.txt", "per_name": 3} | options
        return list(read_nbest(cases / "nbest" / f"{tool}.txt", format or tool, **options))

    return read


@pytest.mark.parametrize("tool", TOOLS)
def test_every_case_holds_the_same_lists(read_case, tool):
    lists = read_case(tool)
    assert texts(lists) == EXPECTED
    assert all(-100 < entries[1].score < entries[0].score for _, entries in lists)


@pytest.mark.parametrize("tool", TOOLS)
def test_a_wrong_format_suggests_the_right_one(read_case, tool, caplog):
    for wrong in set(FORMATS) - {tool}:
        caplog.clear()
        try:
            read_case(tool, wrong)
            said = caplog.text
        except NamerankError as error:
            said = str(error)
        assert f"not in the {wrong} format but in {tool}; if so, pass --from {tool}" in said


@pytest.mark.parametrize(
    ("format", "text", "expected"),
    [
        ("phonetisaurus", "x\t1\tab\n", ("x", ["ab"])),
        ("moses", "0 ||| a ||| F0= -1 ||| -1 ||| 0-0\n", ("x", ["a"])),
        ("opennmt", "0 ||| a b\n", ("x", ["ab"])),
        ("tsv", "x\t0\t0.5\t-1\n", ("x", ["0.5"])),
        ("tsv", "H-1\t1\ta\n", ("H-1", ["a"])),
        ("tsv", "x\t-1.5\n", ("x", ["-1.5"])),
        ("tsv", '["x"]\ta\n', ('["x"]', ["a"])),
        ("tsv", "<!--\ta\n", ("<!--", ["a"])),
        ("sequitur", '{"x": 1}\ta b\n', ('{"x": 1}', ["ab"])),
    ],
)
def test_a_valid_file_is_read_whatever_it_looks_like(saved, format, text, expected):
    assert texts(read_nbest(saved(text), format, sources=["x"], per_name=1)) == [expected]


def test_results_that_look_like_another_format(saved, cases):
    assert texts(read_results(saved("H-1\t1\ta\n"))) == [("H-1", ["a"])]
    with pytest.raises(NamerankError, match=r"line 1: .*convert --from moses"):
        list(read_results(cases / "nbest" / "moses.txt"))


def test_candidates_keep_their_code_points(saved):
    given = ["\u09df\u200e", "\u09af\u09bc", " \u095b\xa0a", "u\u0308", "ü", "\u200b"]
    expected = [("x", ["\u09df", "\u095b a", "u\u0308"])]
    assert texts(read_nbest(saved("".join(f"x\t{text}\n" for text in given)), "tsv")) == expected
    assert texts(each[1:3] for each in candidate_lists({"x": given})) == expected
    spaced = saved("x\t1.5\t\u095b u \u0308\n")
    assert texts(read_nbest(spaced, "phonetisaurus")) == [("x", ["\u095bu\u0308"])]


def test_features_get_readable_names(read_case, saved):
    features = {"LM0": -3.1, "TranslationModel0_1": -1, "TranslationModel0_2": -2}
    assert read_case("moses")[0].entries[0] == Entry("anna", -1.5, features)
    old = saved("0 ||| a|UNK |0-0| n|x ||| d: 0 lm: -3 ||| -1\n")
    assert next(read_nbest(old, "moses", sources=["x"])).entries == [
        Entry("an", -1, {"d": 0, "lm": -3})
    ]
    marian = saved("0 ||| an@@ n ||| WordScores= -1 -1 ||| F0=-2 F1= -3 ||| -5\n")
    assert next(read_nbest(marian, "marian", sources=["x"])).entries == [
        Entry("ann", -5, {"F0": -2, "F1": -3})
    ]


@pytest.mark.parametrize(
    ("format", "text", "candidates"),
    [
        ("moses", "0 ||| a ▁ &#9601; &#124; &amp; l t ; ||| f= 0 ||| 0\n", ["a ▁|&lt;"]),
        ("moses", "0 ||| b ||| f= 0 ||| -2\n0 ||| a ||| f= 0 ||| -1\n", ["a", "b"]),
        ("opennmt", "▁van ▁dy ke\n\n", ["van dyke"]),
        ("phonetisaurus", "x\ta _ b\nx\ta b\n", ["a_b", "ab"]),
        ("phonetisaurus", "x\t1.5\ta\nx\t2.5\n", ["a"]),
        ("sequitur", "x\ta b\n", ["ab"]),
        ("directl", "x|\ta:::_|_|||\t1\t0.5\n", ["a:_|"]),
        ("tsv", 'x\t1\t"a,b"\t0.5\nx\t2\t007\t0.25\nx\t3\ta b\t0\n', ['"a,b"', "007", "a b"]),
        ("tsv", "source,rank,candidate\nx,2,b\nx,1,a\n", ["a", "b"]),
        ("tsv", "x\tb\t-2\nx\ta\t-1\nx\tb\t-3\n", ["a", "b"]),
        ("jsonl", '{"source": "x", "candidates": ["a", "", {"text": "b"}, "a"]}', ["a", "b"]),
    ],
)
def test_variations(saved, format, text, candidates):
    lists = read_nbest(saved(text), format, sources=["x"], per_name=2)
    assert texts(lists) == [("x", candidates)]


@pytest.mark.parametrize(
    ("format", "once"),
    [
        ("tsv", "x\t1\ta\t0.6\nx\t2\tb\t0.4\n"),
        ("sequitur", "x\t0\t0.6\ta\nx\t1\t0.4\tb\n"),
        ("phonetisaurus", "x\t1.5\ta\nx\t2.5\tb\n"),
    ],
)
def test_a_name_may_come_twice_in_a_row(saved, format, once):
    assert texts(read_nbest(saved(once * 2), format)) == [("x", ["a", "b"])] * 2


@pytest.mark.parametrize(
    ("column", "scores"),
    [(["0.5", "1e-05"], [math.log(0.5), math.log(1e-5)]), (["0.5", "-2"], [0.5, -2])],
)
def test_probabilities_become_logs_and_scores_stay(saved, column, scores):
    path = saved("x\t1\ta\t{}\nx\t2\tb\t{}\n".format(*column))
    assert [entry.score for entry in next(read_nbest(path, "tsv")).entries] == scores


def test_names_without_candidates_are_kept_and_counted(saved, caplog):
    path = saved("0 |||  ||| f= 0 ||| 0\n2 ||| c ||| f= 0 ||| 0\n")
    assert texts(read_nbest(path, "moses", sources=["x", "y", "z"])) == [
        ("x", []),
        ("y", []),
        ("z", ["c"]),
    ]
    assert "no candidates for 2 names" in caplog.text


def test_fairseq_can_do_without_sources(read_case, caplog):
    assert [source for source, _ in read_case("fairseq", sources=None)] == ["安娜", "奥<unk>尔"]
    assert "--sources would mend" in caplog.text


@pytest.mark.parametrize(
    ("tool", "options", "cause"),
    [
        ("moses", {"sources": None}, "give them with --sources"),
        ("moses", {"sources": ["安娜"]}, "line 4: id 1 does not fit"),
        ("marian", {"sources": ["a", "b", "c"]}, "2 names do not fit the 3 sources"),
        ("fairseq", {"sources": ["奥尼尔", "安娜"]}, "does not fit '奥尼尔'"),
        ("opennmt", {"per_name": None}, "--per-name"),
        ("opennmt", {"per_name": 2}, "line 5: .*--per-name"),
        ("opennmt", {"per_name": 4}, "ends after 6 lines"),
        ("moses", {"format": "mosses"}, "unknown format 'mosses'.*moses, marian"),
    ],
)
def test_options_that_do_not_fit(read_case, tool, options, cause):
    with pytest.raises(NamerankError, match=cause):
        read_case(tool, **options)


def test_depth_is_limited(saved, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LIST_DEPTH", 2)
    with pytest.raises(NamerankError, match=r"line 3: .* limit of 2 candidates"):
        list(read_nbest(saved("x\ta\nx\tb\nx\tc\n"), "tsv"))


def test_a_function_is_a_format(saved):
    def arrows(lines):
        for line in lines:
            source, *candidates = line.split(">")
            yield NbestList(source, [Entry(text) for text in candidates])

    assert texts(read_nbest(saved("x>a>a>b\r\n"), arrows)) == [("x", ["a", "b"])]


def test_an_entry_point_is_a_format(saved, tmp_path, monkeypatch):
    (tmp_path / "shout-1.dist-info").mkdir()
    saved("Name: shout\nVersion: 1\n", "shout-1.dist-info/METADATA")
    points = "[namerank.readers]\nshout = shout:read\nbroken = shout:gone\n"
    saved(points, "shout-1.dist-info/entry_points.txt")
    saved("def read(lines):\n    return ((x, [x.upper()]) for x in lines)\n", "shout.py")
    monkeypatch.syspath_prepend(tmp_path)
    assert texts(read_nbest(saved("a\n"), "shout")) == [("a", ["A"])]
    assert {"broken", "shout"} <= set(plugin_names("namerank.readers"))
    with pytest.raises(NamerankError, match="failed to load"):
        find_plugin("namerank.readers", "broken")


@pytest.mark.parametrize(
    "text",
    [
        results_xml((10, "li"), (2, "lin"), (1, "lin")),
        "林\t1\tlin\t0.5\n林\t10\tli\t0.2\n林\t2\tlin\t0.3\n",
        '{"source": "林", "candidates": ["lin", "lin", "li"]}',
    ],
)
def test_results_keep_repeats_in_rank_order(saved, text):
    assert texts(read_results(saved(text))) == [("林", ["lin", "lin", "li"])]


def test_results_refuse_a_repeated_id(saved):
    with pytest.raises(NamerankError, match=r"line 2: .* two candidates numbered 1"):
        list(read_results(saved(results_xml((1, "a"), (1, "b")))))


def test_raw_results_are_untouched(saved):
    path = saved(results_xml((1, " u\u0308"), (2, "")))
    assert texts(read_results(path, raw=True)) == [("林", [" u\u0308", ""])]
    assert texts(read_results(path)) == [("林", ["ü"])]


def test_results_whose_rows_are_scattered_get_a_warning(saved, caplog):
    assert len(list(read_results(saved("x\t1\ta\ny\t1\ta\nx\t2\tb\n")))) == 3
    assert "1 list with no rank 1" in caplog.text


def test_an_empty_file_gets_a_warning(saved, caplog):
    assert list(read_nbest(saved(""), "sequitur")) == list(read_results(saved(""))) == []
    assert caplog.text.count("there are no lists") == 2


def test_results_as_a_spreadsheet_saves_them(saved, caplog):
    clean = saved("anna\t1\t安娜\t0.75\nanna\t2\t安纳\t0.25\n", "clean.tsv")
    loose = saved("Run 3\n\nanna;1.0;安娜;0,75\nanna;2.0;安纳;0,25\n", "loose.csv")
    assert list(read_nbest(loose, "tsv")) == list(read_nbest(clean, "tsv"))
    assert "skipped 1 row above the table" in caplog.text
