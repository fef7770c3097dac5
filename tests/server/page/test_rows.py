"""Pasted text and files come back row for row."""

import csv
import re

from openpyxl import Workbook, load_workbook
from playwright.sync_api import expect

from namerank.data.limits import MAX_NAMES_A_REQUEST


def test_blank_and_refused_cells_keep_their_rows_even_at_the_end(user):
    user.run("", "Vavi", "", "a" * 201, "Kato", "", "")
    expect(user.counts).to_have_text("3 names in 7 rows: none to check, 1 refused.")
    rows = user.table()
    assert [row[1] for row in rows] == ["", "Вави", "", "", "Като", "", ""]
    assert "limit of 200" in rows[3][3]
    user.button("Copy the answers").click()
    expect(user.page.locator("#download-status")).to_contain_text("Copied 7 rows")
    assert user.clipboard() == "\nВави\n\n\nКато\n\n\n"


def test_a_cell_with_a_line_break_is_one_row(user):
    user.run('"Lina\nKato"', "Vavi", '"Nina ""Lina""\nKato"', '"Kato" Lina')
    assert [row[:2] for row in user.table()] == [
        ["Lina\nKato", "Лина Като"],
        ["Vavi", "Вави"],
        ['Nina "Lina"\nKato', 'Нина "Лина" Като'],
        ['"Kato" Lina', '"Като" Лина'],
    ]


def test_several_pasted_columns_are_told_apart(user):
    user.paste("no\tfamily\tgiven", "1\tKato\tLina", "2\t\tVavi")
    expect(user.page.locator("#picker")).to_contain_text("There are 3 columns")
    user.page.get_by_label("The first row is a header").check()
    user.page.get_by_label(re.compile("^given")).check()
    user.run()
    expect(user.page.locator("#review-notes")).to_contain_text("family and given as one person")
    assert [[*row[:4], row[6]] for row in user.table()] == [
        ["1", "Kato", "Lina", "Като", "Лина"],
        ["2", "", "Vavi", "", "Вави"],
    ]


def test_a_header_is_told_for_each_paste_anew(user):
    user.paste("Kunde", "Kato")
    user.page.get_by_label("The first row is a header").check()
    user.run()
    assert user.download("CSV").read_text("utf-8-sig").startswith("Kunde,Kunde_transliterated")
    user.button("Copy the answers").click()
    expect(user.page.locator("#download-status")).to_contain_text("beside row 2")
    user.run("Lina", "Vavi")
    assert [row[1] for row in user.table()] == ["Лина", "Вави"]


def test_a_files_encoding_can_be_named(user, saved):
    user.page.locator("#file").set_input_files(saved("name\nИван\n".encode("cp866"), "a.csv"))
    user.page.get_by_label("Encoding").select_option("cp866")
    expect(user.page.locator("#columns")).to_contain_text("Иван")


def test_a_column_longer_than_a_request_loses_no_name(user, toy_corpus):
    couples = zip(toy_corpus * 3, toy_corpus[:7] * 200, strict=False)
    names = [f"{a.source} {b.source}" for a, b in couples][: MAX_NAMES_A_REQUEST + 1]
    user.run(*names)
    rows = user.table()
    assert [row[0] for row in rows] == names
    assert all(row[1] for row in rows)


def test_nothing_can_be_downloaded_during_a_run(user):
    user.run("Kato")
    held = user.hold("rows")
    user.paste("Vavi")
    user.button("Transliterate all").click()
    expect(user.button("Download CSV")).to_be_disabled()
    held().continue_()
    assert [row[0] for row in user.table()] == ["Vavi"]


def test_no_name_becomes_a_formula_wherever_cells_are_split(user):
    names = ["Anna;=1+1;", "=1+1", "007"]
    user.run(*names)
    user.choice("007").fill("+7")
    sheet = load_workbook(user.download("xlsx")).active
    assert [cell.value for cell in sheet["A"][1:]] == names
    assert {cell.data_type for cell in [*sheet["A"], *sheet["B"]]} == {"s"}
    lines = user.download("CSV").read_text("utf-8-sig").splitlines()
    for separator in ",;":
        cells = [cell for row in csv.reader(lines, delimiter=separator) for cell in row]
        assert [cell for cell in cells if cell.startswith(("=", "+"))] == []
    user.button("Copy the answers").click()
    expect(user.page.locator("#download-status")).to_contain_text("Copied")
    assert user.clipboard().splitlines()[1:] == ["'=1+1", "'+7"]


def test_a_dropped_file_comes_back_as_the_command_gives_it(user, toy_model, saved, tmp_path):
    text = 'Staff\r\nid;name;note\r\n007;Kato;"a;\nb"\r\n\r\n008;;x\r\n009;Lina Vavi;y\r\n'
    dropped = user.page.evaluate_handle(
        """text => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], "staff.csv"));
            return transfer;
        }""",
        text,
    )
    user.page.dispatch_event("h1", "drop", {"dataTransfer": dropped})
    expect(user.page.get_by_label(re.compile("^name Kato"))).to_be_checked()
    user.run()
    expect(user.page.locator("#review-notes")).to_contain_text("kept 1 row above the table")
    toy_model.table(saved(text, "staff.csv"), "name", tmp_path / "done.csv")
    assert user.download("CSV").read_bytes() == (tmp_path / "done.csv").read_bytes()


def test_a_workbook_is_reviewed_and_comes_back_whole_even_after_a_reload(user, tmp_path):
    book = Workbook()
    for row in (["name", "city"], ["Vavi", "Lima"], ["Nina", "Riga"]):
        book.active.append(row)
    people = book.create_sheet("People")
    for row in (
        ["id", "name", "country", "sum"],
        [1, "Hane", "South", "=1+1"],
        [2, "Kato", "West"],
    ):
        people.append(row)
    book.save(tmp_path / "people.xlsx")
    user.language.select_option("lands")
    user.drop(tmp_path / "people.xlsx")
    user.page.get_by_label("Sheet").select_option("People")
    user.page.get_by_label("Column of origins").select_option(label="country")
    user.run()
    expect(user.page.locator("#review-notes")).to_contain_text("were not used: West")
    south = user.choice("Hane").input_value()
    user.choice("Kato").fill("Катон")
    user.page.reload()
    expect(user.page.get_by_label("Column of origins")).to_have_value("2")
    done = load_workbook(user.download("xlsx"))
    rows = [[cell.value for cell in row] for row in done["People"]]
    assert (done.sheetnames, rows[1][3:5]) == (["Sheet", "People"], ["=1+1", south])
    assert rows[2][4:] == ["Катон", 1, "corrected"]
    user.page.get_by_label("Column of origins").select_option("")
    user.page.get_by_label("Origin", exact=True).select_option("North")
    user.run()
    assert user.choice("Hane").input_value() != south


def test_a_file_that_cannot_be_read_says_why(user, saved):
    user.page.locator("#file").set_input_files(saved(b"PK\x03\x04 cut", "people.xlsx"))
    expect(user.page.locator("#input-status")).to_contain_text("people.xlsx: cannot be read")
    user.button("Remove the file").click()
    user.run("Kato")
