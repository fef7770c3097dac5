"""The kinds of word that training shows to be left out, such as titles. No other word may be."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array
from namerank.arrays.keys import KeyIndex, pair_keys, totals_by_key
from namerank.arrays.links import LEFT_OUT, SPELLED_OUT
from namerank.arrays.lists import Lists
from namerank.orthography.words import Words
from namerank.storage.state import Saved, State, rounded

_MIN_OMISSIONS, _MIN_SHARE = 3, 0.25  # of the words of a kind


class Omissions(NamedTuple):
    kinds: KeyIndex
    probability: Float32Array

    @classmethod
    def learn(cls, names: Lists) -> "Omissions":
        """Only a name whose other words are transliterated shows that a word was left out."""
        links = names.word_links
        left_out = links.places == LEFT_OUT
        spelled_out = links.total(links.spellings.scores[SPELLED_OUT])
        written = links.total(links.spellings.targets.lengths > 0)
        clear = (spelled_out > 0) & (spelled_out == written)
        omitted = left_out & clear[links.owners]
        words = Words.of(names.sources)
        after, itself, place = _kinds(words)
        keys, shares, unexplained = [], [], np.ones(len(omitted), np.bool_)
        # Only last words speak for the kind that follows a word: any common given name is followed
        # by a few middle names that go, and its bearers' surnames must not go with them.
        for kinds, speaks in ((after, _are_last(words)), (itself, True), (place, True)):
            # If Georgia goes only after "of", that says nothing of Georgia O'Keeffe.
            rows, index = np.flatnonzero(unexplained & speaks), KeyIndex()
            numbers = index.add(kinds[rows])
            # And if only "Elder" goes after "the", that says nothing of what else may follow it.
            repeats = totals_by_key(pair_keys(kinds, words.spans.keys())[rows])
            weights = np.ones(len(rows)) if kinds is itself else 1 / repeats
            count = np.bincount(numbers, omitted[rows] * weights, index.size)
            share = count / (np.bincount(numbers, weights) + 1)
            kept = (count.round(6) >= _MIN_OMISSIONS) & (share >= _MIN_SHARE)
            keys.append(index.keys[kept])
            shares.append(np.minimum(share[kept], 0.99))
            unexplained &= ~np.isin(kinds, keys[-1])
        return cls(KeyIndex(np.concatenate(keys)), rounded(np.concatenate(shares)))

    def probabilities(self, words: Words) -> np.ndarray:
        """That each word is left out; 0 if it may not be, like a name's only word."""
        kinds = _kinds(words)
        found = np.append(self.probability, 0)[self.kinds.find(kinds.ravel())].reshape(kinds.shape)
        return found.max(axis=0) * (words.counts[words.owners] > 1)

    def state(self) -> State:
        return {"kinds": self.kinds.keys, "probability": self.probability}

    @classmethod
    def restore(cls, saved: Saved) -> "Omissions":
        kinds = saved.array("kinds", np.int64)
        probability = saved.array("probability", np.float32, kinds.shape)
        saved.require(((probability > 0) & (probability < 1)).all(), "probability")
        return cls(KeyIndex(kinds), probability)


def _are_last(words: Words) -> np.ndarray:
    return words.places == words.counts[words.owners] - 1


def _kinds(words: Words) -> np.ndarray:
    """Each word's kinds: by the word before it; by itself and its place; by its place alone."""
    symbols, starts, ends = words.spans
    keys, first, last = words.spans.keys(), words.places == 0, _are_last(words)
    initial = ends - starts - (symbols[ends - 1] == ord(".")) <= 1
    # What long names can spare, names of two words may not.
    short = (words.counts[words.owners] <= 2).astype(np.int64)
    place = first + 2 * last + 4 * initial + 8 * short
    itself = pair_keys(keys, place)
    follower = pair_keys(short, np.roll(keys, 1))
    # A first word follows nothing, so there it is a kind of one, which is too few to count.
    kinds = np.where(first, itself, follower), itself, place
    return np.stack([pair_keys(np.full(len(keys), tag), kind) for tag, kind in enumerate(kinds)])
