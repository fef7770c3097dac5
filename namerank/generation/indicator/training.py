"""The structured averaged perceptron over derivations (Cherry and Suzuki 2009, section 3.1)."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.strings import Strings
from namerank.generation.epochs import shuffled_batches
from namerank.generation.indicator.features import OPERATION, Sightings, unweighted_indicators
from namerank.generation.indicator.violations import Examples
from namerank.generation.phrase.table import PhraseTable
from namerank.generation.search.beam import Pruning
from namerank.generation.search.indicators import Indicators
from namerank.generation.search.operations import Options
from namerank.generation.search.scorer import Scorer, WordModel, count_spaces
from namerank.generation.top_weights import Heaviest
from namerank.learning.corpus import Corpus
from namerank.learning.lexicon import WORD_FEATURES, Lexicon
from namerank.learning.online import OnlineWeights
from namerank.learning.weight_table import Rows

# One update moves a score by about a hundred, since that many indicators fire.
WINNING_MARGIN = 100.0
_PRUNING = Pruning(beam=8, branching=10, slack=20.0)
_PRIOR = 10.0
_WORD_VALUE = 2.0  # of a feature of whole words, which would learn too slowly beside the others


class IndicatorModel(NamedTuple):
    options: Options
    indicators: Indicators
    lexicon: Lexicon
    word_weights: np.ndarray  # float32, in the order of `word_features`

    def word_features(self) -> list[str]:
        return ["new words", *self.lexicon.feature_names()]

    def scorer(self) -> Scorer:
        return Scorer.of(
            self.options,
            self.word_weights[0] * count_spaces(self.options.targets),
            words=WordModel.of(self.lexicon, self.word_weights[1:]),
            indicators=self.indicators,
        )


class IndicatorTraining:
    def __init__(self, corpus: Corpus) -> None:
        derivations, lexicon = corpus.derivations, corpus.lexicon
        table = PhraseTable.estimate(derivations)
        paths = Strings(table.find(derivations), derivations.segments.offsets)
        self._examples = Examples(derivations.sources, paths, corpus.pairs)
        self._random = np.random.default_rng(corpus.settings.seed)

        bins = [name != "log count" for name in WORD_FEATURES] * lexicon.word_lists
        self._word_values = _WORD_VALUE * np.array([True, *bins], np.float32)
        self._untrained = IndicatorModel(
            table.options, unweighted_indicators(), lexicon, np.zeros_like(self._word_values)
        )
        self._online, self._sightings = OnlineWeights(len(self._word_values)), Sightings()
        self._start_from(table)
        self._initial = self._online.weights.current.copy()

    def run_epoch(self) -> None:
        for rows in shuffled_batches(self._examples.size, self._random):
            self._step(rows)

    def averaged(self) -> tuple[IndicatorModel, Heaviest]:
        """The model, and the indicators whose weights have moved furthest."""
        weights = self._online.weights.averaged()
        model = self._model(self._online.averaged(), weights)
        weights[: len(self._initial)] -= self._initial
        return model, self._sightings.heaviest(weights)

    def _start_from(self, table: PhraseTable) -> None:
        """Weigh operations by their log probability, or a narrow beam would start out blind."""
        options = table.options
        alone = Strings(np.arange(options.size, dtype=np.int32), np.arange(options.size + 1))
        fired = Indicators.of([OPERATION]).fired(options, options.sources.spans(), alone)
        columns = self._online.matrix(alone.offsets, *fired).columns
        self._online.weights.current[columns] = _PRIOR * table.channels[:, 0]

    def _step(self, rows: np.ndarray) -> None:
        model = self._model(self._online.current(), self._online.weights.current)
        contests = self._examples.contests(rows, model.scorer(), _PRUNING, WINNING_MARGIN)
        lists = contests.lists
        fired = model.indicators.fired(model.options, lists.candidate_sources, contests.paths)
        words = [count_spaces(lists.targets), model.lexicon.features(lists.targets)]
        dense = np.column_stack(words) * self._word_values
        matrix = self._online.matrix(lists.offsets, *fired, dense)
        self._sightings.note(lists, fired[0], matrix.columns)
        self._online.update(matrix, contests.gains, WINNING_MARGIN)

    def _model(self, rows: Rows, weights: np.ndarray) -> IndicatorModel:
        return self._untrained._replace(
            indicators=self._untrained.indicators._replace(rows=rows),
            word_weights=weights[: len(self._word_values)] * self._word_values,
        )
