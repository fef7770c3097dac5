"""Where each name of a batch comes from: a row of its likeliest origins, the likeliest first."""

from collections.abc import Sequence

import numpy as np

from namerank.arrays.keys import pair_keys
from namerank.arrays.strings import Strings

ORIGIN = np.dtype([("key", np.int64), ("chance", np.float32)])
"""A label's key, with its chance. Both are 0 where nothing is known."""

Chances = Sequence[tuple[str, float]]


def label_keys(labels: Sequence[str | None]) -> np.ndarray:
    """Letter case does not count, and no label has the key 0. Saved models depend on these."""
    texts = Strings.of([(label or "").casefold() for label in labels])
    return np.where(texts.lengths > 0, texts.spans().keys(), 0)


def keyed_by_origin(keys: np.ndarray, origins: np.ndarray | None) -> np.ndarray:
    """A key for each name, made to tell the same name in two origins apart."""
    return keys if origins is None else pair_keys(keys, origins["key"][:, 0].copy())


def known_origins(labels: Sequence[str | None]) -> np.ndarray | None:
    """None if no name has a label."""
    if not any(labels):
        return None
    origins = np.zeros((len(labels), 1), ORIGIN)
    origins["key"][:, 0] = label_keys(labels)
    origins["chance"] = origins["key"] != 0
    return origins


def likely_origins(names: Sequence[Chances]) -> np.ndarray:
    sizes = np.fromiter(map(len, names), np.int64, len(names))
    origins = np.zeros((len(names), sizes.max(initial=1)), ORIGIN)
    filled = np.arange(origins.shape[1]) < sizes[:, None]
    origins["key"][filled] = label_keys([label for each in names for label, _ in each])
    origins["chance"][filled] = [chance for each in names for _, chance in each]
    return origins
