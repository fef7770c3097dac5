"""What generators and feature groups learn from."""

from dataclasses import dataclass, replace

import numpy as np

from namerank.arrays.keys import pair_keys
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.learning.lexicon import Lexicon
from namerank.orthography.readings import Readings
from namerank.settings import Settings


@dataclass(frozen=True)
class Corpus:
    pairs: Lists  # folded, a list of one for each pair
    derivations: Lists  # those that were aligned; each operation takes at least one letter
    lexicon: Lexicon
    readings: Readings | None
    settings: Settings
    common_words: tuple[Strings, ...] = ()  # of each of the lexicon's word lists
    jobs: int = 1  # threads that whoever learns from it may use; results must not depend on it

    def without(self, names: Strings) -> "Corpus":
        """The corpus less every pair that has one of these sources."""
        keys = names.spans().keys()

        def rest(pairs: Lists) -> Lists:
            return pairs.take(np.flatnonzero(~np.isin(pairs.sources.spans().keys(), keys)))

        return replace(self, pairs=rest(self.pairs), derivations=rest(self.derivations))


def group_by_source(pairs: Lists) -> Lists:
    """Each distinct source with all its targets, in order of first appearance."""
    _, first, name = np.unique(pairs.sources.spans().keys(), return_index=True, return_inverse=True)
    order = np.argsort(first[name], kind="stable")
    starts = np.flatnonzero(np.diff(first[name][order], prepend=-1))
    offsets = np.append(starts, len(order))
    return Lists(pairs.sources.take(order[starts]), offsets, pairs.targets.take(order))


def candidate_keys(lists: Lists) -> np.ndarray:
    """A key for each candidate's text at its name's place in the batch."""
    return pair_keys(lists.owners, lists.targets.spans().keys())


def text_keys(lists: Lists) -> np.ndarray:
    """A key for each candidate's text with its name's text, the same in any batch."""
    return pair_keys(lists.sources.spans().keys()[lists.owners], lists.targets.spans().keys())


def correct(lists: Lists, references: Lists) -> np.ndarray:
    """Which candidates are among the references of the same name."""
    return np.isin(candidate_keys(lists), candidate_keys(references))


def accuracy(lists: Lists, references: Lists) -> float:
    """The share of names whose first candidate is correct."""
    return np.count_nonzero(correct(lists, references) & (lists.ranks == 0)) / max(lists.size, 1)
