"""Generative models as features, weighted by the perceptron (Cherry and Suzuki 2009)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings
from namerank.generation.epochs import best_on_dev, shuffled_batches
from namerank.generation.phrase.decoder import OTHER_PATHS, TARGET_MODEL, PhraseDecoder
from namerank.generation.phrase.table import CHANNELS, PhraseTable
from namerank.generation.search.beam import Paths, force, search
from namerank.generation.search.pruning import HYBRID_PRUNING
from namerank.learning.corpus import Budget, Corpus, correct, group_by_source
from namerank.learning.lexicon import WORD_FEATURES, Lexicon
from namerank.learning.matrix import FeatureMatrix
from namerank.learning.ngram import NgramModel
from namerank.learning.perceptron import UpdateRule, learn
from namerank.learning.weights import Weights
from namerank.runtime.progress import track

_TARGET_ORDER = 7
_LONGEST_RUN, _MIN_COMPOSED_COUNT, _DISCOUNT = 4, 2, 0.8

_HELD_OUT_SHARE, _MAX_HELD_OUT, _MIN_HELD_OUT = 0.1, 4000, 30  # names
_MAX_DEV_NAMES = 2500
_EPOCHS = 2
_WINNING_MARGIN = 2.0
# Against its best rival alone, a reference would teach nothing about the order of the rest.
_RIVAL_SHARE = 0.15
# In the order of the weights. A feature that varies less within a list takes a longer step.
_STEPS = (0.005, 0.005, 0.02, 0.05, 0.05, 0.002)
# A word's log probability is linear in these two, so the frequency bins keep no weight.
_WORD_STEPS = {"log count": 0.005, "unknown": 0.1}
_INITIAL_WORD_WEIGHTS = {"unknown": -1.5}


@dataclass(frozen=True)
class HybridDecoder(PhraseDecoder):
    """Both channel models over composed operations, a target 7-gram, a word unigram and counts."""

    kind: ClassVar[str] = "hybrid"
    initial_weights: ClassVar[dict[str, float]] = {
        CHANNELS[0]: 0.4,
        CHANNELS[1]: 0.6,
        "characters": 0.3,
        "operations": 0.0,
        "new words": 0.0,
        TARGET_MODEL: 0.4,
    }

    @classmethod
    def train(cls, corpus: Corpus, budget: Budget, dev: Lists) -> Self:
        """The perceptron learns from pairs that the models never saw, lest it overtrust them."""
        names = group_by_source(corpus.pairs)
        count = min(round(names.size * _HELD_OUT_SHARE), _MAX_HELD_OUT)
        if count < _MIN_HELD_OUT:
            return cls.untuned(corpus, budget)
        random = np.random.default_rng(corpus.settings.seed)
        held_out = names.take(random.permutation(names.size)[:count])
        untuned = cls.untuned(corpus.without(held_out.sources), budget)
        epochs = corpus.settings.generator_epochs or _EPOCHS
        tuned = untuned._after_each_epoch(held_out, epochs, random)
        return best_on_dev(tuned, dev.sample(_MAX_DEV_NAMES), budget.jobs).refit(corpus, budget)

    @classmethod
    def untuned(cls, corpus: Corpus, budget: Budget) -> Self:
        for_words = _per_word_feature(corpus.lexicon, _INITIAL_WORD_WEIGHTS)
        weights = np.append(list(cls.initial_weights.values()), for_words)
        pruning = HYBRID_PRUNING.with_beam(corpus.settings.beam)
        return cls(*cls._estimate(corpus, budget), corpus.lexicon, weights, pruning)

    @staticmethod
    def _estimate(corpus: Corpus, budget: Budget) -> tuple[PhraseTable, None, NgramModel]:
        table = PhraseTable.estimate(
            corpus.derivations,
            corpus.readings,
            longest_run=_LONGEST_RUN,
            min_composed_count=_MIN_COMPOSED_COUNT,
            discount=_DISCOUNT,
        )
        return table, None, NgramModel.estimate(corpus.pairs.targets, _TARGET_ORDER, min_context=2)

    def generate(self, sources: Strings) -> Lists:
        lists = self._summed(search(self.scorer, self.pruning, sources.spans()), sources)
        return lists.select(lists.order_by(lists.scores[SCORE]))

    def score(self, lists: Lists) -> dict[str, np.ndarray]:
        """By forced search, since the given segmentation knows nothing of composed operations."""
        scores = super().score(lists)
        sources = lists.candidate_sources.strings()
        paths = force(self.scorer, self.pruning, sources.spans(), lists.targets.spans())
        forced = self._summed(paths, sources)
        for name, column in scores.items():
            column[forced.owners] = forced.scores[name]
        return scores

    def _summed(self, paths: Paths, sources: Strings) -> Lists:
        """Composed operations spread a candidate over many derivations, so all of them count."""
        return self.scored_lists(paths._replace(scores=paths.scores + paths.log_paths), sources)

    def _after_each_epoch(
        self, names: Lists, epochs: int, random: np.random.Generator
    ) -> Iterator[Self]:
        """Each reference is realigned by the search itself, in composed operations.

        One that the search does not find is mostly noise, and would outweigh the rest.
        """
        features = [*self.feature_names, OTHER_PATHS]
        weights = Weights.zeros(len(features))
        weights.current[:] = np.append(self.weights, 1)
        steps = np.array([*_STEPS, *_per_word_feature(self.lexicon, _WORD_STEPS), 0], np.float32)
        rule = UpdateRule(np.zeros(0, np.int64), steps, _WINNING_MARGIN)
        for _ in track(range(epochs), "Tuning the decoder", epochs):
            for batch in map(names.take, shuffled_batches(names.size, random)):
                current = replace(self, weights=weights.current[:-1].astype(np.float64))
                lists = current.generate(batch.sources)
                drawn = random.random(lists.targets.size) < _RIVAL_SHARE
                lists = lists.select(np.flatnonzero(drawn | correct(lists, batch)))
                dense = np.column_stack([lists.scores[name] for name in features])
                matrix = FeatureMatrix.of(lists.offsets, dense, [])
                gains = correct(lists, batch).astype(np.float32)
                learn(weights, matrix, gains, np.flatnonzero(np.diff(lists.offsets)), rule)
            yield replace(self, weights=weights.averaged()[:-1].astype(np.float64))


def _per_word_feature(lexicon: Lexicon, values: dict[str, float]) -> list[float]:
    return [values.get(name, 0.0) for name in WORD_FEATURES] * lexicon.word_lists
