"""What the formats with a line per candidate cannot express."""

import logging
from collections.abc import Iterable, Iterator
from typing import TypeVar

from namerank.data.errors import NamerankError
from namerank.data.lists import ResultBlock
from namerank.data.records import NbestList, Result

NamedList = TypeVar("NamedList", bound=Result | NbestList | ResultBlock)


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
        if not isinstance(named_list, ResultBlock):  # which comes only if it has none
            source, candidates = named_list
            if not candidates:
                count, first = count + 1, first or source
        yield named_list
    if count:
        logging.getLogger("namerank").warning(
            "Names with no candidate have no line in the output: %d, the first being %r.",
            count,
            first,
        )
