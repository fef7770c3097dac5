"""The log-linear decoder over a phrase table."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from namerank.arrays.dtypes import Float64Array
from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings, sum_runs
from namerank.generation.base import BatchGenerator
from namerank.generation.phrase.mert import tune_by_mert
from namerank.generation.phrase.table import CHANNELS, UNSEEN_CHANNELS, PhraseTable
from namerank.generation.search.beam import Paths, search
from namerank.generation.search.pruning import PHRASE_PRUNING, Pruning
from namerank.generation.search.scorer import (
    JointModel,
    Scorer,
    TargetModel,
    WordModel,
    count_spaces,
)
from namerank.learning.corpus import Budget, Corpus
from namerank.learning.lexicon import Lexicon
from namerank.learning.ngram import NgramModel
from namerank.storage.state import Saved, State

_JOINT_ORDER, _TARGET_ORDER = 6, 4
_LONGEST_RUN = 2
# Each composed operation slows the search, so a large corpus must have it more often.
_MIN_COMPOSED_COUNT, _COMPOSED_SHARE = 10, 1 / 1200
_USUAL_TARGET_SCORE = -3.5  # of an operation near the bottom of the beam

JOINT, TARGET_MODEL = "joint model", "target model"
OTHER_PATHS = "other paths"
_INITIAL_WEIGHTS = {
    CHANNELS[0]: 0.1,
    CHANNELS[1]: 0.1,
    "characters": 0.0,
    "operations": 0.0,
    "new words": 0.0,
    JOINT: 1.0,
    TARGET_MODEL: 0.1,
}
_PER_OPERATION = 5  # the leading features, which an operation has wherever it is used


@dataclass(frozen=True)
class PhraseDecoder(BatchGenerator):
    """Both channel models, counts, a joint n-gram over operations, a target model and a lexicon."""

    kind: ClassVar[str] = "phrase"
    initial_weights: ClassVar[dict[str, float]] = _INITIAL_WEIGHTS

    table: PhraseTable
    joint: NgramModel | None  # None if `initial_weights` has no weight for one
    target_model: NgramModel
    lexicon: Lexicon
    weights: Float64Array  # in the order of `feature_names`
    pruning: Pruning

    @classmethod
    def untuned(cls, corpus: Corpus, budget: Budget) -> Self:
        for_words = np.zeros(len(corpus.lexicon.feature_names()))
        weights = np.append(list(_INITIAL_WEIGHTS.values()), for_words)
        pruning = PHRASE_PRUNING.with_beam(corpus.settings.beam or budget.beam)
        return cls(*cls._estimate(corpus, budget), corpus.lexicon, weights, pruning)

    @classmethod
    def train(cls, corpus: Corpus, budget: Budget, dev: Lists) -> Self:
        untuned = cls.untuned(corpus, budget)
        weights = tune_by_mert(untuned, dev, budget.jobs)
        slack = _USUAL_TARGET_SCORE * float(weights[untuned.feature_names.index(TARGET_MODEL)])
        return replace(untuned, weights=weights, pruning=untuned.pruning._replace(slack=slack))

    def refit(self, corpus: Corpus, budget: Budget) -> Self:
        table, joint, target_model = self._estimate(corpus, budget)
        return replace(self, table=table, joint=joint, target_model=target_model)

    def narrowed(self, beam: int, margin: float) -> Self:
        return replace(self, pruning=self.pruning.narrowed(beam, margin))

    @staticmethod
    def _estimate(
        corpus: Corpus, budget: Budget
    ) -> tuple[PhraseTable, NgramModel | None, NgramModel]:
        derivations = corpus.derivations
        usual = min(derivations.size * _COMPOSED_SHARE, budget.composed_count)
        table = PhraseTable.estimate(
            derivations,
            corpus.readings,
            longest_run=_LONGEST_RUN,
            min_composed_count=max(int(usual), _MIN_COMPOSED_COUNT),
        )
        steps = _joint_symbols(table, table.find(derivations), derivations)
        joint = NgramModel.estimate(steps, _JOINT_ORDER)
        return table, joint, NgramModel.estimate(corpus.pairs.targets, _TARGET_ORDER, min_context=2)

    @property
    def feature_names(self) -> list[str]:
        return [*self.initial_weights, *self.lexicon.feature_names()]

    def generate(self, sources: Strings) -> Lists:
        return self.scored_lists(search(self.scorer, self.pruning, sources.spans()), sources)

    def scored_lists(self, paths: Paths, sources: Strings) -> Lists:
        """The candidates that some paths spell, with a named score for each feature."""
        lists = paths.spell(self.table.operations, sources)
        steps = self.table.simple_steps(paths.operations)
        channels = sum_runs(self.table.channels[paths.operations.symbols], paths.operations.offsets)
        found = paths.joint, paths.target
        scores = self._named_scores(lists, channels, paths.operations.lengths, steps, *found)
        scores |= {SCORE: paths.scores, OTHER_PATHS: paths.log_paths}
        return replace(lists, scores=scores, segmentation=self.table.segmentation(steps))

    def score(self, lists: Lists) -> dict[str, np.ndarray]:
        operations = self.table.find(lists)
        known = np.append(self.table.channels, [UNSEEN_CHANNELS], axis=0)
        channels = sum_runs(known[operations], lists.segments.offsets)
        steps = _joint_symbols(self.table, operations, lists)
        scores = self._named_scores(lists, channels, steps.lengths, steps)
        total = sum(map(np.multiply, self.weights, scores.values()))
        return scores | {SCORE: np.asarray(total, np.float32)}

    def _named_scores(
        self,
        lists: Lists,
        channels: np.ndarray,
        operation_counts: np.ndarray,
        steps: Strings,
        joint: np.ndarray | None = None,
        target: np.ndarray | None = None,
    ) -> dict[str, np.ndarray]:
        """The n-gram models' scores are worked out unless a search has found them."""
        if self.joint and joint is None:
            joint = self.joint.score(steps)
        columns = [
            *channels.T,
            lists.targets.lengths,
            operation_counts,
            count_spaces(lists.targets),
            *([] if joint is None else [joint]),
            self.target_model.score(lists.targets) if target is None else target,
            *(self.lexicon.features(lists.targets).T if self.lexicon.word_lists else ()),
        ]
        named = zip(self.feature_names, columns, strict=True)
        return {name: column.astype(np.float32) for name, column in named}

    @cached_property
    def scorer(self) -> Scorer:
        operations, weights = self.table.operations, self.weights
        counts = (
            operations.targets.lengths,
            np.ones(operations.size),
            count_spaces(operations.targets),
        )
        per_operation = np.column_stack([self.table.channels, *counts])
        named = dict(zip(self.feature_names, weights.tolist(), strict=True))
        scorer = Scorer.of(
            operations,
            (per_operation * weights[:_PER_OPERATION]).sum(axis=1),
            joint=JointModel(self.joint, named[JOINT], self.table.parts) if self.joint else None,
            target=TargetModel(self.target_model, named[TARGET_MODEL]),
            words=WordModel.of(self.lexicon, weights[len(self.initial_weights) :]),
        )
        return scorer.with_future_cost() if self.pruning.future_cost_weight else scorer

    def top_weights(self, count: int) -> list[tuple[str, float]]:
        named = zip(self.feature_names, self.weights.tolist(), strict=True)
        return sorted(named, key=lambda item: -abs(item[1]))[:count]

    def state(self) -> State:
        return {
            "table": self.table.state(),
            "joint": self.joint.state() if self.joint else None,
            "target_model": self.target_model.state(),
            "weights": self.weights,
            "pruning": self.pruning.state(),
        }

    @classmethod
    def restore(cls, saved: Saved, lexicon: Lexicon) -> Self:
        features = len(cls.initial_weights) + len(lexicon.feature_names())
        return cls(
            PhraseTable.restore(saved.part("table")),
            NgramModel.restore(saved.part("joint")) if JOINT in cls.initial_weights else None,
            NgramModel.restore(saved.part("target_model")),
            lexicon,
            saved.array("weights", np.float64, (features,)),
            Pruning.restore(saved.part("pruning")),
        )


def _joint_symbols(table: PhraseTable, operations: np.ndarray, lists: Lists) -> Strings:
    """Operations that the table lacks share one symbol, which no search uses."""
    symbols = np.where(operations >= 0, operations, table.operations.size) + 1
    return Strings(symbols.astype(np.int32), lists.segments.offsets)
