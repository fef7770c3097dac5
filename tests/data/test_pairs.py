from pathlib import Path

import openpyxl
import pytest

from namerank.data.dictionaries import open_pairs
from namerank.data.errors import NamerankError
from namerank.data.io import streams
from namerank.data.pairs import as_pairs, read_pairs
from namerank.data.pairs.files import file_records
from namerank.data.text.cleaning import clean_text
from namerank.data.text.spaced_symbols import SymbolSides

CASES = sorted((Path(__file__).parent.parent / "cases" / "pairs").glob("[a-z]*"))
SIX = [
    ("anna", "安娜"),
    ("null", "纳尔"),
    ("nan", "南"),
    ("o'neil", "奥尼尔"),
    ("van dyke", "范戴克"),
    ("müller", "米勒"),
]
THREE = [("anna", "安娜"), ("bob", "鲍勃"), ("carl", "卡尔")]
BODY = "anna\t安娜\nbob\t鲍勃\ncarl\t卡尔\n"


def corpus(names):
    return f"<TransliterationCorpus>\n{names}</TransliterationCorpus>"


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.name)
def test_every_case_holds_the_same_pairs(path):
    assert [(source.lower(), target) for source, target in read_pairs(path)] == SIX


@pytest.mark.parametrize(
    "text",
    [
        "English\tChinese\n" + BODY,
        "Nom\tChinois\n" + BODY,
        "英文\t中文\n" + BODY,
        "Exported:\t2026-01-05\nBy:\tMary\n\n" + BODY,
        "Names\n\nGroup A\tGroup B\nsource\ttarget\n" + BODY + "source\ttarget\n",
        "```tsv\n" + BODY + "```\n",
        "Target,notes,Source\n安娜,x,anna\n鲍勃,y,bob\n卡尔,z,carl",
        "id,name,zh\n1,anna,安娜\n2,bob,鲍勃\n3,carl,卡尔\n",
        ",0,1\n0,anna,安娜\n1,bob,鲍勃\n2,carl,卡尔\n",
        "anna\t安娜\t12\tan na\nbob\t鲍勃\t7\tbao bo\ncarl\t卡尔\t3\tka er\n",
        "sep=|\nanna|安娜\nbob|鲍勃\ncarl|卡尔\n",
        '"anna"\t"安娜"\n"bob"\t"鲍勃"\n"carl"\t"卡尔"\n',
        '"anna", "安娜" \nbob, 鲍勃\ncarl, 卡尔\n,\n',
        "a n n a\t安 娜\nb o b\t鲍 勃\nc a r l\t卡 尔\n",
        '{"source":"anna","target":"安娜"}\n{"target":"鲍勃","source":"bob"}\n["carl","卡尔"]',
    ],
)
def test_layouts(saved, text):
    assert read_pairs(saved(text)) == THREE


@pytest.mark.parametrize(
    "first",
    [("target", "塔吉特"), ("name", "纳梅"), ("007", "零零七"), ("IBM", "IBM"), ("NaN", "南")],
)
def test_a_first_pair_is_not_taken_for_a_header(saved, first):
    assert read_pairs(saved("\t".join(first) + "\n" + BODY)) == [first, *THREE]


@pytest.mark.parametrize("delimiter", "\t,;")
def test_odd_characters_are_ordinary(saved, delimiter):
    pairs = [('"anna', "安娜"), ('bob"', "鲍勃"), ("a_b}|▁&<", '卡"尔'), ('"', "▁"), ("NA", "None")]
    assert read_pairs(saved("\n".join(map(delimiter.join, pairs)))) == pairs


@pytest.mark.parametrize("chunk", [24, 4096])
def test_quoted_cells(saved, monkeypatch, chunk):
    monkeypatch.setattr(streams, "CHUNK_BYTES", chunk)
    text = '"Smith, J",史密斯\n"""Al""",阿尔\n' + '"Mary\nAnn",玛丽安\n' * 20
    expected = [("Smith, J", "史密斯"), ('"Al"', "阿尔")] + [("Mary Ann", "玛丽安")] * 20
    assert read_pairs(saved(text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "lee\t李\t利\nbob\t鲍勃\n",
        "source,target 1,target 2\nlee,李,利\nbob,鲍勃,\n",
        '{"source": "lee", "targets": ["李", "利"]}\n{"source": "bob", "target": "鲍勃"}\n',
    ],
)
def test_several_references(saved, text):
    assert read_pairs(saved(text)) == [("lee", "李"), ("lee", "利"), ("bob", "鲍勃")]


def test_a_column_of_tags_is_not_a_reference(saved, caplog):
    path = saved("".join(f"{target}\t{source}\tPERSON\n" for source, target in THREE))
    assert read_pairs(path, reverse=True) == THREE
    assert "and not 3" in caplog.text


@pytest.mark.parametrize("columns", ["Name,zh", "2, 4", ["name", 4]])
def test_columns_by_name_or_number(saved, columns):
    path = saved("key,name,ru,zh\nQ1,anna,Анна,安娜\nQ2,bob,Боб,鲍勃\nQ3,carl,Карл,卡尔\n")
    assert read_pairs(path, columns=columns) == THREE


@pytest.mark.parametrize(
    ("columns", "cause"),
    [("name", "source and then"), ("name,ja", "'name', 'zh'"), ("0,1", "1 to 2"), ("1,1", "both")],
)
def test_bad_columns(saved, columns, cause):
    with pytest.raises(NamerankError, match=cause):
        read_pairs(saved("name\tzh\n" + BODY), columns=columns)


def test_spaces_are_judged_for_the_whole_file(saved):
    spaced = read_pairs(saved("范戴克\tv a n ▁ d y k e\n德隆\td e   l o n\n欧\to\n"))
    assert [pair.target for pair in spaced] == ["van dyke", "de lon", "o"]
    words = [("obama", "ô ba ma"), ("ao", "a ô"), ("lenin", "lê nin"), ("x", "a ▁ b")]
    assert read_pairs(saved("\n".join(map("\t".join, words)))) == words


def test_skipped_rows_are_counted_and_shown(saved, caplog):
    assert read_pairs(saved(BODY + "dan\n\t伊芙\nfay\t\ngus\n" + BODY * 3)) == THREE * 4
    assert "skipped 4 rows" in caplog.text
    assert "line 4 ('dan'), line 5 ('伊芙'), line 6 ('fay'), ..." in caplog.text


def test_a_row_shifted_by_a_comma_is_not_a_pair(saved, caplog):
    assert read_pairs(saved(BODY.replace("\t", ",") + "Smith, John,史密斯\n")) == THREE
    assert "line 4" in caplog.text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no pairs"),
        ("source\ttarget\n", "no pairs"),
        ("anna\nbob\n", "only one column"),
        ("anna\t5\nbob\t4\ncarl\t3\ndan\t2\n", "holds numbers"),
        ("anna\tsmith\t安娜\nbob\tjones\t鲍勃\n", "--columns"),
        (BODY + "x" * 201 + "\t长\n", "line 4: .* limit of 200"),
        (BODY + "\x1b[1mdan\t丹\n", "line 4: .*U\\+001B"),
        ('{"source": "a", "target": "b"}\n{"source": \n', "line 2: not valid JSON"),
        ('<?xml version="1.0"?>\n<TransliterationCorpus A = ""Gold"">', "line 2: ill-formed"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>\n<a>&b;</a>', "entities are refused"),
        ('<?xml version="1.0"?>\n<html/>', "not NEWS XML"),
        (corpus("<Name><SourceName>a</SourceName></Name>"), "no name has a target"),
        (corpus("<Name><TargetName>a</TargetName></Name>"), "line 2: .*0 SourceName"),
    ],
)
def test_refusals_name_the_cause(saved, text, cause):
    with pytest.raises(NamerankError, match=cause):
        read_pairs(saved(text))


def test_xml_on_one_line_may_pass_the_line_limit(saved):
    name = f"<Name><SourceName>a</SourceName><TargetName>b</TargetName></Name><!--{' ' * 999}-->"
    assert len(read_pairs(saved(corpus(name * 1100)))) == 1100


def test_raw_references_are_untouched(saved):
    name = '<Name><SourceName>\n"A" </SourceName><TargetName>u\u0308</TargetName></Name>'
    (record,) = file_records(
        open_pairs(saved(corpus(name)), None), None, None, SymbolSides(), raw=True
    )
    assert (record.source, record.targets) == ('\n"A" ', ["u\u0308"])


def test_workbook(tmp_path, caplog):
    book = openpyxl.Workbook()
    book.active["A1"] = "Cover"
    sheet = book.create_sheet("Names")
    for row in [[], [None, "source", "target"], [None, "007", "零零七"], [None, 47, "四七"]]:
        sheet.append(row)
    book.save(tmp_path / "names.xlsx")
    assert read_pairs(tmp_path / "names.xlsx") == [("007", "零零七"), ("47", "四七")]
    assert "read the sheet 'Names' and not 'Sheet'" in caplog.text
    sheet["XFD1048576"] = "far"
    book.save(tmp_path / "names.xlsx")
    with pytest.raises(NamerankError, match="limit of 50,000,000 cells"):
        read_pairs(tmp_path / "names.xlsx")


@pytest.mark.parametrize(
    ("text", "cleaned"),
    [
        (" Van\xa0\u3000Dyke\t", "Van Dyke"),
        ("\ufeff\u200fMu\u200b\u0308l\xadler\0", "Müller"),
        ("علی\u200cرضا", "علی\u200cرضا"),
        ("ﻋﻠﯽ ａ", "ﻋﻠﯽ ａ"),
    ],
)
def test_clean_text(text, cleaned):
    assert clean_text(text) == cleaned


def test_as_pairs_takes_iterables_mappings_and_paths(saved):
    assert as_pairs(iter([[" anna", "安娜"], *THREE[1:]])) == THREE
    assert as_pairs({"anna": ["安娜"], "bob": "鲍勃", "carl": ("卡尔",)}) == THREE
    assert as_pairs(saved(BODY)) == THREE


def test_as_pairs_skips_missing_cells_of_a_frame(caplog):
    import pandas as pd

    frame = pd.DataFrame({"target": ["南", None, "鲍勃"], "source": ["nan", "x", float("nan")]})
    assert as_pairs(frame) == as_pairs(frame.convert_dtypes()) == [("nan", "南")]
    assert "skipped 2 rows" in caplog.text


@pytest.mark.parametrize("data", [None, [], ["ab"], [("a", "b", "c")], [(7, "七")]])
def test_as_pairs_refuses_other_shapes(data):
    with pytest.raises(NamerankError, match="pairs"):
        as_pairs(data)


def test_a_first_row_of_signs_is_no_header(saved):
    assert read_pairs(saved("_\t&amp;\nanna\t安娜\nbob\t鲍勃\n"))[0] == ("_", "&amp;")


@pytest.mark.parametrize("separator", ["|", "; ", "、", "/", ","])
def test_several_targets_in_a_cell_are_split_on_request(saved, caplog, separator):
    path = saved(f"anna\t安娜\nlee\t李{separator}利\n")
    assert read_pairs(path, separator=separator.strip())[1:] == [("lee", "李"), ("lee", "利")]
    assert not caplog.text
    assert read_pairs(path)[1:] == [("lee", f"李{separator}利")]
    assert "--separator" in caplog.text
    assert "line 2" in caplog.text
