"""Known target words and their frequencies, in one trie for the search and the reranker."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Int32Array, Int64Array, UInt8Array
from namerank.arrays.strings import CODE_POINTS, SPACE, Spans, Strings, code_points, sum_runs
from namerank.arrays.trie import Trie, find_child
from namerank.runtime.compiling import inline, kernel
from namerank.storage.state import Saved, State

LEVELS = 256
_LEVELS_PER_DECADE = 16
_LEVEL_OF_TWO = 6  # so that levels part exactly at Cherry and Suzuki's bins
_BINS = (2000, 200, 20, 2)
WORD_FEATURES = ("log count", *(f"count < {count}" for count in _BINS), "unknown")


def _level_features() -> np.ndarray:
    level = np.arange(LEVELS)
    log_count = (level - 1) * np.log(10) / _LEVELS_PER_DECADE * (level > 0)
    below = [level < _levels_of(np.array([count]))[0] for count in _BINS]
    return np.stack([log_count, *below, level == 0], axis=1).astype(np.float32)


def _levels_of(counts: np.ndarray) -> np.ndarray:
    decades = np.log10(np.maximum(counts, 1) / 2)
    levels = np.floor(decades * _LEVELS_PER_DECADE + 1e-6) + _LEVEL_OF_TWO
    return np.minimum(levels, LEVELS - 1).astype(np.uint8)


LEVEL_FEATURES = _level_features()
"""The values of `WORD_FEATURES` at each level."""


class Lexicon(NamedTuple):
    """A word's level is its log count on a scale from 1 to 255; 0 means unknown."""

    trie: Trie
    level: UInt8Array  # (nodes, word lists)
    best_level: UInt8Array  # the same for the commonest word below each node
    ignored: Int32Array  # sorted: marks that no word has, and that a search passes over

    @classmethod
    def of(cls, words: Spans, counts: Sequence[np.ndarray], ignored: str = "") -> "Lexicon":
        """From several word lists end to end, and the counts of each. Repeated words add up."""
        trie, nodes = Trie.of(words)
        level = np.zeros((trie.size, len(counts)), np.uint8)
        bounds = np.cumsum([len(part) for part in counts])[:-1]
        for number, (ends, part) in enumerate(zip(np.split(nodes, bounds), counts, strict=False)):
            distinct, word = np.unique(ends, return_inverse=True)
            rarest = part[part > 0].min(initial=1.0)  # frequencies below one become counts
            level[distinct, number] = _levels_of(np.bincount(word, part / rarest))
        level[0] = 0
        best_level = level.copy()
        _spread_upward(trie, best_level)
        return cls(trie, level, best_level, np.unique(code_points(ignored)))

    @classmethod
    def empty(cls) -> "Lexicon":
        levels = np.zeros((1, 0), np.uint8)
        trie = Trie.from_parents(np.zeros(1, np.int32), [])
        return cls(trie, levels, levels, np.zeros(0, np.int32))

    @property
    def word_lists(self) -> int:
        return self.level.shape[1]

    def feature_names(self) -> list[str]:
        numbers = range(1, self.word_lists + 1)
        return [f"lexicon {number} {name}" for number in numbers for name in WORD_FEATURES]

    def features(self, names: Strings) -> np.ndarray:
        """The features of each name, summed over its words."""
        spaces = np.flatnonzero(names.symbols == SPACE)
        offsets = np.arange(names.size + 1) + np.searchsorted(spaces, names.offsets)
        nodes = np.empty(offsets[-1], np.int32)
        _find_words(self, names.symbols, names.offsets, nodes)
        width = self.word_lists * len(WORD_FEATURES)
        words = LEVEL_FEATURES[self.level[nodes]].reshape(len(nodes), width)
        return sum_runs(words, offsets) if len(spaces) else words

    def state(self) -> State:
        levels = {"level": self.level, "best_level": self.best_level}
        ignored = {"ignored": self.ignored} if len(self.ignored) else {}
        return {"trie": self.trie.state(), **levels, **ignored}

    @classmethod
    def restore(cls, saved: Saved) -> "Lexicon":
        trie = Trie.restore(saved.part("trie"))
        level = saved.array("level", np.uint8, (trie.size, None), range(LEVELS))
        best_level = saved.array("best_level", np.uint8, level.shape, range(LEVELS))
        ignored = np.zeros(0, np.int32)
        if "ignored" in saved:
            ignored = np.unique(saved.array("ignored", np.int32, within=CODE_POINTS))
        return cls(trie, level, best_level, ignored)


@inline
def next_node(lexicon: Lexicon, node: int, letter: int) -> int:
    """Where a word has got to after one more letter, or -1 if no known word goes on so."""
    child = find_child(lexicon.trie, node, letter)
    if child < 0:
        for mark in lexicon.ignored:
            if mark >= letter:
                return node if mark == letter else -1
    return child


@kernel
def _spread_upward(trie: Trie, level: UInt8Array) -> None:
    for node in range(len(level) - 1, -1, -1):
        for child in range(trie.first_child[node], trie.first_child[node + 1]):
            for words in range(level.shape[1]):
                level[node, words] = max(level[node, words], level[child, words])


@kernel
def _find_words(
    lexicon: Lexicon, symbols: Int32Array, offsets: Int64Array, nodes: Int32Array
) -> None:
    """The node of each word of each name; the root, which is no word, for an unknown one."""
    word = 0
    for name in range(len(offsets) - 1):
        node = 0
        for at in range(offsets[name], offsets[name + 1]):
            if symbols[at] == SPACE:
                nodes[word] = max(node, 0)
                word, node = word + 1, 0
            elif node >= 0:
                node = next_node(lexicon, node, symbols[at])
        nodes[word] = max(node, 0)
        word += 1
