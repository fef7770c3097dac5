"""The one form in which models see a name, whatever its case, width or presentation forms."""

import re
import unicodedata

from namerank.data.text.cleaning import clean_text

_PLAIN_PUNCTUATION = str.maketrans("’‘ʼ`‐‑–—−", "''''-----")
_HANGUL = re.compile("([\uac00-\ud7a3]+)")
_RAISED_OR_LOWERED = re.compile("([²³¹\u02b0-\u02b8\u02e0-\u02e4\u1d2c-\u1dbf\u2070-\u209f]+)")


def fold_source(name: str) -> str:
    """
    >>> fold_source("Ｏ’Neil")
    "o'neil"
    """
    name = clean_text(name)
    if name.isascii():
        return name.lower().replace("`", "'")
    name = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", name).casefold())
    return _split_hangul(name.lower().translate(_PLAIN_PUNCTUATION)).strip() or name


def fold_target(text: str) -> str:
    """Gentler than `fold_source`, since ß and ss are different answers."""
    if text.isascii():
        return text.lower()
    return _split_hangul(unicodedata.normalize("NFKC", text).lower().replace("ς", "σ"))


def fold_keeping_case(text: str) -> str:
    """Where case carries meaning, so do raised letters: pʰ is not ph."""
    if text.isascii():
        return text
    pieces = _RAISED_OR_LOWERED.split(text)
    pieces[::2] = (unicodedata.normalize("NFKC", piece) for piece in pieces[::2])
    return _split_hangul("".join(pieces))


def _split_hangul(text: str) -> str:
    """Thousands of syllable blocks are made of a few dozen letters, which generalise better."""
    pieces = _HANGUL.split(text)
    if len(pieces) == 1:
        return text
    pieces[1::2] = [unicodedata.normalize("NFD", blocks) for blocks in pieces[1::2]]
    return "".join(pieces)
