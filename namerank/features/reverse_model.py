"""A joint n-gram model over operations that reads right to left."""

from typing import Self

import numpy as np

from namerank.features.ngram_group import NgramGroup
from namerank.learning.corpus import Corpus
from namerank.learning.lists import Lists
from namerank.learning.ngram import NgramModel
from namerank.learning.strings import Strings

_ORDER = 5


def _backwards(lists: Lists) -> Strings:
    # Thirty bits of an operation's key tell it apart well enough, and need no table.
    symbols = (lists.operation_keys >> 34 & (1 << 30) - 1) + 1
    return Strings(symbols.astype(np.int32), lists.segments.offsets).mirrored()


class ReverseModel(NgramGroup):
    name = "reverse-model"

    @classmethod
    def learn(cls, corpus: Corpus) -> Self:
        return cls(NgramModel.estimate(_backwards(corpus.derivations), _ORDER, min_context=2))

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        return {"log probability": self.model.score(_backwards(lists))[::-1]}
