"""What other code may need to know of split syllables: Hangul's letters, and half kana.

Two tables say which may be neighbours. The search reads them, and so does the filter after it.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import product

import numpy as np

from namerank.arrays.dtypes import Int32Array
from namerank.arrays.strings import Strings
from namerank.data.text.scripts import script_of
from namerank.orthography.transforms.kana import CONSONANT_HALVES, HALVES, VOWEL_HALVES, WHOLE
from namerank.runtime.compiling import inline

# Each half of a kana is a kind of its own, since not every consonant takes every vowel.
_UNSPLIT, _INITIAL, _VOWEL, _FINAL, _FIRST_HALF = range(5)
_HALF_KINDS = {half: kind for kind, half in enumerate(CONSONANT_HALVES + VOWEL_HALVES, _FIRST_HALF)}
_BEYOND = ord(max(_HALF_KINDS)) + 1  # this code point stands for all later ones


def _kinds() -> np.ndarray:
    kinds = np.full(_BEYOND + 1, _UNSPLIT, np.uint8)
    kinds[0x1100:0x1160], kinds[0x1160:0x11A8], kinds[0x11A8:0x1200] = _INITIAL, _VOWEL, _FINAL
    kinds[list(map(ord, _HALF_KINDS))] = list(_HALF_KINDS.values())
    return kinds


def _faults() -> np.ndarray:
    """For two kinds in a row: whether the first lacks its follower, and the second its leader."""
    fitting = {(_INITIAL, _VOWEL), (_VOWEL, _FINAL)}
    fitting |= {(_HALF_KINDS[each[0]], _HALF_KINDS[each[1]]) for each in HALVES.values()}
    leading = {first for first, _ in fitting} - {_VOWEL}  # a syllable needs no final
    following = {second for _, second in fitting}
    size = _FIRST_HALF + len(_HALF_KINDS)
    faults = np.zeros((size, size), np.uint8)
    for first, second in set(product(range(size), repeat=2)) - fitting:
        faults[first, second] = _UNFINISHED * (first in leading) + _UNBEGUN * (second in following)
    return faults


_UNFINISHED, _UNBEGUN = 1, 2
_KINDS, _FAULTS = _kinds(), _faults()


def is_part(symbols: np.ndarray) -> np.ndarray:
    return _KINDS.take(symbols, mode="clip") != _UNSPLIT


def is_second_half(symbols: np.ndarray) -> np.ndarray:
    """Which symbols only finish a letter that was split."""
    return np.isin(symbols, list(map(ord, VOWEL_HALVES)))


def whole_letters(alphabet: Iterable[str]) -> list[str]:
    """In place of an alphabet's halves, every letter that they make.

    >>> whole_letters("ⓚンⓐⓞ")
    ['カ', 'コ', 'ン']
    """
    letters = list(alphabet)
    vowels = [each for each in letters if each in VOWEL_HALVES]
    whole = []
    for letter in letters:
        if letter in CONSONANT_HALVES:
            whole += [WHOLE[letter + vowel] for vowel in vowels if letter + vowel in WHOLE]
        elif letter not in VOWEL_HALVES:
            whole.append(letter)
    return whole


def main_script(names: Strings) -> str:
    """Of names in a model's letters. A split letter counts once, by its first half."""
    totals: Counter[str] = Counter()
    for symbol, count in zip(*np.unique(names.symbols, return_counts=True), strict=True):
        letter = chr(symbol)
        totals["KATAKANA" if letter in CONSONANT_HALVES else script_of(letter)] += int(count)
    totals.pop("", None)
    return totals.most_common(1)[0][0] if totals else ""


def is_loose(before: np.ndarray, symbols: np.ndarray, after: np.ndarray) -> np.ndarray:
    """Which symbols are parts of a syllable that their neighbours do not complete."""
    previous, kind, following = (_KINDS.take(s, mode="clip") for s in (before, symbols, after))
    return (_FAULTS[previous, kind] & _UNBEGUN | _FAULTS[kind, following] & _UNFINISHED) > 0


@inline
def breaks_syllable(last: int, letters: Int32Array, closing: bool) -> bool:
    """Whether these letters leave a part loose, after the `last` so far and if the name ends."""
    before = _KINDS[min(last, _BEYOND)]
    for letter in letters:
        kind = _KINDS[min(letter, _BEYOND)]
        if _FAULTS[before, kind]:
            return True
        before = kind
    return closing and _FAULTS[before, _UNSPLIT] > 0
