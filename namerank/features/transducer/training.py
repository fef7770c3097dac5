"""Training the transducer's network on derivations."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from namerank.arrays.strings import Strings
from namerank.features.transducer.choice_kernels import Output, add_gradients
from namerank.features.transducer.examples import Derivations
from namerank.features.transducer.network import (
    DIRECTIONS,
    Dropout,
    Size,
    TransducerBatch,
    TransducerNetwork,
    Weights,
    outputs,
)
from namerank.learning.neural.adam import Adam
from namerank.learning.neural.layers import Layers, Matrix
from namerank.runtime.parallel import chunks
from namerank.runtime.progress import track
from namerank.storage.state import rounded

_SMALL = Size(embedding=32, encoder=64, decoder=32, hidden=128)
_LARGE = Size(embedding=64, encoder=128, decoder=64, hidden=256)
_FEWEST_EPOCHS, _MOST_EPOCHS = 4, 12  # more would learn the pairs by heart
_MOST_NETWORKS = 4

# In pairs visited. A small corpus needs more epochs, and a huge one can do with fewer.
_FEWEST_VISITS, _MOST_VISITS = 80_000, 600_000
_LARGE_VISITS = 800_000  # by all networks together

_BATCH, _LARGE_BATCH, _MANY_VISITS = 64, 128, 100_000
# The weight decay times the rate and the steps. A fixed decay would starve a long training.
_TOTAL_DECAY, _MOST_DECAY = 1.4, 0.25
_WARM_UP = 0.1  # the share of the steps in which the rate rises; it then falls to zero
# The second stage: its epochs over the new pairs, the earlier ones that it takes for each of those
# visits, so as not to forget them, and its share of the rate.
_LATER_EPOCHS, _REHEARSED, _LATER_RATE = 2.0, 1.5, 0.25
_SPREADS = {"letters": 0.2, "operations": 0.1, "outputs": 0.03}  # of the first embeddings


class Recipe(NamedTuple):
    """How large a network to train, and for how long. A model saves its networks' sizes."""

    size: Size
    dropout: Dropout
    epochs: float
    rate: float
    networks: int = 1


def recipe_for(large: bool, pairs: int) -> Recipe:
    if large:
        epochs = np.clip(2 * _LARGE_VISITS / pairs, 2, _MOST_EPOCHS)
        networks = np.clip(_LARGE_VISITS // (epochs * pairs), 1, _MOST_NETWORKS)
        return Recipe(_LARGE, _dropout(epochs), float(epochs), 0.006, int(networks))
    epochs = np.clip(_FEWEST_VISITS / pairs, _FEWEST_EPOCHS, _MOST_EPOCHS)
    epochs = np.clip(_MOST_VISITS / pairs, 1, epochs)
    return Recipe(_SMALL, _dropout(epochs), float(epochs), 0.012)


def _dropout(epochs: float) -> Dropout:
    """The more often a network sees each pair, the more it needs."""
    share = max(0.03 * (float(epochs) - 2.5), 0.0)
    # A little on the embeddings would gain nothing, and cost a product for every letter.
    return Dropout(embeddings=0.6 * share if epochs > _FEWEST_EPOCHS else 0.0, states=share)


def train_network(
    derivations: Derivations,
    early: np.ndarray,
    inputs: int,
    parts: Strings,
    recipe: Recipe,
    random: np.random.Generator,
) -> Iterator[TransducerNetwork]:
    """The network of the `early` derivations, and then that of all.

    A class's embeddings are sums over its `parts`, so that rare classes learn from others.
    """
    chosen = derivations.chosen[np.repeat(early, np.diff(derivations.offsets))]
    counts = np.bincount(chosen[chosen >= 0], minlength=parts.size - 1)
    initial = _initial_weights(recipe.size, inputs, parts, counts, random)
    visits = _visits(np.flatnonzero(early), recipe.epochs, random)
    size = _LARGE_BATCH if len(visits) >= _MANY_VISITS else _BATCH
    decay = min(_TOTAL_DECAY / (recipe.rate * math.ceil(len(visits) / size)), _MOST_DECAY)
    optimiser, layers = Adam(initial, decay), Layers(random)

    def trained_on(visits: np.ndarray, rate: float, task: str) -> TransducerNetwork:
        batches = chunks(visits, size)
        for number, names in enumerate(track(batches, task, len(batches))):
            weights = _summed(optimiser.weights, parts, layers)
            _find_gradients(weights, derivations.examples(names), layers, recipe.dropout)
            done = (number + 0.5) / len(batches)
            optimiser.step(rate * min(done / _WARM_UP, 1 - done))
        weights = _summed(optimiser.weights, parts, Layers())
        kept = {name: Matrix(rounded(matrix.values)) for name, matrix in weights.items()}
        return TransducerNetwork(recipe.size, kept)

    yield trained_on(visits, recipe.rate, "Training the transducer")
    later = _visits(np.flatnonzero(~early), _LATER_EPOCHS, random)
    again = _visits(np.flatnonzero(early), _REHEARSED * len(later) / early.sum(), random)
    visits = random.permutation(np.append(later, again))
    yield trained_on(visits, _LATER_RATE * recipe.rate, "Finishing the transducer")


def _visits(rows: np.ndarray, epochs: float, random: np.random.Generator) -> np.ndarray:
    order = [random.permutation(rows) for _ in range(math.ceil(epochs))]
    return np.concatenate([rows[:0], *order])[: round(len(rows) * epochs)]


def _find_gradients(
    weights: Weights, examples: TransducerBatch, layers: Layers, dropout: Dropout
) -> None:
    found = outputs(weights, examples, layers, dropout)
    for matrices, (steps, *_, choices) in zip(found, examples.passes, strict=True):
        output = Output(*(matrix.values for matrix in matrices))
        gradient = Output(*(matrix.gradient for matrix in matrices))
        add_gradients(output, choices, examples.chosen[steps.items], gradient)
    layers.backward()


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
