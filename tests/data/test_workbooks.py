"""Cells far from the table cost nothing if they are blank, and are refused if they are not."""

import zipfile

import pytest

from namerank import NamerankError, read_pairs
from namerank.data.io.files import open_input
from namerank.data.tabular.workbooks import read_grid

PAIRS = [("Anna", "安娜"), ("Lee", "李"), ("Martin", "马丁")]
STRINGS = "<sst><si><t>far</t></si><si><t/></si></sst>"


@pytest.fixture
def with_cell(cases, tmp_path):
    """The sample, with other cells in place of its far one."""

    def write(row, cells):
        far = '<row r="1048576"><c r="BZ1048576" s="1" t="n" /></row>'
        path = tmp_path / "book.xlsx"
        sample = zipfile.ZipFile(cases / "typed" / "one-far-styled-cell.xlsx")
        with sample, zipfile.ZipFile(path, "w") as book:
            parts = {name: sample.read(name).decode() for name in sample.namelist()}
            assert far in parts["xl/worksheets/sheet1.xml"]
            for name, text in (parts | {"xl/sharedStrings.xml": STRINGS}).items():
                book.writestr(name, text.replace(far, f'<row r="{row}">{cells}</row>'))
        return path

    return write


def test_one_formatted_cell_far_away(cases):
    assert read_pairs(cases / "typed" / "one-far-styled-cell.xlsx") == PAIRS


@pytest.mark.parametrize(("column", "row"), [("A", 1048576), ("XFD", 5), ("XFD", 1048576)])
@pytest.mark.parametrize(
    "rest",
    [
        's="1"/>',
        's="1"></c>',
        't="s"><v>1</v></c>',
        't="str"><f>IF(A1,"","")</f><v></v></c>',
        't="inlineStr"><is><t xml:space="preserve"> </t></is></c>',
    ],
)
def test_a_blank_cell_adds_no_row_or_column(with_cell, column, row, rest):
    path = with_cell(row, f'<c r="{column}{row}" {rest}')
    rows = [tuple(cells) for _, cells in read_grid(open_input(path)).rows()]
    assert rows == [("source", "target"), *PAIRS]


@pytest.mark.parametrize(
    "cells",
    [
        '<c r="XFD1048576" t="s"><v>0</v></c>',
        "<c s='1' r='xfd1048576'><v>1</v></c>",
        '<c r="XFC1048576"/><c><v>1</v></c>',
        '<c r="XFD1048576" t="str"><v><![CDATA[far]]></v></c>',
    ],
)
def test_a_sheet_that_is_too_large_is_refused(with_cell, cells):
    with pytest.raises(NamerankError, match="limit of 50,000,000 cells; clear what lies far"):
        read_pairs(with_cell(1048576, cells))
