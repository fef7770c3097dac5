"""The vowel letters of the alphabets that write their vowels."""

import functools
import unicodedata

import numpy as np

SCRIPTS = ("LATIN", "GREEK", "CYRILLIC")
_PLAIN_VOWELS = "aeiouyæøœıəαεηιουωаеиоуыэюяіє"
_LAST_LETTER = 0x1FFF


@functools.cache
def _table() -> np.ndarray:
    bases = (unicodedata.normalize("NFD", chr(code))[0] for code in range(_LAST_LETTER + 1))
    return np.array([base in _PLAIN_VOWELS for base in bases])


def is_vowel(symbols: np.ndarray) -> np.ndarray:
    return _table().take(symbols, mode="clip")
