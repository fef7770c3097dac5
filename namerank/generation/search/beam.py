"""Running the beam search on a batch of names."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import Spans, Strings, offsets_of
from namerank.generation.search.operations import Options
from namerank.generation.search.scorer import Scorer
from namerank.generation.search.search_kernels import search_names
from namerank.generation.search.stack_kernels import HYPOTHESIS, STATUS
from namerank.learning.ngram_kernels import new_memo
from namerank.storage.state import Saved, State

MAX_CANDIDATES = 50


class Pruning(NamedTuple):
    beam: int = 50  # hypotheses kept for each source position
    margin: float = 1e9  # and none this far below the best
    branching: int = 0  # if positive, options tried for a hypothesis and a source stretch
    insertions: int = 0  # in a row. Models that insert get no score for the name's end.
    slack: float = 0.0  # what scores that are worked out last, letter by letter, may still add
    foresight: float = 0.0  # the margin narrows by this times a position's handicap

    def state(self) -> State:
        return self._asdict()

    @classmethod
    def restore(cls, saved: Saved) -> "Pruning":
        return cls(
            saved.integer("beam", 1, 10_000),
            saved.number("margin"),
            saved.integer("branching", 0, 10_000),
            saved.integer("insertions", 0, 16),
            saved.number("slack"),
            saved.number("foresight"),
        )


class Paths(NamedTuple):
    """What a search found: distinct, non-empty candidates, each as its best run of options."""

    lists: np.ndarray  # int64, the candidates of each name
    options: Strings
    scores: np.ndarray  # float32
    log_paths: np.ndarray  # float32, what the candidate's other paths would add to its score
    joint: np.ndarray | None = None  # float32, its score under each n-gram model that took part
    target: np.ndarray | None = None

    def spell(self, options: Options, sources: Strings) -> Lists:
        """The candidates, segmented by option."""
        steps = self.options.symbols
        pieces = options.targets.take(steps)
        targets = Strings(pieces.symbols, pieces.offsets[self.options.offsets])
        taken = options.sources.offsets[steps + 1] - options.sources.offsets[steps]
        segmentation = Segmentation(
            self.options.offsets, taken.astype(np.int32), pieces.lengths.astype(np.int32)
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
    found = _Found(
        np.zeros(len(lengths) + 1, np.int64),
        np.zeros(rows + 1, np.int64),
        np.empty(steps, np.int32),
        *np.empty((4, rows), np.float32),
    )
    work = _Workspace.of(scorer.options, pruning, int(lengths.max(initial=0)))
    if references is None:
        references = Strings(np.zeros(0, np.int32), offsets_of(np.zeros(0, np.int64))).spans()
    search_names(scorer, pruning, work, sources, references, depth, found)
    rows = found.lists[-1]
    options = Strings(found.options[: found.offsets[rows]], found.offsets[: rows + 1])
    paths = np.fmin(found.paths[:rows], np.finfo(np.float32).max)  # the longest names overflow
    joint = found.joint[:rows] if scorer.joint.weight else None
    target = found.target[:rows] if scorer.target.weight else None
    return Paths(found.lists, options, found.scores[:rows], np.log(paths), joint, target)


def force(scorer: Scorer, pruning: Pruning, sources: Spans, targets: Spans) -> Paths:
    """The best path that spells each target: a list of one, or an empty list if there is none."""
    rows = np.flatnonzero(targets.ends > targets.starts)  # an empty reference would force nothing
    pruning = pruning._replace(foresight=0.0)  # it expects the likeliest targets
    paths = search(scorer, pruning, sources.take(rows), references=targets.take(rows))
    places = np.searchsorted(rows, np.arange(len(sources.starts) + 1))
    return paths._replace(lists=paths.lists[places])


class _Found(NamedTuple):
    lists: np.ndarray
    offsets: np.ndarray
    options: np.ndarray
    scores: np.ndarray
    paths: np.ndarray
    joint: np.ndarray
    target: np.ndarray


class _Stack(NamedTuple):
    status: np.ndarray
    pool: np.ndarray
    table: np.ndarray  # finds equal hypotheses in the pool
    scratch: np.ndarray


class _Workspace(NamedTuple):
    stack: _Stack
    archive: np.ndarray  # the finished stacks of one name
    bounds: np.ndarray  # where each lies
    reached: np.ndarray
    ahead: np.ndarray
    handicaps: np.ndarray
    fixed: np.ndarray  # for each option of a source stretch, the score that all parents share
    scores: np.ndarray  # and its score after one parent
    joint: np.ndarray  # and the joint model's part in that
    nodes: np.ndarray  # and its joint n-gram
    by_label: np.ndarray
    joint_memo: np.ndarray
    target_memo: np.ndarray

    @classmethod
    def of(cls, options: Options, pruning: Pruning, longest: int) -> "_Workspace":
        pool = pruning.beam + pruning.beam // 2 + 8
        stack = _Stack(
            np.zeros(1, STATUS),
            np.empty(pool, HYPOTHESIS),
            np.empty(2 << pool.bit_length(), np.int32),
            np.empty(pool, np.float32),
        )
        return cls(
            stack,
            np.empty((longest + 1) * (pruning.insertions + 1) * pruning.beam, HYPOTHESIS),
            np.empty((longest + 1, 2), np.int64),
            np.empty(longest + 1, np.int64),
            np.empty(longest + 1, np.float32),
            np.zeros(longest + 1, np.float32),
            np.empty(options.size, np.float32),
            np.empty(options.size, np.float32),
            np.empty(options.size, np.float32),
            np.empty(options.size, np.int32),
            np.zeros(options.size + 1, np.float32),
            new_memo(),
            new_memo(),
        )
