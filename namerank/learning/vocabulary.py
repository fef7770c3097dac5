"""How likely a word is among the names of one kind: by its count, and by its letters."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from namerank.arrays.strings import Strings
from namerank.learning.ngram import NgramModel
from namerank.learning.pair_counts import PairCounts
from namerank.storage.state import Saved, State

_ORDER, _MIN_CONTEXT = 4, 3
_UNLISTED = 0.4  # the share of words that no list has


class Vocabulary(NamedTuple):
    words: PairCounts  # with their spellings, of which an empty one stands for any
    letters: NgramModel

    @classmethod
    def learn(
        cls, counts: Mapping[str, Mapping[str, float]], typical: Collection[str]
    ) -> "Vocabulary":
        """The `typical` words show what an unlisted one looks like."""
        letters = NgramModel.estimate(Strings.of(list(typical)), _ORDER, _MIN_CONTEXT)
        return cls(PairCounts.counted(counts), letters)

    def log_probabilities(self, words: Sequence[str]) -> dict[str, float]:
        distinct = list(dict.fromkeys(words))
        return dict(
            zip(distinct, self.scores(distinct, Strings.of(distinct)).tolist(), strict=True)
        )

    def scores(self, words: Sequence[str], letters: Strings) -> np.ndarray:
        """The log probability of each word, which is given in both forms."""
        by_letters = self.letters.score(letters) + np.log(_UNLISTED)
        with np.errstate(divide="ignore"):
            listed = np.log(self.words.shares(words) * (1 - _UNLISTED))
        scores: np.ndarray = np.logaddexp(by_letters, listed)
        return scores

    def state(self) -> State:
        return {"words": self.words.state(), "letters": self.letters.state()}

    @classmethod
    def restore(cls, saved: Saved) -> "Vocabulary":
        words = PairCounts.restore(saved.part("words"))
        saved.require(words.total > 0, "words")
        return cls(words, NgramModel.restore(saved.part("letters")))
