"""The columns that several groups build their templates from."""

from operator import attrgetter

import numpy as np

from namerank.arrays.strings import Spans, code_points
from namerank.features.templates import Column, FeatureBatch


def operations(batch: FeatureBatch) -> np.ndarray:
    return batch.lists.segments.offsets


def characters(batch: FeatureBatch) -> np.ndarray:
    return batch.lists.targets.offsets


def letters(symbols: np.ndarray) -> Spans:
    """A cell for each symbol."""
    return Spans(symbols, np.arange(len(symbols)), np.arange(1, len(symbols) + 1))


def labels(choices: str, chosen: np.ndarray) -> Spans:
    """Cells that each hold one of a few letters."""
    return Spans(code_points(choices), chosen.astype(np.int64), chosen.astype(np.int64) + 1)


def place_in(offsets: np.ndarray) -> Spans:
    """S for each candidate's first row, E for its last, M between, and W for a row that is both."""
    filled = offsets[:-1] < offsets[1:]
    place = np.zeros(offsets[-1], np.int64)
    place[offsets[:-1][filled]] = 1
    place[offsets[1:][filled] - 1] += 2
    return labels("MSEW", place)


def _next_letter(batch: FeatureBatch) -> Spans:
    symbols, _, ends = batch.lists.source_segments
    name_ends = batch.lists.candidate_sources.ends[batch.lists.segment_owners]
    return Spans(symbols, ends, np.minimum(ends + 1, name_ends))


def _operation_place(batch: FeatureBatch) -> Spans:
    return place_in(operations(batch))


def _character(batch: FeatureBatch) -> Spans:
    return letters(batch.lists.targets.symbols)


def _character_place(batch: FeatureBatch) -> Spans:
    return place_in(characters(batch))


# A model holds these, so a lambda would keep it from being pickled.
SOURCE = Column("source", operations, attrgetter("lists.source_segments"))
TARGET = Column("target", operations, attrgetter("lists.target_segments"))
NEXT_LETTER = Column("next", operations, _next_letter)
OPERATION_PLACE = Column("place", operations, _operation_place)
CHARACTER = Column("character", characters, _character)
CHARACTER_PLACE = Column("place", characters, _character_place)
