"""Hashing, and the open-address table under `KeyIndex`."""

import numpy as np

from namerank.arrays.dtypes import Int32Array, Int64Array
from namerank.runtime.compiling import inline, kernel

SEED = 0x243F6A8885A308D3


@inline
def mix(key: int, value: int) -> int:
    """Fold a value into a hash. Saved weights are found by these keys: never change this."""
    mixed = (np.uint64(key) ^ np.uint64(value)) * np.uint64(0x9E3779B97F4A7C15)
    mixed ^= mixed >> np.uint64(29)
    return np.int64(mixed * np.uint64(0xBF58476D1CE4E5B9))  # type: ignore[return-value]


@inline
def hash_span(symbols: Int32Array, start: int, end: int) -> int:
    key = SEED
    for at in range(start, end):
        key = mix(key, symbols[at])
    return key


@inline
def pair_key(source_key: int, target_key: int) -> int:
    return mix(mix(SEED, source_key), target_key)


@kernel
def hash_spans(symbols: Int32Array, starts: Int64Array, ends: Int64Array, keys: Int64Array) -> None:
    for row in range(len(starts)):
        keys[row] = hash_span(symbols, starts[row], ends[row])


@kernel
def copy_spans(
    symbols: Int32Array, starts: Int64Array, ends: Int64Array, copied: Int32Array
) -> None:
    filled = 0
    for row in range(len(starts)):
        for at in range(starts[row], ends[row]):
            copied[filled] = symbols[at]
            filled += 1


@kernel
def hash_pairs(source_keys: Int64Array, target_keys: Int64Array, keys: Int64Array) -> None:
    for row in range(len(keys)):
        keys[row] = pair_key(source_keys[row], target_keys[row])


@inline
def slot_of(slots: Int64Array, key: int) -> int:
    """The slot that holds a key, or the free one where it belongs. A slot is (key, number + 1)."""
    mask = len(slots) - 1
    slot = (key >> 32) & mask
    while slots[slot, 1] != 0 and slots[slot, 0] != key:
        slot = (slot + 1) & mask
    return slot


@inline
def find_key(slots: Int64Array, key: int) -> int:
    """A key's number, or -1."""
    return slots[slot_of(slots, key), 1] - 1


@kernel
def find_keys(slots: Int64Array, keys: Int64Array, numbers: Int32Array) -> None:
    for row in range(len(keys)):
        numbers[row] = find_key(slots, keys[row])


@kernel
def add_keys(
    slots: Int64Array, known: Int64Array, size: int, keys: Int64Array, numbers: Int32Array
) -> tuple[int, int]:
    """Number keys until `known` is full. Returns the new size and how many keys were done."""
    for row in range(len(keys)):
        slot = slot_of(slots, keys[row])
        if slots[slot, 1] == 0:
            if size == len(known):
                return size, row
            known[size] = keys[row]
            size += 1
            slots[slot, 0] = keys[row]
            slots[slot, 1] = size
        numbers[row] = slots[slot, 1] - 1
    return size, len(keys)
