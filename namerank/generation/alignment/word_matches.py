"""How a name's words could match those of its transliteration, and chosen matches as links."""

import functools
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from namerank.arrays.links import LEFT_OUT, OTHER_ORDER, Links
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, offsets_of
from namerank.orthography.words import TURNED, Words, arrangements, word_orders

_LONGEST_RUN = 3  # of words that match one, unless they are the whole name
_LONGEST_WHOLE = 6
_FEW_PAIRINGS = 1000
_REACH = 4  # places that a word in the middle of a long name may move
# In nats. They settle what the letters leave open: words seldom move, and seldom go unmatched.
_MOVE_COST, _JOIN_COST = 1.0, -2.0


class Match(NamedTuple):
    """Some words of the source and some of the target. One of the two is a single word."""

    sources: tuple[int, ...]  # in the order that the target has them
    targets: tuple[int, ...]  # in the order that the source has them
    cost: float


class WordedPair(NamedTuple):
    sources: list[str]
    pattern: str  # the source's separators
    targets: list[str]
    gaps: list[str]  # what stands before each target word

    @property
    def pairings(self) -> int:
        """Of one word with one. The matches are a few times as many at most."""
        return len(self.sources) * len(self.targets)

    @property
    def matches(self) -> tuple[Match, ...]:
        find = _few_matches if self.pairings <= _FEW_PAIRINGS else _many_matches
        return find(len(self.sources), len(self.targets))

    def letters(self, match: Match) -> tuple[str, str]:
        """Both sides of a match, each written as one word."""
        if len(match.sources) == len(match.targets):
            return self.sources[match.sources[0]], self.targets[match.targets[0]]
        source = "".join(self.sources[word] for word in match.sources)
        return source, "".join(self.targets[word] for word in match.targets)


def worded_pairs(lists: Lists) -> list[WordedPair]:
    """Each candidate with its name."""
    sources, targets = Words.of(lists.sources), Words.of(lists.targets)
    names, patterns = _grouped(sources.spans.strings(), sources), sources.patterns
    sides = _grouped(targets.spans.strings(), targets), _grouped(targets.gaps.strings(), targets)
    return [
        WordedPair(names[owner], patterns[owner], spelled, gaps)
        for owner, spelled, gaps in zip(lists.owners.tolist(), *sides, strict=True)
    ]


def _grouped(pieces: Strings, words: Words) -> list[list[str]]:
    texts, bounds = pieces.texts(), words.offsets.tolist()
    return [texts[start:end] for start, end in pairwise(bounds)]


def _matches(sources: int, targets: int) -> tuple[Match, ...]:
    """Several words match one only where their side has words to spare."""
    runs: list[tuple[tuple[int, ...], tuple[int, ...]]] = []
    runs += [((source,), (target,)) for source in range(sources) for target in range(targets)]
    runs += [(run, (one,)) for run in _runs(sources, targets) for one in range(targets)]
    runs += [((one,), run) for run in _runs(targets, sources) for one in range(sources)]
    if targets == 1 and 1 < sources <= _LONGEST_WHOLE:
        runs += [(order, (0,)) for order in word_orders(sources).values()]
    if sources == 1 and 1 < targets <= _LONGEST_WHOLE:
        runs += [((0,), word_orders(targets)[order]) for order in ("same", "last first")]
    matches = []
    for taken, given in dict.fromkeys(runs):
        distance = abs(min(taken) - min(given))
        at_an_end = min(taken) in (0, sources - 1) or min(given) in (0, targets - 1)
        if at_an_end or distance <= _REACH + abs(sources - targets):
            moves = min(distance, 2) + (taken != tuple(sorted(taken))) + (given[0] > given[-1])
            joins = len(taken) + len(given) - 2
            matches.append(Match(taken, given, _MOVE_COST * moves + _JOIN_COST * joins))
    return tuple(matches)


_few_matches = functools.lru_cache(maxsize=256)(_matches)
_many_matches = functools.lru_cache(maxsize=2)(_matches)  # more of these would fill memory


def _runs(words: int, others: int) -> Iterator[tuple[int, ...]]:
    for length in range(2, min(words - others + 1, _LONGEST_RUN) + 1):
        for start in range(words - length + 1):
            yield tuple(range(start, start + length))


class LinkedWord(NamedTuple):
    source: int  # its place in the source
    spelling: str
    targets: tuple[int, ...]  # the target words that it is, or is a part of
    start: int  # where in its target word it begins


def as_links(
    lists: Lists, pairs: Sequence[WordedPair], linked: Sequence[Sequence[LinkedWord]]
) -> Links:
    """`pairs` and `linked` have an item for each candidate."""
    words = Words.of(lists.sources)
    spellings: list[dict[str, int]] = [{} for _ in range(words.offsets[-1])]
    owners, ranks, places, joiners, orders, added = [], [], [], [], [], []
    for first, pair, found in zip(words.offsets[lists.owners].tolist(), pairs, linked, strict=True):
        written = sorted(found, key=lambda word: (word.targets[0], word.start))
        by_source = {word.source: (place, word) for place, word in enumerate(written)}
        for source in range(len(pair.sources)):
            place, word = by_source.get(source, (LEFT_OUT, None))
            known = spellings[first + source]
            owners.append(first + source)
            ranks.append(known.setdefault(word.spelling if word else "", len(known)))
            places.append(place)
            joiners.append(pair.gaps[word.targets[0]] if word and place and not word.start else "")
        is_turned = any(word.targets[0] > word.targets[-1] for word in written)
        sequence = tuple(word.source for word in written)
        orders.append(TURNED if is_turned else _order(pair.pattern, sequence))
        added.append(len(pair.targets) - len({at for word in written for at in word.targets}))
    listed = Lists.of_texts(words.spans.strings().texts(), [list(each) for each in spellings])
    return Links(
        listed,
        words.separators,
        offsets_of(words.counts[lists.owners]),
        (listed.offsets[np.array(owners, np.int64)] + np.array(ranks, np.int64)).astype(np.int32),
        np.array(places, np.int32),
        Strings.of(joiners),
        np.array(orders, np.int32),
        np.array(added, np.int32),
    )


@functools.lru_cache(maxsize=1 << 12)
def _order(pattern: str, written: tuple[int, ...]) -> int:
    """The first order that has the written words in this sequence."""
    for order, sequence in arrangements(pattern).items():
        if tuple(word for word in sequence if word in written) == written:
            return order
    return OTHER_ORDER
