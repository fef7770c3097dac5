"""What a ready-made model thinks of another model's candidates."""

from dataclasses import dataclass, replace

import numpy as np

from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import Lists
from namerank.generation.search.beam import MAX_CANDIDATES
from namerank.learning.corpus import candidate_keys
from namerank.model.decoding import Decoding
from namerank.model.whole_names import answered
from namerank.names.name import Name
from namerank.orthography.notation import Notation


@dataclass(frozen=True)
class BorrowedScores:
    lender: Decoding
    notation: Notation  # the borrower's

    def __call__(self, lists: Lists) -> np.ndarray:
        """The probability of each candidate, which is 0 if the lender does not list it."""
        if not lists.targets.size:
            return np.zeros(0)
        lists = replace(lists, links=None).take(np.flatnonzero(np.diff(lists.offsets)))
        names = [Name(self.notation.source.text(each)) for each in lists.sources.texts()]
        found = answered(self.lender, names, MAX_CANDIDATES)
        texts = [self.notation.targets(list(each.texts)) for each in found]
        index = KeyIndex()
        numbers = index.add(candidate_keys(Lists.of_texts([""] * len(found), texts)))
        totals = np.bincount(numbers, [p for each in found for p in each.probabilities])
        probabilities: np.ndarray = np.append(totals, 0.0)[index.find(candidate_keys(lists))]
        return probabilities
