"""Everything that a search can add to a hypothesis's score. Unused parts cost next to nothing."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.strings import SPACE, Strings, owners_of, sum_runs
from namerank.generation.search.indicators import Indicators
from namerank.generation.search.operations import Options
from namerank.learning.lexicon import LEVEL_FEATURES, LEVELS, Lexicon
from namerank.learning.ngram import NgramModel


class JointModel(NamedTuple):
    """An n-gram model over operations, in which option k is the symbol k + 1.

    A composed option stands for the run of symbols in `parts`. Among the options of one source
    side, the composed ones come last.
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
    score: np.ndarray  # float32 (word lists, levels), less the best score, so never positive
    promise: np.ndarray  # float32, the best score at each level or below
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
    options: Options
    option_score: np.ndarray  # float32
    joint: JointModel
    target: TargetModel
    words: WordModel
    indicators: Indicators
    estimates: np.ndarray  # float32: for each node of the options' trie, its best score alone

    @classmethod
    def of(
        cls,
        options: Options,
        option_score: np.ndarray | None = None,
        *,
        joint: JointModel | None = None,
        target: TargetModel | None = None,
        words: WordModel | None = None,
        indicators: Indicators | None = None,
    ) -> "Scorer":
        words = words or WordModel.unused()
        score = np.zeros(options.size) if option_score is None else option_score
        if words.best:  # each new word starts from the best score, which word scores leave out
            score = score + words.best * count_spaces(options.targets)
        joint, target = joint or JointModel.unused(), target or TargetModel.unused()
        return cls(
            options,
            score.astype(np.float32),
            joint,
            target,
            words,
            indicators or Indicators.unused(),
            _estimates(options, score, joint, target),
        )


def _estimates(
    options: Options, score: np.ndarray, joint: JointModel, target: TargetModel
) -> np.ndarray:
    for model, weight, symbols in (joint, (*target, options.targets)):
        if weight:
            score = score + weight * sum_runs(model.unigrams(symbols.symbols), symbols.offsets)
    estimates = np.full(options.trie.size, -np.inf, np.float32)
    np.maximum.at(estimates, owners_of(options.first), score.astype(np.float32))
    return estimates


def count_spaces(names: Strings) -> np.ndarray:
    return sum_runs((names.symbols == SPACE).astype(np.int64), names.offsets)
