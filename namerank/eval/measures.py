"""The NEWS measures of one name, as the organisers' scorer defines them, and its symbol errors."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from namerank.eval.conventions import Form

MEASURES = ("acc", "mean_f", "mrr", "map_ref")
NEWS_DEPTH = 10


class NameStatistics(NamedTuple):
    """The four measures, and the rank of the first correct candidate in the whole list."""

    acc: float = 0.0
    mean_f: float = 0.0
    mrr: float = 0.0
    map_ref: float = 0.0
    rank: int | None = None


class SymbolErrors(NamedTuple):
    """The edits from the top candidate to the closest reference, and that reference's length."""

    edits: int
    symbols: int


def name_statistics(candidates: Iterable[Form], references: Sequence[Form]) -> NameStatistics:
    """Score normalised text. Candidates are read only as far as they can change a measure."""
    top = first_correct = None
    correct_ranks = []
    for rank, candidate in enumerate(candidates, 1):
        if rank == 1:
            top = candidate
        if candidate in references:
            first_correct = first_correct or rank
            correct_ranks.append(rank)
        if first_correct and rank >= len(references):
            break
    if top is None:
        return NameStatistics()
    counted_ranks = [rank for rank in correct_ranks if rank <= NEWS_DEPTH]
    return NameStatistics(
        acc=float(first_correct == 1),
        mean_f=1.0 if first_correct == 1 else f_score(top, references),
        mrr=1 / counted_ranks[0] if counted_ranks else 0.0,
        map_ref=_average_precision(counted_ranks, len(references)),
        rank=first_correct,
    )


def f_score(candidate: Form, references: Sequence[Form]) -> float:
    """F of the longest common subsequence, against the reference that is fewest edits away."""
    from rapidfuzz.distance import LCSseq

    overlaps = [(LCSseq.similarity(candidate, text), len(text)) for text in references]
    common, length = min(overlaps, key=lambda overlap: overlap[1] - 2 * overlap[0])
    return 2 * common / (len(candidate) + length) if common else 0.0


def symbol_errors(candidate: Form, references: Sequence[Form]) -> SymbolErrors:
    """By Levenshtein distance. Ties and missing candidates are settled as Sequitur settles them."""
    from rapidfuzz.distance import Levenshtein

    forms = references if candidate else references[:1]
    edits, closest = min((Levenshtein.distance(candidate, form), form) for form in forms)
    return SymbolErrors(edits, len(closest))


def _average_precision(correct_ranks: Sequence[int], reference_count: int) -> float:
    # A correct candidate adds 1/k to the precision at every depth k that includes it.
    total = sum(1 / depth for rank in correct_ranks for depth in range(rank, reference_count + 1))
    return total / reference_count
