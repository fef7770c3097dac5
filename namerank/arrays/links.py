"""Which word of a full name became which word of a candidate."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from namerank.arrays.dtypes import Int32Array, Int64Array
from namerank.arrays.strings import Strings, offsets_of, owners_of, ranges, sum_runs

if TYPE_CHECKING:
    from namerank.arrays.lists import Lists

# The named scores of spellings.
SPELLED_OUT = "spelled out"  # 1 for a transliteration; 0 for a translation or an omission
PAIR_COUNT, WORD_COUNT, SPELLING_COUNT = "pair count", "word count", "spelling count"  # in training
COPIED = "copied"  # 1 for a word that has no candidate, and stands for itself

LEFT_OUT = -1  # a place
OTHER_ORDER = -1  # one that has no name


@dataclass(frozen=True)
class Links:
    """Each candidate has a link for every word of its source, in the source's order."""

    spellings: Lists  # a list for each word of the sources; the empty spelling leaves it out
    gaps: Int32Array  # the separator before each of those words; 0 before a name's first
    offsets: Int64Array  # the links of each candidate
    chosen: Int32Array  # each link's row of `spellings`
    places: Int32Array  # where among the candidate's words it stands, from 0
    joiners: Strings  # what is written before it
    orders: Int32Array  # the number of each candidate's order
    added: Int32Array  # how many of each candidate's words come from none of the source's

    def take(self, candidates: np.ndarray) -> Links:
        """Only the spellings that these candidates use are kept."""
        counts = np.diff(self.offsets)[candidates]
        rows = ranges(self.offsets[candidates], counts)
        used = np.zeros(self.spellings.targets.size, np.bool_)
        used[self.chosen[rows]] = True
        return Links(
            self.spellings.select(np.flatnonzero(used)),
            self.gaps,
            offsets_of(counts),
            (np.cumsum(used, dtype=np.int32) - np.int32(1))[self.chosen[rows]],
            self.places[rows],
            self.joiners.take(rows),
            self.orders[candidates],
            self.added[candidates],
        )

    @cached_property
    def owners(self) -> np.ndarray:
        """The candidate that each link belongs to."""
        return owners_of(self.offsets)

    @cached_property
    def words(self) -> np.ndarray:
        """Each link's word, as a source of `spellings`."""
        return self.spellings.owners[self.chosen]

    @cached_property
    def as_written(self) -> np.ndarray:
        """The links that are not left out, in the order of the candidates' words."""
        rows = np.flatnonzero(self.places != LEFT_OUT)
        return rows[np.argsort(self.owners[rows] << 32 | self.places[rows], kind="stable")]

    def total(self, values: np.ndarray) -> np.ndarray:
        """Each candidate's sum of a value that spellings have."""
        return sum_runs(np.asarray(values, np.float32)[self.chosen], self.offsets)

    def total_spelled_out(self, values: np.ndarray) -> np.ndarray:
        """The same, for a value that means something only for transliterations."""
        return self.total(values[self._stand_ins])

    @cached_property
    def _stand_ins(self) -> np.ndarray:
        return stand_ins(self.spellings)

    def word_texts(self, candidate: int) -> list[tuple[str, str]]:
        sources, targets = self.spellings.candidate_sources, self.spellings.targets.spans()
        rows = self.chosen[self.offsets[candidate] : self.offsets[candidate + 1]]
        return [(sources.text(row), targets.text(row)) for row in rows]

    def segment_texts(self) -> list[list[tuple[str, str]]]:
        """The operations of the words, and between them each gap with the next word's joiner."""
        of_spellings = self.spellings.all_segment_texts()
        segments: list[list[tuple[str, str]]] = [[] for _ in self.orders]
        columns = (each.tolist() for each in (self.owners, self.gaps[self.words], self.chosen))
        for candidate, gap, row, joiner in zip(*columns, self.joiners.texts(), strict=True):
            segments[candidate] += [(chr(gap), joiner)] * bool(gap) + of_spellings[row]
        return segments


def stand_ins(spellings: Lists) -> np.ndarray:
    """Each transliteration itself, and for any other spelling its word's first transliteration.

    Models of letters would give a translation or an omission a score that says nothing of it.
    """
    rows = np.arange(spellings.targets.size)
    spelled_out = spellings.scores[SPELLED_OUT] > 0
    first = np.full(spellings.size, len(rows))
    np.minimum.at(first, spellings.owners[spelled_out], rows[spelled_out])
    stand_in = first[spellings.owners]
    return np.where(spelled_out | (stand_in == len(rows)), rows, stand_in)
