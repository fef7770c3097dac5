"""How likely each operation is to begin, and to end, where it does, given the whole name."""

from typing import ClassVar, NamedTuple, Self

import numpy as np

from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, offsets_of, sum_runs
from namerank.features.base import Group, Resources
from namerank.features.boundaries import Boundaries
from namerank.features.operation_classes import OperationClasses
from namerank.features.other_words import scored_by_word, words_in_names
from namerank.learning.corpus import Budget, Corpus
from namerank.learning.network import Network, NetworkExamples
from namerank.learning.word_inputs import WordKeys
from namerank.storage.state import Saved, State

_WIDTH, _EPOCHS = 128, 8
_MAX_VISITS = 2_000_000  # a larger corpus gets fewer epochs
_MAX_BOUNDARIES = 800_000  # and a huge one is sampled, to bound the memory
_MIN_INPUT_COUNT, _MAX_INPUTS = 10, 20_000
_FLOOR = -16.0


class Context(Group):
    name = "context"
    cross_fitted: ClassVar[bool] = True
    by_word: ClassVar[bool] = False

    def __init__(self, network: "BoundaryNetwork") -> None:
        self._network = network

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self:
        return cls(BoundaryNetwork.learn(corpus, budget))

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        return self._network.scores(lists)

    def state(self) -> State:
        return self._network.state()

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        return cls(BoundaryNetwork.restore(saved))


class BoundaryNetwork(NamedTuple):
    classes: OperationClasses
    inputs: KeyIndex
    network: Network
    by_origin: bool  # whether it is told each name's first origin

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget, *, by_origin: bool = False) -> Self:
        derivations, others = corpus.derivations, None
        if corpus.full_names is not None:
            derivations, others = words_in_names(corpus.full_names, by_origin=by_origin)
        told = _Told(others, derivations.origins if by_origin else None)
        classes, boundaries = OperationClasses.of(derivations), Boundaries.of(derivations.sources)
        operations = classes.find(derivations)
        chosen = np.full((len(boundaries.places), 2), -1, np.int32)
        for side, at in enumerate(_boundaries_around(derivations)):
            chosen[at, side] = np.where(operations >= 0, operations + side * classes.size, -1)
        used = np.flatnonzero(chosen.max(axis=1) >= 0)
        if len(used) > _MAX_BOUNDARIES:
            used = np.random.default_rng(corpus.settings.seed).permutation(used)[:_MAX_BOUNDARIES]
        parts = list(boundaries.in_parts(used))
        inputs = _common_inputs(parts, told)
        examples = NetworkExamples(
            Strings.join([_active_inputs(part, told, inputs) for part in parts]),
            Strings.join([classes.choices(part).classes for part in parts]),
        )
        epochs = int(np.clip(_MAX_VISITS // len(used), 2, _EPOCHS))
        network = Network.train(
            examples,
            chosen[used].ravel(),
            classes.kinds(),
            width=_WIDTH,
            epochs=max(epochs // 2, 2) if budget.half_epochs else epochs,
            seed=corpus.settings.seed,
        )
        return cls(classes, inputs, network, by_origin)

    def scores(self, lists: Lists) -> dict[str, np.ndarray]:
        return scored_by_word(lists, self._scores)

    def _scores(self, lists: Lists, others: WordKeys | None) -> dict[str, np.ndarray]:
        boundaries = Boundaries.of(lists.sources)
        choices, shifts = self.classes.choices(boundaries)
        told = _Told(others, lists.origins if self.by_origin else None)
        scores = self.network.log_probabilities(
            NetworkExamples(_active_inputs(boundaries, told, self.inputs), choices)
        )
        scores = np.append(np.maximum(scores, _FLOOR), np.float32(_FLOOR))
        operations = self.classes.find(lists)
        length = np.clip(lists.segments.source_lengths, 1, self.classes.longest) - 1
        columns = {}
        for side, at in enumerate(_boundaries_around(lists)):
            place = np.where(operations >= 0, shifts[at, side, length] + operations, -1)
            name = ("beginnings", "endings")[side]
            columns[name] = sum_runs(scores[place], lists.segments.offsets)
        return columns

    def state(self) -> State:
        return {  # under the keys that model files have for them
            "repertoire": self.classes.state(),
            "sights": self.inputs.keys,
            "network": self.network.state(),
        }

    @classmethod
    def restore(cls, saved: Saved, *, by_origin: bool = False) -> Self:
        classes = OperationClasses.restore(saved.part("repertoire"))
        inputs = KeyIndex(saved.array("sights", np.int64))
        network = Network.restore(saved.part("network"), inputs.size, 2 * classes.size)
        return cls(classes, inputs, network, by_origin)


def _boundaries_around(lists: Lists) -> tuple[np.ndarray, np.ndarray]:
    """The boundary before each operation, and the boundary after it."""
    names = lists.owners[lists.segment_owners]
    return lists.source_segments.starts + names, lists.source_segments.ends + names


class _Told(NamedTuple):
    """What the network knows of each name, besides its letters."""

    others: WordKeys | None
    origins: np.ndarray | None

    def input_keys(self, boundaries: Boundaries) -> tuple[np.ndarray, np.ndarray]:
        offsets, keys = boundaries.input_keys()
        every, more = np.arange(len(boundaries.names)), []
        if self.others is not None:
            more.append(self.others.for_examples(every, boundaries.names))
        if self.origins is not None:
            more.append(boundaries.origin_keys(self.origins["key"][boundaries.names, 0]))
        for examples, added in more:
            keys = np.insert(keys, offsets[examples + 1], added)
            offsets = offsets + offsets_of(np.bincount(examples, minlength=len(every)))
        return offsets, keys


def _common_inputs(parts: list[Boundaries], told: _Told) -> KeyIndex:
    seen, counts = KeyIndex(), np.zeros(0, np.int64)
    for part in parts:
        numbers = seen.add(told.input_keys(part)[1])
        counts = np.pad(counts, (0, seen.size - len(counts)))
        counts += np.bincount(numbers, minlength=seen.size)
    return seen.commonest(counts, _MAX_INPUTS, _MIN_INPUT_COUNT)


def _active_inputs(boundaries: Boundaries, told: _Told, inputs: KeyIndex) -> Strings:
    offsets, keys = told.input_keys(boundaries)
    numbers = inputs.find(keys)
    return Strings(numbers[numbers >= 0], offsets_of(numbers >= 0)[offsets])
