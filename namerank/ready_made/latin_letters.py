"""The last resort of `auto-en`: a rule table for what no model reads."""

import re
import unicodedata
from functools import cache

from namerank.data.text.scripts import LATIN, script_family

_NO_SPELLING = "?"
_GENERAL_PUNCTUATION = range(0x2000, 0x2070)


def foreign_letters(text: str) -> str:
    return "" if text.isascii() else "".join(c for c in text if _kind(c) == "f" and c.isalpha())


def in_latin_letters(text: str) -> str:
    """Latin letters stay as they are, with their accents.

    >>> in_latin_letters("NҰrsұltan Ђorђe ኃይሌ José")
    'Nursultan Djordje Hayle José'
    """
    if text.isascii():
        return text
    from anyascii import anyascii

    pieces, done = [], 0
    for run in re.finditer("f[fm]*", "".join(map(_kind, text))):
        start, end = run.span()
        spelled = anyascii(text[start:end])
        is_inside_word = text[start - 1 : start].isalpha() and text[start].isalpha()
        pieces += [text[done:start], spelled.lower() if is_inside_word else spelled.capitalize()]
        done = end
    return ("".join(pieces) + text[done:]).strip() or _NO_SPELLING


@cache
def _kind(character: str) -> str:
    """f for a letter, digit or sign of another script, m for what may cling to one, or a space."""
    category = unicodedata.category(character)
    if category[0] == "L":
        return " " if script_family(character) in ("", LATIN) else "f"
    if category[0] == "M" or category == "Cf":
        return "m" if ord(character) < 0x370 or category == "Cf" else "f"
    is_shared = ord(character) < 0x370 or ord(character) in _GENERAL_PUNCTUATION
    return "f" if category[0] in "NP" and not is_shared else " "
