"""What the formats that write lists as lines share."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from namerank.data.errors import NamerankError
from namerank.data.lists import RankedList
from namerank.data.records import NbestList

NamedList = TypeVar("NamedList", bound=RankedList | NbestList)


def interleaved(texts: Sequence[str], probabilities: Sequence[float]) -> tuple[object, ...]:
    """For one format string for a whole list, which is far quicker than one for each candidate."""
    fields: list[object] = [None] * (2 * len(texts))
    fields[::2], fields[1::2] = texts, probabilities
    return tuple(fields)


def checked(block: str, source: str, *, lines: int, tabs_per_line: int = 0) -> str:
    """Refuse a name's lines if its text added separators. Counting beats a search of each field."""
    if block.count("\n") != lines or block.count("\t") != lines * tabs_per_line or "\r" in block:
        raise NamerankError(
            f"the name {source!r} or a transliteration of it holds a tab or a line break, "
            "which this format cannot hold. Remove it, or write JSON Lines or NEWS XML."
        )
    return block


def reporting_empty(lists: Iterable[NamedList]) -> Iterator[NamedList]:
    """Pass lists on, then warn of those that had no candidate and so got no line."""
    count, first = 0, ""
    for named_list in lists:
        if not named_list[1]:
            count, first = count + 1, first or named_list[0]
        yield named_list
    if count:
        logging.getLogger("namerank").warning(
            "Names with no candidate have no line in the output: %d, the first being %r.",
            count,
            first,
        )
