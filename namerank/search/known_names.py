"""What the scorer knows of single names: how common each is, and its other usual spellings."""

from collections.abc import Mapping, Sequence
from typing import Self

import numpy as np

from namerank.arrays.keys import KeyIndex, pair_keys
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Spans, Strings, offsets_of, ranges
from namerank.storage.state import Saved, State

UNKNOWN = 18.0  # the rarity of a word that no list has
_LEVELS = 4  # saved rarities are whole numbers, so many to one


class KnownNames:
    def __init__(self, names: Strings, rarities: np.ndarray, variants: Strings) -> None:
        """A rarity is a negative log frequency. The variants of each name are rows of `names`."""
        self._names, self._variants = names, variants
        self._rarities = np.append(rarities, UNKNOWN).astype(np.float32)
        keys = names.spans().keys()
        self._rows = KeyIndex(keys)
        self._pairs = KeyIndex(pair_keys(keys.repeat(variants.lengths), keys[variants.symbols]))

    @classmethod
    def of(cls, frequencies: Mapping[str, float], variants: Mapping[str, Sequence[str]]) -> Self:
        """Every name that has or is a variant needs a frequency."""
        rows = {name: row for row, name in enumerate(sorted(frequencies))}
        rarities = -np.log([frequencies[name] for name in rows]).clip(1 - UNKNOWN, 0)
        others = [[rows[other] for other in variants.get(name, ())] for name in rows]
        flat = np.array([row for each in others for row in each], np.int32)
        offsets = offsets_of(np.array(list(map(len, others))))
        levels = np.round(rarities * _LEVELS) / _LEVELS
        return cls(Strings.of(list(rows)), levels, Strings(flat, offsets))

    def rarities(self, keys: np.ndarray) -> np.ndarray:
        """Of the spellings with these keys."""
        return self._rarities[self._rows.find(keys)]

    def are_variants(self, keys: np.ndarray, others: np.ndarray) -> np.ndarray:
        return self._pairs.find(pair_keys(keys, others)) >= 0

    def variants(self, spellings: Spans) -> Lists:
        rows, offsets = self._rows.find(spellings.keys()), self._variants.offsets
        sizes = np.where(rows >= 0, offsets[rows + 1] - offsets[rows], 0)
        others = self._names.take(self._variants.symbols[ranges(offsets[rows], sizes)])
        return Lists(spellings.strings(), offsets_of(sizes), others)

    def state(self) -> State:
        return {
            "names": self._names.state(),
            "rarities": (self._rarities[:-1] * _LEVELS).astype(np.int32),
            "variants": self._variants.state(),
        }

    @classmethod
    def restore(cls, saved: Saved) -> Self:
        names = Strings.restore(saved.part("names"))
        rarities = saved.array("rarities", np.int32, (names.size,)) / _LEVELS
        variants = Strings.restore(saved.part("variants"), names.size, range(names.size))
        return cls(names, rarities, variants)
