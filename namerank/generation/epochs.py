"""Choosing how long a discriminative generator trains."""

from collections.abc import Iterable
from typing import TypeVar

from namerank.generation.base import BatchGenerator
from namerank.learning.corpus import accuracy
from namerank.learning.lists import Lists

G = TypeVar("G", bound=BatchGenerator)

_MIN_NAMES = 50  # fewer cannot tell one epoch from another


def best_on_dev(after_each_epoch: Iterable[G], dev: Lists, jobs: int) -> G:
    """The most accurate of the generators, and the latest of equals."""
    best, best_accuracy = None, -1.0
    for generator in after_each_epoch:
        measured = 0.0
        if dev.size >= _MIN_NAMES:
            measured = accuracy(generator.generate_all(dev.sources, jobs), dev)
        if measured >= best_accuracy:
            best, best_accuracy = generator, measured
    if best is None:
        raise ValueError("training ran no epoch")
    return best
