"""How likely a recurrent network finds each derivation, read from either end."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings
from namerank.features.base import Group, Resources
from namerank.features.extraction import in_shortlist
from namerank.features.operation_classes import OperationClasses
from namerank.features.other_words import scored_by_word, words_in_names
from namerank.features.transducer.examples import Derivations, class_parts, letter_inputs
from namerank.features.transducer.network import DIRECTIONS, TransducerNetwork
from namerank.features.transducer.training import recipe_for, train_network
from namerank.learning.corpus import Budget, Corpus, text_keys
from namerank.learning.word_inputs import WordKeys
from namerank.orthography.readings import Readings
from namerank.runtime.parallel import chunks
from namerank.storage.state import Saved, State

_MIN_INPUT_COUNT, _MAX_INPUTS = 2, 10_000
_NAMES_AT_ONCE = 192  # more would leave the processor's cache; fewer keep threads waiting


@dataclass(frozen=True, eq=False)
class Transducer(Group):
    name = "transducer"
    cross_fitted: ClassVar[bool] = True
    costly: ClassVar[bool] = True
    by_word: ClassVar[bool] = False

    classes: OperationClasses
    inputs: KeyIndex
    readings: Readings | None
    networks: Sequence[TransducerNetwork]  # an ensemble
    reads_all: bool  # or only the candidates that the generator favours

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self:
        return next(cls.learn_in_stages(corpus, budget, Strings.of([])))

    @classmethod
    def learn_in_stages(cls, corpus: Corpus, budget: Budget, later: Strings) -> Iterator[Self]:
        lists, others = corpus.derivations, None
        if (names := corpus.full_names) is not None:
            # A word is learned in the first name that has it, which must not be a later one.
            is_later = np.isin(names.sources.spans().keys(), later.spans().keys())
            lists, others = words_in_names(names.take(np.argsort(is_later, kind="stable")))
        early = np.isin(text_keys(lists), text_keys(corpus.without(later).derivations))
        classes, seen = OperationClasses.of(lists, min_count=1), KeyIndex()
        keys = letter_inputs(lists.sources, others, corpus.readings)
        inputs = seen.commonest(np.bincount(seen.add(keys[1])), _MAX_INPUTS, _MIN_INPUT_COUNT)
        derivations = Derivations.of(lists, classes, inputs, keys)
        parts = class_parts(classes, lists, corpus.readings)
        recipe = recipe_for(budget.large_networks, lists.size)
        trainings = [
            train_network(derivations, early, inputs.size, parts, recipe, random)
            for random in np.random.default_rng(corpus.settings.seed).spawn(recipe.networks)
        ]
        stages = zip(*trainings, strict=True)
        return (cls(classes, inputs, corpus.readings, each, budget.reads_all) for each in stages)

    @property
    def reads_shortlist(self) -> bool:
        return not self.reads_all

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        if self.reads_all:
            return scored_by_word(lists, self._scores)
        own, owners, listed = lists.scores[SCORE], lists.owners, in_shortlist(lists)
        counts, columns = np.bincount(owners[listed], minlength=lists.size), {}
        rows = np.flatnonzero(listed & (counts > 1)[owners])
        for name, read in scored_by_word(lists.select(rows), self._scores).items():
            # The rest get the generator's score, moved to the level of the network's. A candidate
            # that has no rival is not read either, and counts as certain.
            shift = np.bincount(owners[rows], read - own[rows], lists.size) / np.maximum(counts, 1)
            columns[name] = own + np.where(counts[owners] > 1, shift[owners], -lists.highest(own))
            columns[name][rows] = read
        return columns | {"unread": ~listed}

    def _scores(self, lists: Lists, others: WordKeys | None) -> dict[str, np.ndarray]:
        keys = letter_inputs(lists.sources, others, self.readings)
        derivations = Derivations.of(lists, self.classes, self.inputs, keys)
        scores = [np.zeros((len(DIRECTIONS), 0), np.float32)]
        for names in chunks(np.flatnonzero(np.diff(lists.offsets)), _NAMES_AT_ONCE):
            examples = derivations.examples(names)
            each = [network.log_probabilities(examples) for network in self.networks]
            scores.append(np.mean(each, axis=0))
        return dict(zip(DIRECTIONS, np.hstack(scores), strict=True))

    def state(self) -> State:
        return {
            "classes": self.classes.state(),
            "inputs": self.inputs.keys,
            "networks": [network.state() for network in self.networks],
            "reads_all": self.reads_all,
        }

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        classes = OperationClasses.restore(saved.part("classes"))
        inputs = KeyIndex(saved.array("inputs", np.int64))
        networks = [
            TransducerNetwork.restore(part, inputs.size, classes.size)
            for part in saved.parts("networks")
        ]
        saved.require(networks, "networks")
        return cls(classes, inputs, resources.readings, networks, saved.value("reads_all", bool))
