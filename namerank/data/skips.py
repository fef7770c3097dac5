"""Count what a reader leaves out, and say so once."""

import logging

from namerank.data.text.plurals import count_of

_log = logging.getLogger("namerank")
_SHOWN = 3


class Tally:
    """Like cases, reported in one warning with the first few as examples.

    `summary` has one `{}` for the count and its noun, as in "skipped {} with no target".
    """

    def __init__(self, label: str, summary: str, noun: str = "row", place: str = "line") -> None:
        self._label, self._summary, self._noun, self._place = label, summary, noun, place
        self._examples: list[str] = []
        self.count = 0

    def add(self, line: int | None, *cells: str) -> None:
        self.count += 1
        if len(self._examples) < _SHOWN:
            text = repr(" | ".join(cell.strip() for cell in cells if cell.strip())[:60])
            self._examples.append(text if line is None else f"{self._place} {line} ({text})")

    def report(self) -> None:
        if self.count:
            counted = count_of(self.count, self._noun)
            examples = ", ".join(self._examples) + (", ..." if self.count > _SHOWN else "")
            _log.warning("%s: %s: %s", self._label, self._summary.format(counted), examples)
