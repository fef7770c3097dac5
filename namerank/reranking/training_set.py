"""The features of all training lists, extracted once, in columns that know their group."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import Lists
from namerank.features.base import Fired, Group
from namerank.features.extraction import describe
from namerank.learning.matrix import Block, FeatureMatrix
from namerank.reranking.reference import mean_f
from namerank.runtime.compiling import kernel


class _Numbered(NamedTuple):
    """One group's features in some lists."""

    block: Block  # its columns number the keys
    keys: np.ndarray
    recurring: np.ndarray  # whether each key fires for more than one name

    @classmethod
    def of(cls, fired: Fired, lists: Lists) -> "_Numbered":
        index = KeyIndex()
        block = Block(fired.offsets.astype(np.int32), index.add(fired.keys), fired.values)
        recurring = np.zeros(index.size, np.bool_)
        _mark_recurring(block.columns, fired.offsets[lists.offsets], recurring)
        return cls(block, index.keys.copy(), recurring)


class Extract(NamedTuple):
    """A worker's output for some lists."""

    lists: Lists
    gains: np.ndarray
    numeric: dict[tuple[str, str], np.ndarray]
    blocks: dict[str, _Numbered]

    @classmethod
    def of(cls, lists: Lists, references: Lists, groups: Sequence[Group]) -> "Extract":
        description = describe(lists, groups)
        blocks = {name: _Numbered.of(fired, lists) for name, fired in description.fired.items()}
        return cls(
            replace(lists, scores={}), mean_f(lists, references), description.numeric, blocks
        )


class Shard(NamedTuple):
    lists: Lists
    gains: np.ndarray  # float32, each candidate's Mean-F
    matrix: FeatureMatrix


@dataclass(frozen=True)
class TrainingSet:
    numeric: list[tuple[str, str]]  # the leading columns, by group and feature
    keys: dict[str, np.ndarray]  # of each sparse group's columns, which follow in this order
    mean_squares: np.ndarray  # float32, of each column's values where it fires
    train: list[Shard]
    dev: list[Shard]

    @classmethod
    def gather(cls, train: list[Extract], dev: list[Extract]) -> "TrainingSet":
        """Number the columns. The lists of extracts are emptied, to free their memory.

        Features that fire for only one training name are the majority and teach nothing: they go.
        """
        numeric = list(train[0].numeric)
        indexes = {
            group: _recurring_keys([extract.blocks[group] for extract in train])
            for group in train[0].blocks
        }
        bounds = np.cumsum([len(numeric), *(index.size for index in indexes.values())]).tolist()
        squares, firings = np.zeros((2, bounds[-1]), np.float32)

        def shard(extract: Extract) -> Shard:
            blocks = []
            for start, (group, own) in zip(bounds, extract.blocks.items(), strict=False):
                block = _renumbered(own.block, indexes[group].find(own.keys), start)
                blocks.append(block)
                if block.values is not None:
                    np.add.at(squares, block.columns, block.values**2)
                    np.add.at(firings, block.columns, block.values != 0)
            dense = np.array([extract.numeric[name] for name in numeric], np.float32)
            dense = dense.reshape(len(numeric), len(extract.gains)).T
            matrix = FeatureMatrix.of(extract.lists.offsets, dense, blocks)
            return Shard(extract.lists, extract.gains, matrix)

        shards = [[shard(part.pop(0)) for _ in range(len(part))] for part in (train, dev)]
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


def _recurring_keys(parts: Sequence[_Numbered]) -> KeyIndex:
    keys = np.concatenate(
        [keys for part in parts for keys in (part.keys, part.keys[part.recurring])]
    )
    keys.sort()
    repeated = keys[1:] == keys[:-1]
    repeated[1:] &= ~repeated[:-1].copy()
    return KeyIndex(keys[1:][repeated])


def _renumbered(block: Block, numbers: np.ndarray, start: int) -> Block:
    """The block without the columns whose number is -1."""
    columns = numbers[block.columns]
    dropped = np.flatnonzero(columns < 0)
    return Block(
        block.offsets - np.searchsorted(dropped, block.offsets).astype(np.int32),
        np.delete(columns, dropped) + np.int32(start),
        None if block.values is None else np.delete(block.values, dropped),
    )


@kernel
def _mark_recurring(columns: np.ndarray, names: np.ndarray, recurring: np.ndarray) -> None:
    """Columns are numbered as they first appear, so a low one has fired for an earlier name."""
    known = 0
    for name in range(len(names) - 1):
        earlier = known
        for column in columns[names[name] : names[name + 1]]:
            recurring[column] |= column < earlier
            known = max(known, column + 1)
