"""Dense numbers for 64-bit keys."""

import numpy as np

from namerank.arrays.key_kernels import add_keys, find_keys, hash_pairs


def pair_keys(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    keys = np.empty(len(first), np.int64)
    hash_pairs(first, second, keys)
    return keys


def first_rows(numbers: np.ndarray, size: int) -> np.ndarray:
    """Where each number from 0 to size - 1 first occurs."""
    rows = np.full(size, len(numbers), np.int64)
    np.minimum.at(rows, numbers, np.arange(len(numbers)))
    return rows


def distinct(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A number for each key, in order of first appearance, and the first row of each number."""
    index = KeyIndex()
    numbers = index.add(keys)
    return numbers, first_rows(numbers, index.size)


def totals_by_key(keys: np.ndarray, weights: np.ndarray | None = None) -> np.ndarray:
    """For each row, how many rows have its key, or the sum of their weights."""
    numbers = KeyIndex().add(keys)
    return np.bincount(numbers, weights)[numbers]


class KeyIndex:
    """Numbers keys from 0, in the order of their first appearance."""

    size: int

    def __init__(self, keys: np.ndarray | None = None) -> None:
        self._rebuild(np.empty(0, np.int64) if keys is None else keys, spare=64)

    @property
    def keys(self) -> np.ndarray:
        return self._known[: self.size]

    def add(self, keys: np.ndarray) -> np.ndarray:
        """The number of each key, new keys included."""
        numbers = np.empty(len(keys), np.int32)
        done = 0
        while True:
            self.size, added = add_keys(
                self.slots, self._known, self.size, keys[done:], numbers[done:]
            )
            done += added
            if done == len(keys):
                return numbers
            self._rebuild(self.keys, spare=self.size)

    def find(self, keys: np.ndarray) -> np.ndarray:
        """The number of each key, or -1."""
        numbers = np.empty(len(keys), np.int32)
        find_keys(self.slots, keys, numbers)
        return numbers

    def commonest(self, counts: np.ndarray, most: int, min_count: int) -> "KeyIndex":
        """Up to `most` keys, by falling count. If none has `min_count`, the highest will do."""
        rows = np.argsort(-counts, kind="stable")[:most]
        return KeyIndex(self.keys[rows[counts[rows] >= min(min_count, counts.max())]])

    def _rebuild(self, keys: np.ndarray, spare: int) -> None:
        capacity = 1 << (len(keys) + spare - 1).bit_length()
        self.slots = np.zeros((2 * capacity, 2), np.int64)
        self._known = np.empty(capacity, np.int64)
        self.size = 0
        self.add(keys)
