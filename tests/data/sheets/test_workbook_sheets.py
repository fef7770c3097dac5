import csv
import datetime
import io
import zipfile

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Font, PatternFill

from namerank import NamerankError
from namerank.data.sheets.sheet_xml import SheetXml

GLOSSARY = {"Lana": "Лана", "Sum": "=1+1", "Odd": "<a> & 007"}
LABELS = ("name_transliterated", "name_confidence", "name_review")
BORN = datetime.datetime(1980, 2, 3)


@pytest.fixture
def book(tmp_path):
    book = openpyxl.Workbook()
    for row in range(5):
        book.active.append(["note", row])
    sheet = book.create_sheet("People & co")
    rows = [["Customers"], [], ["id", "name", "born", "twice"], [7, "Lana", BORN, "=A4*2"], []]
    for row in [*rows, ["008", "Sum"], [9, "=B4"], [10, "Odd"], [11]]:
        sheet.append(row)
    sheet.merge_cells("A1:H1")
    sheet["A4"].number_format, sheet["D3"].font = "000", Font(bold=True)
    sheet["E4"].fill = sheet["J4"].fill = PatternFill("solid", fgColor="FFFF00")
    chart = BarChart()
    chart.add_data(Reference(sheet, min_col=1, min_row=4, max_row=6))
    sheet.add_chart(chart, "A15")
    book.save(tmp_path / "in.xlsx")
    return tmp_path / "in.xlsx"


def test_only_the_added_cells_change(toy_model, book, tmp_path):
    summary = toy_model.table(book, "name", tmp_path / "out.xlsx", glossary=GLOSSARY)
    before, after = (
        openpyxl.load_workbook(p)["People & co"] for p in (book, tmp_path / "out.xlsx")
    )
    assert [row[:4] for row in after.values] == [row[:4] for row in before.values]
    added = [row[4:7] for row in after.values]
    assert added[2:6] == [LABELS, ("Лана", 1, None), (None,) * 3, ("=1+1", 1, None)]
    assert "formula has no saved value" in added[6][2]
    assert added[7:] == [("<a> & 007", 1, None), (None,) * 3]
    assert (after["E6"].data_type, after["A4"].number_format) == ("s", "000")
    assert after["G3"].font.bold and after["J4"].fill.fgColor.rgb.endswith("FFFF00")
    assert (summary.rows, summary.rows_to_review) == (6, 1)
    with zipfile.ZipFile(book) as old, zipfile.ZipFile(tmp_path / "out.xlsx") as new:
        assert old.namelist() == new.namelist()
        changed = [name for name in old.namelist() if old.read(name) != new.read(name)]
    assert changed == ["xl/worksheets/sheet2.xml"]


def test_a_sheet_can_be_named(toy_model, book, tmp_path):
    assert toy_model.table(book, 1, tmp_path / "out.xlsx", sheet="sheet").rows == 5
    with pytest.raises(NamerankError, match="give one of 'Sheet', 'People & co'"):
        toy_model.table(book, 1, tmp_path / "out.xlsx", sheet="Staff")
    with pytest.raises(NamerankError, match=r"end the name in \.xlsx"):
        toy_model.table(book, "name", tmp_path / "out.xlsm")


def test_a_workbook_as_csv_says_what_it_lacks(command, toy_model, file_of, book):
    done = command("table", file_of(toy_model), book, "--column=name", status=2)
    assert list(csv.reader(io.StringIO(done.out)))[3][:5] == ["7", "Lana", "1980-02-03", "", "Лана"]
    assert "2 cells with a formula but no saved value" in done.err


def test_csv_as_a_workbook_is_all_text(toy_model, saved, tmp_path):
    given = saved("Title\n\nid,name,note\n007,Lana,=1+1\n\n8,Sum,\x01 a\n", "in.csv")
    toy_model.table(given, "name", tmp_path / "out.xlsx", glossary=GLOSSARY)
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [cell.value for cell in sheet[4]] == ["007", "Lana", "=1+1", "Лана", 1, None]
    assert (sheet["A1"].value, sheet["D3"].value, sheet["A6"].value) == ("Title", LABELS[0], "8")
    assert sheet["C4"].data_type == sheet["D6"].data_type == "s"
    with pytest.raises(NamerankError, match="line 2: a workbook's cell holds at most"):
        toy_model.table(saved("name,a\nLana," + "x" * 40_000, "in.csv"), 1, tmp_path / "long.xlsx")
    assert not (tmp_path / "long.xlsx").exists()


def test_xml_with_a_prefix_and_without_references():
    row = b'<x:row spans="1:1"><x:c><x:f>1</x:f><x:v>1</x:v></x:c></x:row>'
    merged = b'<x:mergeCell ref="B1:C1"/>'
    xml = SheetXml(b'<x:dimension ref="A1"/><x:sheetData>%b</x:sheetData>%b' % (row, merged))
    assert (xml.width, xml.unsaved_formulas, xml.first_free_column(1, 1, "")) == (1, [], 4)
    assert xml.with_columns(4, ["a"], {1: [0.5]}, None) == (
        b'<x:dimension ref="A1:D1"/><x:cols><x:col min="4" max="4" width="24" customWidth="1"/>'
        b"</x:cols><x:sheetData><x:row><x:c><x:f>1</x:f><x:v>1</x:v></x:c>"
        b'<x:c r="D1" t="n"><x:v>0.5</x:v></x:c></x:row></x:sheetData>' + merged
    )
