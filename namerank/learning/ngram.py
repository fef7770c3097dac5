"""Interpolated modified Kneser-Ney models over any symbols (Chen and Goodman, 1998)."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.dtypes import Float32Array, RecordArray
from namerank.arrays.strings import Spans, Strings, owners_of
from namerank.arrays.trie import Trie, grow_levels
from namerank.learning.ngram_kernels import BOUNDARY, NODE, new_memo, pack_nodes, score_sequences
from namerank.storage.state import Saved, State, rounded

_FIXED_DISCOUNTS = np.array([0.0, 0.7, 1.1, 1.4])


class NgramModel(NamedTuple):
    """A trie of n-grams. The root's log probability is that of an unseen symbol."""

    trie: Trie
    nodes: RecordArray

    @classmethod
    def of(
        cls, trie: Trie, log_probability: np.ndarray, backoff: np.ndarray, suffix: np.ndarray
    ) -> "NgramModel":
        nodes = np.empty(trie.size, NODE)
        pack_nodes(trie.first_child, log_probability, backoff, suffix, nodes)
        return cls(trie, nodes)

    @property
    def log_probability(self) -> Float32Array:
        return self.nodes["log_probability"]

    @classmethod
    def estimate(cls, sequences: Strings, order: int, min_context: int = 1) -> "NgramModel":
        """Learn from sequences of positive symbols.

        Contexts of two or more symbols that were seen fewer than `min_context` times are left
        out, which makes a long model several times smaller.
        """
        grams = _count(sequences, order)
        probability, backoff = _interpolate(grams)
        kept = (grams.count[grams.parent] >= min_context) | (grams.depth <= 2)
        renumbered = (np.cumsum(kept) - 1).astype(np.int32)
        trie = Trie.from_parents(grams.symbol[kept], [renumbered[grams.parent[kept][1:]]])
        backoff = np.where(np.diff(trie.first_child) > 0, backoff[kept], 1.0)
        suffix = renumbered[grams.suffix[kept]]
        return cls.of(trie, rounded(np.log(probability[kept])), rounded(np.log(backoff)), suffix)

    @classmethod
    def empty(cls) -> "NgramModel":
        """A model that scores everything zero."""
        trie = Trie.from_parents(np.zeros(1, np.int32), [])
        return cls(trie, np.zeros(1, NODE))

    def score(self, sequences: Strings) -> np.ndarray:
        """The log probability of each sequence, its end included."""
        scores = np.empty(sequences.size, np.float32)
        score_sequences(self, new_memo(), sequences.symbols, sequences.offsets, scores)
        return scores

    def unigrams(self, symbols: np.ndarray) -> np.ndarray:
        """The log probability of each symbol with no context."""
        return self.log_probability[self.unigram_nodes(symbols)]

    def unigram_nodes(self, symbols: np.ndarray) -> np.ndarray:
        known = self.trie.symbol[: self.trie.first_child[1]]
        nodes = np.minimum(np.searchsorted(known[1:], symbols) + 1, len(known) - 1)
        return np.where(known[nodes] == symbols, nodes, 0)

    def highest(self, symbols: np.ndarray) -> np.ndarray:
        """The log probability of each symbol in the context that favours it most."""
        beyond = symbols.max(initial=0) + 1
        highest = np.full(beyond + 1, self.log_probability[0])
        np.maximum.at(highest, self.trie.symbol.clip(0, beyond), self.log_probability)
        return highest[symbols]

    def state(self) -> State:
        return {
            "trie": self.trie.state(),
            **{name: self.nodes[name] for name in ("log_probability", "backoff", "suffix")},
        }

    @classmethod
    def restore(cls, saved: Saved) -> "NgramModel":
        trie = Trie.restore(saved.part("trie"))
        shape = (trie.size,)
        suffix = saved.array("suffix", np.int32, shape, range(trie.size))
        # Backing off must end at the root.
        saved.require((suffix[1:] < np.arange(1, trie.size, dtype=np.int32)).all(), "suffix")
        log_probability = saved.array("log_probability", np.float32, shape)
        return cls.of(trie, log_probability, saved.array("backoff", np.float32, shape), suffix)


class _Grams(NamedTuple):
    """One row per n-gram, shortest first; row 0 is the empty one."""

    symbol: np.ndarray
    parent: np.ndarray
    suffix: np.ndarray
    count: np.ndarray  # type: ignore[assignment]
    depth: np.ndarray


def _count(sequences: Strings, order: int) -> _Grams:
    offsets = sequences.offsets + 2 * np.arange(sequences.size + 1)
    padded = np.full(offsets[-1], BOUNDARY, np.int32)
    inside = np.arange(len(sequences.symbols)) + 2 * owners_of(sequences.offsets) + 1
    padded[inside] = sequences.symbols
    starts = np.arange(len(padded))
    windows = Spans(padded, starts, np.minimum(starts + order, offsets[1:][owners_of(offsets)]))

    root = np.zeros(1, np.int32)
    levels = [_Grams(root, root, root, np.array([len(padded)]), root)]
    shorter = np.zeros(len(padded) + 1, np.int32)  # the node of each window, one symbol shorter
    size = 1
    for depth, level in enumerate(grow_levels(windows), 1):
        suffix = np.empty(len(level.symbol), np.int32)
        suffix[level.nodes - size] = shorter[level.rows + 1]
        shorter[level.rows] = level.nodes
        count = np.bincount(level.nodes - size)
        depths = np.full(len(suffix), depth, np.int32)
        levels.append(_Grams(level.symbol, level.parent, suffix, count, depths))
        size += len(suffix)
    return _Grams(*map(np.concatenate, zip(*levels, strict=True)))


def _interpolate(grams: _Grams) -> tuple[np.ndarray, np.ndarray]:
    size = len(grams.symbol)
    # An n-gram that nothing precedes, at the start or at the top order, keeps its plain count.
    preceded = np.bincount(grams.suffix[1:], minlength=size)
    counts = np.where(preceded > 0, preceded, grams.count)
    probability, backoff = np.empty(size), np.ones(size)
    probability[0] = 1 / (np.count_nonzero(grams.depth == 1) + 1)
    bounds = np.searchsorted(grams.depth, np.arange(grams.depth[-1] + 2))
    for contexts_start, start, end in zip(bounds, bounds[1:], bounds[2:], strict=False):
        count, context = counts[start:end], grams.parent[start:end] - contexts_start
        discount = _discounts(count)[np.minimum(count, 3)]
        total = np.bincount(context, count)[context]
        share = np.bincount(context, discount)[context] / total
        lower = probability[grams.suffix[start:end]]
        probability[start:end] = (count - discount) / total + share * lower
        backoff[context + contexts_start] = share
    probability[0] *= backoff[0]
    return probability, backoff


def _discounts(counts: np.ndarray) -> np.ndarray:
    """What counts of 0, 1, 2 and more give up. Estimates break down where rare counts are few."""
    seen = np.bincount(np.minimum(counts, 5), minlength=6)[1:5]
    if seen.min() < 5:
        return _FIXED_DISCOUNTS
    times = np.arange(1, 4)
    estimated = times - (times + 1) * seen[0] / (seen[0] + 2 * seen[1]) * seen[1:] / seen[:-1]
    return np.append(0.0, estimated) if (estimated > 0.05).all() else _FIXED_DISCOUNTS
