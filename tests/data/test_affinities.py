import pandas as pd
import pytest

from namerank import NamerankError
from namerank.data.affinities import as_members, as_ratings

MEMBERS = [("Jon", "1"), ("John", "1"), ("Sara", "2"), ("Zoë", "3")]
RATINGS = [("Jon", "John", 2.5), ("Jon", "Sara", -1.0)]


@pytest.mark.parametrize(
    "content",
    [
        "Jon\t1\nJohn\t1\nSara\t2\nZoë\t3\n",
        "\ufeffname;class\r\nJon;1\r\n John ;1\r\n\r\nSara;2\r\nZoe\u0308;3",
        "Details,Values\nname,class\nJon,1\nJohn,1\nSara,2\nZoë,3\n",
        "class,name\n1,Jon\n1,John\n2,Sara\n3,Zoë\n",
        'Spelling,Group\n"Jon",1\nJohn,1\nSara,2\nZoë,3\n'.encode("utf-16"),
    ],
)
def test_classes_read_alike_however_they_were_saved(saved, content):
    assert as_members(saved(content)) == MEMBERS


@pytest.mark.parametrize(
    "content",
    ["Jon\tJohn\t2.5\nJon\tSara\t-1\n", "name;other;affinity\nJon;John;2,5\nJon;Sara;-1\n"],
)
def test_ratings_read_with_a_header_and_a_decimal_comma(saved, content):
    assert as_ratings(saved(content)) == RATINGS


def test_ratings_follow_their_header_in_any_order_and_width(saved):
    assert as_ratings(saved("affinity,other,name\n２．５,John,Jon\n-1,Sara,Jon\n")) == RATINGS


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ("Jon\t1\nJohn\t1\nSara\t2\nZoë\t3\nTotal\t7\n", 5),
        ("Jon\t1\nJohn\t1\nSara\t2\nZoë\t3\nSum\t4\n", 5),
        ("Jon\t1\nJohn\t1\nSara\t2\nZoë\t3\nGrand Total:\t4 names\n", 5),
        ("Jon\t1\nJohn\t1\nSara\t2\nZoë\t3\n合计\t1,204\n", 5),
        ("name,class\nИтого,4\nJon,1\nJohn,1\nSara,2\nZoë,3\n", 2),
        ("class,name\n1,Jon\n1,John\n2,Sara\n3,Zoë\nTOTAL,4\n", 6),
        ("Jon\t1\nJohn\t1\nSubtotal\t2\nSara\t2\nZoë\t3\n", 3),
    ],
)
def test_a_totals_row_is_no_class(saved, caplog, content, line):
    assert as_members(saved(content)) == MEMBERS
    assert f"skipped 1 row of totals: line {line} " in caplog.text


def test_a_totals_row_counts_classes_that_are_words(saved):
    assert as_members(saved("Jon\tj\nJohn\tj\nTotal\t2\n")) == [("Jon", "j"), ("John", "j")]


@pytest.mark.parametrize("last", [("Sum", "9"), ("Total", "3"), ("Total", "t"), ("Anna", "group")])
def test_a_member_that_only_looks_like_a_total_or_a_header_is_kept(saved, caplog, last):
    rows = [*MEMBERS, last]
    assert as_members(saved("".join(f"{name}\t{group}\n" for name, group in rows))) == rows
    assert not caplog.text


def test_a_totals_column_is_no_class(saved, caplog):
    content = "name,Total,class\nJon,2,1\nJohn,2,1\nSara,1,2\nZoë,1,3\nTotal,6,7\n"
    assert as_members(saved(content)) == MEMBERS
    assert "skipped 1 column of totals: 'Total'" in caplog.text
    with pytest.raises(NamerankError, match=r"expected 2 columns .* not 1; choose them"):
        as_members(saved("name,total\nJon,20\nJohn,31\nSara,20\n"))


def test_columns_are_chosen_by_name_or_number(saved):
    assert as_members(saved("id,who,note\n7,Jon,x\n"), columns="who,id") == [("Jon", "7")]
    ranked = saved("Jon\t1\tJohn\t2.5\nJon\t2\tSara\t-1\n")
    assert as_ratings(ranked, columns="1,3,4") == RATINGS


def test_python_objects_are_read_like_files():
    assert as_members({name: int(group) for name, group in MEMBERS}) == MEMBERS
    assert as_ratings(pd.DataFrame(RATINGS)) == RATINGS


def test_an_incomplete_row_is_reported(saved, caplog):
    assert as_members(saved("Jon\t1\nJohn\t\nSara\t2\n")) == [("Jon", "1"), ("Sara", "2")]
    assert "line 2 ('John')" in caplog.text
    assert as_members([("Jon", 1), (None, 2), ("Sara", float("nan"))]) == [("Jon", "1")]
    assert "2 rows with an empty field" in caplog.text


@pytest.mark.parametrize(
    ("read", "content", "message"),
    [
        (as_members, "", "no row is complete"),
        (as_members, "Jon\nJohn\n", "line 1: expected 2 columns"),
        (as_members, "Jon\t1\nJohn\t1\tx\n", "line 2: expected 2 columns.*--columns"),
        (as_members, f"Jon\t1\n{'n' * 300}\t1\n", "line 2: .*over the limit"),
        (as_ratings, "Jon\tSara\t950\nJon\tJohn\t1,200\n", "line 2: .*thousands or decimals"),
        (as_ratings, "Jon\tJohn\n", "line 1: expected 3 columns.*--mode"),
        (as_ratings, "Jon\tJohn\t1\nJon\tSara\thigh\n", "line 2: the affinity cannot be 'high'"),
        (as_ratings, "Jon\tJohn\tnan\nJon\tSara\t1\n", "line 1: the affinity cannot be 'nan'"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(saved, read, content, message):
    with pytest.raises(NamerankError, match=f"input.txt.*{message}"):
        read(saved(content))


@pytest.mark.parametrize("data", [3, ["Jon"], [("Jon", 1, 2)], [(1, 1)]])
def test_bad_objects_are_refused(data):
    with pytest.raises(NamerankError, match=r"expected \(name, class\)"):
        as_members(data)
