"""Batches of n-best lists: where generators, feature groups and other systems' lists meet."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Int32Array, Int64Array
from namerank.arrays.keys import pair_keys
from namerank.arrays.links import Links
from namerank.arrays.strings import Spans, Strings, offsets_of, owners_of, ranges
from namerank.storage.state import Saved, State

SCORE = "score"
"""The named score that orders a generator's lists. Higher is better."""


class Segmentation(NamedTuple):
    """Each candidate as a run of operations, which take and give so many symbols."""

    offsets: Int64Array  # one more than there are candidates
    source_lengths: Int32Array  # one per operation
    target_lengths: Int32Array

    def take(self, rows: np.ndarray) -> "Segmentation":
        counts = np.diff(self.offsets)[rows]
        picked = ranges(self.offsets[rows], counts)
        return Segmentation(
            offsets_of(counts), self.source_lengths[picked], self.target_lengths[picked]
        )

    def only(self, kept: np.ndarray) -> "Segmentation":
        """With no operations for the candidates that are not kept."""
        counts = np.diff(self.offsets) * kept
        return self.take(np.flatnonzero(kept))._replace(offsets=offsets_of(counts))

    @classmethod
    def join(cls, batches: Sequence["Segmentation"]) -> "Segmentation":
        return cls(
            offsets_of(np.concatenate([np.diff(batch.offsets) for batch in batches])),
            np.concatenate([batch.source_lengths for batch in batches]),
            np.concatenate([batch.target_lengths for batch in batches]),
        )


@dataclass(frozen=True)
class Lists:
    """Names, each with its candidates, best first.

    Training pairs are lists of one candidate; with a segmentation they are derivations. Names that
    are taken word by word have links in place of a segmentation, and their words are segmented.
    """

    sources: Strings
    offsets: Int64Array  # name i has the candidates from offsets[i] to offsets[i + 1]
    targets: Strings
    scores: Mapping[str, np.ndarray] = field(default_factory=dict)  # float32, one per candidate
    segmentation: Segmentation | None = None
    links: Links | None = None
    origins: np.ndarray | None = None  # a row of ORIGIN for each name

    @classmethod
    def of_pairs(cls, sources: Strings, targets: Strings) -> "Lists":
        return cls(sources, np.arange(sources.size + 1), targets)

    @classmethod
    def of_text_pairs(cls, pairs: Collection[tuple[str, str]]) -> "Lists":
        return cls.of_pairs(*(Strings.of([pair[side] for pair in pairs]) for side in (0, 1)))

    @classmethod
    def of_texts(cls, sources: Sequence[str], candidates: Sequence[Sequence[str]]) -> "Lists":
        offsets = offsets_of(np.fromiter(map(len, candidates), np.int64, len(candidates)))
        targets = Strings.of([text for texts in candidates for text in texts])
        return cls(Strings.of(sources), offsets, targets)

    @classmethod
    def join(cls, batches: Sequence["Lists"]) -> "Lists":
        """The batches end to end, without their links and origins."""
        segmentations = [b.segmentation for b in batches if b.segmentation is not None]
        return cls(
            Strings.join([batch.sources for batch in batches]),
            offsets_of(np.concatenate([np.diff(batch.offsets) for batch in batches])),
            Strings.join([batch.targets for batch in batches]),
            {key: np.concatenate([b.scores[key] for b in batches]) for key in batches[0].scores},
            Segmentation.join(segmentations) if len(segmentations) == len(batches) else None,
        )

    @property
    def size(self) -> int:
        """The number of names."""
        return self.sources.size

    @cached_property
    def owners(self) -> np.ndarray:
        """The name that each candidate belongs to."""
        return owners_of(self.offsets)

    @cached_property
    def ranks(self) -> np.ndarray:
        """Each candidate's place in its list, from 0."""
        return np.arange(self.targets.size) - self.offsets[self.owners]

    @cached_property
    def candidate_sources(self) -> Spans:
        return self.sources.spans().take(self.owners)

    def take(self, names: np.ndarray) -> "Lists":
        counts = np.diff(self.offsets)[names]
        picked = self.select(ranges(self.offsets[names], counts))
        sources, origins = self.sources.take(names), self.origins_of(names)
        return replace(picked, sources=sources, offsets=offsets_of(counts), origins=origins)

    def origins_of(self, names: np.ndarray) -> np.ndarray | None:
        return None if self.origins is None else self.origins[names]

    def sample(self, most: int) -> "Lists":
        """At most so many names, evenly spread."""
        return self.take(np.linspace(0, self.size - 1, min(self.size, most)).astype(np.int64))

    def select(self, rows: np.ndarray) -> "Lists":
        """The same names with only these candidates, which must come name by name."""
        return Lists(
            self.sources,
            offsets_of(np.bincount(self.owners[rows], minlength=self.size)),
            self.targets.take(rows),
            {name: column[rows] for name, column in self.scores.items()},
            None if self.segmentation is None else self.segmentation.take(rows),
            None if self.links is None else self.links.take(rows),
            self.origins,
        )

    def order_by(self, scores: np.ndarray) -> np.ndarray:
        """The rows that put each list in falling order of score; ties keep their order."""
        bits = (np.float32(0) - scores.astype(np.float32)).view(np.int32).astype(np.int64)
        ordered_bits = np.where(bits < 0, ~bits, bits | 1 << 31)
        return np.argsort(self.owners << 32 | ordered_bits, kind="stable")

    def highest(self, values: np.ndarray) -> np.ndarray:
        """For each candidate, the highest value in its list."""
        best = np.full(self.size, -np.inf, values.dtype)
        np.maximum.at(best, self.owners, values)
        return best[self.owners]

    def leading(self, scores: np.ndarray, depth: int, margin: float) -> np.ndarray:
        """Which candidates are among the first so many, and within a margin of the best."""
        near = (self.ranks < depth) & (scores >= self.highest(scores) - margin)
        return near | (self.ranks == 0)

    def probabilities(self, scores: np.ndarray) -> np.ndarray:
        """The softmax of scores within each list."""
        mass = np.exp(scores - self.highest(scores.astype(np.float64)))
        return mass / np.bincount(self.owners, mass)[self.owners]

    @property
    def segments(self) -> Segmentation:
        if self.segmentation is None:
            raise ValueError("these lists have no segmentation")
        return self.segmentation

    @property
    def word_links(self) -> Links:
        if self.links is None:
            raise ValueError("these lists have no links")
        return self.links

    def fully_segmented(self) -> "Lists":
        """The lists with one operation for each candidate that has none."""
        offsets, taken, given = self.segments
        bare = np.flatnonzero(np.diff(offsets) == 0)
        segmentation = Segmentation(
            offsets_of(np.maximum(np.diff(offsets), 1)),
            np.insert(taken, offsets[bare], self.sources.lengths[self.owners[bare]]),
            np.insert(given, offsets[bare], self.targets.lengths[bare]),
        )
        return replace(self, segmentation=segmentation)

    @cached_property
    def segment_owners(self) -> np.ndarray:
        """The candidate that each operation belongs to."""
        return owners_of(self.segments.offsets)

    @cached_property
    def source_segments(self) -> Spans:
        return self._cut(self.candidate_sources, self.segments.source_lengths)

    @cached_property
    def target_segments(self) -> Spans:
        return self._cut(self.targets.spans(), self.segments.target_lengths)

    def _cut(self, sides: Spans, lengths: np.ndarray) -> Spans:
        """One side of each operation. A candidate that could not be aligned has none."""
        passed = offsets_of(lengths)
        shift = sides.starts - passed[self.segments.offsets[:-1]]
        starts = passed[:-1] + shift[self.segment_owners]
        return Spans(sides.symbols, starts, starts + lengths)

    @cached_property
    def operation_keys(self) -> np.ndarray:
        return pair_keys(self.source_segments.keys(), self.target_segments.keys())

    def operation_runs(self, length: int) -> tuple[np.ndarray, Spans, Spans]:
        """Every run of so many operations: its first one, what it takes and what it gives."""
        ends = self.segments.offsets[self.segment_owners + 1]
        first = np.flatnonzero(np.arange(len(ends)) + length <= ends)
        sources, targets = (
            Spans(side.symbols, side.starts[first], side.ends[first + length - 1])
            for side in (self.source_segments, self.target_segments)
        )
        return first, sources, targets

    def segment_texts(self, candidate: int) -> list[tuple[str, str]]:
        rows = range(self.segments.offsets[candidate], self.segments.offsets[candidate + 1])
        return [(self.source_segments.text(row), self.target_segments.text(row)) for row in rows]

    def all_segment_texts(self) -> list[list[tuple[str, str]]]:
        """What each operation of each candidate takes and gives."""
        if self.links is not None:
            return self.links.segment_texts()
        sides = self.source_segments.strings().texts(), self.target_segments.strings().texts()
        segments = list(zip(*sides, strict=True))
        return [segments[start:end] for start, end in pairwise(self.segments.offsets.tolist())]

    def state(self) -> State:
        """The texts and the scores."""
        texts = {"sources": self.sources.state(), "targets": self.targets.state()}
        return texts | {"sizes": np.diff(self.offsets), "scores": dict(self.scores)}

    @classmethod
    def restore(cls, saved: Saved, scores: Sequence[str]) -> "Lists":
        sources, targets = (Strings.restore(saved.part(side)) for side in ("sources", "targets"))
        part = saved.part("scores")
        columns = {name: part.array(name, np.float32, (targets.size,)) for name in scores}
        return cls(sources, saved.offsets("sizes", targets.size, sources.size), targets, columns)
