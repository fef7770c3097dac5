"""Many symbol sequences in flat arrays."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Int32Array, Int64Array
from namerank.arrays.key_kernels import copy_spans, hash_spans
from namerank.runtime.compiling import kernel
from namerank.storage.state import Saved, State

CODE_POINTS = range(0x110000)
SPACE = ord(" ")


def offsets_of(lengths: np.ndarray) -> np.ndarray:
    offsets = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=offsets[1:])
    return offsets


def owners_of(offsets: np.ndarray) -> np.ndarray:
    """For each item, the number of the run that holds it."""
    return _runs(np.arange(len(offsets) - 1), offsets - offsets[0], 0)


def ranges(starts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """The ranges start, start + 1, ... of these lengths, end to end."""
    return _runs(starts, offsets_of(lengths), 1)


def _runs(starts: np.ndarray, offsets: np.ndarray, step: int) -> np.ndarray:
    """`np.repeat` would do, but holds the interpreter's lock."""
    if len(starts) != len(offsets) - 1 or (offsets[1:] < offsets[:-1]).any():
        raise ValueError("each run needs a start, and a length that is not negative")
    values = np.empty(offsets[-1], np.int64)
    _fill_runs(np.array(starts, np.int64), offsets.astype(np.int64, copy=False), step, values)
    return values


@kernel
def _fill_runs(starts: Int64Array, offsets: Int64Array, step: int, values: Int64Array) -> None:
    for run in range(len(starts)):
        value = starts[run]
        for at in range(np.uint64(offsets[run]), np.uint64(offsets[run + 1])):
            values[at] = value
            value += step


def sum_runs(values: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    """The sum of each run of rows; an empty run sums to zero. Booleans are counted."""
    filled = offsets[:-1] < offsets[1:]
    dtype = np.int64 if values.dtype == bool else values.dtype
    sums = np.zeros((len(filled), *values.shape[1:]), dtype)
    if filled.any():
        sums[filled] = np.add.reduceat(values, offsets[:-1][filled], axis=0, dtype=sums.dtype)
    return sums


def code_points(text: str) -> np.ndarray:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.int32).copy()


def _decode(symbols: np.ndarray) -> str:
    return symbols.tobytes().decode("utf-32-le", "surrogatepass")


class Spans(NamedTuple):
    """Stretches of one symbol array, which may overlap."""

    symbols: Int32Array
    starts: Int64Array
    ends: Int64Array

    @classmethod
    def join(cls, batches: Sequence["Spans"]) -> "Spans":
        """The batches must share their symbols."""
        symbols, starts, ends = zip(*batches, strict=True)
        return cls(symbols[0], np.concatenate(starts), np.concatenate(ends))

    def take(self, rows: np.ndarray) -> "Spans":
        return Spans(self.symbols, self.starts[rows], self.ends[rows])

    def text(self, row: int) -> str:
        return _decode(self.symbols[self.starts[row] : self.ends[row]])

    def keys(self) -> np.ndarray:
        """A 64-bit hash of each stretch."""
        keys = np.empty(len(self.starts), np.int64)
        hash_spans(self.symbols, self.starts, self.ends, keys)
        return keys

    def strings(self) -> "Strings":
        offsets = offsets_of(self.ends - self.starts)
        symbols = np.empty(offsets[-1], np.int32)
        copy_spans(self.symbols, self.starts, self.ends, symbols)
        return Strings(symbols, offsets)


class Strings(NamedTuple):
    """Sequences laid end to end: code points for text, numbers for anything else."""

    symbols: Int32Array
    offsets: Int64Array  # one more than there are sequences

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Strings":
        lengths = np.fromiter(map(len, texts), np.int64, len(texts))
        return cls(code_points("".join(texts)), offsets_of(lengths))

    @classmethod
    def of_letters(cls, letters: np.ndarray) -> "Strings":
        """A sequence for each symbol; an empty one for 0."""
        return cls(letters[letters != 0].astype(np.int32), offsets_of(letters != 0))

    @classmethod
    def join(cls, batches: Sequence["Strings"]) -> "Strings":
        symbols = np.concatenate([batch.symbols for batch in batches])
        return cls(symbols, offsets_of(np.concatenate([batch.lengths for batch in batches])))

    @property
    def size(self) -> int:
        return len(self.offsets) - 1

    @property
    def lengths(self) -> np.ndarray:
        return np.diff(self.offsets)

    def spans(self) -> Spans:
        return Spans(self.symbols, self.offsets[:-1], self.offsets[1:])

    def take(self, rows: np.ndarray) -> "Strings":
        return self.spans().take(rows).strings()

    def merged(self, runs: np.ndarray) -> "Strings":
        """One sequence for each run of them. `runs` are offsets."""
        return Strings(self.symbols, self.offsets[runs])

    def after(self, prefixes: "Strings") -> "Strings":
        """Each sequence with its prefix before it."""
        rows = np.arange(2 * self.size).reshape(2, self.size).T.ravel()
        return Strings.join([prefixes, self]).take(rows).merged(np.arange(0, len(rows) + 1, 2))

    def texts(self) -> list[str]:
        texts = _decode(np.insert(self.symbols, self.offsets[1:], 0)).split("\0")[:-1]
        if len(texts) == self.size:  # splitting is quicker, unless a text holds a NUL
            return texts
        whole = _decode(self.symbols)
        return [whole[start:end] for start, end in pairwise(self.offsets.tolist())]

    def mirrored(self) -> "Strings":
        """Everything backwards: the last sequence comes first, and each runs right to left."""
        return Strings(self.symbols[::-1].copy(), self.offsets[-1] - self.offsets[::-1])

    def state(self) -> State:
        return {"symbols": self.symbols, "lengths": self.lengths}

    @classmethod
    def restore(
        cls, saved: Saved, count: int | None = None, within: range = CODE_POINTS
    ) -> "Strings":
        symbols = saved.array("symbols", np.int32, within=within)
        return cls(symbols, saved.offsets("lengths", len(symbols), count))
