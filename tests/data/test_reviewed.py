"""Of a table that namerank answered, only what a person checked is an example."""

import pytest
from openpyxl import Workbook

from namerank import NamerankError, Transliterator, read_pairs

HEADER = "id,Kunde,Kunde_transliterated,Kunde_confidence,Kunde_review\n"
ROWS = """1,Kato,Като,0.24,low confidence
2,Kato,Катон,1,corrected
3,Kato,Като,0.24,low confidence
4,Vavi,Вави,1,Confirmed
5,,,,
6,Lina,Лина,0.97,
"""
CHECKED = [("Kato", "Катон"), ("Vavi", "Вави")]


@pytest.mark.parametrize("columns", [None, "Kunde,Kunde_transliterated", "2,3"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_guesses_are_left_out_with_a_warning(saved, caplog, columns, separator):
    path = saved(("Customers\n" + HEADER + ROWS).replace(",", separator), "done.csv")
    assert read_pairs(path, columns=columns) == CHECKED
    assert "left out 3 answers that no one corrected or confirmed: line 3" in caplog.text


@pytest.mark.parametrize("header", [HEADER.upper(), HEADER.replace("_", " ").title()])
def test_labels_that_were_tidied_are_known_too(saved, header):
    assert read_pairs(saved(header + ROWS, "done.csv")) == CHECKED


def test_a_correction_comes_before_a_confirmed_repeat(saved):
    rows = "1,Kato,Като,1,confirmed\n2,Kato,Катон,1,corrected\n"
    assert read_pairs(saved(HEADER + rows, "done.csv"))[0] == ("Kato", "Катон")


def test_a_model_that_is_trained_on_it_gives_each_correction_back(saved):
    pairs = {"Анна Ким": "Ann-Marie de Kim", "Петров, Иван": "Petroff, John", "Тру": "True"}
    rows = "".join(f'1,"{a}","{b}",1,corrected\n' for a, b in pairs.items())
    model = Transliterator(jobs=1).fit(saved(HEADER + rows, "done.csv"))
    assert {name: model.transliterate(name)[0].text for name in pairs} == pairs


def test_the_sides_can_be_swapped(saved):
    path, swapped = saved(HEADER + ROWS, "done.csv"), [pair[::-1] for pair in CHECKED]
    assert read_pairs(path, reverse=True) == read_pairs(path, columns="3,2") == swapped


def test_other_columns_are_read_as_in_any_table(saved):
    assert len(read_pairs(saved(HEADER + ROWS, "done.csv"), columns="Kunde,id")) == 5


def test_each_answered_column_gives_its_own_pairs(saved):
    added = "{0}_transliterated,{0}_confidence,{0}_review"
    header = f"last,first,{added.format('last')},{added.format('first')}\n"
    rows = "Kato,Lina,Катон,1,corrected,Лина,0.9,\nSato,Vavi,Сато,0.9,,Вави,1,confirmed\n"
    assert read_pairs(saved(header + rows, "done.csv")) == CHECKED


def test_a_table_that_no_one_checked_is_refused_with_the_remedy(saved):
    with pytest.raises(NamerankError, match="`confirmed` in column 'Kunde_review'"):
        read_pairs(saved(HEADER + "1,Kato,Като,0.24,low confidence\n", "done.csv"))


def test_apostrophes_that_guard_a_cell_are_no_part_of_a_name(saved):
    rows = "1,Тру,'True,1,corrected\n2,'=Аня,Anna;'=1,1,corrected\n3,Хофт,'t Hooft,1,corrected\n"
    assert read_pairs(saved(HEADER + rows, "done.csv")) == [
        ("Тру", "True"),
        ("=Аня", "Anna;=1"),
        ("Хофт", "'t Hooft"),
    ]


def test_a_workbook_has_no_such_apostrophes(tmp_path):
    book = Workbook()
    book.active.append(HEADER.strip().split(","))
    book.active.append([1, "Тру", "'True", 1, "corrected"])
    book.save(tmp_path / "done.xlsx")
    assert read_pairs(tmp_path / "done.xlsx") == [("Тру", "'True")]


def test_a_table_without_a_header_is_known_by_its_reviews(saved):
    alone = "".join(line.partition(",")[2] for line in ROWS.splitlines(keepends=True))
    assert read_pairs(saved(alone, "done.csv")) == CHECKED
    assert read_pairs(saved(ROWS, "wide.csv"), columns="2,3") == CHECKED
    with pytest.raises(NamerankError, match="--columns 1,3"):
        read_pairs(saved(ROWS, "wide.csv"))


def test_a_status_of_the_users_own_is_no_review(saved):
    rows = "Kato,Като,12,confirmed\nLina,Лина,3,open\n"
    assert len(read_pairs(saved(rows, "own.csv"))) == 2
