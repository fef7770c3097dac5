"""Everything that a search can add to a hypothesis's score. Unused parts cost next to nothing."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array
from namerank.arrays.strings import SPACE, Strings, owners_of, sum_runs
from namerank.generation.search.indicators import Indicators
from namerank.generation.search.operations import OperationTable
from namerank.learning.lexicon import LEVEL_FEATURES, LEVELS, Lexicon
from namerank.learning.ngram import NgramModel


class JointModel(NamedTuple):
    """An n-gram model over operations, in which operation k is the symbol k + 1.

    A composed operation stands for the run of symbols in `parts`. Among the operations of one
    source side, the composed ones come last.
    """

    model: NgramModel
    weight: float
    parts: Strings

    @classmethod
    def unused(cls) -> "JointModel":
        return cls(NgramModel.empty(), 0.0, Strings.of([]))


class TargetModel(NamedTuple):
    """An n-gram model over target characters."""

    model: NgramModel
    weight: float

    @classmethod
    def unused(cls) -> "TargetModel":
        return cls(NgramModel.empty(), 0.0)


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

    @classmethod
    def unused(cls) -> "WordModel":
        return cls.of(Lexicon.empty(), np.zeros(0))


class Scorer(NamedTuple):
    operations: OperationTable
    operation_score: Float32Array
    joint: JointModel
    target: TargetModel
    words: WordModel
    indicators: Indicators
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
        words = words or WordModel.unused()
        score = np.zeros(operations.size) if operation_score is None else operation_score
        if words.best:  # each new word starts from the best score, which word scores leave out
            score = score + words.best * count_spaces(operations.targets)
        return cls(
            operations,
            score.astype(np.float32),
            joint or JointModel.unused(),
            target or TargetModel.unused(),
            words,
            indicators or Indicators.unused(),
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


def count_spaces(names: Strings) -> np.ndarray:
    return sum_runs((names.symbols == SPACE).astype(np.int64), names.offsets)
