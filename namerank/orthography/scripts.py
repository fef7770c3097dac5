"""Which script a set of names is written in."""

import functools
import unicodedata
from collections import Counter

import numpy as np

from namerank.arrays.strings import Strings
from namerank.orthography.transforms.kana import CONSONANT_HALVES

HAN = "CJK"
LATIN = "LATIN"


def script_of(character: str) -> str:
    """The first word of a letter's Unicode name, such as LATIN or CJK; empty for a non-letter."""
    if unicodedata.category(character)[0] not in "LM":
        return ""
    return unicodedata.name(character, "").partition(" ")[0]


@functools.cache
def writing_system(character: str) -> str:
    """A letter's script whatever its form, with both kana as one. Empty for a mark or a sign."""
    if unicodedata.category(character) not in ("Lu", "Ll", "Lt", "Lo"):
        return ""
    letters = (
        c for c in unicodedata.normalize("NFKC", character) if unicodedata.category(c) != "Lm"
    )
    script = script_of(next(filter(str.isalpha, letters), " "))
    return "KATAKANA" if script == "HIRAGANA" else script


def main_script(names: Strings) -> str:
    """Of folded names. A split kana counts once, by its consonant."""
    totals: Counter[str] = Counter()
    for symbol, count in zip(*np.unique(names.symbols, return_counts=True), strict=True):
        letter = chr(symbol)
        totals["KATAKANA" if letter in CONSONANT_HALVES else script_of(letter)] += int(count)
    totals.pop("", None)
    return totals.most_common(1)[0][0] if totals else ""
