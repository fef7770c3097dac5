"""Tab-separated lines, with no header and no quoting."""

import functools
from collections.abc import Iterable, Iterator
from itertools import chain

from namerank.data.lists import ResultBlock, ResultStream
from namerank.data.records import NbestList, Pair, Result
from namerank.data.writers.lines import checked, reporting_empty


def result_table(results: Iterable[Result]) -> Iterator[str]:
    parts: Iterable[Result | ResultBlock] = results
    if isinstance(results, ResultStream) and not results.is_begun:
        parts = chain.from_iterable(map(_whole_if_regular, results.blocks))
    for part in reporting_empty(parts):
        yield _block_lines(part) if isinstance(part, ResultBlock) else _result_lines(part)


def _whole_if_regular(block: ResultBlock) -> Iterable[Result | ResultBlock]:
    """Warnings and errors name a result, and what came before one is still written."""
    text = "".join(block.sources + block.texts)
    is_regular = all(block.sizes) and not any(separator in text for separator in "\t\n\r")
    return [block] if is_regular else block.results()


def _block_lines(block: ResultBlock) -> str:
    fields: list[object] = [None] * (2 * len(block.texts))
    fields[::2], fields[1::2] = block.texts, block.probabilities
    return "".join(map(_layout, block.sources, block.sizes)) % tuple(fields)


def _result_lines(result: Result) -> str:
    source, candidates = result
    lines = _layout(source, len(candidates)) % tuple(chain.from_iterable(candidates))
    return checked(lines, source, lines=len(candidates), tabs_per_line=3)


def _layout(source: str, count: int) -> str:
    """One format string for many lines takes half the time of one for each."""
    return source.replace("%", "%%").join(_line_ends(count))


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
