"""A quick way through `source⇥rank⇥candidate⇥score` lines: a block at a time, column by column.

It takes only blocks in which nothing is amiss. The others are read row by row, which has the
repairs and the messages.
"""

import math
from itertools import compress, count, pairwise, repeat
from operator import ne
from typing import NamedTuple

from namerank.data.io.files import LineBlock
from namerank.data.nbest.nbest_file import RawList, log_probabilities
from namerank.data.records import Entry

_RANKS = [str(rank) for rank in range(1, 1001)]
_CELLS = 5  # with one for the line's end
_NO_FEATURES = Entry("").features


class InnerLists(NamedTuple):
    """A block's first and last list stay as lines, since they may go on in its neighbours."""

    before: LineBlock
    lists: list[RawList]
    after: LineBlock


def inner_lists(block: LineBlock, are_probabilities: bool) -> InnerLists | None:
    """None unless each name's lines are complete, and ranked from 1."""
    line, text = block
    size = text.count("\n")
    cells = text.replace("\n", "\t\n\t").split("\t")
    cells.pop()
    if len(cells) != _CELLS * size or cells[_CELLS - 1 :: _CELLS].count("\n") != size:
        return None
    sources, ranks, texts, numbers = (cells[column::_CELLS] for column in range(_CELLS - 1))
    starts = list(compress(count(1), map(ne, sources, sources[1:])))
    names = [sources[start].strip() for start in [0, *starts]]
    if len(starts) < 2 or not all(names) or not all(map(ne, names, names[1:])):
        return None
    if (scores := _scores(numbers, are_probabilities)) is None:
        return None
    fields = zip(texts, scores, repeat(_NO_FEATURES))
    entries = list(map(tuple.__new__, repeat(Entry), fields))
    lists = []
    for name, (start, end) in zip(names[1:], pairwise(starts), strict=False):
        if ranks[start:end] != _RANKS[: end - start]:
            return None
        lists.append(tuple.__new__(RawList, (line + start, name, entries[start:end], None)))
    before, after = cells[: _CELLS * starts[0]], cells[_CELLS * starts[-1] :]
    return InnerLists(_block(line, before), lists, _block(line + starts[-1], after))


def _scores(cells: list[str], are_probabilities: bool) -> list[float] | None:
    try:
        numbers = list(map(float, cells))
    except ValueError:
        return None
    if not math.isfinite(sum(numbers)):
        return None
    if not are_probabilities:
        return numbers
    return log_probabilities(numbers) if min(numbers) >= 0 and max(numbers) <= 1 else None


def _block(line: int, cells: list[str]) -> LineBlock:
    return LineBlock(line, "\t".join([*cells, ""]).replace("\t\n\t", "\n"))
