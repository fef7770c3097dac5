"""Rows of delimited text with more cells than the header, as an unquoted comma makes them."""

import logging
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
        self.width = self._width()
        than = "the header" if table.header else "the others"
        summary = f"read {{}} with more cells than {than} (quote a cell that holds the separator)"
        self._doubtful = Tally(table.file.label, summary)

    def _width(self) -> int:
        """Without a header, ragged rows are usual: only a column after the first can go wrong."""
        table, no_limit = self._table, 1 << 30
        if table.file.kind is not Kind.TEXT or (self._has_tabs and not self._last_used):
            return no_limit
        widths = Counter(len(cells) for _, cells in table.head)
        usual, count = widths.most_common(1)[0] if widths else (0, 0)
        if not table.header:
            return usual if self._last_used and usual else no_limit
        is_usual = count >= max(_FEWEST_ROWS, _NEARLY_ALL * widths.total())
        if usual <= len(table.header) or not is_usual:
            return len(table.header)
        if not all(is_blank(cells[len(table.header) :]) for _, cells in table.head):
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
