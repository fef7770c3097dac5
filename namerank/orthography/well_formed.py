"""Dropping candidates that no name could be: operations can end where a word cannot."""

from unicodedata import category

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import SPACE, Strings, code_points, sum_runs
from namerank.orthography.leading_vowels import CONSONANTS, LEADING_VOWELS

_INITIAL, _VOWEL, _FINAL = 1, 2, 3
_JAMO_BOUNDS = np.array([0x1100, 0x1160, 0x11A8, 0x1200])
_LEADING_VOWELS, _CONSONANTS = code_points(LEADING_VOWELS), code_points(CONSONANTS)


def without_ill_formed(lists: Lists) -> Lists:
    """Broken Hangul stays only where a name has nothing better; stray spaces never do."""
    symbols = lists.targets.symbols
    if not ((symbols == SPACE) | (symbols >> 8 == 0x11)).any():
        return lists
    before, after = _neighbours(lists.targets)
    stray_space = (symbols == SPACE) & ((before == SPACE) | (after == SPACE))
    kind, previous, following = (_jamo_kind(each) for each in (symbols, before, after))
    loose = (
        ((kind == _INITIAL) & (following != _VOWEL))
        | ((kind == _VOWEL) & (previous != _INITIAL))
        | ((kind == _FINAL) & (previous != _VOWEL))
    )
    spaced, broken = (
        sum_runs(faults.astype(np.int64), lists.targets.offsets) > 0
        for faults in (stray_space, loose)
    )
    has_better = np.bincount(lists.owners, ~(spaced | broken), lists.size) > 0
    return lists.select(np.flatnonzero(~spaced & ~(broken & has_better[lists.owners])))


def without_stray_vowels(lists: Lists) -> Lists:
    """In spoken order a leading vowel follows a consonant, unless a name has nothing better."""
    if links := lists.links:  # a consonant that ends the word before is none of the vowel's
        stray = links.total(_has_stray_vowel(links.spellings.targets)) > 0
    else:
        stray = _has_stray_vowel(lists.targets)
    has_better = np.bincount(lists.owners, ~stray, lists.size) > 0
    dropped = stray & has_better[lists.owners]
    return lists.select(np.flatnonzero(~dropped)) if dropped.any() else lists


def nearest_word_start(text: str, at: int) -> int:
    """No word begins inside a Hangul syllable, with a mark, or with a vowel in spoken order."""
    while at < len(text) and _ends_syllable(text[at]):
        at += 1
    return at - (0 < at < len(text) and 0x1160 <= ord(text[at]) < 0x11A8)


def _ends_syllable(letter: str) -> bool:
    return 0x11A8 <= ord(letter) < 0x1200 or category(letter)[0] == "M" or letter in LEADING_VOWELS


def _has_stray_vowel(names: Strings) -> np.ndarray:
    vowels = np.isin(names.symbols, _LEADING_VOWELS)
    after_consonant = np.append(False, np.isin(names.symbols, _CONSONANTS))
    after_consonant[names.offsets] = False
    return sum_runs((vowels & ~after_consonant[:-1]).astype(np.int64), names.offsets) > 0


def _neighbours(names: Strings) -> tuple[np.ndarray, np.ndarray]:
    """The symbol before each and the one after it; a space beyond a name's ends."""
    before, after = np.roll(names.symbols, 1), np.roll(names.symbols, -1)
    before[names.offsets[:-1]] = after[names.offsets[1:] - 1] = SPACE
    return before, after


def _jamo_kind(symbols: np.ndarray) -> np.ndarray:
    return np.searchsorted(_JAMO_BOUNDS, symbols, side="right") % len(_JAMO_BOUNDS)
