"""A candidate with no vowel, in an alphabet that writes them."""

from typing import Self

import numpy as np

from namerank.features import vowels
from namerank.features.base import Group
from namerank.learning.corpus import Corpus
from namerank.learning.lists import Lists
from namerank.learning.scripts import main_script
from namerank.learning.strings import sum_runs


class Vowel(Group):
    name = "vowel"

    @classmethod
    def learn(cls, corpus: Corpus) -> Self | None:
        return cls() if main_script(corpus.pairs.targets) in vowels.SCRIPTS else None

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        symbols, offsets = lists.targets
        count = sum_runs(vowels.is_vowel(symbols).astype(np.int32), offsets)
        return {"no vowel": count == 0, "share of vowels": count / lists.targets.lengths}
