"""Rounding and pruning a model's networks, which is all that packing loses."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from namerank.features.extraction import in_shortlist
from namerank.features.origin import Origin
from namerank.features.transducer.group import Transducer
from namerank.model.model import Model
from namerank.names.name import Name
from namerank.ready_made.unpacking import PACKED
from namerank.storage.state import State, rounded

_MOST_LEVELS = 127
_COMMONEST_INPUTS, _MIDDLING_INPUT = 100, 5000  # ranks
_RARE_CLASS = 5e-5  # of all uses


class Rounding(NamedTuple):
    """The steps that weights are rounded to. Those of the transducer are in standard deviations."""

    origin_inputs: float = 0.085  # of a middling input
    origin_outputs: float = 0.05
    fewest_weights: int = 4  # an input that has fewer left is not worth its key
    transducer_classes: float = 0.45  # of a rare class
    transducer_layers: float = 0.08


def class_shares(model: Model, names: Sequence[str]) -> np.ndarray:
    """Of each of the transducer's classes, among the operations that it reads for these names."""
    lists = model.first_stage.decode(list(map(Name, names))).lists
    for group in model.groups:
        if isinstance(group, Transducer):
            used = group.classes.find(lists.select(np.flatnonzero(in_shortlist(lists))))
            return np.bincount(used[used >= 0], minlength=group.classes.size) / len(used)
    return np.zeros(0)


def round_networks(state: State, rounding: Rounding, shares: np.ndarray) -> None:
    """It changes a model's state, in which other parts may be packed already."""
    for group in state["groups"]:
        if group["name"] == Origin.name:
            _round_boundary_network(group["state"]["network"], rounding)
        elif group["name"] == Transducer.name:
            for network in group["state"]["networks"]:
                _round_transducer(network["weights"], rounding, shares)


def _round_boundary_network(state: State, rounding: Rounding) -> None:
    """An input's error counts as often as it is on, and the inputs come by falling count."""
    network, keys = state["network"], state["sights"]
    inputs = network["inputs"].reshape(len(keys), -1)
    rarity = (np.arange(len(keys)) + _COMMONEST_INPUTS) / _MIDDLING_INPUT
    steps = rounding.origin_inputs * np.sqrt(rarity)
    kept = np.count_nonzero(_matrix(inputs, steps)["levels"], axis=1) >= rounding.fewest_weights
    state["sights"] = keys[kept]
    network["inputs"] = _matrix(inputs[kept], steps[kept]) | {"shape": [-1]}
    outputs = network["outputs"].reshape(len(network["bias"]), -1)
    network["outputs"] = _matrix(outputs, rounding.origin_outputs) | {"shape": [-1]}


def _round_transducer(weights: State, rounding: Rounding, shares: np.ndarray) -> None:
    """A class's error, too, counts as often as it is used."""
    finer = np.sqrt(_RARE_CLASS / np.maximum(shares, _RARE_CLASS))
    of_classes = np.maximum(rounding.transducer_classes * finer, rounding.transducer_layers)
    # The last of the operations stands for none.
    steps = {"outputs": of_classes, "operations": np.append(of_classes, rounding.transducer_layers)}
    for name, matrix in weights.items():
        if not name.endswith("bias"):
            step = steps.get(name.split()[-1], rounding.transducer_layers)
            weights[name] = _matrix(matrix, step * matrix.std(dtype=np.float64))


def _matrix(values: np.ndarray, steps: np.ndarray | float) -> State:
    """A row with weights too large for its step gets a larger one."""
    values = values.astype(np.float32)
    steps = rounded(np.maximum(steps, np.abs(values).max(axis=1) / (_MOST_LEVELS - 1)))
    levels = np.rint(values / steps[:, None]).astype(np.int8)
    return {PACKED: "matrix", "levels": levels, "steps": steps, "shape": list(values.shape)}
