"""Finding which stretch of a whole name's answer stands for each piece of the name.

A name is read best as a whole, but a cell or a glossary's word is a piece of it. The pieces are
answered alone too, and their candidates are looked for in the whole's answer, in any order.
"""

import math
import unicodedata
from collections.abc import Container, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from namerank.data.lists import RankedList
from namerank.data.text.scripts import HAN, script_family

PIECE_DEPTH = 20  # candidates

_UNSPACED = (HAN, "HANGUL", "THAI")  # scripts in which a name's words may run together
_MOST_PIECES = 8
_UNLISTED = math.log(1e-9)  # one piece may be spelled in the whole as it never is alone


class Span(NamedTuple):
    start: int
    end: int
    chance: float  # that the piece alone is spelled so; 0 if that is not among its candidates


def is_unspaced(letter: str) -> bool:
    return script_family(letter) in _UNSPACED


def letters_only(text: str) -> str:
    """In small letters, with one for each character that `_is_letter`."""
    return "".join(each.lower()[0] for each in text if _is_letter(each))


@cache
def _is_letter(character: str) -> bool:
    return unicodedata.category(character)[0] in "LMN"


def chances_of_candidates(ranked: RankedList) -> list[tuple[str, float]]:
    """That each candidate is right. The others share what the first one's confidence leaves."""
    confidence, (first, *others) = ranked.confidence or 0.0, ranked.probabilities
    scale = min(confidence / first, (1 - confidence) / max(1 - first, 1e-9))
    return list(zip(ranked.texts, [confidence, *(scale * each for each in others)], strict=True))


def chances_by_letters(ranked: RankedList) -> dict[str, float]:
    chances: dict[str, float] = {}
    for text, chance in chances_of_candidates(ranked):
        key = letters_only(text)
        chances[key] = chances.get(key, 0.0) + chance
    return chances


def spans_of(
    whole: str, pieces: Sequence[Mapping[str, float]], *, at_spaces: bool = False
) -> list[Span] | None:
    """`pieces` are from `chances_by_letters`. None if the answer is not made of them."""
    if len(pieces) > _MOST_PIECES:
        return None
    places = [at for at, each in enumerate(whole) if _is_letter(each)]
    letters, cuts = letters_only(whole), _cuts(whole, places, len(pieces), at_spaces)

    @cache
    def best(
        start: int, left: frozenset[int], may_guess: bool
    ) -> tuple[float, dict[int, Span]] | None:
        if not left:
            return (0.0, {}) if start == len(letters) else None
        ways = []
        for end in (cut for cut in cuts if cut > start):
            for piece in sorted(left):
                chance = pieces[piece].get(letters[start:end])
                if chance is None and not may_guess:
                    continue
                if rest := best(end, left - {piece}, may_guess and chance is not None):
                    score = _UNLISTED if chance is None else math.log(chance + 1e-6)
                    span = Span(places[start], places[end - 1] + 1, chance or 0.0)
                    ways.append((score + rest[0], {piece: span, **rest[1]}))
        return max(ways, key=lambda way: way[0], default=None)

    found = best(0, frozenset(range(len(pieces))), True)
    best.cache_clear()  # it refers to itself, so it would wait for the garbage collector
    return found and [found[1][piece] for piece in range(len(pieces))]


def _cuts(whole: str, places: Sequence[int], pieces: int, at_spaces: bool) -> list[int]:
    """After how many letters a piece may end. Inside a word, only if there are too few words."""
    inner = range(1, len(places))
    gaps = {at: whole[places[at - 1] + 1 : places[at]] for at in inner}
    cuts = [at for at in inner if (" " in gaps[at] if at_spaces else gaps[at].strip("'’\u200c"))]
    if len(cuts) + 1 < pieces and not at_spaces:
        cuts = [at for at in inner if at in cuts or is_unspaced(whole[places[at]])]
    return [*cuts, len(places)]


def widened(whole: str, span: Span, but: Container[str]) -> slice:
    """With the signs that cling to it, such as a closing apostrophe, other than these."""
    start, end, _ = span
    while start and not _is_letter(whole[start - 1]) and whole[start - 1] not in but:
        start -= 1
    while end < len(whole) and not _is_letter(whole[end]) and whole[end] not in but:
        end += 1
    return slice(start, end)
