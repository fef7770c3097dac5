"""Checked access to what a model file holds.

Kernels do no bounds checks, so every array passes through here before it reaches one.
"""

from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")

State = dict[str, Any]
"""What a component saves: JSON values and numpy arrays, in nested dicts and lists."""


class InconsistentState(Exception):
    """Saved values that do not fit together."""


class Saved:
    """One component's saved state."""

    def __init__(self, state: Any, place: str = "model") -> None:
        self._state: Mapping[str, Any] = state
        self._place = place
        self.require(isinstance(state, Mapping), "its layout")

    def __contains__(self, key: str) -> bool:
        return self._state.get(key) is not None

    def require(self, holds: Any, what: str) -> None:
        if not holds:
            raise InconsistentState(f"{self._place}: {what} is invalid")

    def needing(self, resource: T | None) -> T:
        if resource is None:
            raise InconsistentState(f"{self._place}: something that it needs is missing")
        return resource

    def value(self, key: str, kind: type[T]) -> T:
        found: Any = self._state.get(key)
        self.require(isinstance(found, kind), key)
        return found

    def integer(self, key: str, low: int, high: int) -> int:
        found = self.value(key, int)
        self.require(low <= found <= high, key)
        return found

    def number(self, key: str) -> float:
        found = self.value(key, float)
        self.require(np.isfinite(found), key)
        return found

    def texts(self, key: str) -> list[str]:
        found = self.value(key, list)
        self.require(all(isinstance(text, str) for text in found), key)
        return found

    def table(self, key: str) -> dict[str, str]:
        found = self.value(key, dict)
        self.require(all(isinstance(text, str) for text in found.values()), key)
        return found

    def part(self, key: str) -> "Saved":
        return Saved(self._state.get(key), f"{self._place}/{key}")

    def parts(self, key: str) -> list["Saved"]:
        found = self.value(key, list)
        return [Saved(part, f"{self._place}/{key}/{at}") for at, part in enumerate(found)]

    def array(
        self,
        key: str,
        dtype: type,
        shape: tuple[int | None, ...] = (None,),
        within: range | None = None,
    ) -> np.ndarray:
        """An array of this shape (None for any extent), finite, with its values in range."""
        found = self.value(key, np.ndarray)
        self.require(
            found.ndim == len(shape)
            and all(want in (None, has) for want, has in zip(shape, found.shape, strict=True)),
            f"the shape of {key}",
        )
        floating = np.dtype(dtype).kind == "f"
        self.require(floating == (found.dtype.kind == "f"), f"the type of {key}")
        if within is not None and found.size:
            inside = within.start <= int(found.min()) and int(found.max()) < within.stop
            self.require(inside, f"an index in {key}")
        converted: np.ndarray = np.require(found, dtype, ["C", "W", "A"])
        self.require(not floating or np.isfinite(converted).all(), f"a number in {key}")
        return converted

    def offsets(self, key: str, total: int, count: int | None = None) -> np.ndarray:
        """Offsets of `count` runs that cover `total` items, from the runs' saved lengths."""
        lengths = self.array(key, np.int64, (count,), range(total + 1))
        offsets = np.zeros(len(lengths) + 1, np.int64)
        np.cumsum(lengths, out=offsets[1:])
        self.require(offsets[-1] == total, f"the sum of {key}")
        return offsets


def rounded(values: np.ndarray) -> np.ndarray:
    """Values at the half precision that they are saved in, so that saving changes no result."""
    return np.clip(values, -6e4, 6e4).astype(np.float16).astype(np.float32)
