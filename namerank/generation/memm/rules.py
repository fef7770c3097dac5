"""The transformation rules that hold nearly always: lines 16 to 20 of the paper's Figure 3."""

import numpy as np

from namerank.learning.keys import KeyIndex, first_rows, pair_keys
from namerank.learning.lists import Lists
from namerank.learning.strings import Spans, offsets_of

_THRESHOLD = 0.9
_LONGEST_SOURCE = 3
_LEAST_COUNT = 5  # whatever is seen once has probability 1


def reliable_rules(decisions: Lists) -> list[tuple[str, str]]:
    """The (source, target) rules of letter-by-letter derivations, most probable first.

    A rule is a letter that gives something, alone, doubled or with the silent letters after it:
    training credits an operation to its first letter. It is reliable if either side predicts
    the other.
    """
    rules = [rule for size in range(1, _LONGEST_SOURCE + 1) for rule in _rules(decisions, size)]
    rules.sort(key=lambda rule: (-rule[0], rule[1:]))
    return [(source, target) for _, source, target in rules]


def _rules(decisions: Lists, size: int) -> list[tuple[float, str, str]]:
    """The reliable rules that take `size` letters, each after its probability."""
    taken, given = decisions.source_segments, decisions.target_segments
    sounding = offsets_of(decisions.segments.target_lengths > 0)
    ends = decisions.segments.offsets[decisions.segment_owners + 1]
    first = np.flatnonzero(np.arange(len(ends)) + size <= ends)
    sounds = sounding[first + size] - sounding[first]
    if size == 1:  # a silent letter is part of a longer segment, not evidence against a rule
        first, sounds = first[sounds == 1], sounds[sounds == 1]
    sources = Spans(taken.symbols, taken.starts[first], taken.ends[first + size - 1])
    targets = Spans(given.symbols, given.starts[first], given.ends[first + size - 1])

    source_keys, target_keys = sources.keys(), targets.keys()
    index = KeyIndex()
    rule = index.add(pair_keys(source_keys, target_keys))
    rows, count = first_rows(rule, index.size), np.bincount(rule)
    rarer_side = _sightings(source_keys)[rows]
    if size == 1:  # any long target predicts its source letter, so only single letters count
        single = targets.ends[rows] - targets.starts[rows] == 1
        rarer_side[single] = np.minimum(rarer_side, _sightings(target_keys)[rows])[single]
    probability = count / rarer_side
    doubled = taken.symbols[sources.starts] == taken.symbols[sources.ends - 1]
    led = (sounds == 1) & ((decisions.segments.target_lengths[first] > 0) | doubled & (size == 2))
    mostly_led = np.bincount(rule, led) > count / 2
    reliable = (probability > _THRESHOLD) & (count >= _LEAST_COUNT) & mostly_led
    return [
        (chance, sources.text(row), targets.text(row))
        for chance, row in zip(probability[reliable].tolist(), rows[reliable], strict=True)
    ]


def _sightings(keys: np.ndarray) -> np.ndarray:
    numbers = KeyIndex().add(keys)
    return np.bincount(numbers)[numbers]
