"""Which script a letter is in, by the first word of its Unicode name."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cache

HAN, LATIN = "CJK", "LATIN"
NUMBER = "NUMBER"

_EAST_ASIAN = {"HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA", "IDEOGRAPHIC"}
_NUMBER = re.compile(r"[-+]?\.?\d[\d.,．，'’ \xa0\u2009\u202f]*(?:[eE][-+]?\d+)?")


@cache
def script_of(character: str) -> str:
    """A letter's script, whatever its width or form. Empty for a mark or a sign.

    >>> [script_of(each) for each in "Ａя中ｶ7"]
    ['LATIN', 'CYRILLIC', 'CJK', 'KATAKANA', '']
    """
    letters = unicodedata.normalize("NFKC", character) if character.isalpha() else ""
    scripts = (unicodedata.name(each, "").partition(" ")[0] for each in letters if each.isalpha())
    return next((each for each in scripts if each != "MODIFIER"), "")


@cache
def writing_system(character: str) -> str:
    """The script, with both kana as one. Empty for a letter that only modifies another."""
    script = "" if unicodedata.category(character) == "Lm" else script_of(character)
    return "KATAKANA" if script == "HIRAGANA" else script


@cache
def script_family(character: str) -> str:
    """The script, with Han and kana as one: enough to tell columns and encodings apart."""
    return family_of(script_of(character))


def family_of(script: str) -> str:
    return HAN if script in _EAST_ASIAN else script


def script_families(text: str) -> set[str]:
    return set(map(script_family, text)) - {""}


def kind_of(cell: str) -> str:
    """NUMBER, or the cell's script. Latin letters turn up anywhere, so any other script wins."""
    if _NUMBER.fullmatch(cell.strip()):
        return NUMBER
    return min(script_families(cell), key=lambda script: (script == "LATIN", script), default="")


def usual_kind(cells: Iterable[str]) -> str:
    """The kind of most of the filled cells. Empty if there are none."""
    kinds = Counter(kind_of(cell) for cell in cells if cell.strip())
    return max(kinds, key=lambda kind: (kinds[kind], kind != NUMBER), default="")
