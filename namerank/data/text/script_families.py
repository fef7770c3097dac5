"""Which writing system a piece of text is in, coarsely: enough to tell columns apart."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cache

NUMBER = "NUMBER"

_EAST_ASIAN = {"HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA", "IDEOGRAPHIC"}
_NUMBER = re.compile(r"[-+]?\.?\d[\d.,' ]*(?:[eE][-+]?\d+)?")


@cache
def script_of(character: str) -> str:
    """A letter's script, with Han and kana as one. Empty for anything but a letter."""
    if not character.isalpha():
        return ""
    script = unicodedata.name(unicodedata.normalize("NFKC", character)[-1], "").split(" ")[0]
    if script in {"MODIFIER", "COMBINING"}:
        return ""
    return "CJK" if script in _EAST_ASIAN else script


def scripts_in(text: str) -> set[str]:
    return set(map(script_of, text)) - {""}


def kind_of(cell: str) -> str:
    """NUMBER, or the cell's script. Latin letters turn up anywhere, so any other script wins."""
    if _NUMBER.fullmatch(cell.strip()):
        return NUMBER
    return min(scripts_in(cell), key=lambda script: (script == "LATIN", script), default="")


def usual_kind(cells: Iterable[str]) -> str:
    """The kind of most of the filled cells. Empty if there are none."""
    kinds = Counter(kind_of(cell) for cell in cells if cell.strip())
    return max(kinds, key=lambda kind: (kinds[kind], kind != NUMBER), default="")
