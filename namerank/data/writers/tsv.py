"""Tab-separated lines, with no header and no quoting."""

import functools

from namerank.data.lists import RankedList
from namerank.data.records import NbestList, Pair
from namerank.data.writers.lines import checked, interleaved


def result_lines(ranked: RankedList) -> str:
    source, texts, probabilities, *_ = ranked
    layout = source.replace("%", "%%").join(_line_ends(len(texts)))
    lines = layout % interleaved(texts, probabilities)
    return checked(lines, source, lines=len(texts), tabs_per_line=3)


def lines_with_confidence(ranked: RankedList) -> str:
    """Every line has the same cells, so that a spreadsheet can filter whole lists by them."""
    confidence = "" if ranked.confidence is None else f"{ranked.confidence:.6g}"
    more = f"\t{confidence}\t{ranked.model}\n" if ranked.model else f"\t{confidence}\n"
    return result_lines(ranked).replace("\n", more)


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
