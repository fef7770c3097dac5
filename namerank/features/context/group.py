"""How likely each operation is to begin, and to end, where it does, given the whole name."""

from typing import ClassVar, Self

import numpy as np

from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, offsets_of, sum_runs
from namerank.features.base import Group, Resources
from namerank.features.context.boundaries import Cuts
from namerank.features.context.network import Examples, Network
from namerank.features.context.operation_classes import Repertoire
from namerank.learning.corpus import Corpus
from namerank.storage.state import Saved, State

Array = np.ndarray

_WIDTH, _EPOCHS = 128, 8
_MAX_VISITS = 2_000_000  # a larger corpus gets fewer epochs
_MIN_SIGHTINGS, _MAX_SIGHTS = 10, 20_000
_CUTS_AT_ONCE = 1 << 14
_FLOOR = -16.0


class Context(Group):
    name = "context"
    cross_fitted: ClassVar[bool] = True

    def __init__(self, repertoire: Repertoire, sights: KeyIndex, network: Network) -> None:
        self._repertoire, self._sights, self._network = repertoire, sights, network

    @classmethod
    def learn(cls, corpus: Corpus) -> Self:
        derivations = corpus.derivations
        repertoire, cuts = Repertoire.of(derivations), Cuts.of(derivations.sources)
        operations = repertoire.find(derivations)
        chosen = np.full((len(cuts.places), 2), -1, np.int32)
        for side, at in enumerate(_cuts_around(derivations)):
            chosen[at, side] = np.where(operations >= 0, operations + side * repertoire.size, -1)
        used = np.flatnonzero(chosen.max(axis=1) >= 0)
        parts = [cuts.take(rows) for rows in np.array_split(used, 1 + len(used) // _CUTS_AT_ONCE)]
        sights = _common_sights(parts)
        examples = Examples(
            Strings.join([_inputs(part, sights) for part in parts]),
            Strings.join([repertoire.choices(part).classes for part in parts]),
        )
        network = Network.train(
            examples,
            chosen[used].ravel(),
            repertoire.kinds(),
            width=_WIDTH,
            epochs=int(np.clip(_MAX_VISITS // len(used), 2, _EPOCHS)),
            seed=corpus.settings.seed,
        )
        return cls(repertoire, sights, network)

    def numeric(self, lists: Lists) -> dict[str, Array]:
        cuts = Cuts.of(lists.sources)
        classes, shifts = self._repertoire.choices(cuts)
        scores = self._network.log_probabilities(Examples(_inputs(cuts, self._sights), classes))
        scores = np.append(np.maximum(scores, _FLOOR), np.float32(_FLOOR))
        operations = self._repertoire.find(lists)
        length = np.clip(lists.segments.source_lengths, 1, self._repertoire.longest) - 1
        columns = {}
        for side, at in enumerate(_cuts_around(lists)):
            place = np.where(operations >= 0, shifts[at, side, length] + operations, -1)
            name = ("beginnings", "endings")[side]
            columns[name] = sum_runs(scores[place], lists.segments.offsets)
        return columns

    def state(self) -> State:
        return {
            "repertoire": self._repertoire.state(),
            "sights": self._sights.keys,
            "network": self._network.state(),
        }

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        repertoire = Repertoire.restore(saved.part("repertoire"))
        sights = KeyIndex(saved.array("sights", np.int64))
        network = Network.restore(saved.part("network"), sights.size, 2 * repertoire.size)
        return cls(repertoire, sights, network)


def _cuts_around(lists: Lists) -> tuple[Array, Array]:
    """The cut before each operation, and the cut after it."""
    names = lists.owners[lists.segment_owners]
    return lists.source_segments.starts + names, lists.source_segments.ends + names


def _common_sights(parts: list[Cuts]) -> KeyIndex:
    seen, counts = KeyIndex(), np.zeros(0, np.int64)
    for part in parts:
        numbers = seen.add(part.sights()[1])
        counts = np.bincount(numbers, minlength=seen.size) + np.pad(
            counts, (0, seen.size - len(counts))
        )
    commonest = np.argsort(-counts, kind="stable")[:_MAX_SIGHTS]
    enough = counts[commonest] >= min(_MIN_SIGHTINGS, counts.max())
    return KeyIndex(seen.keys[commonest[enough]])


def _inputs(cuts: Cuts, sights: KeyIndex) -> Strings:
    offsets, keys = cuts.sights()
    numbers = sights.find(keys)
    return Strings(numbers[numbers >= 0], offsets_of(numbers >= 0)[offsets])
