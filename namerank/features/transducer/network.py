"""A network that gives each operation a probability, from the name and the operations so far.

A bidirectional LSTM reads the name. Two decoders share it, and go through the operations from
either end. Each has an LSTM over those that it has passed, as in Graves's transducer (2012).
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from namerank.arrays.strings import Strings, sum_runs
from namerank.features.transducer.choice_kernels import Applicable, Output, score_operations
from namerank.learning.neural.kernels import GATES
from namerank.learning.neural.layers import Layers, Matrix, Steps
from namerank.learning.neural.product_kernels import TILE_COLUMNS
from namerank.storage.state import Saved, State

DIRECTIONS = ("left to right", "right to left")
FLOOR = -16.0  # of an operation's log probability

Weights = Mapping[str, Matrix]


class Size(NamedTuple):
    """The widths of the layers. Each is a multiple of TILE_COLUMNS."""

    embedding: int
    encoder: int  # units in each direction
    decoder: int
    hidden: int

    def shapes(self, inputs: int, classes: int) -> dict[str, tuple[int, int]]:
        shapes = {"letters": (inputs, self.embedding)}
        for way in DIRECTIONS:
            shapes |= _lstm_shapes(f"{way} encoder", self.embedding, self.encoder)
            shapes |= _lstm_shapes(f"{way} decoder", self.embedding, self.decoder)
            shapes |= {
                f"{way} operations": (classes + 1, self.embedding),  # the last stands for none
                f"{way} hidden from encoder": (2 * self.encoder, self.hidden),
                f"{way} hidden from decoder": (self.decoder, self.hidden),
                f"{way} hidden bias": (1, self.hidden),
                f"{way} outputs": (classes, self.hidden),
                f"{way} output bias": (classes, 1),
            }
        return shapes


def _lstm_shapes(name: str, inputs: int, width: int) -> dict[str, tuple[int, int]]:
    rows = {"input": inputs, "recurrent": width, "bias": 1}
    return {f"{name} {part}": (count, GATES * width) for part, count in rows.items()}


class Dropout(NamedTuple):
    embeddings: float = 0.0
    states: float = 0.0


class Pass(NamedTuple):
    """One decoder's way through some derivations."""

    steps: Steps
    letters: np.ndarray  # the one that each step has come to
    previous: np.ndarray  # the class of the operation before each step
    choices: Applicable


class TransducerBatch(NamedTuple):
    kinds: Strings  # the inputs of each kind of letter
    letters: np.ndarray  # the kind of each; a mark for each end of a name counts as a letter
    reading: tuple[Steps, ...]  # through those, in each direction
    passes: tuple[Pass, ...]
    chosen: np.ndarray  # the class of each operation, or -1
    offsets: np.ndarray  # the operations of each derivation


def outputs(
    weights: Weights, examples: TransducerBatch, layers: Layers, dropout: Dropout
) -> list[tuple[Matrix, Matrix, Matrix]]:
    """For each direction, the parts of an `Output`."""

    def affine(table: Matrix, rows: np.ndarray, factor: str, bias: str) -> Matrix:
        if len(rows) > len(table.values):  # then it is quicker to take rows of the product
            return layers.take(layers.affine(table, weights[factor], weights[bias]), rows)
        return layers.affine(layers.take(table, rows), weights[factor], weights[bias])

    def lstm(name: str, table: Matrix, rows: np.ndarray, steps: Steps) -> Matrix:
        if dropout.embeddings:
            inputs = layers.dropout(layers.take(table, rows), dropout.embeddings)
            gates = layers.affine(inputs, weights[f"{name} input"], weights[f"{name} bias"])
        else:
            gates = affine(table, rows, f"{name} input", f"{name} bias")
        return layers.lstm(gates, weights[f"{name} recurrent"], steps)

    kinds, read = layers.bags(weights["letters"], examples.kinds), []
    for way, steps in zip(DIRECTIONS, examples.reading, strict=True):
        states = lstm(f"{way} encoder", kinds, examples.letters[steps.items], steps)
        read.append(layers.take(states, steps.of_items))
    letters = layers.dropout(layers.side_by_side(read), dropout.states)

    found = []
    for way, (steps, at, previous, _) in zip(DIRECTIONS, examples.passes, strict=True):
        states = lstm(f"{way} decoder", weights[f"{way} operations"], previous, steps)
        hidden = affine(letters, at, f"{way} hidden from encoder", f"{way} hidden bias")
        states = layers.dropout(states, dropout.states)
        hidden = layers.linear(states, weights[f"{way} hidden from decoder"], hidden)
        hidden = layers.dropout(layers.relu(hidden), dropout.states)
        found.append((hidden, weights[f"{way} outputs"], weights[f"{way} output bias"]))
    return found


@dataclass(frozen=True)
class TransducerNetwork:
    size: Size
    weights: Weights

    def log_probabilities(self, examples: TransducerBatch) -> np.ndarray:
        """Of each derivation: a row for each direction."""
        found = outputs(self.weights, examples, Layers(), Dropout())
        scores = np.full((len(found), len(examples.chosen)), FLOOR, np.float32)
        for parts, (steps, *_, choices), own in zip(found, examples.passes, scores, strict=True):
            output = Output(*(part.values for part in parts))
            log_totals = np.empty(len(steps.items), np.float32)
            score_operations(output, choices, steps.of_items, examples.chosen, log_totals, own)
        return sum_runs(np.maximum(scores, FLOOR).T, examples.offsets).T

    def state(self) -> State:
        weights = {name: matrix.values for name, matrix in self.weights.items()}
        return {"size": self.size._asdict(), "weights": weights}

    @classmethod
    def restore(cls, saved: Saved, inputs: int, classes: int) -> "TransducerNetwork":
        size = Size(*(saved.part("size").integer(name, 1, 4096) for name in Size._fields))
        saved.require(not any(width % TILE_COLUMNS for width in size), "size")
        shapes, arrays = size.shapes(inputs, classes), saved.part("weights")
        weights = {name: Matrix(arrays.array(name, np.float32, shapes[name])) for name in shapes}
        return cls(size, weights)
