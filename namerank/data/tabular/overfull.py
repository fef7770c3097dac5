"""Rows of delimited text with more cells than the header, as an unquoted comma makes them."""

import logging
import sys
from collections import Counter
from collections.abc import Sequence

from namerank.data.io.files import Kind
from namerank.data.skips import Tally
from namerank.data.tabular.tables import Table, is_blank

_log = logging.getLogger("namerank")
_FEWEST_ROWS, _NEARLY_ALL = 3, 0.9


class OverfullRows:
    """Tells the rows in which a used cell may have been cut or shifted, and counts the others."""

    def __init__(self, table: Table, last_used: int) -> None:
        self._table, self._last_used = table, last_used
        self._has_tabs = table.dialect.delimiter == "\t"
        self.usual_width = self._usual_width()
        # The first column cannot shift, and in lists of references the rows often differ.
        may_be_ragged = not last_used and (self._has_tabs or not table.header)
        is_limited = table.file.kind is Kind.TEXT and self.usual_width and not may_be_ragged
        self.width = self.usual_width if is_limited else sys.maxsize
        than = "the header" if table.header else "the others"
        summary = f"read {{}} with more cells than {than} (quote a cell that holds the separator)"
        self._doubtful = Tally(table.file.label, summary)

    def _usual_width(self) -> int:
        """The header's, unless nearly all rows are wider."""
        table = self._table
        widths = Counter(len(cells) for _, cells in table.head)
        usual, count = widths.most_common(1)[0] if widths else (0, 0)
        if not table.header or table.file.kind is not Kind.TEXT:
            return usual
        is_usual = count >= max(_FEWEST_ROWS, _NEARLY_ALL * widths.total())
        if usual <= len(table.header) or not is_usual:
            return len(table.header)
        is_padding = all(is_blank(cells[len(table.header) :]) for _, cells in table.head)
        if not is_padding and (self._last_used or not self._has_tabs):
            _log.warning(
                "%s: from line %d, the rows have %d cells and the header has %d. If a cell holds "
                "the separator, quote it.",
                *(table.file.label, table.head[0][0], usual, len(table.header)),
            )
        return usual

    def fault(self, line: int, cells: Sequence[str]) -> str | None:
        """For a row of more than `width` cells: why its names cannot be read, with the remedy."""
        # In prose a space follows the comma, and shows where a cell was cut.
        cuts = [] if self._has_tabs else [i for i, c in enumerate(cells[1:]) if _goes_on(c)]
        if not cuts and is_blank(cells[self.width :]):
            return None
        is_located = len(cuts) >= len(cells) - self.width
        sound = cuts[0] if is_located else min([*cuts, 1])
        if self._table.header and sound <= self._last_used:
            return (
                f"the row has {len(cells)} cells and the header has {self.width}, so the name may "
                "be cut or in another column; put quotes around the cell that holds the separator"
            )
        self.doubt(line, cells)
        return None

    def doubt(self, line: int, cells: Sequence[str]) -> None:
        """Note a row that is read all the same."""
        self._doubtful.add(line, *cells)

    def report(self) -> None:
        self._doubtful.report()


def _goes_on(cell: str) -> bool:
    return cell.startswith(" ") and not cell.isspace()
