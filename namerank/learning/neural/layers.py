"""Layers over matrices that have a row for each item. A tape remembers the way back."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from namerank.arrays.strings import Strings
from namerank.learning.neural.gradient_kernels import unroll_lstm
from namerank.learning.neural.kernels import number_steps, run_lstm, spread_over_bags, sum_bags
from namerank.learning.neural.product_kernels import add_product

_NOISE = 1 << 18


def zeros(*shape: int) -> np.ndarray:
    return np.zeros(shape, np.float32)


class Matrix:
    def __init__(self, values: np.ndarray) -> None:
        self.values = values

    @cached_property
    def gradient(self) -> np.ndarray:
        """Of the loss."""
        return zeros(*self.values.shape)


class Steps(NamedTuple):
    """The steps of an LSTM through many sequences at once: all first steps, then all second."""

    levels: np.ndarray  # where the steps of each depth begin
    parents: np.ndarray  # the step before each
    items: np.ndarray  # an item of each step
    of_items: np.ndarray  # each item's step

    @classmethod
    def through(
        cls, offsets: np.ndarray, backwards: bool, labels: np.ndarray | None = None
    ) -> "Steps":
        """Sequences share their steps for as long as their items have the same labels."""
        size = int(offsets[-1])
        levels = np.zeros(np.diff(offsets).max(initial=0) + 1, np.int64)
        steps = cls(levels, *np.empty((3, size), np.int32))
        slots = np.zeros((1 if labels is None else 2 << size.bit_length(), 2), np.int64)
        labels = np.zeros(0, np.int64) if labels is None else labels
        number_steps(offsets, backwards, labels, slots, *steps)
        return steps._replace(parents=steps.parents[: levels[-1]], items=steps.items[: levels[-1]])

    @property
    def roots(self) -> slice:
        return slice(*self.levels[:2])


class Layers:
    """With a random generator they are in training: dropout is on, and `backward` may follow."""

    def __init__(self, random: np.random.Generator | None = None) -> None:
        self._random = random
        self._tape: list[Callable[[], None]] = []
        self._masks: dict[float, np.ndarray] = {}

    def record(self, backward: Callable[[], None]) -> None:
        if self._random:
            self._tape.append(backward)

    def backward(self) -> None:
        """Add to the gradient of every matrix that was used, and forget the tape."""
        while self._tape:
            self._tape.pop()()

    def bags(self, table: Matrix, bags: Strings) -> Matrix:
        """For each bag, the sum of its rows."""
        sums = Matrix(zeros(bags.size, table.values.shape[1]))
        sum_bags(table.values, bags, sums.values)
        self.record(lambda: spread_over_bags(sums.gradient, bags, table.gradient))
        return sums

    def take(self, table: Matrix, rows: np.ndarray) -> Matrix:
        taken = Matrix(table.values.take(rows, axis=0))

        def backward() -> None:
            bags = Strings(rows.astype(np.int32), np.arange(len(rows) + 1))
            spread_over_bags(taken.gradient, bags, table.gradient)

        self.record(backward)
        return taken

    def side_by_side(self, parts: Sequence[Matrix]) -> Matrix:
        joined = Matrix(np.hstack([part.values for part in parts]))

        def backward() -> None:
            for part, share in zip(parts, np.hsplit(joined.gradient, len(parts)), strict=True):
                part.gradient = part.gradient + share

        self.record(backward)
        return joined

    def linear(self, inputs: Matrix, weights: Matrix, onto: Matrix) -> Matrix:
        """Add the product to `onto`, which nothing else may have used."""
        add_product(inputs.values, weights.values, onto.values)

        def backward() -> None:
            add_product(onto.gradient, weights.values.T.copy(), inputs.gradient)
            add_product(inputs.values.T, onto.gradient, weights.gradient)

        self.record(backward)
        return onto

    def affine(self, inputs: Matrix, weights: Matrix, bias: Matrix) -> Matrix:
        return self.linear(inputs, weights, self.take(bias, np.zeros(len(inputs.values), np.int32)))

    def lstm(self, gates: Matrix, recurrent: Matrix, steps: Steps) -> Matrix:
        """The state after each step. `gates` hold the inputs' share, and are used up."""
        shape = len(gates.values), len(recurrent.values)
        cells, before, states = zeros(*shape), zeros(*shape), Matrix(np.empty(shape, np.float32))
        run_lstm(*steps[:2], recurrent.values, gates.values, cells, before, states.values)

        def backward() -> None:
            forward = recurrent.values.T.copy(), gates.values, cells
            gradients = states.gradient, zeros(*shape), zeros(*shape), gates.gradient
            unroll_lstm(*steps[:2], *forward, *gradients)
            later = slice(steps.roots.stop, None)
            add_product(before[later].T, gates.gradient[later], recurrent.gradient)

        self.record(backward)
        return states

    def relu(self, inputs: Matrix) -> Matrix:
        """In place, so nothing else may have used the inputs."""
        np.maximum(inputs.values, 0, out=inputs.values)

        def backward() -> None:
            inputs.gradient *= inputs.values > 0

        self.record(backward)
        return inputs

    def dropout(self, inputs: Matrix, share: float) -> Matrix:
        """In place, so nothing else may have used the inputs."""
        if not self._random or not share:
            return inputs
        # Any stretch of one long mask will do, and drawing a new one would be slow.
        size = inputs.values.size
        if len(self._masks.get(share, ())) < size + _NOISE:
            kept = self._random.random(2 * size + _NOISE) >= share
            self._masks[share] = (kept / (1 - share)).astype(np.float32)
        mask = self._masks[share][self._random.integers(_NOISE) :][:size]
        mask = mask.reshape(inputs.values.shape)
        inputs.values *= mask

        def backward() -> None:
            inputs.gradient *= mask

        self.record(backward)
        return inputs
