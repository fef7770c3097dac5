"""The structured averaged perceptron over derivations (Cherry and Suzuki 2009, section 3.1)."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array
from namerank.arrays.strings import Strings
from namerank.generation.epochs import shuffled_batches
from namerank.generation.indicator.features import OPERATION, FeatureLog, unweighted_indicators
from namerank.generation.indicator.violations import GoldDerivations
from namerank.generation.phrase.table import PhraseTable
from namerank.generation.search.indicators import Indicators
from namerank.generation.search.operations import OperationTable
from namerank.generation.search.pruning import INDICATOR_TRAINING_PRUNING
from namerank.generation.search.scorer import Scorer, WordModel, count_spaces
from namerank.generation.top_weights import TopWeights
from namerank.learning.corpus import Corpus
from namerank.learning.lexicon import WORD_FEATURES, Lexicon
from namerank.learning.online import OnlineWeights
from namerank.learning.weight_table import WeightTable

# One update moves a score by about a hundred, since that many indicators fire.
WINNING_MARGIN = 100.0
_PRIOR = 10.0
_WORD_VALUE = 2.0  # of a feature of whole words, which would learn too slowly beside the others


class IndicatorModel(NamedTuple):
    operations: OperationTable
    indicators: Indicators
    lexicon: Lexicon
    word_weights: Float32Array  # in the order of `word_features`

    def word_features(self) -> list[str]:
        return ["new words", *self.lexicon.feature_names()]

    def scorer(self) -> Scorer:
        return Scorer.of(
            self.operations,
            self.word_weights[0] * count_spaces(self.operations.targets),
            words=WordModel.of(self.lexicon, self.word_weights[1:]),
            indicators=self.indicators,
        )


class IndicatorTraining:
    def __init__(self, corpus: Corpus) -> None:
        derivations, lexicon = corpus.derivations, corpus.lexicon
        table = PhraseTable.estimate(derivations)
        paths = Strings(table.find(derivations), derivations.segments.offsets)
        self._gold = GoldDerivations(derivations.sources, paths, corpus.pairs)
        self._random = np.random.default_rng(corpus.settings.seed)

        bins = [name != "log count" for name in WORD_FEATURES] * lexicon.word_lists
        self._word_values = _WORD_VALUE * np.array([True, *bins], np.float32)
        self._untrained = IndicatorModel(
            table.operations, unweighted_indicators(), lexicon, np.zeros_like(self._word_values)
        )
        self._online, self._feature_log = OnlineWeights(len(self._word_values)), FeatureLog()
        self._start_from(table)
        self._initial = self._online.weights.current.copy()

    def run_epoch(self) -> None:
        for rows in shuffled_batches(self._gold.size, self._random):
            self._step(rows)

    def averaged(self) -> tuple[IndicatorModel, TopWeights]:
        """The model, and the indicators whose weights have moved furthest."""
        weights = self._online.weights.averaged()
        model = self._model(self._online.averaged(), weights)
        weights[: len(self._initial)] -= self._initial
        return model, self._feature_log.top_weights(weights)

    def _start_from(self, table: PhraseTable) -> None:
        """Weigh operations by their log probability, or a narrow beam would start out blind."""
        operations = table.operations
        alone = Strings(np.arange(operations.size, dtype=np.int32), np.arange(operations.size + 1))
        fired = Indicators.of([OPERATION]).fired(operations, operations.sources.spans(), alone)
        columns = self._online.matrix(alone.offsets, *fired).columns
        self._online.weights.current[columns] = _PRIOR * table.channels[:, 0]

    def _step(self, rows: np.ndarray) -> None:
        model = self._model(self._online.current(), self._online.weights.current)
        violations = self._gold.violations(
            rows, model.scorer(), INDICATOR_TRAINING_PRUNING, WINNING_MARGIN
        )
        lists = violations.lists
        fired = model.indicators.fired(model.operations, lists.candidate_sources, violations.paths)
        words = [count_spaces(lists.targets), model.lexicon.features(lists.targets)]
        dense = np.column_stack(words) * self._word_values
        matrix = self._online.matrix(lists.offsets, *fired, dense)
        self._feature_log.note(lists, fired[0], matrix.columns)
        self._online.update(matrix, violations.gains, WINNING_MARGIN)

    def _model(self, rows: WeightTable, weights: np.ndarray) -> IndicatorModel:
        return self._untrained._replace(
            indicators=self._untrained.indicators._replace(rows=rows),
            word_weights=weights[: len(self._word_values)] * self._word_values,
        )
