"""The maximum-entropy model of what each source letter gives."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from namerank.arrays.keys import KeyIndex, first_rows
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, owners_of
from namerank.generation.memm.decisions import common_options, letter_by_letter, options_of
from namerank.generation.memm.maxent import Events, Features, Likelihood, fit_weights
from namerank.generation.memm.templates import describe_context
from namerank.generation.search.indicators import Indicators
from namerank.generation.search.operations import Options
from namerank.generation.search.scorer import Scorer
from namerank.generation.top_weights import Heaviest, heaviest_columns
from namerank.learning.weight_table import Rows
from namerank.storage.state import Saved, State, rounded


@dataclass(frozen=True)
class LetterModel:
    options: Options  # each takes one letter
    indicators: Indicators
    named: Heaviest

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
        seen, chosen = options_of(decisions)
        paths = Strings(chosen, decisions.segments.offsets)
        keys = indicators.fired(seen, decisions.sources.spans(), paths)[1]
        keys = keys.reshape(len(chosen), len(indicators.templates))

        common = common_options(seen, chosen)
        options, _ = Options.of(seen.sources.take(common), seen.targets.take(common))
        rows = np.flatnonzero(np.isin(chosen, common))
        # One letter's events share their weights, which then stay in the processor's cache.
        rows = rows[np.argsort(chosen[rows], kind="stable")]
        answers = np.searchsorted(common, chosen[rows])
        letter = owners_of(options.first)[answers]

        index = KeyIndex()
        contexts = index.add(keys[rows].ravel()).view(np.uint32).reshape(-1, keys.shape[1])
        features = Features.of(contexts, options.label[answers])
        events = Events(contexts, options.first[letter], options.first[letter + 1])
        likelihood = Likelihood(features, events, options.label, jobs)
        weights = rounded(fit_weights(likelihood, precision, iterations))

        top = heaviest_columns(weights)
        sightings = first_rows(contexts.ravel(), index.size)[owners_of(features.first)[top]]
        event, template = np.divmod(sightings, keys.shape[1])
        outputs = options.targets.take(first_rows(options.label, options.size)[features.label[top]])
        names = [
            f"{_context_name(indicators, number, decisions, row)} → {output or '∅'}"
            for number, row, output in zip(template, rows[event], outputs.texts(), strict=True)
        ]
        table = Rows.of(index.keys, np.diff(features.first), features.label.view(np.int32), weights)
        return cls(options, indicators._replace(rows=table), Heaviest(names, weights[top]))

    @cached_property
    def scorer(self) -> Scorer:
        return Scorer.of(self.options, indicators=self.indicators)

    def state(self) -> State:
        return {
            "options": self.options.state(),
            "indicators": self.indicators.state(),
            "named": self.named.state(),
        }

    @classmethod
    def restore(cls, saved: Saved) -> "LetterModel":
        options = Options.restore(saved.part("options"))
        saved.require((options.sources.lengths == 1).all(), "options")
        indicators = Indicators.restore(saved.part("indicators"), options)
        return cls(options, indicators, Heaviest.restore(saved.part("named")))


def _context_name(indicators: Indicators, template: int, decisions: Lists, row: int) -> str:
    pair = decisions.segment_owners[row]
    at = row - decisions.segments.offsets[pair]
    steps = decisions.segment_texts(pair)
    source, given = "".join(taken for taken, _ in steps), "".join(text for _, text in steps[:at])
    return describe_context(indicators, template, source, at, given)
