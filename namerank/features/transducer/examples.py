"""Names and their derivations, as the network takes them. Saved models depend on all of it."""

from typing import NamedTuple

import numpy as np

from namerank.arrays.keys import KeyIndex, distinct
from namerank.arrays.lists import Lists
from namerank.arrays.strings import Spans, Strings, offsets_of, ranges
from namerank.features.boundaries import Boundaries
from namerank.features.operation_classes import OperationClasses
from namerank.features.transducer.choice_kernels import Applicable
from namerank.features.transducer.network import Pass, TransducerBatch
from namerank.learning.neural.layers import Steps
from namerank.learning.word_inputs import Inputs, WordKeys, gathered
from namerank.orthography.readings import Readings

_MIN_OWN_COUNT = 4  # a rarer class has only shared parts


def letter_inputs(names: Strings, others: WordKeys | None, readings: Readings | None) -> Inputs:
    """The keys of each letter, and of the marks before and after each name."""
    every = np.arange(names.size)
    starts, ends = names.offsets[:-1] + 2 * every, names.offsets[1:] + 2 * every + 1
    letters, marks = ranges(starts + 1, names.lengths), np.append(starts, ends)
    parts = [
        (marks, np.repeat([0, 1], names.size)),
        (letters, names.symbols.astype(np.int64)),
        others.for_examples(marks, np.tile(every, 2)) if others else (marks[:0], marks[:0]),
    ]
    if readings and not readings.in_target:
        sounds = readings.pinyin(Strings.of_letters(names.symbols))
        parts += [(letters, keys) for keys in _whole_and_ends(sounds.spans())]
    return gathered(*parts)


def class_parts(
    classes: OperationClasses, derivations: Lists, readings: Readings | None
) -> Strings:
    """What each class has alone, and what it shares with those that give a like target.

    After the classes comes one part more, which stands for no operation.
    """
    chosen = classes.find(derivations)
    known = np.flatnonzero(chosen >= 0)
    used, rows, counts = np.unique(chosen[known], return_index=True, return_counts=True)
    targets = derivations.target_segments.take(known[rows])
    keys = _whole_and_ends(targets)
    if readings and readings.in_target:
        keys += _whole_and_ends(readings.pinyin(targets.strings()).spans())
    own = np.append(used[counts >= _MIN_OWN_COUNT], classes.size)
    owners, found = gathered((own, own), *((used, each) for each in keys))
    return Strings(KeyIndex().add(found), offsets_of(np.bincount(owners)))


def _whole_and_ends(spelled: Spans) -> list[np.ndarray]:
    """Of each stretch, of its first letter, and of its last."""
    symbols, starts, ends = spelled
    first = Spans(symbols, starts, np.minimum(starts + 1, ends))
    last = Spans(symbols, np.maximum(ends - 1, starts), ends)
    return [each.keys() for each in (spelled, first, last)]


class Derivations(NamedTuple):
    """Numbered once, so that any batch of them is quickly made."""

    kinds: Strings  # the inputs of each kind of letter, marks included
    letters: np.ndarray  # the kind of each
    letter_offsets: np.ndarray  # of each name
    lists: np.ndarray  # the derivations of each name
    offsets: np.ndarray  # the operations of each derivation
    chosen: np.ndarray  # each operation's class
    places: np.ndarray  # (operations, 2): its first and its last letter in the name, from 1
    sides: np.ndarray  # (letters, 2, source lengths): those that begin with it, and that end so
    first: np.ndarray  # the first class of each side

    @classmethod
    def of(
        cls, lists: Lists, classes: OperationClasses, inputs: KeyIndex, keys: Inputs
    ) -> "Derivations":
        names, numbers = lists.sources, inputs.find(keys[1])
        letter_offsets = offsets_of(names.lengths + 2)
        counts = np.bincount(keys[0][numbers >= 0], minlength=letter_offsets[-1])
        taken, start = lists.source_segments, names.offsets[lists.owners[lists.segment_owners]]
        boundaries = Boundaries.of(names)
        sides = np.full((letter_offsets[-1], 2, classes.longest), -1, np.int32)
        for part in boundaries.in_parts(np.arange(len(boundaries.places))):
            around, before = classes.sides_at(part), part.places + 2 * part.names
            sides[before + 1, 0], sides[before, 1] = around[:, 0], around[:, 1]
        bags = Strings(numbers[numbers >= 0], offsets_of(counts))
        letters, rows = distinct(bags.spans().keys())
        return cls(
            bags.take(rows),
            letters,
            letter_offsets,
            lists.offsets,
            lists.segments.offsets,
            classes.find(lists),
            np.column_stack([taken.starts - start + 1, taken.ends - start]),
            sides,
            classes.first,
        )

    def examples(self, names: np.ndarray) -> TransducerBatch:
        """Those of some names. Derivations of one name share their steps until they differ."""
        lengths = self.letter_offsets[names + 1] - self.letter_offsets[names]
        letters, starts = ranges(self.letter_offsets[names], lengths), offsets_of(lengths)
        counts = self.lists[names + 1] - self.lists[names]
        rows = ranges(self.lists[names], counts)
        sizes = self.offsets[rows + 1] - self.offsets[rows]
        operations, offsets = ranges(self.offsets[rows], sizes), offsets_of(sizes)
        chosen, classes = self.chosen[operations], self.first[-1]
        places = self.places[operations].T + np.repeat(np.repeat(starts[:-1], counts), sizes)
        passes = []
        for way, at in enumerate(places):
            previous = np.roll(np.where(chosen < 0, classes, chosen), -1 if way else 1)
            previous[(offsets[1:] - 1 if way else offsets[:-1])[sizes > 0]] = classes
            labels = at << 32 | previous if counts.max() > 1 else None
            steps = Steps.through(offsets, bool(way), labels)
            at = at[steps.items]
            room = np.empty(classes, np.int32), np.empty(classes, np.float32)
            choices = Applicable(self.sides[letters[at], way], self.first, *room)
            passes.append(Pass(steps, at, previous[steps.items], choices))
        reading = Steps.through(starts, False), Steps.through(starts, True)
        used, kinds = np.unique(self.letters[letters], return_inverse=True)
        return TransducerBatch(
            self.kinds.take(used), kinds, reading, tuple(passes), chosen, offsets
        )
