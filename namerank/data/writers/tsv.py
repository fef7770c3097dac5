"""Tab-separated lines, with no header and no quoting."""

from namerank.data.records import NbestList, Pair, Result
from namerank.data.writers.lines import checked


def result_lines(result: Result) -> str:
    source, candidates = result
    lines = [
        f"{source}\t{rank}\t{text}\t{probability:.6g}\n"
        for rank, (text, probability) in enumerate(candidates, 1)
    ]
    return checked("".join(lines), source, lines=len(lines), tabs_per_line=3)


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
