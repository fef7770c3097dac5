"""The features of all training lists, extracted once, in columns that know their group."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from namerank.features.base import Group
from namerank.learning.keys import KeyIndex
from namerank.learning.lists import Lists
from namerank.learning.matrix import Block, FeatureMatrix
from namerank.reranking.description import describe
from namerank.reranking.reference import mean_f


class Extract(NamedTuple):
    """A worker's output for some lists. Each block's columns number that block's own keys."""

    lists: Lists
    gains: np.ndarray
    numeric: dict[tuple[str, str], np.ndarray]
    blocks: dict[str, tuple[np.ndarray, Block]]

    @classmethod
    def of(cls, lists: Lists, references: Lists, groups: Sequence[Group]) -> "Extract":
        description, blocks = describe(lists, groups), {}
        for name, fired in description.fired.items():
            index = KeyIndex()
            block = Block(fired.offsets.astype(np.int32), index.add(fired.keys), fired.values)
            blocks[name] = index.keys.copy(), block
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
        """Number the columns. The lists of extracts are emptied, to free their memory."""
        numeric = list(train[0].numeric)
        indexes = {group: KeyIndex() for group in train[0].blocks}
        for extract in train + dev:
            for group, (keys, _) in extract.blocks.items():
                indexes[group].add(keys)
        bounds = np.cumsum([len(numeric), *(index.size for index in indexes.values())]).tolist()
        squares, firings = np.zeros((2, bounds[-1]), np.float32)

        def shard(extract: Extract) -> Shard:
            blocks = []
            for start, (group, (keys, block)) in zip(bounds, extract.blocks.items(), strict=False):
                columns = (indexes[group].find(keys) + start)[block.columns]
                blocks.append(block._replace(columns=columns))
                if block.values is not None:
                    np.add.at(squares, columns, block.values**2)
                    np.add.at(firings, columns, block.values != 0)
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
