"""What is added for a cell, why a person should look at it, and the counts for a whole table."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from namerank.data.lists import RankedList
from namerank.data.text.plurals import count_of

ANSWERED, KEPT, FROM_GLOSSARY, REFUSED = "answered", "kept", "from the glossary", "refused"
_LOW, _COPIED, _GUESSED = "low confidence", "copied letters", "unknown letters"
_NO_LETTERS = "no letters"
_DECIMALS = 3


class Cell(NamedTuple):
    text: str
    confidence: float | None
    review: str
    outcome: str
    reasons: tuple[str, ...] = ()
    model: str | None = None
    copied: str = ""
    guessed: str = ""
    candidates: Sequence[tuple[str, float]] = ()  # with their chances, if they were asked for


BLANK = Cell("", None, "", "blank")


def refused(fault: str) -> Cell:
    return Cell("", None, f"{REFUSED}: {fault}", REFUSED, (REFUSED,))


def unread_letters(ranked: RankedList) -> str:
    """Those that were copied. Only a number such as III or 3rd leaves the answer any confidence."""
    return "" if ranked.confidence else "".join(filter(str.isalpha, ranked.copied))


def reviewed(ranked: RankedList, outcome: str, review_below: float) -> Cell:
    confidence = round(ranked.confidence or 0.0, _DECIMALS)
    letters = {_COPIED: unread_letters(ranked), _GUESSED: ranked.guessed}
    reasons = {reason: f"{reason}: {' '.join(some)}" for reason, some in letters.items() if some}
    if not confidence and not any(map(str.isalpha, ranked.source)):
        reasons[_NO_LETTERS] = _NO_LETTERS
    if confidence < review_below:
        reasons[_LOW] = _LOW
    review = "; ".join(reasons.values())
    unread = ranked.model, ranked.copied, ranked.guessed
    return Cell(ranked.texts[0], confidence, review, outcome, tuple(reasons), *unread)


@dataclass
class TableSummary:
    """What `Transliterator.table` did with a file.

    Args:
        rows: How many rows the table has under its header.
        rows_to_review: How many of them have a cell that is marked.
        cells: How many of the chosen cells were `answered`, `from the glossary`, `kept`, `blank`
            and `refused`.
        reasons: How many cells are marked for each reason. A cell can have several.

    >>> print(TableSummary(2, 1, Counter(answered=2), Counter({"low confidence": 1})))
    2 rows. Cells: 2 answered. 1 row to review: 1 low confidence.
    """

    rows: int = 0
    rows_to_review: int = 0
    cells: Counter[str] = field(default_factory=Counter)
    reasons: Counter[str] = field(default_factory=Counter)

    def __str__(self) -> str:
        cells = f" Cells: {_listed(self.cells)}." if self.cells else ""
        marked = f"{count_of(self.rows_to_review, 'row')} to review: {_listed(self.reasons)}"
        review = marked if self.reasons else "None to review"
        return f"{count_of(self.rows, 'row')}.{cells} {review}."


def _listed(counts: Counter[str]) -> str:
    return ", ".join(f"{count:,} {what}" for what, count in counts.most_common())
