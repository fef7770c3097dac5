"""How near the spellings of two words come to each other."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, Int32Array, Int64Array
from namerank.arrays.strings import Strings
from namerank.runtime.compiling import inline, kernel

LEVELS = 3  # of a spelling's keys: as written, its sounds and its skeleton

_LONGEST = 63  # letters that fit in a mask; any further ones count as errors
_SECOND_SPELLINGS = 3
_EDIT = 2.5  # what an edit costs, beside the log probabilities of two spellings


class Spellings(NamedTuple):
    offsets: Int64Array  # those of each word
    texts: Strings
    keys: Int64Array  # (spellings, LEVELS)
    probabilities: Float32Array
    costs: Float32Array  # their negative logs
    first_sounds: Int32Array


class Nearness(NamedTuple):
    """A row for each pair of words."""

    overlaps: Float32Array  # (pairs, LEVELS): the chance that their spellings agree at each level
    initial: Float32Array  # the chance that one is spelled as the other's initial
    nearest: Int64Array  # (pairs, 2): the spelling of each that is most like the other
    distances: Int32Array  # between those


@inline
def _distance(masks: Int64Array, length: int, other: Int32Array) -> int:
    """Edits, of which a swap of neighbours is one, by the bit-parallel method of Hyyrö (2003)."""
    width = min(length, _LONGEST)
    rising, falling, same, before, distance = (
        np.int64(-1),
        np.int64(0),
        np.int64(0),
        np.int64(0),
        width,
    )
    for letter in other:
        mask = masks[letter]
        swapped = ((~same & mask) << 1) & before
        same = (((mask & rising) + rising) ^ rising) | mask | falling | swapped
        up, down = falling | ~(same | rising), same & rising
        distance += (up >> (width - 1) & 1) - (down >> (width - 1) & 1)
        up, down = up << 1 | 1, down << 1
        rising, falling, before = down | ~(same | up), up & same, mask
    return distance + length - width


@inline
def _find_nearest(
    spellings: Spellings, first: int, second: int, masks: Int64Array, pair: int, found: Nearness
) -> None:
    offsets, texts, least = spellings.offsets, spellings.texts, np.inf
    for other in range(
        offsets[second], min(offsets[second + 1], offsets[second] + _SECOND_SPELLINGS)
    ):
        pattern = texts.symbols[texts.offsets[other] : texts.offsets[other + 1]]
        for at in range(min(len(pattern), _LONGEST)):
            masks[pattern[at]] |= 1 << at
        for one in range(offsets[first], offsets[first + 1]):
            text = texts.symbols[texts.offsets[one] : texts.offsets[one + 1]]
            cost = spellings.costs[one] + spellings.costs[other]
            if cost + _EDIT * abs(len(text) - len(pattern)) < least:
                distance = _distance(masks, len(pattern), text)
                if cost + _EDIT * distance < least:
                    least, found.distances[pair] = cost + _EDIT * distance, distance
                    found.nearest[pair, 0], found.nearest[pair, 1] = one, other
        for letter in pattern:
            masks[letter] = 0


@inline
def _add_overlaps(
    spellings: Spellings, first: int, second: int, pair: int, found: Nearness
) -> None:
    texts = spellings.texts
    for other in range(spellings.offsets[second], spellings.offsets[second + 1]):
        is_letter = texts.offsets[other + 1] - texts.offsets[other] == 1
        for one in range(spellings.offsets[first], spellings.offsets[first + 1]):
            chance = spellings.probabilities[one] * spellings.probabilities[other]
            for level in range(LEVELS):
                if spellings.keys[one, level] == spellings.keys[other, level]:
                    found.overlaps[pair, level] += chance
            if (is_letter or texts.offsets[one + 1] - texts.offsets[one] == 1) and (
                texts.symbols[texts.offsets[one]] == texts.symbols[texts.offsets[other]]
                or spellings.first_sounds[one] == spellings.first_sounds[other]
            ):
                found.initial[pair] += chance


@kernel
def measure_pairs(
    spellings: Spellings,
    firsts: Int64Array,
    seconds: Int64Array,
    masks: Int64Array,
    found: Nearness,
) -> None:
    """`masks` has a zero for each letter of ASCII, and `found` starts at zero."""
    for pair in range(len(firsts)):
        _add_overlaps(spellings, firsts[pair], seconds[pair], pair, found)
        _find_nearest(spellings, firsts[pair], seconds[pair], masks, pair, found)
