"""The transformation rules that hold nearly always: lines 16 to 20 of the paper's Figure 3."""

import numpy as np

from namerank.arrays.keys import KeyIndex, distinct, pair_keys, totals_by_key
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import offsets_of
from namerank.generation.alignment.straight_line import joined
from namerank.learning.corpus import text_keys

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


def as_operations(derivations: Lists, rules: list[tuple[str, str]]) -> Segmentation:
    """The derivations with each rule's silent letters joined to the letter that it starts with."""
    given = derivations.segments.target_lengths
    known, opens = KeyIndex(text_keys(Lists.of_text_pairs(rules))), np.ones(len(given), np.bool_)
    for size in range(2, _LONGEST_SOURCE + 1):
        first, sources, targets = derivations.operation_runs(size)
        led = (given[first] > 0) & (given[first] == targets.ends - targets.starts)
        first = first[led & (known.find(pair_keys(sources.keys(), targets.keys())) >= 0)]
        opens[first[:, None] + np.arange(1, size)] = False
    return joined(derivations.segments, opens)


def _rules(decisions: Lists, size: int) -> list[tuple[float, str, str]]:
    """The reliable rules that take `size` letters, each after its probability."""
    first, sources, targets = decisions.operation_runs(size)
    sounding = offsets_of(decisions.segments.target_lengths > 0)
    sounds = sounding[first + size] - sounding[first]
    if size == 1:  # a silent letter is part of a longer segment, not evidence against a rule
        first = np.flatnonzero(sounds)
        sounds, sources, targets = sounds[first], sources.take(first), targets.take(first)

    source_keys, target_keys = sources.keys(), targets.keys()
    rule, rows = distinct(pair_keys(source_keys, target_keys))
    count = np.bincount(rule)
    rarer_side = totals_by_key(source_keys)[rows]
    if size == 1:  # any long target predicts its source letter, so only single letters count
        single = targets.ends[rows] - targets.starts[rows] == 1
        rarer_side[single] = np.minimum(rarer_side, totals_by_key(target_keys)[rows])[single]
    probability = count / rarer_side
    doubled = sources.symbols[sources.starts] == sources.symbols[sources.ends - 1]
    led = (sounds == 1) & ((decisions.segments.target_lengths[first] > 0) | doubled & (size == 2))
    mostly_led = np.bincount(rule, led) > count / 2
    reliable = (probability > _THRESHOLD) & (count >= _LEAST_COUNT) & mostly_led
    return [
        (chance, sources.text(row), targets.text(row))
        for chance, row in zip(probability[reliable].tolist(), rows[reliable], strict=True)
    ]
