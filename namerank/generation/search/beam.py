"""Running the beam search on a batch of names."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int64Array
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import Spans, Strings
from namerank.generation.search.buffers import FoundPaths, SearchBuffers
from namerank.generation.search.operations import OperationTable
from namerank.generation.search.pruning import Pruning
from namerank.generation.search.scorer import Scorer
from namerank.generation.search.search_kernels import search_names

MAX_CANDIDATES = 50


class Paths(NamedTuple):
    """What a search found: distinct, non-empty candidates, each as its best run of operations."""

    lists: Int64Array  # the candidates of each name
    operations: Strings
    scores: Float32Array
    log_paths: Float32Array  # what the candidate's other paths would add to its score
    joint: np.ndarray | None = None  # float32, its score under each n-gram model that took part
    target: np.ndarray | None = None

    def spell(self, operations: OperationTable, sources: Strings) -> Lists:
        """The candidates, segmented by operation."""
        steps = self.operations.symbols
        pieces = operations.targets.take(steps)
        targets = pieces.merged(self.operations.offsets)
        taken = operations.sources.offsets[steps + 1] - operations.sources.offsets[steps]
        segmentation = Segmentation(
            self.operations.offsets, taken.astype(np.int32), pieces.lengths.astype(np.int32)
        )
        return Lists(sources, self.lists, targets, {}, segmentation)


def search(
    scorer: Scorer,
    pruning: Pruning,
    sources: Spans,
    depth: int = MAX_CANDIDATES,
    references: Spans | None = None,
) -> Paths:
    """Up to `depth` candidates a name. With `references`, at most one: the name's reference."""
    lengths = sources.ends - sources.starts
    depth = min(depth, pruning.beam) if references is None else 1
    rows = len(lengths) * depth
    steps = int((lengths + 1).sum()) * (pruning.insertions + 1) * depth
    found = FoundPaths(
        np.zeros(len(lengths) + 1, np.int64),
        np.zeros(rows + 1, np.int64),
        np.empty(steps, np.int32),
        *np.empty((4, rows), np.float32),
    )
    buffers = SearchBuffers.of(scorer.operations, pruning, int(lengths.max(initial=0)))
    if references is None:
        references = Strings.of([]).spans()
    search_names(scorer, pruning, buffers, sources, references, depth, found)
    rows = found.lists[-1]
    operations = Strings(found.operations[: found.offsets[rows]], found.offsets[: rows + 1])
    paths = np.fmin(found.paths[:rows], np.finfo(np.float32).max)  # the longest names overflow
    joint = found.joint[:rows] if scorer.joint.weight else None
    target = found.target[:rows] if scorer.target.weight else None
    return Paths(found.lists, operations, found.scores[:rows], np.log(paths), joint, target)


def force(scorer: Scorer, pruning: Pruning, sources: Spans, targets: Spans) -> Paths:
    """The best path that spells each target: a list of one, or an empty list if there is none."""
    rows = np.flatnonzero(targets.ends > targets.starts)  # an empty reference would force nothing
    pruning = pruning._replace(future_cost_weight=0.0)  # it expects the likeliest targets
    paths = search(scorer, pruning, sources.take(rows), references=targets.take(rows))
    places = np.searchsorted(rows, np.arange(len(sources.starts) + 1))
    return paths._replace(lists=paths.lists[places])
