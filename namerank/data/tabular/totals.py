"""The rows and columns in which a spreadsheet sums up the others."""

import math
from collections.abc import Sequence

from namerank.data.tabular.delimited import Row
from namerank.data.tabular.headers import folded
from namerank.data.text.numbers import parse_number

_PLAIN_LABELS = """
    total totals grandtotal subtotal totalcount totalgeneral totalgénéral totalgeral totale totaal
    totalt eindtotaal gesamt gesamtergebnis gesamtsumme ergebnis toplam geneltoplam celkem összesen
    yhteensä ogółem итого итог общийитог всего всього σύνολο 合计 总计 小计 合計 總計 総計 小計
    합계 총계 총합계 소계 المجموع الإجمالي مجموع
"""
# These are people's names too, so only their figures can give them away.
_DOUBTFUL_LABELS = "sum summe summa suma soma somma somme razem count all сумма"
_PLAIN = frozenset(map(folded, _PLAIN_LABELS.split()))
_ANY = _PLAIN.union(_DOUBTFUL_LABELS.split())


def names_a_total(cell: str) -> bool:
    """
    >>> names_a_total("Grand Total:"), names_a_total("合计"), names_a_total("Totaro")
    (True, True, False)
    """
    return _label(cell) in _ANY


def is_total_of(figure: float, count: int, total: float) -> bool:
    """Whether a figure counts or sums a column of so many cells, with this sum."""
    return count > 1 and (figure == count or math.isclose(figure, total))


def totals_rows(rows: Sequence[Row]) -> set[int]:
    """The lines that hold only a label and figures which sum up the last column.

    A total may head the table, or end it or a section of it. At either end, a plain label is
    enough, unless other rows have the same figure: it may then be a member of their class.
    """
    figures = {line: found for line, cells in rows if (found := _figures(cells))}
    if not figures:
        return set()
    column = [parse_number(cells[-1]) for line, cells in rows if line not in figures]
    whole = len(column), sum(column)
    totals, count, total = set(), 0, 0.0
    for line, cells in rows:
        if line not in figures:
            count, total = count + 1, total + parse_number(cells[-1])
            continue
        figure, at_an_end = figures[line][-1], line in (rows[0][0], rows[-1][0])
        is_plain = any(_label(cell) in _PLAIN for cell in cells)
        ends_section = is_total_of(figure, count, total) and (is_plain or at_an_end)
        ends_table = is_total_of(figure, *whole) or (is_plain and figure not in column)
        if ends_section or (at_an_end and ends_table):
            totals.add(line)
            count, total = 0, 0.0
    return totals


def _label(cell: str) -> str:
    return "".join(filter(str.isalpha, folded(cell)))


def _figures(cells: list[str]) -> list[float]:
    """The row's numbers, as in `12` or `12 names`, if its other cells are empty or say "total"."""
    others = [cell.strip() for cell in cells if not names_a_total(cell)]
    if len(others) == len(cells):
        return []
    numbers = [_leading_number(cell) for cell in others if cell]
    return [] if any(map(math.isnan, numbers)) else numbers


def _leading_number(cell: str) -> float:
    number = parse_number(cell)
    return parse_number(cell.split()[0].replace(",", ".")) if math.isnan(number) else number
