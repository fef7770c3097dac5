"""How each word was spelled in training, and how often."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from namerank.arrays.keys import KeyIndex, totals_by_key
from namerank.arrays.links import PAIR_COUNT, SPELLED_OUT, SPELLING_COUNT, WORD_COUNT
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, offsets_of, sum_runs
from namerank.learning.corpus import COUNT, distinct_pairs, group_by_source, text_keys
from namerank.orthography.numerals import is_folded_numeral
from namerank.storage.state import Saved, State

# A word that is no transliteration of its source is another name, unless it is the custom: XIV as
# 14세. It must be found in so many names, and make up this share of both words' names.
_MIN_NAMES, _MIN_SHARE = 3, 0.2


@dataclass(frozen=True)
class SpellingCounts:
    known: Lists  # each word's spellings, with their COUNT and whether they are SPELLED_OUT

    @classmethod
    def learn(cls, names: Lists) -> "SpellingCounts":
        links = names.word_links
        written = np.flatnonzero(links.spellings.targets.lengths[links.chosen])
        rows = links.chosen[written]
        pairs = distinct_pairs(links.spellings, rows)
        pair = KeyIndex(text_keys(pairs)).find(text_keys(links.spellings)[rows])
        found = np.bincount(pair, minlength=pairs.size)
        counts = np.bincount(pair, names.scores[COUNT][links.owners[written]], pairs.size)
        spelled_out = np.bincount(pair, links.spellings.scores[SPELLED_OUT][rows], pairs.size) > 0
        customary = found >= _MIN_NAMES
        for side in (pairs.sources, pairs.targets):
            customary &= found >= _MIN_SHARE * totals_by_key(side.spans().keys(), found)
        scores = {COUNT: counts.astype(np.float32), SPELLED_OUT: spelled_out.astype(np.float32)}
        kept = np.flatnonzero(spelled_out | customary)
        return cls(group_by_source(replace(pairs, scores=scores).take(kept)))

    def spellings(self, words: Strings) -> Lists:
        """What each word has been spelled as."""
        rows = self._words.find(words.spans().keys())
        found = self.known.take(rows[rows >= 0])
        sizes = np.zeros(words.size, np.int64)
        sizes[rows >= 0] = np.diff(found.offsets)
        return Lists(words, offsets_of(sizes), found.targets)

    def describe(self, spellings: Lists) -> dict[str, np.ndarray]:
        """The named scores that links have. A spelling that is not known counts as spelled out."""
        pair = self._pairs.find(text_keys(spellings))
        word = self._words.find(spellings.sources.spans().keys())[spellings.owners]
        targets, target_counts = self._targets
        by_pair, by_word, spelled_out = self._columns
        return {
            SPELLED_OUT: spelled_out[pair] * (spellings.targets.lengths > 0),
            PAIR_COUNT: by_pair[pair],
            WORD_COUNT: by_word[word],
            SPELLING_COUNT: target_counts[targets.find(spellings.targets.spans().keys())],
        }

    def are_made_up_numbers(self, spellings: Lists) -> np.ndarray:
        """New spellings of a number that has known ones. Letter by letter, II can become 3세."""
        of_number = self._numbers.find(spellings.sources.spans().keys())[spellings.owners] >= 0
        if not of_number.any():
            return of_number
        return of_number & (self._pairs.find(text_keys(spellings)) < 0)

    @cached_property
    def _numbers(self) -> KeyIndex:
        words = self.known.sources
        is_number = [is_folded_numeral(word) or word[:1].isdecimal() for word in words.texts()]
        return KeyIndex(words.spans().keys()[np.flatnonzero(is_number)])

    @cached_property
    def _words(self) -> KeyIndex:
        return KeyIndex(self.known.sources.spans().keys())

    @cached_property
    def _pairs(self) -> KeyIndex:
        return KeyIndex(text_keys(self.known))

    @cached_property
    def _targets(self) -> tuple[KeyIndex, np.ndarray]:
        index = KeyIndex()
        numbers = index.add(self.known.targets.spans().keys())
        counts = np.bincount(numbers, self.known.scores[COUNT], index.size + 1)
        return index, counts.astype(np.float32)

    @cached_property
    def _columns(self) -> list[np.ndarray]:
        """Each ends with its value for what is not known."""
        counts = self.known.scores[COUNT]
        columns = counts, sum_runs(counts, self.known.offsets), self.known.scores[SPELLED_OUT]
        return list(map(np.append, columns, np.array([0, 0, 1], np.float32)))

    def state(self) -> State:
        return self.known.state()

    @classmethod
    def restore(cls, saved: Saved) -> "SpellingCounts":
        known = Lists.restore(saved, (COUNT, SPELLED_OUT))
        saved.require((known.scores[COUNT] > 0).all(), COUNT)
        return cls(known)
