"""Matching the words of a query with those of each name in its short list."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import BoolArray, Int64Array
from namerank.arrays.keys import distinct, pair_keys
from namerank.arrays.strings import Strings, owners_of, ranges
from namerank.runtime.compiling import kernel
from namerank.search.forms import COST_UNIT, Forms, Runs, SpelledWords
from namerank.search.known_names import KnownNames
from namerank.search.rules import WordRules
from namerank.search.word_pairs import ComparedWords, WordPairs

IDENTICAL = 8.0  # the log odds of two words with the same letters, which no others reach

LEAST_ODDS = -7.0  # words that are less alike do not match at all
_INITIAL_ODDS, _LEAST_INITIAL = -1.5, 0.05
_JOINING = 0.5  # a run is preferred to one of its words by so much


class RunLinks(NamedTuple):
    """Runs of words that may be the same, for some pairs of forms. Column 0 is the query's."""

    owners: Int64Array  # the pair of forms, in rising order
    starts: Int64Array  # (links, 2), among all the words of that side
    lengths: Int64Array  # (links, 2)
    pairs: Int64Array  # the row of the word pairs

    def take(self, rows: np.ndarray) -> "RunLinks":
        return RunLinks(*(each[rows] for each in self))


class _Side(NamedTuple):
    """The words of the queries, or of the listed forms, for each pair in turn."""

    offsets: Int64Array
    words: Int64Array  # their rows of the compared words
    costs: np.ndarray  # of each pair's form


class NamePairs:
    """Pairs of a query and a listed form, with every way in which their words may match."""

    def __init__(
        self, queries: Forms, listed: Forms, lists: Strings, rules: WordRules, known: KnownNames
    ) -> None:
        """`lists` has the rows of `listed` for each query."""
        self.rules, self.size = rules, len(lists.symbols)
        used, seconds = np.unique(lists.symbols, return_inverse=True)
        forms, rows = (queries, listed.take(used)), (owners_of(lists.offsets), seconds)
        runs = [Runs.of(each.sequences) for each in forms]
        spelled = [each.spelled(own.words) for each, own in zip(runs, forms, strict=True)]
        runs[1] = runs[1]._replace(numbers=runs[1].numbers + spelled[0].size)
        self.compared = ComparedWords(SpelledWords.join(spelled), rules.sounds, known)
        self.sides = [_side(*each) for each in zip(forms, runs, rows, strict=True)]
        self.word_pairs, self.links = self._linked(runs, rows)

    def _linked(self, runs: list[Runs], rows: tuple[np.ndarray, ...]) -> tuple[WordPairs, RunLinks]:
        """Each word against each run of the other name. Those that are far apart are left out."""
        sizes = [np.diff(each.offsets)[own] for each, own in zip(runs, rows, strict=True)]
        owners = np.repeat(np.arange(self.size), sizes[0])
        firsts = ranges(runs[0].offsets[rows[0]], sizes[0]).repeat(sizes[1][owners])
        seconds = ranges(runs[1].offsets[rows[1]][owners], sizes[1][owners])
        owners = owners.repeat(sizes[1][owners])
        lengths = np.column_stack([runs[0].lengths[firsts], runs[1].lengths[seconds]])
        kept = np.flatnonzero((lengths[:, 0] == 1) | (lengths[:, 1] == 1))
        owners, lengths, chosen = owners[kept], lengths[kept], (firsts[kept], seconds[kept])
        one, other = (each.numbers[own] for each, own in zip(runs, chosen, strict=True))
        numbers, rows_of_pairs = distinct(pair_keys(one, other))
        pairs = WordPairs(
            self.compared, *self.compared.in_order(one[rows_of_pairs], other[rows_of_pairs])
        )
        is_close = pairs.are_close | (pairs.nearness.initial >= _LEAST_INITIAL)
        starts = [
            side.offsets[owners] + each.starts[own]
            for side, each, own in zip(self.sides, runs, chosen, strict=True)
        ]
        links = RunLinks(
            owners, np.column_stack(starts), lengths, (np.cumsum(is_close) - 1)[numbers]
        )
        return pairs.take(np.flatnonzero(is_close)), links.take(np.flatnonzero(is_close[numbers]))

    @property
    def are_identical(self) -> np.ndarray:
        """Whether the two forms have the same words in the same order."""
        asked, listed = (np.diff(side.offsets) for side in self.sides)
        rows = np.flatnonzero(asked == listed)
        one, other = (
            self.compared.letter_keys[side.words[ranges(side.offsets[rows], asked[rows])]]
            for side in self.sides
        )
        differing = np.bincount(rows.repeat(asked[rows]), one != other, self.size)
        return (asked == listed) & (differing == 0)

    def matched(self, odds: np.ndarray) -> "Matches":
        """From the log odds of the word pairs. The likeliest links are taken first."""
        is_letter, pairs, links = self.compared.words.are_initials, self.word_pairs, self.links
        has_letter = is_letter[pairs.firsts] | is_letter[pairs.seconds]
        by_initial = (pairs.nearness.initial >= _LEAST_INITIAL) & (
            has_letter | (odds < _INITIAL_ODDS)
        )
        is_joined = links.lengths.sum(axis=1) > 2
        is_initial = by_initial[links.pairs] & ~is_joined
        odds = np.where(is_initial, _INITIAL_ODDS, np.where(has_letter, -np.inf, odds)[links.pairs])
        rows = np.flatnonzero(odds > LEAST_ODDS)
        rows = rows[np.lexsort((-(odds + _JOINING * is_joined)[rows], links.owners[rows]))]
        used = [np.zeros(len(side.words), np.bool_) for side in self.sides]
        is_chosen = np.zeros(len(rows), np.bool_)
        _choose(links.take(rows), used[0], used[1], is_chosen)
        rows = np.sort(rows[is_chosen])
        return Matches(self, links.take(rows), odds[rows], is_initial[rows], used)


def _side(forms: Forms, runs: Runs, rows: np.ndarray) -> _Side:
    sequences = forms.sequences._replace(symbols=runs.numbers[runs.lengths == 1].astype(np.int32))
    words, offsets = sequences.take(rows)
    return _Side(offsets, words.astype(np.int64), forms.costs[rows] * COST_UNIT)


@kernel
def _choose(links: RunLinks, asked: BoolArray, listed: BoolArray, is_chosen: BoolArray) -> None:
    """In turn, each link whose words are all still free."""
    for link in range(len(is_chosen)):
        (first, second), (one, other) = links.starts[link], links.lengths[link]
        is_free = True
        for at in range(one):
            is_free &= not asked[first + at]
        for at in range(other):
            is_free &= not listed[second + at]
        if is_free:
            is_chosen[link] = True
            for at in range(one):
                asked[first + at] = True
            for at in range(other):
                listed[second + at] = True


class Matches(NamedTuple):
    """The links that were taken, in the order of the query's words."""

    names: NamePairs
    links: RunLinks
    odds: np.ndarray
    is_initial: np.ndarray
    used: list[np.ndarray]  # whether each word of each side is in a link

    def words(self, pair: int) -> list[tuple[list[str], list[str]]]:
        """The letters of what matched, in the query's order, and of each word that did not."""
        letters, sides = self.names.compared.words.letters.spans(), self.names.sides

        def texts(side: int, start: int, length: int = 1) -> list[str]:
            return list(map(letters.text, sides[side].words[start : start + length]))

        first, end = self.links.owners.searchsorted([pair, pair + 1])
        runs = zip(
            self.links.starts[first:end].tolist(),
            self.links.lengths[first:end].tolist(),
            strict=True,
        )
        found = {a: (texts(0, a, one), texts(1, b, other)) for (a, b), (one, other) in runs}
        asked, listed = (
            [at for at in range(*side.offsets[pair : pair + 2]) if not used[at]]
            for side, used in zip(sides, self.used, strict=True)
        )
        found |= {at: (texts(0, at), []) for at in asked}
        return [found[at] for at in sorted(found)] + [([], texts(1, at)) for at in listed]
