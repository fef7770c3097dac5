"""Lowering the confidence of names that took a guess, of a kind that dev lists do not measure."""

import re

from namerank.orthography.alphabet import Alphabet, SplitName
from namerank.orthography.numerals import is_folded_numeral

_WORD = re.compile(r"[^\W\d_]+")
_COPY = 0.5  # some targets keep a number or a sign as it is, and some do not
_STAND_IN = 0.5  # such names are right about half as often as their lists suggest


def chance_of_guesses(name: str, split: SplitName, alphabet: Alphabet) -> float:
    """The chance that what was copied, or read as another letter, does no harm."""
    if not split.words:
        return 0.0
    if split.copies:
        unread = _WORD.findall(" ".join(split.copies).lower())
        return _COPY if all(map(is_folded_numeral, unread)) else 0.0
    notation = alphabet.notation
    folded = notation.source_letters(alphabet.passing.repaired(name))
    replaced = set(folded).difference(*map(notation.written_source, split.words))
    return _STAND_IN ** sum(map(str.isalpha, replaced))
