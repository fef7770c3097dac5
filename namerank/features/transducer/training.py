"""Training the transducer's network on derivations."""

import math

import numpy as np

from namerank.arrays.strings import Strings
from namerank.features.transducer.choice_kernels import Output, add_gradients
from namerank.features.transducer.examples import Derivations
from namerank.features.transducer.network import (
    DIRECTIONS,
    Size,
    TransducerNetwork,
    Weights,
    outputs,
)
from namerank.features.transducer.recipes import Recipe
from namerank.learning.neural.adam import Adam
from namerank.learning.neural.layers import Layers, Matrix
from namerank.runtime.parallel import chunks
from namerank.runtime.progress import track
from namerank.storage.state import rounded

_BATCH, _LARGE_BATCH, _MANY_VISITS = 64, 128, 100_000
# The weight decay times the rate and the steps. A fixed decay would starve a long training.
_TOTAL_DECAY, _MOST_DECAY = 1.4, 0.25
_WARM_UP = 0.1  # the share of the steps in which the rate rises; it then falls to zero
_SPREADS = {"letters": 0.2, "operations": 0.1, "outputs": 0.03}  # of the first embeddings


def train_network(
    derivations: Derivations,
    inputs: int,
    parts: Strings,
    recipe: Recipe,
    random: np.random.Generator,
) -> TransducerNetwork:
    """A class's embeddings are sums over its `parts`, so that rare classes learn from others."""
    counts = np.bincount(derivations.chosen[derivations.chosen >= 0], minlength=parts.size - 1)
    initial = _initial_weights(recipe.size, inputs, parts, counts, random)
    batches = _batches(len(derivations.lists) - 1, recipe.epochs, random)
    decay = min(_TOTAL_DECAY / (recipe.rate * len(batches)), _MOST_DECAY)
    optimiser, layers = Adam(initial, decay), Layers(random)
    for number, names in enumerate(track(batches, "Training the transducer", len(batches))):
        examples = derivations.examples(names)
        weights = _summed(optimiser.weights, parts, layers)
        found = outputs(weights, examples, layers, recipe.dropout)
        for matrices, (steps, *_, choices) in zip(found, examples.passes, strict=True):
            output = Output(*(matrix.values for matrix in matrices))
            gradient = Output(*(matrix.gradient for matrix in matrices))
            add_gradients(output, choices, examples.chosen[steps.items], gradient)
        layers.backward()
        done = (number + 0.5) / len(batches)
        optimiser.step(recipe.rate * min(done / _WARM_UP, 1 - done))
    weights = _summed(optimiser.weights, parts, Layers())
    kept = {name: Matrix(rounded(matrix.values)) for name, matrix in weights.items()}
    return TransducerNetwork(recipe.size, kept)


def _batches(size: int, epochs: float, random: np.random.Generator) -> list[np.ndarray]:
    order = np.concatenate([random.permutation(size) for _ in range(math.ceil(epochs))])
    visits = round(size * epochs)
    return chunks(order[:visits], _LARGE_BATCH if visits >= _MANY_VISITS else _BATCH)


def _initial_weights(
    size: Size, inputs: int, parts: Strings, counts: np.ndarray, random: np.random.Generator
) -> dict[str, np.ndarray]:
    weights = {}
    for name, (rows, width) in size.shapes(inputs, len(counts)).items():
        kind = name.split()[-1]
        if kind in ("operations", "outputs"):
            rows = int(parts.symbols.max()) + 1
        spread = _SPREADS.get(kind, (kind != "bias") / np.sqrt(3 * max(rows, size.decoder)))
        weights[name] = random.standard_normal((rows, width), np.float32) * spread
    for way in DIRECTIONS:
        weights[f"{way} output bias"] = np.log1p(counts)[:, None] / 2
    return weights


def _summed(weights: Weights, parts: Strings, layers: Layers) -> Weights:
    summed, classes = dict(weights), parts._replace(offsets=parts.offsets[:-1])
    for way in DIRECTIONS:
        for name, bags in ((f"{way} operations", parts), (f"{way} outputs", classes)):
            summed[name] = layers.bags(weights[name], bags)
    return summed
