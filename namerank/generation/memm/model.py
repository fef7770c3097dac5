"""The maximum-entropy model of what each source letter gives."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from namerank.arrays.keys import KeyIndex, first_rows
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, owners_of
from namerank.generation.memm.decisions import common_operations, letter_by_letter, operations_of
from namerank.generation.memm.maxent import Events, Likelihood, MaxentFeatures, fit_weights
from namerank.generation.memm.templates import describe_context
from namerank.generation.search.indicators import Indicators
from namerank.generation.search.operations import OperationTable
from namerank.generation.search.scorer import Scorer
from namerank.generation.top_weights import TopWeights, top_columns
from namerank.learning.weight_table import WeightTable
from namerank.storage.state import Saved, State, rounded


@dataclass(frozen=True)
class LetterModel:
    operations: OperationTable  # each takes one letter
    indicators: Indicators
    named_weights: TopWeights

    @classmethod
    def fit(
        cls,
        derivations: Lists,
        indicators: Indicators,
        precision: float,
        iterations: int,
        jobs: int,
    ) -> "LetterModel":
        """Learn weights for the templates of `indicators`, under a prior of this precision."""
        decisions = letter_by_letter(derivations)
        seen, chosen = operations_of(decisions)
        paths = Strings(chosen, decisions.segments.offsets)
        keys = indicators.fired(seen, decisions.sources.spans(), paths)[1]
        keys = keys.reshape(len(chosen), len(indicators.templates))

        common = common_operations(seen, chosen)
        operations, _ = OperationTable.of(seen.sources.take(common), seen.targets.take(common))
        rows = np.flatnonzero(np.isin(chosen, common))
        # One letter's events share their weights, which then stay in the processor's cache.
        rows = rows[np.argsort(chosen[rows], kind="stable")]
        answers = np.searchsorted(common, chosen[rows])
        letter = owners_of(operations.first)[answers]

        index = KeyIndex()
        contexts = index.add(keys[rows].ravel()).view(np.uint32).reshape(-1, keys.shape[1])
        features = MaxentFeatures.of(contexts, operations.label[answers])
        events = Events(contexts, operations.first[letter], operations.first[letter + 1])
        likelihood = Likelihood(features, events, operations.label, jobs)
        weights = rounded(fit_weights(likelihood, precision, iterations))

        top = top_columns(weights)
        first_seen = first_rows(contexts.ravel(), index.size)[owners_of(features.first)[top]]
        event, template = np.divmod(first_seen, keys.shape[1])
        outputs = operations.targets.take(
            first_rows(operations.label, operations.size)[features.label[top]]
        )
        names = [
            f"{_context_name(indicators, number, decisions, row)} → {output or '∅'}"
            for number, row, output in zip(template, rows[event], outputs.texts(), strict=True)
        ]
        table = WeightTable.of(
            index.keys, np.diff(features.first), features.label.view(np.int32), weights
        )
        return cls(operations, indicators._replace(rows=table), TopWeights(names, weights[top]))

    @cached_property
    def scorer(self) -> Scorer:
        return Scorer.of(self.operations, indicators=self.indicators)

    def state(self) -> State:
        return {
            "options": self.operations.state(),
            "indicators": self.indicators.state(),
            "named": self.named_weights.state(),
        }

    @classmethod
    def restore(cls, saved: Saved) -> "LetterModel":
        operations = OperationTable.restore(saved.part("options"))
        saved.require((operations.sources.lengths == 1).all(), "options")
        indicators = Indicators.restore(saved.part("indicators"), operations)
        return cls(operations, indicators, TopWeights.restore(saved.part("named")))


def _context_name(indicators: Indicators, template: int, decisions: Lists, row: int) -> str:
    pair = decisions.segment_owners[row]
    at = row - decisions.segments.offsets[pair]
    steps = decisions.segment_texts(pair)
    source, given = "".join(taken for taken, _ in steps), "".join(text for _, text in steps[:at])
    return describe_context(indicators, template, source, at, given)
