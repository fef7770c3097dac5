"""Everything that a search can add to a hypothesis's score."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, RecordArray
from namerank.arrays.strings import SPACE, Strings, owners_of, sum_runs
from namerank.generation.search.indicators import Indicators
from namerank.generation.search.operations import OperationTable
from namerank.learning.lexicon import LEVEL_FEATURES, LEVELS, Lexicon
from namerank.learning.ngram import NgramModel

# The most that operations can add to a hypothesis, before its target letters are scored.
_BOUNDS = np.dtype(
    [
        ("best", np.float32),  # this and the later ones of its source side, in any context
        # This and the later ones of its kind: simple ones as unigrams, others in any context.
        ("rest", np.float32),
        ("joint", np.float32),  # the joint model's weighted score of this one
        ("unigram", np.int32),  # its node in that model
        ("simple_end", np.int32),  # of those of its source side that are one symbol to that model
    ],
    align=True,
)
_UNBOUNDED = 1e30


class JointModel(NamedTuple):
    """An n-gram model over operations, in which operation k is the symbol k + 1.

    A composed operation stands for the run of symbols in `parts`. Among the operations of one
    source side, the composed ones come last.
    """

    model: NgramModel
    weight: float
    parts: Strings


class TargetModel(NamedTuple):
    """An n-gram model over target characters."""

    model: NgramModel
    weight: float


class WordModel(NamedTuple):
    """Scores of whole words. An unfinished word is scored as the best that it could become."""

    lexicon: Lexicon
    score: Float32Array  # (word lists, levels), less the best score, so never positive
    lookahead: Float32Array  # the best score at each level or below
    best: float

    @classmethod
    def of(cls, lexicon: Lexicon, weights: np.ndarray) -> "WordModel":
        """From a weight for each of the lexicon's features."""
        by_list = weights.reshape(lexicon.word_lists, LEVEL_FEATURES.shape[1])
        score = np.einsum("lf,vf->lv", by_list, LEVEL_FEATURES).astype(np.float32, order="C")
        score[np.arange(LEVELS) > lexicon.best_level[0, :, None]] = -np.inf
        best = score.max(axis=1, keepdims=True)
        score -= best
        return cls(lexicon, score, np.maximum.accumulate(score, axis=1), float(best.sum()))


class Scorer(NamedTuple):
    operations: OperationTable
    operation_score: Float32Array
    joint: JointModel
    target: TargetModel
    # The search is compiled without the parts that are None.
    words: WordModel | None
    indicators: Indicators | None
    start_score: float
    bounds: RecordArray  # of each operation
    span_scores: Float32Array  # for the future cost; empty until `with_future_cost`

    @classmethod
    def of(
        cls,
        operations: OperationTable,
        operation_score: np.ndarray | None = None,
        *,
        joint: JointModel | None = None,
        target: TargetModel | None = None,
        words: WordModel | None = None,
        indicators: Indicators | None = None,
    ) -> "Scorer":
        words = words if words and words.lexicon.word_lists else None
        start_score = words.best if words else 0.0
        joint = joint or JointModel(NgramModel.empty(), 0.0, Strings.of([]))
        score = np.zeros(operations.size) if operation_score is None else operation_score
        if start_score:  # each new word starts from the best score, which word scores leave out
            score = score + start_score * count_spaces(operations.targets)
        return cls(
            operations,
            score.astype(np.float32),
            joint,
            target or TargetModel(NgramModel.empty(), 0.0),
            words,
            indicators,
            start_score,
            _bounds(operations, np.full(len(score), _UNBOUNDED) if indicators else score, joint),
            np.empty(0, np.float32),
        )

    def with_future_cost(self) -> "Scorer":
        """With the best score, out of context, of each source side in the operations' trie."""
        operations, score = self.operations, self.operation_score.astype(np.float64)
        for model, weight, symbols in (self.joint, (*self.target, operations.targets)):
            if weight:
                score += weight * sum_runs(model.unigrams(symbols.symbols), symbols.offsets)
        best = np.full(operations.trie.size, -np.inf, np.float32)
        np.maximum.at(best, owners_of(operations.first), score.astype(np.float32))
        return self._replace(span_scores=best)


def _bounds(operations: OperationTable, scores: np.ndarray, joint: JointModel) -> np.ndarray:
    bounds, sides = np.zeros(operations.size, _BOUNDS), owners_of(operations.first)
    simple, alone = np.zeros(operations.size, np.bool_), scores
    if joint.weight:
        model, symbols = joint.model, np.arange(1, operations.size + 1)
        highest = model.highest(joint.parts.symbols)
        bounds["joint"] = max(joint.weight, 0) * sum_runs(highest, joint.parts.offsets)
        bounds["unigram"] = model.unigram_nodes(symbols)
        simple = joint.parts.lengths == 1
        alone = scores + joint.weight * model.log_probability[bounds["unigram"]]
    bounds["simple_end"] = (operations.first[:-1] + sum_runs(simple, operations.first))[sides]
    simple = np.arange(operations.size) < bounds["simple_end"]
    most = scores + bounds["joint"]
    bounds["best"] = _highest_from_each(most, sides) if joint.weight >= 0 else _UNBOUNDED
    bounds["rest"] = _highest_from_each(np.where(simple, alone, most), 2 * sides + ~simple)
    return bounds


def _highest_from_each(values: np.ndarray, runs: np.ndarray) -> np.ndarray:
    """The highest of each value and the later ones of its run. Runs have rising numbers."""
    distinct, ranks = np.unique(values, return_inverse=True)
    lowered = runs * len(distinct)
    return distinct[np.maximum.accumulate((ranks - lowered)[::-1])[::-1] + lowered]


def count_spaces(names: Strings) -> np.ndarray:
    return sum_runs(names.symbols == SPACE, names.offsets)
