"""The view of a name as one string, in which each word's neighbours are its context.

Its words stay in the source's order with a space between them, so it cannot lose or move one.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from namerank.arrays.links import SPELLED_OUT, stand_ins
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import (
    SPACE,
    Spans,
    Strings,
    code_points,
    offsets_of,
    owners_of,
    ranges,
    sum_runs,
)
from namerank.generation.combination import Combination
from namerank.learning.corpus import Budget, Corpus
from namerank.orthography.words import WORD_SEPARATORS, Words

_BEAM = 10


class Found(NamedTuple):
    """The candidates of some names, each cut into a spelling for every word."""

    owners: np.ndarray  # of each candidate
    offsets: np.ndarray  # the spellings of each candidate
    words: np.ndarray  # that each spelling is for
    spellings: Strings


@dataclass(frozen=True)
class WholeView:
    combination: Combination

    @classmethod
    def learn(cls, tuned: Combination, corpus: Corpus, budget: Budget, names: Lists) -> "WholeView":
        """The generators of words, estimated on the names whose every word is transliterated."""
        links = names.word_links
        spelled_out = links.total(links.spellings.scores[SPELLED_OUT])
        usable = names.take(
            np.flatnonzero((spelled_out > 0) & (spelled_out == np.diff(links.offsets)))
        )
        links = usable.word_links
        chosen = Strings(links.chosen, links.offsets)
        wholes = _as_wholes(Words.of(usable.sources), links.spellings, usable.offsets, chosen)
        if wholes.size:
            corpus = replace(corpus, pairs=wholes, derivations=wholes, full_names=None)
        return cls(tuned.refit(corpus, budget).narrowed(_BEAM, margin=np.inf))

    def propose(self, words: Words) -> Found:
        """Those of its candidates in which each gap gives a space, and each word something."""
        lists = self.combination.generate(_joined(words))
        offsets, taken, given = lists.segments
        sources, targets = lists.source_segments, lists.target_segments
        gaps = (taken == 1) & (given == 1)
        gaps[gaps] = np.isin(sources.symbols[sources.starts[gaps]], code_points(WORD_SEPARATORS))
        gaps[gaps] = targets.symbols[targets.starts[gaps]] == SPACE
        counts = sum_runs(gaps, offsets) + 1
        bounds = lists.targets.offsets
        starts = np.sort(np.append(bounds[:-1], targets.ends[gaps]))
        ends = np.sort(np.append(bounds[1:], targets.starts[gaps]))
        empty = sum_runs(starts == ends, offsets_of(counts))
        kept = np.flatnonzero((counts == words.counts[lists.owners]) & (empty == 0))
        pieces = Spans(targets.symbols, starts, ends).take(
            ranges(offsets_of(counts)[kept], counts[kept])
        )
        owners = lists.owners[kept]
        return Found(
            owners,
            offsets_of(counts[kept]),
            ranges(words.offsets[owners], counts[kept]),
            pieces.strings(),
        )

    def score(
        self, words: Words, spellings: Lists, offsets: np.ndarray, chosen: Strings
    ) -> dict[str, np.ndarray]:
        """Named scores for candidates, which `offsets` gives to names and `chosen` spells."""
        chosen = Strings(stand_ins(spellings)[chosen.symbols], chosen.offsets)
        scores = self.combination.score(_as_wholes(words, spellings, offsets, chosen)).scores
        return {f"whole name: {name}": column for name, column in scores.items()}


def _joined(words: Words) -> Strings:
    separators = Strings.of_letters(words.separators)
    return words.spans.strings().after(separators).merged(words.offsets)


def _as_wholes(words: Words, spellings: Lists, offsets: np.ndarray, chosen: Strings) -> Lists:
    later = np.arange(len(chosen.symbols)) > chosen.offsets[owners_of(chosen.offsets)]
    spaces = Strings.of_letters(later * SPACE)
    operations, taken, given = spellings.segments.take(chosen.symbols)
    gaps = operations[:-1][later]
    segmentation = Segmentation(
        (operations + offsets_of(later))[chosen.offsets],
        np.insert(taken, gaps, 1),
        np.insert(given, gaps, 1),
    )
    targets = spellings.targets.take(chosen.symbols).after(spaces).merged(chosen.offsets)
    return Lists(_joined(words), offsets, targets, {}, segmentation)
