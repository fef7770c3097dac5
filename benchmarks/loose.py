"""Scoring real people's names loosely, since a reference is one person's way of writing theirs."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from namerank import read_pairs

_FAMILY_NAME_FIRST = ("zh", "ko", "ja")
_UNDECOMPOSED = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "ı": "i", "ё": "е", "й": "ӏ"})
_ACCENTS = re.compile("[\u0300-\u036f\u0591-\u05c7\u064b-\u065f]")
_JOINERS = re.compile("[\\s'’‘ʼ`.·・‧•=＝－゠\u200c-]")
_LONG_VOWELS = re.compile("(?<=o)[ou]|(?<=u)u")


class Score(NamedTuple):
    names: int
    acc: float
    top10: float


def read_people(path: Path, *, reverse: bool = False) -> dict[str, list[str]]:
    """Each name with its right answers, from lines of `native⇥latin` and any further columns."""
    people = defaultdict(list)
    for source, target in read_pairs(path, columns=(1, 2), reverse=reverse):
        people[source].append(target)
    return people


def loose_forms(name: str, language: str) -> set[str]:
    """Without case, accents and joiners. An East Asian family name may stand first or last.

    >>> sorted(loose_forms("Satō Tarou", "ja"))
    ['satotaro', 'tarosato']
    """
    letters = unicodedata.normalize("NFD", name.casefold().translate(_UNDECOMPOSED))
    words = _ACCENTS.sub("", letters).split()
    turns = (0, 1, -1) if language in _FAMILY_NAME_FIRST and _is_latin(name) else (0,)
    if language == "ja":
        words = [_LONG_VOWELS.sub("", word) for word in words]
    return {_JOINERS.sub("", "".join(words[turn:] + words[:turn])) for turn in turns}


def rank_of_answer(candidates: Sequence[str], answers: Sequence[str], language: str) -> int | None:
    """From 0."""
    right = set().union(*(loose_forms(answer, language) for answer in answers))
    return next(
        (at for at, each in enumerate(candidates) if right & loose_forms(each, language)), None
    )


def score(
    found: Mapping[str, Sequence[str]], people: Mapping[str, Sequence[str]], language: str
) -> Score:
    ranks = [rank_of_answer(found[name][:10], people[name], language) for name in people]
    return Score(len(ranks), ranks.count(0) / len(ranks), 1 - ranks.count(None) / len(ranks))


def _is_latin(name: str) -> bool:
    return unicodedata.name(name[0], "").startswith("LATIN")
