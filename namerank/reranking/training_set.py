"""The features of all training lists, extracted once, in columns that know their group."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from namerank.arrays.distances import edit_distances
from namerank.arrays.dtypes import BoolArray, Float32Array, Int32Array, Int64Array
from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import offsets_of, ranges
from namerank.features.base import Group, SparseFeatures
from namerank.features.extraction import extract_features
from namerank.learning.matrix import FeatureMatrix, SparseBlock
from namerank.runtime.compiling import kernel


class _Numbered(NamedTuple):
    """One group's features in some lists."""

    block: SparseBlock  # its columns number the keys
    keys: np.ndarray
    recurring: np.ndarray  # whether each key fires for more than one name

    @classmethod
    def of(cls, fired: SparseFeatures, lists: Lists) -> "_Numbered":
        index = KeyIndex()
        block = SparseBlock(fired.offsets.astype(np.int32), index.add(fired.keys), fired.values)
        recurring = np.zeros(index.size, np.bool_)
        _mark_recurring(block.columns, fired.offsets[lists.offsets], recurring)
        return cls(block, index.keys.copy(), recurring)


class DescribedLists(NamedTuple):
    """A worker's output for some lists."""

    lists: Lists
    gains: np.ndarray
    numeric: dict[tuple[str, str], np.ndarray]
    blocks: dict[str, _Numbered]

    @classmethod
    def of(cls, lists: Lists, references: Lists, groups: Sequence[Group]) -> "DescribedLists":
        values = extract_features(replace(lists), groups)  # a copy, so that its caches are freed
        blocks = {name: _Numbered.of(fired, lists) for name, fired in values.fired.items()}
        kept = replace(lists, scores={k: v for k, v in lists.scores.items() if k == SCORE})
        return cls(kept, mean_f(replace(lists), references), values.numeric, blocks)


class Shard(NamedTuple):
    lists: Lists
    gains: Float32Array  # each candidate's Mean-F
    matrix: FeatureMatrix


@dataclass(frozen=True)
class TrainingSet:
    numeric: list[tuple[str, str]]  # the leading columns, by group and feature
    keys: dict[str, np.ndarray]  # of each sparse group's columns, which follow in this order
    mean_squares: Float32Array  # of each column's values where it fires
    train: list[Shard]
    dev: list[Shard]

    @classmethod
    def gather(cls, train: list[DescribedLists], dev: list[DescribedLists]) -> "TrainingSet":
        """Number the columns. `train` and `dev` are emptied, to free their memory.

        Features that fire for only one training name are the majority and teach nothing: they go.
        """
        numeric = list(train[0].numeric)
        indexes = {
            group: _recurring_keys([part.blocks[group] for part in train])
            for group in train[0].blocks
        }
        bounds = np.cumsum([len(numeric), *(index.size for index in indexes.values())]).tolist()
        squares, firings = np.zeros((2, bounds[-1]), np.float32)

        def shard(part: DescribedLists) -> Shard:
            blocks = []
            for start, (group, own) in zip(bounds, part.blocks.items(), strict=False):
                block = _renumbered(own.block, indexes[group].find(own.keys), start)
                blocks.append(block)
                if block.values is not None:
                    np.add.at(squares, block.columns, block.values**2)
                    np.add.at(firings, block.columns, block.values != 0)
            dense = np.array([part.numeric[name] for name in numeric], np.float32)
            dense = dense.reshape(len(numeric), len(part.gains)).T
            matrix = FeatureMatrix.of(part.lists.offsets, dense, blocks)
            return Shard(part.lists, part.gains, matrix)

        shards = [[shard(parts.pop(0)) for _ in range(len(parts))] for parts in (train, dev)]
        mean_squares = np.divide(squares, firings, out=np.ones_like(squares), where=squares > 0)
        known = {group: index.keys.copy() for group, index in indexes.items()}
        return cls(numeric, known, mean_squares, *shards)

    def columns_of(self, group: str) -> slice:
        """Where a sparse group's columns lie."""
        start = len(self.numeric)
        for name, keys in self.keys.items():
            if name == group:
                return slice(start, start + len(keys))
            start += len(keys)
        raise KeyError(group)


def mean_f(lists: Lists, references: Lists) -> np.ndarray:
    """Each candidate's F-score against the nearest reference of its name, the first on a tie."""
    counts = np.diff(references.offsets)[lists.owners]
    candidate = np.repeat(np.arange(lists.targets.size), counts)
    reference = ranges(references.offsets[lists.owners], counts)
    sides = lists.targets.spans().take(candidate), references.targets.spans().take(reference)
    unshared = edit_distances(*sides, substitution=2)
    nearest = np.lexsort((unshared, candidate))[offsets_of(counts)[:-1]]
    letters = lists.targets.lengths + references.targets.lengths[reference[nearest]]
    return (1 - unshared[nearest] / letters).astype(np.float32)


def _recurring_keys(parts: Sequence[_Numbered]) -> KeyIndex:
    keys = np.concatenate(
        [keys for part in parts for keys in (part.keys, part.keys[part.recurring])]
    )
    keys.sort()
    repeated = keys[1:] == keys[:-1]
    repeated[1:] &= ~repeated[:-1].copy()
    return KeyIndex(keys[1:][repeated])


def _renumbered(block: SparseBlock, numbers: np.ndarray, start: int) -> SparseBlock:
    """The block without the columns whose number is -1."""
    columns = numbers[block.columns]
    dropped = np.flatnonzero(columns < 0)
    return SparseBlock(
        block.offsets - np.searchsorted(dropped, block.offsets).astype(np.int32),
        np.delete(columns, dropped) + np.int32(start),
        None if block.values is None else np.delete(block.values, dropped),
    )


@kernel
def _mark_recurring(columns: Int32Array, names: Int64Array, recurring: BoolArray) -> None:
    """Columns are numbered as they first appear, so a low one has fired for an earlier name."""
    known = 0
    for name in range(len(names) - 1):
        earlier = known
        for column in columns[names[name] : names[name + 1]]:
            recurring[column] |= column < earlier
            known = max(known, column + 1)
