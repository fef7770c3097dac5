"""How large a network each effort trains, and for how long. A model saves its networks' sizes."""

from typing import NamedTuple

import numpy as np

from namerank.features.transducer.network import Dropout, Size

VISITS, LOW, HIGH = 100_000, 4, 12


class Recipe(NamedTuple):
    size: Size
    dropout: Dropout
    epochs: float
    batch: int = 64
    rate: float = 0.012
    weight_decay: float = 0.25
    networks: int = 1


def recipe_for(effort: str, pairs: int) -> Recipe:
    epochs = float(np.clip(VISITS / pairs, LOW, HIGH))
    share = 0.025 * (epochs - 3)
    return Recipe(Size(32, 64, 1, 32, 128), Dropout(share * 0.75, share), epochs)
