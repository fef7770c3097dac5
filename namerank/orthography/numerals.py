"""Telling a Roman numeral from a name: Louis XI and Ivan III from Jet LI, Xi and John V. Doe."""

import re
from collections.abc import Iterator

NUMERAL_LETTERS = "IVXLCDMivx"

_LETTERS = f"[{NUMERAL_LETTERS}]+"
_WORD = re.compile(rf"(?<![\w'’-])(?<!\w\.)({_LETTERS}(?:-{_LETTERS})?)(?:['’]s)?(?![\w'’-])")
_NUMERAL = re.compile("M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_SHORT_AND_SMALL = ("ii", "iv", "ix", "xv", "xx")  # xi and vi are names
_FULL_WIDTH = str.maketrans("ＩＶＸＬＣＤＭｉｖｘ", "IVXLCDMivx")
_CYRILLIC_AND_GREEK = str.maketrans("ІХΙΧ", "IXIX")


def roman_numerals(name: str) -> Iterator[tuple[int, int]]:
    """Where each one starts and ends in a name as typed.

    >>> [list(roman_numerals(name)) for name in ("Louis XI", "XI Jinping", "Jet LI")]
    [[(6, 8)], [], []]
    """
    for found in _WORD.finditer(name if name.isascii() else name.translate(_FULL_WIDTH)):
        words, before, after = found[1].split("-"), name[: found.start()], name[found.end() :]
        if all(map(_is_well_formed, words)) and _is_no_name(words[0], before, after):
            yield found.span()


def with_latin_numerals(name: str) -> str:
    """Numerals that were typed with the I and X of a Cyrillic or Greek keyboard, in Latin."""
    latin = name.translate(_CYRILLIC_AND_GREEK)
    for start, end in roman_numerals(latin) if latin != name else ():
        if name[start:end] not in "ХΧ":  # an initial
            name = name[:start] + latin[start:end] + name[end:]
    return name


def is_folded_numeral(word: str) -> bool:
    """Whether a word that is not a name's first is a numeral, whatever its case was."""
    return not word.strip("ivx") and _is_well_formed(word) and _is_no_name(word, "a ", "")


def _is_well_formed(word: str) -> bool:
    return bool(word and _NUMERAL.fullmatch(word.upper()))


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
