"""The places between a name's letters where operations meet, and their source context."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Int32Array, Int64Array
from namerank.arrays.key_kernels import SEED, hash_span, mix
from namerank.arrays.keys import pair_keys
from namerank.arrays.strings import Spans, Strings, offsets_of, owners_of
from namerank.learning.word_inputs import Inputs, gathered
from namerank.runtime.compiling import kernel

# Saved networks depend on these.
_LETTER_REACH, _PAIR_REACH, _LONGEST_END, _MOST_PAIRS = 7, 4, 3, 12
_LETTER, _PAIR, _BEGINNING, _ENDING, _ANYWHERE = range(5)
_MOST_INPUTS = 2 * (_LETTER_REACH + _PAIR_REACH + _LONGEST_END) + _MOST_PAIRS
_BESIDE_ORIGIN = ((0, 0), (0, 1), (-1, 0), (1, 2), (-2, -1), (0, 2), (-2, 0))  # from the boundary

_AT_ONCE = 1 << 14


class Boundaries(NamedTuple):
    """Each boundary lies before a symbol of the batch, in a name that runs from start to end."""

    symbols: Int32Array
    names: Int64Array
    places: Int64Array
    starts: Int64Array
    ends: Int64Array

    @classmethod
    def of(cls, names: Strings) -> "Boundaries":
        """Every boundary. In name i, the one before symbol p is number p + i."""
        owners = owners_of(offsets_of(names.lengths + 1))
        places = np.arange(len(owners)) - owners
        return cls(names.symbols, owners, places, names.offsets[owners], names.offsets[owners + 1])

    def take(self, rows: np.ndarray) -> "Boundaries":
        return Boundaries(self.symbols, *(column[rows] for column in self[1:]))

    def in_parts(self, rows: np.ndarray) -> Iterator["Boundaries"]:
        """These, a few at a time: what is worked out for each takes much memory."""
        return map(self.take, np.array_split(rows, 1 + len(rows) // _AT_ONCE))

    def input_keys(self) -> tuple[np.ndarray, np.ndarray]:
        """Offsets, and the keys of the network's inputs at each boundary.

        Those are the letters and letter pairs near it, and, as hints of the name's origin, its
        beginning, its ending and its letter pairs wherever they stand.
        """
        offsets = np.zeros(len(self.places) + 1, np.int64)
        keys = np.empty(len(self.places) * _MOST_INPUTS, np.int64)
        _list_inputs(self, offsets, keys)
        return offsets, keys[: offsets[-1]]

    def origin_keys(self, origins: np.ndarray) -> Inputs:
        """Further inputs, where the origin has a key: itself, and itself with the letters near."""
        rows = np.flatnonzero(origins)
        origins, (symbols, _, places, starts, ends) = origins[rows], self.take(rows)
        near = (
            Spans(
                symbols, np.clip(places + first, starts, ends), np.clip(places + end, starts, ends)
            )
            for first, end in _BESIDE_ORIGIN
        )
        return gathered(*((rows, pair_keys(origins, each.keys())) for each in near))


@kernel
def _list_inputs(boundaries: Boundaries, offsets: Int64Array, keys: Int64Array) -> None:
    symbols, size = boundaries.symbols, 0
    for boundary in range(len(boundaries.places)):
        place = boundaries.places[boundary]
        start, end = boundaries.starts[boundary], boundaries.ends[boundary]
        # A stretch that reaches one past the name is cut short, which marks the name's edge.
        for kind, length, reach in ((_LETTER, 1, _LETTER_REACH), (_PAIR, 2, _PAIR_REACH)):
            for at in range(max(place - reach, start - 1), min(place + reach, end + 2 - length)):
                text = hash_span(symbols, max(at, start), min(at + length, end))
                keys[size] = mix(mix(text, kind), mix(SEED, at - place))
                size += 1
        for length in range(1, min(_LONGEST_END, end - start) + 1):
            keys[size] = mix(hash_span(symbols, start, start + length), -1 - _BEGINNING)
            keys[size + 1] = mix(hash_span(symbols, end - length, end), -1 - _ENDING)
            size += 2
        for at in range(start, min(end - 1, start + _MOST_PAIRS)):
            keys[size] = mix(hash_span(symbols, at, at + 2), -1 - _ANYWHERE)
            size += 1
        offsets[boundary + 1] = size
