"""The ways to spell each word of some names, and how likely each is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from namerank.arrays.keys import distinct
from namerank.arrays.links import COPIED, PAIR_COUNT, SPELLED_OUT, WORD_COUNT
from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings, offsets_of, sum_runs
from namerank.generation.combination import Combination
from namerank.generation.words.omissions import Omissions
from namerank.generation.words.spelling_counts import SpellingCounts
from namerank.learning.corpus import candidate_keys, union
from namerank.orthography.transforms.well_formed import without_ill_formed
from namerank.orthography.words import Words

WORD_PROBABILITY = "word probability"  # a named score, which is its logarithm

_GENERATOR_COUNT = 1.0  # the generators' opinion counts as so many occurrences of a word
_LEAST = 1e-12


@dataclass(frozen=True)
class WordSpeller:
    combination: Combination
    counts: SpellingCounts
    omissions: Omissions

    def propose(self, words: Words, others: Sequence[Lists] = ()) -> Lists:
        """A list for each word, and none empty: the generators', training's and these others."""
        sources, omitted = words.spans.strings(), self.omissions.probabilities(words)
        numbers, rows = distinct(words.spans.keys())
        lists = self.combination.generate(sources.take(rows)).take(numbers)
        for more in (self._without_stops(lists), self.counts.spellings(sources), *others):
            lists = self._extended(lists, more)
        if (made_up := self.counts.are_made_up_numbers(lists)).any():
            lists = lists.select(np.flatnonzero(~made_up))
        lists = without_ill_formed(lists)
        unread = np.diff(lists.offsets) == 0
        copies = Lists(sources, offsets_of(unread), sources.take(np.flatnonzero(unread)))
        nothing = Strings.of([""] * np.count_nonzero(omitted))
        lists = self._extended(lists, copies)
        lists = self._extended(lists, Lists(sources, offsets_of(omitted > 0), nothing))
        lists = self._weighed(lists, omitted)
        copied = unread[lists.owners] & (lists.targets.lengths > 0)
        return replace(lists, scores={**lists.scores, COPIED: copied.astype(np.float32)})

    def score(self, words: Words, spellings: Lists) -> Lists:
        """Spellings that were found elsewhere, segmented and with the scores of our own."""
        scored = self.combination.score(self._segmented(spellings))
        return self._weighed(scored, self.omissions.probabilities(words))

    def _without_stops(self, lists: Lists) -> Lists:
        """Spellings for the words that the generators could not read with their full stops."""
        sources = lists.sources
        stops = sum_runs(sources.symbols == ord("."), sources.offsets)
        rows = np.flatnonzero(
            (np.diff(lists.offsets) == 0) & (stops > 0) & (stops < sources.lengths)
        )
        sizes, targets = np.zeros(sources.size, np.int64), Strings.of([])
        if len(rows):
            plain = Strings.of([word.replace(".", "") for word in sources.take(rows).texts()])
            found = self.combination.generate(plain)
            sizes[rows], targets = np.diff(found.offsets), found.targets
        return Lists(sources, offsets_of(sizes), targets)

    def _extended(self, lists: Lists, more: Lists) -> Lists:
        new = more.select(np.flatnonzero(~np.isin(candidate_keys(more), candidate_keys(lists))))
        if not new.targets.size:
            return lists
        scored = self.combination.score(self._segmented(new))
        # What only a search can say of a candidate is as bad for these as for its word's last.
        last = np.maximum(lists.offsets[new.owners + 1] - 1, 0)
        found = np.diff(lists.offsets)[new.owners] > 0
        unsaid = {
            name: np.append(own, own.dtype.type(0))[last] * found
            for name, own in lists.scores.items()
        }
        return union([lists, replace(scored, scores=unsaid | dict(scored.scores))])

    def _segmented(self, spellings: Lists) -> Lists:
        """A translation or an omission is one operation."""
        lists = self.combination.aligner.segment(spellings)
        spelled_out = self.counts.describe(lists)[SPELLED_OUT] > 0
        return replace(lists, segmentation=lists.segments.only(spelled_out)).fully_segmented()

    def _weighed(self, spellings: Lists, omitted: np.ndarray) -> Lists:
        counts = self.counts.describe(spellings)
        scores = np.where(counts[SPELLED_OUT] > 0, spellings.scores[SCORE], np.float32(-1e30))
        expected = _GENERATOR_COUNT * spellings.probabilities(scores)
        written = (counts[PAIR_COUNT] + expected) / (counts[WORD_COUNT] + _GENERATOR_COUNT)
        omitted = omitted[spellings.owners]
        probability = np.where(spellings.targets.lengths > 0, written * (1 - omitted), omitted)
        counts[WORD_PROBABILITY] = np.log(np.maximum(probability, _LEAST)).astype(np.float32)
        return replace(spellings, scores={**spellings.scores, **counts})
