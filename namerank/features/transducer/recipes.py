"""How large a network to train, and for how long. A model saves its networks' sizes."""

from typing import NamedTuple

import numpy as np

from namerank.features.transducer.network import Dropout, Size

_SMALL = Size(embedding=32, encoder=64, decoder=32, hidden=128)
_LARGE = Size(embedding=64, encoder=128, decoder=64, hidden=256)
_FEWEST_EPOCHS, _MOST_EPOCHS = 4, 12  # more would learn the pairs by heart
_MOST_NETWORKS = 4

# In pairs visited. A small corpus needs more epochs, and a huge one can do with fewer.
_FEWEST_VISITS, _MOST_VISITS = 80_000, 600_000
_LARGE_VISITS = 800_000  # by all networks together


class Recipe(NamedTuple):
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
