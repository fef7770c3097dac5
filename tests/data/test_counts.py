import json
import pickle
import random
from collections import Counter

import numpy as np
import openpyxl
import pandas as pd
import pytest

from namerank import evaluate
from namerank.data.errors import NamerankError
from namerank.data.pairs import as_pairs, read_pairs
from namerank.data.records import occurrences_of

THREE = [("anna", "安娜", 120), ("bob", "鲍勃", 1), ("carl", "卡尔", 7)]
ONCE = [(source, target, 1) for source, target, _ in THREE]


def triples(pairs):
    return [(*pair, occurrences_of(pair)) for pair in pairs]


def counts(pairs):
    return list(map(occurrences_of, pairs))


def table(header, layout="{0},{1},{2}"):
    return "\n".join([header, *(layout.format(*row, i) for i, row in enumerate(THREE, 1))])


def column(cells, header="name\tzh\tcount\n"):
    return header + "".join(f"anna{i}\t安娜\t{cell}\n" for i, cell in enumerate(cells))


@pytest.mark.parametrize(
    "text",
    [
        *(table(f"name,zh,{x}") for x in ["count", "Freq.", "N", "occurrences", "pair_count"]),
        table("英文,中文,次数"),
        table("source;target;weight", "{0};{1};{2}"),
        table("frequency\ttarget\tsource", "{2}\t{1}\t{0}"),
        table("name,count,zh", "{0},{2},{1}"),
        table("n,source,target,count", "{3},{0},{1},{2}"),
        "\n".join(json.dumps({"count": n, "source": s, "target": t}) for s, t, n in THREE),
    ],
)
def test_a_labelled_column_needs_no_warning(saved, caplog, text):
    assert triples(read_pairs(saved(text))) == THREE
    assert not caplog.text


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("name", "zh", "count"), *THREE]:
        book.active.append(row)
    book.save(tmp_path / "names.xlsx")
    assert triples(read_pairs(tmp_path / "names.xlsx")) == THREE


@pytest.mark.parametrize(
    "text",
    [
        table("name,zh,age"),
        table("n,name,zh", "{3},{0},{1}"),
        table("name,zh,n", "{0},{1},noun"),
        table("", "{2},{0},{1}"),
        table("", "{0},{1},{2},{2}"),
        table("", "{0},{1},0.{2}"),
        table("", "{0},{1},-{2}"),
    ],
)
def test_other_columns_are_not_counts(saved, text):
    assert triples(read_pairs(saved(text))) == ONCE


def test_a_letter_and_its_name_are_no_header(saved):
    assert read_pairs(saved("m\tem\nn\ten\nr\tar\n"))[:2] == [("m", "em"), ("n", "en")]


def test_of_two_labelled_columns_the_first_is_taken(saved, caplog):
    assert triples(read_pairs(saved(table("source,target,count,weight", "{},{},{},{}")))) == THREE
    assert "took column 'count' for counts" in caplog.text


@pytest.mark.parametrize(
    "text",
    [table(""), table("0,1,2"), table("", "{0},{1},{2},PERSON"), "\n".join(map(json.dumps, THREE))],
)
def test_an_unnamed_column_is_taken_with_one_message(saved, caplog, text):
    assert triples(read_pairs(saved(text))) == THREE
    [message] = caplog.messages
    assert "for counts. Pass --columns 1,2 for no counts" in message


@pytest.mark.parametrize(
    ("cells", "meaning"),
    [
        ([1, 2, 3], "ids"),
        (range(10, 100, 7), "ids"),
        ([3, 1, 8, 2, 7, 4, 6, 5], "ids"),
        (random.Random(0).sample(range(10**6), 300), "ids"),
        (["007", "120", "031"], "ids"),
        ([1984, 2020, "", 1984], "years"),
    ],
)
def test_ids_and_years_are_counts_only_on_request(saved, caplog, cells, meaning):
    path = saved(column(cells, header=""))
    assert set(counts(read_pairs(path))) == {1}
    [message] = caplog.messages
    assert f"took column 3 for {meaning}, not counts. Pass --columns 1,2,N" in message
    assert counts(read_pairs(path, columns="1,2,3")) == [int(cell or 1) for cell in cells]


def test_the_rows_of_one_name_may_share_an_id(saved):
    assert counts(read_pairs(saved("lee,李,1\nlee,利,1\nbob,鲍勃,2\ncarl,卡尔,3\n"))) == [1] * 4


@pytest.mark.parametrize("cells", [[3, 2, 1], [1, 1, 2, 3], [2000, 15, 1], range(9000, 0, -30)])
def test_sorted_counts_are_not_ids(saved, cells):
    assert counts(read_pairs(saved(column(cells, header="")))) == list(cells)


def test_grouped_counts_beside_names_in_one_script(saved):
    assert counts(read_pairs(saved("john\tjuan\t1\xa0200\npeter\tpedro\t3’400\n"))) == [1200, 3400]


@pytest.mark.parametrize(
    ("header", "columns", "expected"),
    [
        ("name,zh,count", "name,zh,count", THREE),
        ("name,zh,seen", "name,zh,seen", THREE),
        ("", [1, 2, 3], THREE),
        ("name,zh,count", "name,zh", ONCE),
        ("", "1,2", ONCE),
    ],
)
def test_columns_settle_it(saved, caplog, header, columns, expected):
    assert triples(read_pairs(saved(table(header)), columns=columns)) == expected
    assert not caplog.text


def test_further_columns_may_still_be_targets(saved):
    pairs = read_pairs(saved("lee,李,利,5\n"), columns="1,2,3,4")
    assert triples(pairs) == [("lee", "李", 5), ("lee", "利", 5)]
    assert read_pairs(saved("vii,7,07\n"), columns="1,2,3") == [("vii", "7"), ("vii", "07")]


def test_a_count_is_no_reference(saved, caplog):
    path = saved(column([5, "many", 2]))
    assert evaluate({"anna1": ["many"]}, path, columns="1,2,3").acc == 0
    assert "count" not in caplog.text.replace(str(path), "")


def test_counts_survive(saved):
    path = saved("name\tzh\tcount\nl e e\t李|利\t5\nb o b\t鲍勃\t2\n")
    pairs = read_pairs(path, separator="|", reverse=True)
    expected = [("李", "lee", 5), ("利", "lee", 5), ("鲍勃", "bob", 2)]
    assert triples(pairs) == triples(as_pairs(pairs)) == expected
    assert triples(pickle.loads(pickle.dumps(pairs))) == expected
    assert pairs[0] == ("李", "lee")


def test_some_of_the_pairs_are_not_scaled_again(saved):
    assert counts(as_pairs(read_pairs(saved(column([0.2, 0.3, 0.9])))[1:])) == [1.5, 4.5]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,234", "1 234", "1\u202f234", "1e3", "12.0", "１２"], [1234, 1234, 1234, 1000, 12, 12]),
        (["0.1", "0.3", "2"], [1, 3, 20]),
        (["2.5", "5"], [1, 2]),
        (["1,200.5", "０．５"], [2401, 1]),
        (["0,5", "1,250", "1.000"], [1, 2.5, 2000]),
        (["1.234.567", "1.200", "5"], [1234567, 1200, 5]),
    ],
)
def test_ways_to_write_a_count(saved, caplog, cells, expected):
    assert counts(read_pairs(saved(column(cells)))) == expected
    assert not caplog.text


def test_an_unquoted_comma_in_the_last_column(saved):
    assert counts(read_pairs(saved("name,zh,count\nanna,安娜,1,234\nbob,鲍勃,7,\n"))) == [1234, 7]


def test_points_that_may_mark_thousands_get_a_warning(saved, caplog):
    assert counts(read_pairs(saved(column(["1.250", "5"])))) == [1, 4]
    assert "line 2: read the point in 1.250 as a decimal point" in caplog.text


def test_bad_counts_are_1_with_one_warning(saved, caplog):
    path = saved(column([4, "", 0, -3, "many", "nan", "inf", 0.5]), "names.tsv")
    assert counts(read_pairs(path)) == [8, 1, 1, 1, 1, 1, 1, 1]
    [message] = caplog.messages
    assert "names.tsv: counted 6 rows once" in message
    assert "give a number above 0" in message
    assert "line 3 (''), line 4 ('0'), line 5 ('-3')" in message


def test_unreadable_counts_are_not_taken_for_targets(saved):
    assert triples(read_pairs(saved(table("name,count,zh", "{0},n/a,{1}")))) == ONCE


@pytest.mark.parametrize("cells", [["1e300", 1], [1, "1e-320"]])
def test_huge_counts_are_capped(saved, caplog, cells):
    assert counts(read_pairs(saved(column(cells)))) == [1e9, 1]
    assert "limit of 1,000,000,000" in caplog.text


@pytest.mark.parametrize(
    "data",
    [
        THREE,
        [("anna", ["安娜"], np.int64(120)), ("bob", "鲍勃"), ["carl", "卡尔", "7"]],
        [(source, target, n / 8) for source, target, n in THREE],
        [{"source": source, "target": target, "count": n} for source, target, n in THREE],
        Counter({(source, target): n for source, target, n in THREE}),
        pd.DataFrame(THREE, columns=["name", "zh", "Frequency"]),
        pd.DataFrame(THREE, columns=["name", "zh", "n"]).convert_dtypes(),
        pd.DataFrame(THREE, columns=["name", "zh", "count"])[["count", "name", "zh"]],
        pd.DataFrame(THREE, columns=["source", "target", "weight"]).iloc[:, ::-1],
    ],
)
def test_python_objects(caplog, data):
    assert triples(as_pairs(data)) == THREE
    assert not caplog.text


def test_other_columns_of_a_frame_are_not_counts():
    frame = pd.DataFrame(THREE, columns=["name", "zh", "age"]).assign(n=[1, 2, 3])
    assert triples(as_pairs(frame)) == ONCE


@pytest.mark.parametrize("count", [None, pd.NA, float("nan"), "many", [1, 2], True, -1, 10**400])
def test_an_odd_count_does_not_stop_a_mapping_or_a_frame(caplog, count):
    items = [{"source": "anna", "target": "安娜", "count": count}]
    assert counts(as_pairs(items)) == counts(as_pairs(pd.DataFrame(items, dtype=object))) == [1]
    assert "item 1" in caplog.text


@pytest.mark.parametrize("third", ["利", ["利"], True])
def test_a_third_item_must_be_a_number(third):
    with pytest.raises(NamerankError, match=r"item 1: expected .*count"):
        as_pairs([("lee", "李", third)])
