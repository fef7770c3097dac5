"""The operations that a search may apply, found by their source side."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.keys import KeyIndex
from namerank.arrays.strings import Strings, offsets_of
from namerank.arrays.trie import Trie
from namerank.storage.state import Saved, State


class Options(NamedTuple):
    """Operations, numbered so that those with one source side are neighbours.

    An empty source side is an insertion, and an empty target side a deletion.
    """

    trie: Trie  # of source sides
    first: np.ndarray  # int64: node v has the options from first[v] to first[v + 1]
    sources: Strings
    targets: Strings
    label: np.ndarray  # int32, the same for options with the same target side

    @classmethod
    def of(cls, sources: Strings, targets: Strings) -> tuple["Options", np.ndarray]:
        """The options, and the given row of each. Rows with one source keep their order."""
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
    def restore(cls, saved: Saved) -> "Options":
        sources = Strings.restore(saved.part("sources"))
        options, order = cls.of(sources, Strings.restore(saved.part("targets"), sources.size))
        saved.require((order == np.arange(len(order))).all(), "the order of operations")
        return options
