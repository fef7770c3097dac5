"""The epochs of a discriminative generator, and choosing how many it trains for."""

from collections.abc import Iterable
from typing import TypeVar

import numpy as np

from namerank.arrays.lists import Lists
from namerank.generation.base import BatchGenerator, generate_all
from namerank.learning.corpus import accuracy
from namerank.runtime.parallel import chunks

G = TypeVar("G", bound=BatchGenerator)

_MIN_NAMES = 50  # fewer cannot tell one epoch from another
_BATCH, _FEWEST_BATCHES = 64, 50


def shuffled_batches(size: int, random: np.random.Generator) -> list[np.ndarray]:
    """An epoch's examples. Those of one batch find their rivals under the same weights."""
    return chunks(random.permutation(size), min(_BATCH, size // _FEWEST_BATCHES + 1))


def best_on_dev(after_each_epoch: Iterable[G], dev: Lists, jobs: int) -> G:
    """The most accurate of the generators, and the latest of equals."""
    best, best_accuracy = None, -1.0
    for generator in after_each_epoch:
        measured = 0.0
        if dev.size >= _MIN_NAMES:
            measured = accuracy(generate_all(generator.generate, dev.sources, jobs), dev)
        if measured >= best_accuracy:
            best, best_accuracy = generator, measured
    if best is None:
        raise ValueError("training ran no epoch")
    return best
