"""The second stage: the chance that two names are the same. `scripts/search_scorer/` trains it."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from namerank.generation.edit.model import EditModel
from namerank.ready_made.unpacking import packed_manifest
from namerank.search.known_names import KnownNames
from namerank.search.name_features import NameFeatures
from namerank.search.name_pairs import IDENTICAL, Matches, NamePairs
from namerank.search.postings import Postings
from namerank.search.word_pairs import Features, WordPairs
from namerank.storage.state import Saved, State

SCORER_FILE = Path(__file__).with_name("scorer.xz")
SHARED = "any"  # the weights for a kind of pair that has none of its own

_LIST_PRIOR = 100_000  # forms. A shorter list says little about which words are common.
# So many forms halve the odds, as chosen on dev. No longer list than the second was measured.
_HALVING_LIST, _LONGEST_LIST = 450_000, 1_000_000

FeatureWeights = Mapping[str, float]


class NameScorer(NamedTuple):
    edits: EditModel
    known: KnownNames
    word_weights: Mapping[str, FeatureWeights]  # by the kind of pair
    name_weights: FeatureWeights

    def word_odds(self, pairs: WordPairs) -> np.ndarray:
        """The log odds that the two words of each pair are the same name."""
        rows = np.flatnonzero(~pairs.are_identical)
        others, odds = pairs.take(rows), np.full(len(pairs.firsts), IDENTICAL)
        names, kinds = others.kinds()
        weights = [self.word_weights.get(name, self.word_weights[SHARED]) for name in names]
        total = np.zeros(len(rows))
        for key, values in others.features(self.edits).items():
            total += values * np.array([each[key] for each in weights])[kinds]
        odds[rows] = total.clip(max=IDENTICAL - 1)
        return odds

    def name_features(self, names: NamePairs, postings: Postings) -> tuple[Matches, Features]:
        matches = names.matched(self.word_odds(names.word_pairs))
        pairs = names.word_pairs.take(matches.links.pairs)
        spellings = names.compared.words.spellings.spans()
        counts = np.maximum(
            *(postings.counts_of(spellings.take(each)) for each in pairs.nearness.nearest.T)
        )
        in_list = np.log((len(postings.lengths) + _LIST_PRIOR) / np.maximum(counts - 1, 0.01))
        return matches, NameFeatures(matches).of(np.minimum(pairs.rarities, in_list))

    def name_odds(self, features: Features, forms: int) -> np.ndarray:
        """Log odds. The more forms a list has, the more of them come close by chance."""
        odds = sum(self.name_weights[key] * each for key, each in features.items())
        return np.asarray(odds) - np.log1p(min(forms, _LONGEST_LIST) / _HALVING_LIST)

    def state(self) -> State:
        return self._asdict() | {"edits": self.edits.state(), "known": self.known.state()}

    @classmethod
    def restore(cls, saved: Saved) -> "NameScorer":
        return cls(
            EditModel.restore(saved.part("edits")),
            KnownNames.restore(saved.part("known")),
            saved.value("word_weights", dict),
            saved.value("name_weights", dict),
        )


@cache
def bundled_scorer() -> NameScorer:
    return NameScorer.restore(Saved(packed_manifest(SCORER_FILE)[1]["model"]))
