"""Which edits generation tries. All of them would be too many for an alphabet like Chinese."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Spans, Strings, offsets_of, owners_of, ranges
from namerank.generation.edit.alignment_kernels import NOTHING
from namerank.generation.edit.model import EditModel
from namerank.generation.search.operations import OperationTable
from namerank.learning.corpus import Corpus

_NEGLIGIBLE = 0.002  # the share of names that may need more than is on offer
_MOST_INSERTIONS = 8
_RARE_INSERTION, _RARE_SUBSTITUTION = 2e-4, 5e-4  # shares below which an edit is left out


class EditInventory(NamedTuple):
    operations: OperationTable
    log_shares: np.ndarray  # of each operation, among the edits made where it could be
    insertions: int  # in a row

    @classmethod
    def of(cls, corpus: Corpus) -> "EditInventory":
        """The edits that make up the aligned operations, less the rarest."""
        taken, given = _as_edits(corpus.derivations)
        fallbacks = _fallbacks(corpus.pairs, taken, given)
        edits, counts = np.unique(np.append(taken << 32 | given, fallbacks), return_counts=True)
        taken, given = edits >> 32, edits & 0xFFFFFFFF
        totals = np.bincount(taken, counts)
        totals[NOTHING] = counts.sum()
        shares = counts / totals[taken]
        insertions = _longest_usual_run(corpus.derivations)
        least = np.where(given == NOTHING, 0, _RARE_SUBSTITUTION)
        least[taken == NOTHING] = _RARE_INSERTION if insertions else np.inf
        kept = np.flatnonzero(shares >= least)
        kept = kept[np.argsort(-counts[kept], kind="stable")]
        sources, targets = Strings.of_letters(taken[kept]), Strings.of_letters(given[kept])
        operations, order = OperationTable.of(sources, targets)
        return cls(operations, np.log(shares[kept[order]]), insertions)

    def spells(self, pairs: Lists) -> np.ndarray:
        """Which pairs some series of these edits accounts for."""
        weightless = EditModel.untrained(0, self.operations.targets.symbols)
        return weightless.confined_to(self.operations, self.insertions, 1.0).score(pairs) == 0


def _as_edits(derivations: Lists) -> tuple[np.ndarray, np.ndarray]:
    """Each operation as substitutions from its left, then deletions or insertions of the rest."""
    segments = derivations.segments
    sizes = np.maximum(segments.source_lengths, segments.target_lengths).astype(np.int64)
    operation = owners_of(offsets_of(sizes))

    def padded(side: Spans) -> np.ndarray:
        at = ranges(side.starts, sizes)
        return np.append(side.symbols, NOTHING)[np.where(at < side.ends[operation], at, -1)]

    return padded(derivations.source_segments), padded(derivations.target_segments)


def _fallbacks(pairs: Lists, taken: np.ndarray, given: np.ndarray) -> np.ndarray:
    """A substitution for each letter that has none: what stands opposite it in its first pair."""
    letters, at = np.unique(pairs.sources.symbols, return_index=True)
    silent = ~np.isin(letters, taken[given != NOTHING])
    pair = owners_of(pairs.sources.offsets)[at]
    along = (at - pairs.sources.offsets[pair]) * pairs.targets.lengths[pair]
    opposite = pairs.targets.offsets[pair] + along // pairs.sources.lengths[pair]
    return (letters.astype(np.int64) << 32 | pairs.targets.symbols[opposite])[silent]


def _longest_usual_run(derivations: Lists) -> int:
    segments = derivations.segments
    runs = np.zeros(max(derivations.size, 1), np.int32)
    surplus = segments.target_lengths - segments.source_lengths
    np.maximum.at(runs, derivations.segment_owners, surplus)
    return min(int(np.quantile(runs, 1 - _NEGLIGIBLE, method="higher")), _MOST_INSERTIONS)
