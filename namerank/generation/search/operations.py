"""The operations that a search may apply, found by their source side."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Int32Array, Int64Array
from namerank.arrays.keys import KeyIndex
from namerank.arrays.strings import Strings, offsets_of
from namerank.arrays.trie import Trie
from namerank.storage.state import Saved, State


class OperationTable(NamedTuple):
    """Operations, numbered so that those with one source side are neighbours.

    An empty source side is an insertion, and an empty target side a deletion.
    """

    trie: Trie  # of source sides
    first: Int64Array  # node v has the operations from first[v] to first[v + 1]
    sources: Strings
    targets: Strings
    label: Int32Array  # the same for operations with the same target side

    @classmethod
    def of(cls, sources: Strings, targets: Strings) -> tuple["OperationTable", np.ndarray]:
        """The operations, and the given row of each. Rows with one source keep their order."""
        trie, nodes = Trie.of(sources.spans())
        order = np.argsort(nodes, kind="stable")
        first = offsets_of(np.bincount(nodes, minlength=trie.size))
        targets = targets.take(order)
        label = KeyIndex().add(targets.spans().keys())
        return cls(trie, first, sources.take(order), targets, label), order

    @property
    def size(self) -> int:
        return len(self.label)

    def state(self) -> State:
        return {"sources": self.sources.state(), "targets": self.targets.state()}

    @classmethod
    def restore(cls, saved: Saved) -> "OperationTable":
        sources = Strings.restore(saved.part("sources"))
        operations, order = cls.of(sources, Strings.restore(saved.part("targets"), sources.size))
        saved.require((order == np.arange(len(order))).all(), "the order of operations")
        return operations
