"""One generator, or several in a linear combination (Freitag and Khadivi 2007)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from namerank.arrays.dtypes import Float64Array
from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings
from namerank.generation.alignment.forced import ForcedAligner
from namerank.generation.base import BatchGenerator, generate_all
from namerank.generation.registry import restore_generator, train_generator
from namerank.generation.search.beam import MAX_CANDIDATES
from namerank.learning.corpus import Budget, Corpus, candidate_keys, correct, union
from namerank.learning.lexicon import Lexicon
from namerank.learning.softmax import fit_softmax, spread_within_lists
from namerank.orthography.notation import Notation
from namerank.plugins import Generator
from namerank.storage.state import Saved, State

_MAX_TUNING_NAMES = 2000
_MIN_SCALE = 1e-6


@dataclass(frozen=True)
class Combination:
    """Its lists are segmented, and their SCORE is on the scale of log probabilities."""

    generators: dict[str, BatchGenerator]
    aligner: ForcedAligner
    weights: Float64Array  # of each generator's score

    @classmethod
    def train(
        cls, wanted: Sequence[str | Generator], corpus: Corpus, budget: Budget, dev: Lists
    ) -> "Combination":
        generators = {
            each if isinstance(each, str) else each.name: train_generator(each, corpus, budget, dev)
            for each in wanted
        }
        even = cls(generators, ForcedAligner.of(corpus.derivations), np.ones(len(generators)))
        if not generators or not dev.size:
            return even
        dev = dev.sample(_MAX_TUNING_NAMES)
        lists = generate_all(even._propose, dev.sources, budget.jobs)
        scores = np.column_stack(even._own_scores(lists))
        prior = 1 / spread_within_lists(scores, lists.offsets)
        weights = fit_softmax(scores, lists.offsets, correct(lists, dev), prior)
        return replace(even, weights=np.maximum(weights, _MIN_SCALE * prior))

    def refit(self, corpus: Corpus, budget: Budget) -> "Combination":
        generators = {name: each.refit(corpus, budget) for name, each in self.generators.items()}
        return replace(self, generators=generators, aligner=ForcedAligner.of(corpus.derivations))

    def generate(self, sources: Strings) -> Lists:
        lists = self._totalled(self._propose(sources))
        if len(self.generators) == 1:
            return lists
        return lists.select(lists.order_by(lists.scores[SCORE])[lists.ranks < MAX_CANDIDATES])

    def rescore(self, lists: Lists) -> Lists:
        """Other lists, segmented, with every generator's scores added."""
        return self._scored(self.aligner.segment(lists))

    def score(self, segmented: Lists) -> Lists:
        """Candidates that it did not propose, with scores under the names that `generate` gives."""
        if len(self.generators) != 1:
            return self._totalled(self._scored(replace(segmented, scores={})))
        (generator,) = self.generators.values()
        return self._totalled(replace(segmented, scores=generator.score(segmented)))

    def narrowed(self, beam: int, margin: float) -> "Combination":
        generators = {name: each.narrowed(beam, margin) for name, each in self.generators.items()}
        return replace(self, generators=generators)

    def _totalled(self, lists: Lists) -> Lists:
        weighted = map(np.multiply, self.weights, self._own_scores(lists))
        total = sum(weighted, np.zeros(lists.targets.size))
        return replace(lists, scores={**lists.scores, SCORE: total.astype(np.float32)})

    def _scored(self, lists: Lists) -> Lists:
        scores = dict(lists.scores)
        for name, generator in self.generators.items():
            scores |= {f"{name}: {key}": column for key, column in generator.score(lists).items()}
        return replace(lists, scores=scores)

    def _propose(self, sources: Strings) -> Lists:
        found = {name: each.generate(sources) for name, each in self.generators.items()}
        # Of a candidate's segmentations, one that a generator made comes first.
        segmented = [lists for lists in found.values() if lists.segmentation is not None]
        segmented += [
            self.aligner.segment(lists) for lists in found.values() if lists.segmentation is None
        ]
        if len(found) == 1:
            return segmented[0]
        return _with_own_findings(self._scored(replace(union(segmented), scores={})), found)

    def _own_scores(self, lists: Lists) -> list[np.ndarray]:
        if len(self.generators) == 1:
            return [lists.scores[SCORE]]
        return [lists.scores[f"{name}: {SCORE}"] for name in self.generators]

    def state(self) -> State:
        generators = [
            {"name": name, "kind": generator.kind, "state": generator.state()}
            for name, generator in self.generators.items()
        ]
        return {"generators": generators, "aligner": self.aligner.state(), "weights": self.weights}

    @classmethod
    def restore(
        cls, saved: Saved, lexicon: Lexicon, notation: Notation, plugins: Sequence[object]
    ) -> "Combination":
        generators = {
            part.value("name", str): restore_generator(part, lexicon, notation, plugins)
            for part in saved.parts("generators")
        }
        weights = saved.array("weights", np.float64, (len(generators),))
        return cls(generators, ForcedAligner.restore(saved.part("aligner")), weights)


def _with_own_findings(merged: Lists, found: Mapping[str, Lists]) -> Lists:
    """Add each generator's ranks, and put back the scores of the candidates that it found.

    Its search chose their best paths, where `score` has to take the segmentation that it is given.
    """
    index, scores, size = KeyIndex(candidate_keys(merged)), dict(merged.scores), merged.targets.size
    for name, lists in found.items():
        rows = index.find(candidate_keys(lists))
        scores[f"{name}: log rank"] = np.full(size, np.log1p(MAX_CANDIDATES), np.float32)
        for key, own in {**lists.scores, "log rank": np.log1p(lists.ranks)}.items():
            column = np.array(scores.get(f"{name}: {key}", np.zeros(size)), np.float32)
            column[rows] = own
            scores[f"{name}: {key}"] = column
    return replace(merged, scores=scores)
