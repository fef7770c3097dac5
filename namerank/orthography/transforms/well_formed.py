"""Dropping candidates that no name could be: operations can end where a word cannot."""

from dataclasses import replace
from unicodedata import category

import numpy as np

from namerank.arrays.keys import pair_keys
from namerank.arrays.lists import Lists
from namerank.arrays.strings import SPACE, Strings, code_points, sum_runs
from namerank.orthography.transforms.kana import NEAREST_KANA, VOWEL_HALVES
from namerank.orthography.transforms.leading_vowels import CONSONANTS, LEADING_VOWELS
from namerank.orthography.transforms.syllable_parts import is_loose, is_part

_LEADING_VOWELS, _CONSONANTS = code_points(LEADING_VOWELS), code_points(CONSONANTS)
_HALVES = code_points("".join(NEAREST_KANA))


def without_ill_formed(lists: Lists) -> Lists:
    """Broken syllables stay only where a name has nothing better; stray spaces never do.

    Half a kana cannot be written, so there it is made whole.
    """
    symbols = lists.targets.symbols
    if not ((symbols == SPACE) | is_part(symbols)).any():
        return lists
    before, after = _neighbours(lists.targets)
    stray_space = (symbols == SPACE) & ((before == SPACE) | (after == SPACE))
    spaced, broken = (
        sum_runs(faults, lists.targets.offsets) > 0
        for faults in (stray_space, is_loose(before, symbols, after))
    )
    has_better = np.bincount(lists.owners, ~(spaced | broken), lists.size) > 0
    kept = ~spaced & ~(broken & has_better[lists.owners])
    lists = lists.select(np.flatnonzero(kept))
    return _with_halves_mended(lists) if broken[kept].any() else lists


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
    """No word begins inside a split syllable, with a mark, or with a vowel in spoken order."""
    while at < len(text) and _ends_syllable(text[at]):
        at += 1
    return at - (0 < at < len(text) and _is_inner_vowel(text[at]))


def _with_halves_mended(lists: Lists) -> Lists:
    """Of candidates that then are alike, the first stays."""
    symbols, offsets = lists.targets
    before, after = _neighbours(lists.targets)
    loose = np.flatnonzero(is_loose(before, symbols, after) & np.isin(symbols, _HALVES))
    if not len(loose):
        return lists
    rows = np.arange(len(symbols))
    rows[loose] = len(symbols) + np.arange(len(loose))
    mended = Strings.of([NEAREST_KANA[chr(half)] for half in symbols[loose].tolist()])
    pieces = Strings.join([Strings(symbols, np.arange(len(symbols) + 1)), mended]).take(rows)
    segmentation = lists.segmentation
    if segmentation is not None:
        _, starts, ends = lists.target_segments
        given = (pieces.offsets[ends] - pieces.offsets[starts]).astype(np.int32)
        segmentation = segmentation._replace(target_lengths=given)
    lists = replace(lists, targets=pieces.merged(offsets), segmentation=segmentation)
    keys = pair_keys(lists.owners, lists.targets.spans().keys())
    return lists.select(np.sort(np.unique(keys, return_index=True)[1]))


def _is_inner_vowel(letter: str) -> bool:
    return 0x1160 <= ord(letter) < 0x11A8 or letter in VOWEL_HALVES


def _ends_syllable(letter: str) -> bool:
    return 0x11A8 <= ord(letter) < 0x1200 or category(letter)[0] == "M" or letter in LEADING_VOWELS


def _has_stray_vowel(names: Strings) -> np.ndarray:
    vowels = np.isin(names.symbols, _LEADING_VOWELS)
    after_consonant = np.append(False, np.isin(names.symbols, _CONSONANTS))
    after_consonant[names.offsets] = False
    return sum_runs((vowels & ~after_consonant[:-1]), names.offsets) > 0


def _neighbours(names: Strings) -> tuple[np.ndarray, np.ndarray]:
    """The symbol before each and the one after it; a space beyond a name's ends."""
    before, after = np.roll(names.symbols, 1), np.roll(names.symbols, -1)
    filled = names.lengths > 0
    before[names.offsets[:-1][filled]] = after[names.offsets[1:][filled] - 1] = SPACE
    return before, after
