"""Which family of scripts a text is in: coarse, but enough to tell columns and encodings apart."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cache

NUMBER = "NUMBER"

_EAST_ASIAN = {"HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA", "IDEOGRAPHIC"}
_NUMBER = re.compile(r"[-+]?\.?\d[\d.,．，'’ \xa0\u2009\u202f]*(?:[eE][-+]?\d+)?")


@cache
def script_family(character: str) -> str:
    """A letter's script, with Han and kana as one. Empty for anything but a letter."""
    if not character.isalpha():
        return ""
    script = unicodedata.name(unicodedata.normalize("NFKC", character)[-1], "").split(" ")[0]
    if script in {"MODIFIER", "COMBINING"}:
        return ""
    return "CJK" if script in _EAST_ASIAN else script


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
