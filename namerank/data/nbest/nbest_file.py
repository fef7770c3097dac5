"""What every format's reader shares: its input, and the gathering of lines into lists."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.io.files import Input, LineBlock
from namerank.data.lists import CandidateList
from namerank.data.nbest.shapes import Shape
from namerank.data.records import Entry, LogProbability

# Tools print small probabilities as 0. A lower floor would swamp the scale of the other scores.
_SMALLEST_PROBABILITY = 1e-12
_LOWEST_SCORE = -1e4
_NO_RANK = -1
_MOST_HELD = 4_000_000  # characters


class ListedCandidate(NamedTuple):
    """One line's candidate. `key` is the name, or the id that stands for it."""

    line: int
    key: str
    entry: Entry
    rank: int | None = None


@dataclass
class NbestFile:
    """An open file of lists, and what the user said about it."""

    file: Input
    format: str
    sources: Iterator[str] | None = None
    per_name: int | None = None
    shape: Shape = field(default_factory=Shape)
    source_shape: Shape = field(default_factory=Shape)

    def surveyed_lines(
        self, note: Callable[[str], object], *, blank: bool = False, symbols: bool = False
    ) -> Iterator[tuple[int, str]]:
        """The lines, with both shapes decided. `note` sees them first, to give the evidence.

        `blank`: give blank lines too. `symbols`: the tool only writes spaced symbols.
        """
        for block in self._surveyed_blocks(note, symbols):
            yield from (pair for pair in block.lines() if blank or pair[1].strip())
        self.shape.report_doubt(self.file.label)

    def _surveyed_blocks(self, note: Callable[[str], object], symbols: bool) -> Iterator[LineBlock]:
        """Holds back the start of a file while it is judged, and of a pipe nothing."""
        blocks = self.file.blocks()
        held: list[LineBlock] = []
        room = 0 if self.file.live else _MOST_HELD
        for block in blocks:
            for _, text in block.lines():
                if text.strip():
                    note(text)
            held.append(block)
            room -= len(block.text)
            if self.shape.is_settled:
                break
            if room < 0:
                self._decide(symbols)
                yield from held
                held.clear()
        self._decide(symbols)
        yield from held
        yield from blocks

    def _decide(self, symbols: bool) -> None:
        self.shape.decide(self.file.label, symbols=symbols)
        self.source_shape.decide(self.file.label, wary=symbols)

    def layout_error(self, line: int, layout: str) -> NamerankError:
        message = f"not in the {self.format} format, whose lines are {layout}"
        return self.file.error(line, f"{message}; repair the line, or check --from")

    def number(self, line: int, text: str, what: str = "score") -> float:
        """A finite number. Minus infinity, which tools print for the impossible, gets a floor."""
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if math.isfinite(value):
            return value
        if value != -math.inf:
            raise self._not_a(line, text, what)
        return _LOWEST_SCORE

    def whole_number(self, line: int, text: str, what: str) -> int:
        text = text.strip()
        if not text.isdecimal() or len(text) > 18:
            raise self._not_a(line, text, what)
        return int(text)

    def log_probability(self, line: int, text: str) -> float:
        probability = self.number(line, text, "probability")
        if not 0 <= probability <= 1.001:
            raise self._not_a(line, text, "probability")
        return LogProbability(log_of_probability(probability))

    def check_depth(self, line: int | None, depth: int) -> None:
        if depth > limits.MAX_LIST_DEPTH:
            limit = f"{limits.MAX_LIST_DEPTH:,} candidates"
            raise self.file.error(line, f"a list is over the limit of {limit}; shorten it")

    def gather(self, items: Iterable[ListedCandidate | None]) -> Iterator[CandidateList]:
        return map(self.ranked, self.runs(items))

    def runs(self, items: Iterable[ListedCandidate | None]) -> Iterator[list[ListedCandidate]]:
        """Runs of one key. None ends a run, and so does a top rank that recurs."""
        run: list[ListedCandidate] = []
        top_rank = _NO_RANK
        for item in items:
            if run and (item is None or item.key != run[0].key or item.rank == top_rank):
                yield run
                run, top_rank = [], _NO_RANK
            if item is not None:
                run.append(item)
                if len(run) > limits.MAX_LIST_DEPTH:
                    self.check_depth(item.line, len(run))
                if item.rank in (0, 1) and top_rank != 0:
                    top_rank = item.rank
        if run:
            yield run

    def ranked(self, run: list[ListedCandidate]) -> CandidateList:
        line, key = run[0].line, run[0].key
        ranks = [item.rank for item in run]
        if (top := ranks[0]) is not None and ranks != list(range(top, top + len(run))):
            run = sorted(run, key=lambda item: item.rank or 0)
            for above, item in pairwise(run):
                if above.rank == item.rank:
                    message = f"{key.strip()!r} has two candidates numbered {item.rank}"
                    raise self.file.error(item.line, f"{message}; give each its own rank")
        return CandidateList(line, key, [item.entry for item in run])

    def _not_a(self, line: int, text: str, what: str) -> NamerankError:
        message = f"{text.strip()[:40]!r} is not a valid {what} in the {self.format} format"
        return self.file.error(line, f"{message}; repair the line, or check --from")


def log_of_probability(probability: float) -> float:
    return math.log(probability if probability > _SMALLEST_PROBABILITY else _SMALLEST_PROBABILITY)


def logs_of_probabilities(probabilities: Sequence[float]) -> Iterator[float]:
    has_zero = min(probabilities) < _SMALLEST_PROBABILITY
    return map(log_of_probability if has_zero else math.log, probabilities)


def best_first(entries: Sequence[Entry]) -> Sequence[Entry]:
    """For formats that have scores and no ranks. Ties keep the file's order."""
    score = attrgetter("score")
    return entries if None in map(score, entries) else sorted(entries, key=score, reverse=True)
