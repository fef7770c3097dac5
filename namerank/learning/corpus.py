"""What generators and feature groups learn from, and with what budget."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from namerank.arrays.keys import distinct, pair_keys
from namerank.arrays.links import SPELLED_OUT
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.origins import keyed_by_origin
from namerank.arrays.strings import Strings, offsets_of
from namerank.learning.lexicon import Lexicon
from namerank.orthography.notation import PLAIN, Notation
from namerank.orthography.readings import Readings
from namerank.settings import Settings

COUNT = "count"
"""The named score that says how often a training pair was given."""

Scorer = Callable[[Lists], np.ndarray]
"""It gives a value for each candidate."""


@dataclass(frozen=True)
class Corpus:
    pairs: Lists  # folded, a list of one for each pair
    derivations: Lists  # those that were aligned; each operation takes at least one letter
    lexicon: Lexicon
    readings: Readings | None
    settings: Settings
    common_words: tuple[Strings, ...] = ()  # of each of the lexicon's word lists
    # Where names are taken word by word: every pair, with its links and its COUNT. `pairs` and
    # `derivations` then hold the distinct words that are transliterated.
    full_names: Lists | None = None
    notation: Notation = PLAIN
    origins: Sequence[str] = ()  # the labels that its pairs have
    borrowed: Scorer | None = None  # a ready-made model's probabilities

    def of_full_names(self, names: Lists) -> "Corpus":
        spellings = names.word_links.spellings
        words = distinct_pairs(spellings, np.flatnonzero(spellings.scores[SPELLED_OUT]))
        return replace(self, pairs=words, derivations=words, full_names=names)

    def without(self, names: Strings) -> "Corpus":
        """The corpus less every pair that has one of these sources."""
        keys = names.spans().keys()

        def rest(pairs: Lists) -> Lists:
            return pairs.take(np.flatnonzero(~np.isin(pairs.sources.spans().keys(), keys)))

        if self.full_names is not None:
            return self.of_full_names(rest(self.full_names))
        return replace(self, pairs=rest(self.pairs), derivations=rest(self.derivations))


@dataclass(frozen=True, kw_only=True)
class Budget:
    """How much work a learner is to do. Training's plan decides it."""

    jobs: int = 1  # threads; results must not depend on it
    beam: int | None = None  # the phrase decoder's, in place of its default
    composed_count: int = 30  # the phrase decoder keeps a run of operations seen so often
    large_networks: bool = False  # and several of them, for the transducer
    reads_all: bool = False  # whether the transducer reads past the generator's shortlist
    half_epochs: bool = False  # for a context network that only describes one fold


def distinct_pairs(lists: Lists, rows: np.ndarray) -> Lists:
    """Those of `pairs_at`, each once."""
    return pairs_at(lists, rows[distinct(text_keys(lists)[rows])[1]])


def pairs_at(lists: Lists, rows: np.ndarray) -> Lists:
    """These candidates as pairs, with their segmentations and without scores."""
    pairs = Lists.of_pairs(lists.sources.take(lists.owners[rows]), lists.targets.take(rows))
    segmentation = lists.segmentation
    return replace(pairs, segmentation=None if segmentation is None else segmentation.take(rows))


def group_by_source(pairs: Lists, *, by_origin: bool = False) -> Lists:
    """Each distinct source with all its targets, in order of first appearance."""
    keys = keyed_by_origin(pairs.sources.spans().keys(), pairs.origins if by_origin else None)
    _, first, name = np.unique(keys, return_index=True, return_inverse=True)
    order = np.argsort(first[name], kind="stable")
    starts = np.flatnonzero(np.diff(first[name][order], prepend=-1))
    offsets = np.append(starts, len(order))
    scores = {name: column[order] for name, column in pairs.scores.items()}
    names = Lists(pairs.sources.take(order[starts]), offsets, pairs.targets.take(order), scores)
    return replace(names, origins=pairs.origins_of(order[starts])) if by_origin else names


def candidate_keys(lists: Lists) -> np.ndarray:
    """A key for each candidate's text at its name's place in the batch."""
    return pair_keys(lists.owners, lists.targets.spans().keys())


def text_keys(lists: Lists) -> np.ndarray:
    """A key for each candidate's text with its name's text, the same in any batch."""
    return pair_keys(lists.sources.spans().keys()[lists.owners], lists.targets.spans().keys())


def union(found: Sequence[Lists]) -> Lists:
    """Every candidate once, as the first batch has it that does, with the scores that all have."""
    _, rows = np.unique(np.concatenate(list(map(candidate_keys, found))), return_index=True)
    owners = np.concatenate([lists.owners for lists in found])[rows]
    rows = rows[np.lexsort((rows, owners))]
    shared = [name for name in found[0].scores if all(name in lists.scores for lists in found)]
    return Lists(
        found[0].sources,
        offsets_of(np.bincount(owners, minlength=found[0].size)),
        Strings.join([lists.targets for lists in found]).take(rows),
        {name: np.concatenate([lists.scores[name] for lists in found])[rows] for name in shared},
        Segmentation.join([lists.segments for lists in found]).take(rows),
    )


def correct(lists: Lists, references: Lists) -> np.ndarray:
    """Which candidates are among the references of the same name."""
    return np.isin(candidate_keys(lists), candidate_keys(references))


def accuracy(lists: Lists, references: Lists) -> float:
    """The share of names whose first candidate is correct."""
    return np.count_nonzero(correct(lists, references) & (lists.ranks == 0)) / max(lists.size, 1)
