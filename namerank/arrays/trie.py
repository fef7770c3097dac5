"""A trie in two arrays, under n-gram models, lexicons and tables of phrases."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Int32Array
from namerank.arrays.strings import Spans
from namerank.runtime.compiling import inline
from namerank.storage.state import Saved, State


class Level(NamedTuple):
    """The nodes at one depth."""

    symbol: np.ndarray  # of each node
    parent: np.ndarray  # of each node
    rows: np.ndarray  # the spans that are this long
    nodes: np.ndarray  # where each of those spans has got to


def grow_levels(spans: Spans) -> Iterator[Level]:
    """The trie of some spans, a depth at a time. Nodes are numbered breadth first from root 0."""
    rows = np.arange(len(spans.starts))
    nodes = np.zeros(len(rows), np.int64)
    size = 1
    lengths = spans.ends - spans.starts
    for depth in range(int(lengths.max(initial=0))):
        longer = lengths[rows] > depth
        rows = rows[longer]
        arcs = nodes[longer] << 32 | spans.symbols[spans.starts[rows] + depth]
        del nodes  # with millions of spans, the sort needs the room
        distinct, nodes = np.unique(arcs, return_inverse=True)
        nodes += size
        size += len(distinct)
        yield Level(distinct.astype(np.int32), (distinct >> 32).astype(np.int32), rows, nodes)


class Trie(NamedTuple):
    """The children of node v are the nodes from first_child[v] to first_child[v + 1], sorted."""

    symbol: Int32Array
    first_child: Int32Array

    @classmethod
    def of(cls, spans: Spans) -> tuple["Trie", np.ndarray]:
        """The trie of some spans, and the node where each one ends."""
        ends = np.zeros(len(spans.starts), np.int32)
        symbols, parents = [np.zeros(1, np.int32)], [np.zeros(0, np.int32)]
        for level in grow_levels(spans):
            ends[level.rows] = level.nodes
            symbols.append(level.symbol)
            parents.append(level.parent)
            del level
        symbol = np.concatenate(symbols)
        symbols.clear()
        return cls.from_parents(symbol, parents), ends

    @classmethod
    def from_parents(cls, symbol: np.ndarray, parents: list[np.ndarray]) -> "Trie":
        """From the parents of all nodes but the root, in order, in any number of pieces."""
        first_child = np.zeros(len(symbol) + 1, np.int32)
        first_child[0] = 1
        for piece in parents:
            np.add.at(first_child[1:], piece, np.int32(1))
        return cls(symbol, np.cumsum(first_child, out=first_child))

    @property
    def size(self) -> int:
        return len(self.symbol)

    def state(self) -> State:
        return {"symbol": self.symbol, "children": np.diff(self.first_child)}

    @classmethod
    def restore(cls, saved: Saved) -> "Trie":
        symbol = saved.array("symbol", np.int32)
        children = saved.array("children", np.int32, (len(symbol),), range(len(symbol)))
        saved.require(children.sum(dtype=np.int64) == len(symbol) - 1, "the sum of children")
        first_child = np.concatenate([np.ones(1, np.int32), children])
        return cls(symbol, np.cumsum(first_child, out=first_child))


@inline
def first_from(symbols: Int32Array, start: int, end: int, symbol: int) -> int:
    """The first place in a sorted stretch whose symbol is not below this one, or its end."""
    low, count = np.int64(start), end - start
    while count > 1:
        half = count >> 1
        low += half * (symbols[np.uint64(low + half - 1)] < symbol)
        count -= half
    if count == 1:
        low += symbols[np.uint64(low)] < symbol
    return low  # type: ignore[return-value]


@inline
def find_child(trie: Trie, node: int, symbol: int) -> int:
    """The child under a symbol, or -1."""
    end = trie.first_child[node + 1]
    child = first_from(trie.symbol, trie.first_child[node], end, symbol)
    return child if child < end and trie.symbol[child] == symbol else -1
