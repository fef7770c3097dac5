"""Scoring another system's lists a piece at a time, since one list's features can fill memory.

Each candidate gets the score that it would get in its whole list.
"""

from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np

from namerank.arrays.links import stand_ins
from namerank.arrays.lists import Lists
from namerank.arrays.strings import offsets_of
from namerank.model.decoding import Decoding
from namerank.reranking.confidence import Scored

_LETTERS_AT_ONCE = 30_000  # of one list: its candidates', and the name's for each of them


@dataclass(frozen=True)
class _Piece(Lists):
    """Some of the candidates, which keep their ranks."""

    whole_ranks: np.ndarray = field(kw_only=True)

    @classmethod
    def of(cls, lists: Lists, rows: np.ndarray) -> "_Piece":
        some = lists.select(rows)
        parts = (getattr(some, each.name) for each in fields(some))
        return cls(*parts, whole_ranks=lists.ranks[rows])

    @cached_property
    def ranks(self) -> np.ndarray:
        return self.whole_ranks


def scored_in_pieces(decoding: Decoding, lists: Lists) -> Scored:
    letters = offsets_of(lists.sources.lengths[lists.owners] + lists.targets.lengths)
    pieces = (letters[:-1] - letters[lists.offsets[lists.owners]]) // _LETTERS_AT_ONCE
    # A shortlist is chosen from the whole list, and is a bound in itself.
    if not pieces.any() or any(group.reads_shortlist for group in decoding.groups):
        return decoding.scored(lists, external=True)
    scores, in_every_piece = np.empty(len(pieces)), _standing_in(lists)
    numeric: dict[tuple[str, str], np.ndarray] = {}
    for piece in np.unique(pieces):
        rows = np.union1d(np.flatnonzero(pieces == piece), in_every_piece)
        scored = decoding.scored(_Piece.of(lists, rows), external=True)
        scores[rows] = scored.scores
        for key, column in scored.numeric.items():
            if key not in numeric:
                numeric[key] = np.zeros(len(pieces), column.dtype)
            numeric[key][rows] = column
    return Scored(lists, scores, numeric)


def _standing_in(lists: Lists) -> np.ndarray:
    """The first candidate to have each spelling that stands in for others of its word."""
    if (links := lists.links) is None:
        return np.empty(0, np.int64)
    found = stand_ins(links.spellings)
    rows = np.flatnonzero(np.isin(links.chosen, found[found != np.arange(len(found))]))
    return links.owners[rows[np.unique(links.chosen[rows], return_index=True)[1]]]
