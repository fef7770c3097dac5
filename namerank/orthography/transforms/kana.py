"""Katakana as a consonant and a vowel, which generalise better than syllables: カ is ⓚⓐ.

NFKC turns circled letters into plain ones, so folded text has them only as these halves, and text
that has halves must not be folded again. ア イ ウ エ オ ン ー and the small kana stay as they are.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator

_CIRCLED = {code: code - ord("A") + ord("ⓐ") for code in range(ord("A"), ord("Z") + 1)}
_SOUNDS = {
    kana: unicodedata.name(kana).removeprefix("KATAKANA LETTER ")
    for kana in map(chr, range(ord("ァ"), ord("ヺ") + 1))
}
HALVES = {kana: sound.translate(_CIRCLED) for kana, sound in _SOUNDS.items() if len(sound) == 2}
CONSONANT_HALVES = "".join(sorted({halves[0] for halves in HALVES.values()}))
VOWEL_HALVES = "ⓐⓘⓤⓔⓞ"

NEAREST_KANA = (
    {consonant: consonant + "ⓤ" for consonant in CONSONANT_HALVES}
    | {"ⓣ": HALVES["ト"], "ⓓ": HALVES["ド"], "ⓝ": "ン", "ⓦ": "ウ"}
    | dict(zip(VOWEL_HALVES, "アイウエオ", strict=True))
)
"""How Japanese writes each half's sound when it stands alone, in the model's letters."""

_SPLIT = str.maketrans(HALVES)
WHOLE = {halves: kana for kana, halves in HALVES.items()}
_KANA = re.compile(f"[{''.join(HALVES)}]")
_PAIR = re.compile(f"([{CONSONANT_HALVES}][{VOWEL_HALVES}])")


def has_kana_to_split(text: str) -> bool:
    return _KANA.search(text) is not None


def split_kana(text: str) -> str:
    """
    >>> split_kana("カーン")
    'ⓚⓐーン'
    """
    return text.translate(_SPLIT) if has_kana_to_split(text) else text


def joined_kana(letters: str) -> str:
    """Halves that make no kana stay, as at the edge of an operation.

    >>> joined_kana("ⓚⓐーⓢ")
    'カーⓢ'
    """
    pieces = _PAIR.split(letters)
    if pairs := pieces[1::2]:
        pieces[1::2] = map(WHOLE.get, pairs, pairs)
    return "".join(pieces)


def merged_at_halves(segments: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """Neighbours are merged until neither side ends inside a kana.

    >>> list(merged_at_halves([("k", "ⓚ"), ("a", "ⓐ"), ("n", "ン")]))
    [('ka', 'ⓚⓐ'), ('n', 'ン')]
    """
    source = target = ""
    inside = tuple(CONSONANT_HALVES)
    for taken, given in segments:
        source, target = source + taken, target + given
        if not (source.endswith(inside) or target.endswith(inside)):
            yield source, target
            source = target = ""
    if source or target:
        yield source, target
