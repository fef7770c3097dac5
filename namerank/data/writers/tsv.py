"""Tab-separated lines, with no header and no quoting."""

import functools
from itertools import chain

from namerank.data.records import NbestList, Pair, Result
from namerank.data.writers.lines import checked


def result_lines(result: Result) -> str:
    source, candidates = result
    # One format string for the whole list takes half the time of one for each line.
    layout = source.replace("%", "%%").join(_line_ends(len(candidates)))
    block = layout % tuple(chain.from_iterable(candidates))
    return checked(block, source, lines=len(candidates), tabs_per_line=3)


@functools.lru_cache(maxsize=128)
def _line_ends(count: int) -> list[str]:
    return ["", *(f"\t{rank}\t%s\t%.6g\n" for rank in range(1, count + 1))]


def list_lines(nbest: NbestList) -> str:
    source, entries = nbest
    # Minus the rank keeps the order, but would not if it stood among real scores.
    scored = all(entry.score is not None for entry in entries)
    lines = [
        f"{source}\t{rank}\t{entry.text}\t{entry.score if scored else -rank:.10g}\n"
        for rank, entry in enumerate(entries, 1)
    ]
    return checked("".join(lines), source, lines=len(lines), tabs_per_line=3)


def pair_line(pair: Pair) -> str:
    source, target = pair
    return checked(f"{source}\t{target}\n", source, lines=1, tabs_per_line=1)
