"""Lowering the confidence of names that took a guess, of a kind that dev lists do not measure."""

import re
from collections.abc import Iterable

import numpy as np

from namerank.arrays.links import COPIED
from namerank.arrays.lists import Lists
from namerank.generation.first_stage import Decoded
from namerank.names.name import SplitName
from namerank.orthography.notation import Notation
from namerank.orthography.numerals import is_folded_numeral

_WORD = re.compile(r"[^\W\d_]+")
# What else is a number: 3rd, or a numeral of one letter, which only its capital tells from a word.
_NUMBER = re.compile(r"\d-?[^\W\d_]{1,2}\b|\b[IVX]\b")
_COPY = 0.5  # some targets keep a number or a sign as it is, and some do not
_STAND_IN = 0.5  # such names are right about half as often as their lists suggest


def discount_for_guesses(split: SplitName) -> float:
    """The chance that what was copied, or read as another letter, does no harm."""
    if not split.parts:
        return 0.0
    if split.copies:
        return chance_of_copy(" ".join(split.copies))
    return _STAND_IN ** len(split.stand_ins)


def _copied_words(lists: Lists) -> list[tuple[int, str]]:
    """The words of full names that the generator could not spell, each with its list's number."""
    if (links := lists.links) is None:
        return []
    rows = np.flatnonzero(links.spellings.scores[COPIED][links.chosen])
    if not len(rows):
        return []
    _, first = np.unique(links.words[rows], return_index=True)
    words = links.spellings.sources.take(links.words[rows[first]]).texts()
    return list(zip(lists.owners[links.owners[rows[first]]].tolist(), words, strict=True))


def discount_for_copied_words(lists: Lists) -> np.ndarray:
    chances = np.ones(lists.size)
    for name, word in _copied_words(lists):
        chances[name] = min(chances[name], chance_of_copy(word))
    return chances


def copied_characters(decoded: Decoded, notation: Notation) -> list[str]:
    """For each name, those that were copied through."""
    splits, lists = decoded
    copied = [characters_of(split.copies) if split.copies else "" for split in splits]
    empty = np.flatnonzero(np.diff(lists.offsets) == 0)
    words = [*zip(empty.tolist(), lists.sources.take(empty).texts(), strict=True)]
    if words := words + _copied_words(lists):
        owners = [at for at, split in enumerate(splits) for _ in split.parts]
        for part, word in words:
            at = owners[part]
            copied[at] = characters_of([copied[at], notation.source.joined(word)])
    return copied


def characters_of(texts: Iterable[str]) -> str:
    """Each once, in order, without spaces."""
    return "".join(dict.fromkeys("".join(texts))).replace(" ", "")


def chance_of_copy(text: str) -> float:
    """
    >>> [chance_of_copy(each) for each in ("(7)", "3rd", "XIV", "I", "R2D2", "Smith")]
    [0.5, 0.5, 0.5, 0.5, 0.0, 0.0]
    """
    words = _WORD.findall(_NUMBER.sub(" ", text).lower())
    return _COPY if all(map(is_folded_numeral, words)) else 0.0
