"""Many names' lists as parallel columns.

Making a record for each candidate holds the interpreter's lock, which keeps threads waiting. So a
table goes from reader to writer in blocks, and records are made only for callers that take them.
"""

from collections.abc import Generator, Iterable, Iterator, Mapping
from itertools import accumulate, chain, pairwise, repeat
from typing import Any, NamedTuple

from namerank.data.records import Candidate, NbestList, Result


def spans_of(sizes: Iterable[int]) -> Iterator[tuple[int, int]]:
    """Where each name's candidates start and end."""
    return pairwise(accumulate(sizes, initial=0))


class ListBlock(NamedTuple):
    """The fields of many an `NbestList`, end to end."""

    sources: list[str]
    sizes: list[int]
    texts: list[str]
    scores: list[Any]  # each a float or None
    features: list[Mapping[str, float]]

    @classmethod
    def of(cls, parts: Iterable["NbestList | ListBlock"]) -> "ListBlock":
        """
        >>> from namerank import Entry
        >>> ListBlock.of([NbestList("Lee", [Entry("李", -1.0), Entry("利")])])[:4]
        (['Lee'], [2], ['李', '利'], [-1.0, None])
        """
        columns: list[list[Any]] = [[] for _ in cls._fields]
        for part in parts:
            own: Iterable[Iterable[Any]] = part
            if not isinstance(part, ListBlock):
                own = [part.source], [len(part.entries)], *zip(*part.entries, strict=True)
            for column, more in zip(columns, own, strict=False):  # an empty list has only two
                column.extend(more)
        return cls(*columns)


class ResultBlock(NamedTuple):
    """The fields of many a `Result`, end to end."""

    sources: list[str]
    sizes: list[int]
    texts: list[str]
    probabilities: list[float]
    confidences: list[float]

    def results(self) -> list[Result]:
        # Candidate's own constructor would run Python code for each.
        fields = zip(self.texts, self.probabilities, strict=True)
        candidates = list(map(tuple.__new__, repeat(Candidate), fields))
        return [
            Result(source, candidates[start:end], confidence=confidence)
            for source, (start, end), confidence in zip(
                self.sources, spans_of(self.sizes), self.confidences, strict=True
            )
        ]


class ResultStream(Iterator[Result]):
    """Results one at a time. Until the first is taken, their blocks can be had instead."""

    def __init__(self, blocks: Generator[ResultBlock, None, None]) -> None:
        self.blocks, self.is_begun = blocks, False
        self._results: Iterator[Result] = chain.from_iterable(map(ResultBlock.results, blocks))

    def __next__(self) -> Result:
        self.is_begun = True
        return next(self._results)

    def close(self) -> None:
        self._results = iter(())
        self.blocks.close()
