"""Telling a Roman numeral from a name: Louis XI and Ivan III from Jet LI, Xi and John V. Doe."""

import re
from collections.abc import Iterator

_WORD = re.compile(r"(?<![\w'’-])(?<!\w\.)[IVXLCDMivx]+(?![\w'’-])")
_NUMERAL = re.compile("M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_SHORT_AND_SMALL = ("ii", "iv", "ix", "xv", "xx")  # xi and vi are names


def roman_numerals(name: str) -> Iterator[tuple[int, int]]:
    """Where each one starts and ends in a name as typed.

    >>> [list(roman_numerals(name)) for name in ("Louis XI", "XI Jinping", "Jet LI")]
    [[(6, 8)], [], []]
    """
    for found in _WORD.finditer(name):
        word, before, after = found[0], name[: found.start()], name[found.end() :]
        if _NUMERAL.fullmatch(word.upper()) and _is_no_name(word, before, after):
            yield found.span()


def _is_no_name(word: str, before: str, after: str) -> bool:
    small = not word.upper().strip("IVX")
    if len(word) > (2 if small else 3):
        return word.isupper() or word[1:].islower()
    if not any(map(str.isalpha, before)):
        return False
    if len(word) == 1:
        is_initial = after.startswith(".") or before.rstrip().endswith((",", "."))
        return small and word.isupper() and not is_initial
    return word in _SHORT_AND_SMALL or (word.isupper() and (small or word.startswith("XL")))
