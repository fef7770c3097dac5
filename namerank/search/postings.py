"""The first stage: keys that lead to words, and words that lead to the forms which have them.

A word has a key for its own letters, and for each spelling at several levels of detail. Two
skeletons that are one edit apart share a key once a sound is left out of one or both.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Int32Array, Int64Array, UInt32Array
from namerank.arrays.keys import pair_keys
from namerank.arrays.strings import Spans, Strings, offsets_of, owners_of, ranges, sum_runs
from namerank.runtime.parallel import chunks
from namerank.search.forms import ASCII, COST_UNIT, Forms, Runs, SpelledWords
from namerank.search.known_names import KnownNames
from namerank.search.postings_kernels import FormTotals, Probes, best_forms
from namerank.search.sounds import Sounds
from namerank.storage.state import Saved, State

# Saved keys are hashes with these numbers: never change them.
_LETTERS, _SPELLING, _SOUNDS, _SKELETON, _SHORTENED, _INITIAL = range(6)

_LISTED_SPELLINGS, _SHORTENED_SPELLINGS = 6, 2
_SHORTEST_SKELETON = 2  # that is worth shortening
_RUNS_AT_ONCE = 100_000

# What a form gains for a word of the query. These only choose the short list.
_AGREEMENT, _BY_RARITY, _BY_COST, _VARIANT_COST = 8.0, 0.3, 0.5, 1.5
_PENALTIES = {_LETTERS: -1.0, _SPELLING: 0.0, _SOUNDS: 1.0, _SKELETON: 3.0, _SHORTENED: 4.5}
_SHORTENING, _ABBREVIATING, _EXTRA_WORD = 1.5, 6.0, 1.5
_POINTS = 8  # gains are whole numbers, so many to one
_MOST_FORMS = 30_000  # that are visited for one word, beyond its best key


class _Keys(NamedTuple):
    keys: np.ndarray
    words: np.ndarray  # that each belongs to
    costs: np.ndarray


class Postings(NamedTuple):
    """A term is a word, or a run of words that might be written as one."""

    sounds: Sounds
    keys: UInt32Array  # sorted
    terms: Strings  # of each key
    forms: Strings  # of each term
    counts: Int32Array  # of the forms under each key
    lengths: np.ndarray  # of each form in words, as bytes: they are read at random

    @classmethod
    def of(cls, forms: Forms, sounds: Sounds) -> "Postings":
        runs = Runs.of(forms.sequences)
        of_terms = grouped(runs.numbers, owners_of(runs.offsets))
        links = np.concatenate([keys << 32 | terms for keys, terms in _listed(forms, runs, sounds)])
        del runs
        links = _sorted_once(links.view(np.uint64))
        hashes = (links >> np.uint64(32)).astype(np.uint32)
        firsts = np.flatnonzero(np.diff(hashes, prepend=~hashes[:1]))
        terms = Strings(links.astype(np.int32), np.append(firsts, len(links)))
        return cls._completed(sounds, hashes[firsts], terms, of_terms, forms)

    @classmethod
    def _completed(
        cls, sounds: Sounds, keys: np.ndarray, terms: Strings, of_terms: Strings, forms: Forms
    ) -> "Postings":
        counts = sum_runs(of_terms.lengths.astype(np.int32)[terms.symbols], terms.offsets)
        lengths = forms.sequences.lengths.clip(max=255).astype(np.uint8)
        return cls(sounds, keys, terms, of_terms, counts, lengths)

    def counts_of(self, spellings: Spans) -> np.ndarray:
        """How many forms have a word with each spelling."""
        places = self._find(_hashed(spellings.keys(), _SPELLING))
        return np.where(places >= 0, self.counts[places], 0)

    def short_lists(self, queries: Forms, known: KnownNames, depth: int) -> Strings:
        """For each query, the forms that agree with the most of its words, and the most closely."""
        probes, size = self._probes(queries, known), len(self.lengths)
        tally = FormTotals(
            np.zeros(size, np.int32), np.empty(size, np.int32), np.empty(1 << 16, np.int32)
        )
        found = np.empty((queries.size, min(depth, size)), np.int32)
        best_forms(
            self.terms, self.forms, self.lengths, probes, int(_EXTRA_WORD * _POINTS), tally, found
        )
        return Strings(found.ravel(), np.arange(queries.size + 1) * found.shape[1])

    def _probes(self, forms: Forms, known: KnownNames) -> Probes:
        """For each word of each query, the keys of all the runs that it is in, the best first."""
        queries, runs = forms.sequences, Runs.of(forms.sequences)
        offsets, places, gains = self._gains(runs, forms.words, known)
        in_run = np.repeat(np.arange(len(runs.lengths)), runs.lengths)
        words = ranges(queries.offsets[owners_of(runs.offsets)] + runs.starts, runs.lengths)
        sizes = np.diff(offsets)[runs.numbers[in_run]]
        rows, words = ranges(offsets[runs.numbers[in_run]], sizes), words.repeat(sizes)
        order = np.lexsort((-gains[rows], words))
        rows, by_word = rows[order], offsets_of(np.bincount(words, minlength=len(queries.symbols)))
        return Probes(queries.offsets, by_word, places[rows], gains[rows], self.counts, _MOST_FORMS)

    def _gains(
        self, runs: Runs, asked: SpelledWords, known: KnownNames
    ) -> tuple[Int64Array, Int64Array, Int32Array]:
        """Each term's keys that the list has, by their places, with what a form gains by each."""
        terms = runs.spelled(asked)
        keys, words, costs = map(
            np.concatenate, zip(*self._asked(terms, runs, asked, known), strict=True)
        )
        places = self._find(keys)
        kept = np.flatnonzero(places >= 0)
        kept = kept[np.lexsort((costs[kept], places[kept], words[kept]))]
        kept = kept[(np.diff(words[kept], prepend=-1) | np.diff(places[kept], prepend=-1)) != 0]
        places, words, costs = places[kept], words[kept], costs[kept]
        # A slip of a common word is no rarer than that word.
        commonest = np.ones(terms.size)
        close = costs < _PENALTIES[_SKELETON]
        np.maximum.at(commonest, words[close], self.counts[places[close]] * np.exp(-costs[close]))
        rarity = np.log(len(self.lengths) / np.maximum(self.counts[places], commonest[words]))
        gains = ((_AGREEMENT + _BY_RARITY * rarity - costs) * _POINTS).astype(np.int32).clip(1, 255)
        return offsets_of(np.bincount(words, minlength=terms.size)), places, gains

    def _asked(
        self, terms: SpelledWords, runs: Runs, asked: SpelledWords, known: KnownNames
    ) -> Iterator[_Keys]:
        def costing(keys: _Keys, level: int, more: float = 0.0) -> _Keys:
            return _Keys(_hashed(keys.keys, level), keys.words, keys.costs + more)

        words, firsts = owners_of(terms.offsets), terms.offsets[:-1]
        costs = (terms.costs - terms.costs[firsts][words]) * (COST_UNIT * _BY_COST)
        others = known.variants(terms.spellings.spans().take(firsts))
        spellings = Strings.join([terms.spellings, others.targets])
        costs = np.append(costs, np.full(others.targets.size, _VARIANT_COST))
        is_early = np.append(
            np.arange(len(words)) - firsts[words] < 4, np.zeros(others.targets.size, bool)
        )
        words = np.append(words, others.owners)
        sounds, skeletons = self.sounds.coarser(spellings)
        yield costing(_of_letters(terms), _LETTERS, _PENALTIES[_LETTERS])
        for level, texts in (_SPELLING, spellings), (_SOUNDS, sounds):
            yield costing(_Keys(texts.spans().keys(), words, costs), level, _PENALTIES[level])
        # Each word of a run gains by its keys, so M. S. Dhoni must not pass for Meston.
        singles = len(runs.singles)
        rows = np.flatnonzero(~np.append(np.zeros(singles, bool), _has_initial(runs, asked))[words])
        telling = _Keys(skeletons.spans().keys()[rows], words[rows], costs[rows])
        for level in (_SKELETON, _SHORTENED):
            yield costing(telling, level, _PENALTIES[level])
        rows = np.flatnonzero(is_early & (words < singles))
        keys, origins = _shortened(skeletons.take(rows))
        for level in (_SKELETON, _SHORTENED):
            shorter = _Keys(keys, words[rows][origins], costs[rows][origins])
            yield costing(shorter, level, _PENALTIES[level] + _SHORTENING)
        initials = _Keys(_initials(spellings)[rows], words[rows], costs[rows])
        yield costing(initials, _SPELLING, _ABBREVIATING)
        is_initial = spellings.lengths[rows] == 1
        yield costing(
            _Keys(*(each[is_initial] for each in initials)), _INITIAL, _PENALTIES[_SKELETON]
        )

    def _find(self, keys: np.ndarray) -> np.ndarray:
        """The place of each, or -1."""
        order = np.argsort(keys)  # neighbours then share their way through memory
        places = np.empty(len(keys), np.int64)
        places[order] = np.searchsorted(self.keys, keys[order].astype(np.uint32))
        places = places.clip(max=len(self.keys) - 1)
        return np.where(self.keys[places] == keys, places, -1)

    def state(self) -> State:
        return {
            "sounds": self.sounds.state(),
            "keys": self.keys.view(np.int32),
            "terms": self.terms.state(),
            "forms": self.forms.state(),
        }

    @classmethod
    def restore(cls, saved: Saved, forms: Forms) -> "Postings":
        keys = saved.array("keys", np.int32).view(np.uint32)
        saved.require(len(keys) and (keys[1:] > keys[:-1]).all(), "keys")
        of_terms = Strings.restore(saved.part("forms"), within=range(forms.size))
        terms = Strings.restore(saved.part("terms"), len(keys), range(of_terms.size))
        return cls._completed(Sounds.restore(saved.part("sounds")), keys, terms, of_terms, forms)


def _listed(forms: Forms, runs: Runs, sounds: Sounds) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Keys with their terms. A run of words has fewer, since there are so many runs."""
    for numbers in chunks(np.arange(len(runs.singles)), _RUNS_AT_ONCE):
        terms = forms.words.take(runs.singles[numbers], _LISTED_SPELLINGS)
        letters, words = _of_letters(terms), owners_of(terms.offsets)
        yield _hashed(letters.keys, _LETTERS), numbers[letters.words]
        heard, skeletons = sounds.coarser(terms.spellings)
        for level, texts in (_SPELLING, terms.spellings), (_SOUNDS, heard), (_SKELETON, skeletons):
            yield _hashed(texts.spans().keys(), level), numbers[words]
        early = np.flatnonzero(np.arange(len(words)) - terms.offsets[words] < _SHORTENED_SPELLINGS)
        keys, origins = _shortened(skeletons.take(early))
        yield _hashed(keys, _SHORTENED), numbers[words[early][origins]]
        yield _hashed(_initials(terms.spellings)[early], _INITIAL), numbers[words[early]]
    for numbers in chunks(np.arange(runs.longer.size), _RUNS_AT_ONCE):
        terms = forms.words.joined(runs.longer.take(numbers))
        owners = len(runs.singles) + numbers[owners_of(terms.offsets)]
        for level, texts in zip((_SOUNDS, _SKELETON), sounds.coarser(terms.spellings), strict=True):
            yield _hashed(texts.spans().keys(), level), owners


def _hashed(keys: np.ndarray, level: int) -> np.ndarray:
    """In 32 bits. The few keys that then collide only add to a short list."""
    return pair_keys(keys, np.full(len(keys), level)) >> 32 & 0xFFFFFFFF


def _of_letters(terms: SpelledWords) -> _Keys:
    rows = np.flatnonzero(terms.first_letters >= ASCII)
    return _Keys(terms.letters.spans().take(rows).keys(), rows, np.zeros(len(rows)))


def _has_initial(runs: Runs, words: SpelledWords) -> np.ndarray:
    """Whether each of the longer runs does."""
    return sum_runs(words.are_initials[runs.longer.symbols], runs.longer.offsets) > 0


def _initials(spellings: Strings) -> np.ndarray:
    starts = spellings.offsets[:-1]
    return Spans(spellings.symbols, starts, starts + 1).keys()


def _shortened(skeletons: Strings) -> tuple[np.ndarray, np.ndarray]:
    """The key of each skeleton without each of its sounds, and the skeleton's row."""
    owners = owners_of(skeletons.offsets)
    gaps = np.flatnonzero(skeletons.lengths[owners] >= _SHORTEST_SKELETON)
    owners = owners[gaps]
    heads = Spans(skeletons.symbols, skeletons.offsets[owners], gaps).strings()
    tails = Spans(skeletons.symbols, gaps + 1, skeletons.offsets[owners + 1]).strings()
    return tails.after(heads).spans().keys(), owners


def grouped(groups: np.ndarray, members: np.ndarray) -> Strings:
    """The members of each group, in rising order and each once."""
    links = _sorted_once(groups << 32 | members)
    return Strings(links.astype(np.int32), offsets_of(np.bincount(links >> 32)))


def _sorted_once(values: np.ndarray) -> np.ndarray:
    """As `np.unique`, which would copy them first."""
    values.sort()
    return values[np.append(True, values[1:] != values[:-1])]
