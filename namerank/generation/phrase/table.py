"""The phrase table: aligned operations, operations composed of them, and their probabilities."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from namerank.arrays.dtypes import Float32Array
from namerank.arrays.keys import KeyIndex, distinct, pair_keys, totals_by_key
from namerank.arrays.lists import Lists, Segmentation
from namerank.arrays.strings import Spans, Strings, offsets_of, ranges
from namerank.generation.search.operations import OperationTable
from namerank.orthography.readings import Readings, sound_alike
from namerank.storage.state import Saved, State, rounded

CHANNELS = ("target given source", "source given target")
UNSEEN_CHANNELS = (-12.0, -12.0)

_WELL_ATTESTED = 20  # occurrences of a source side, past which its one-off readings are suspect


@dataclass(frozen=True)
class PhraseTable:
    operations: OperationTable
    parts: Strings  # the simple operations that make up each row, as row numbers plus one
    channels: Float32Array  # (operations, CHANNELS), log probabilities

    @classmethod
    def estimate(
        cls,
        derivations: Lists,
        readings: Readings | None = None,
        *,
        longest_run: int = 1,
        min_composed_count: int = 2,
        discount: float = 0.0,
    ) -> "PhraseTable":
        """Count every operation, and every run of up to `longest_run` that recurs enough.

        Each count gives up `discount`, so that what was seen once or twice does not look certain.
        """
        sizes = range(1, longest_run + 1)
        firsts, taken, given = zip(*map(derivations.operation_runs, sizes), strict=True)
        first, run = np.concatenate(firsts), np.repeat(sizes, list(map(len, firsts)))
        sources, targets = Spans.join(taken), Spans.join(given)
        source_keys, target_keys = sources.keys(), targets.keys()
        # Single operations come first, so they stay simple.
        entry, rows = distinct(pair_keys(source_keys, target_keys))
        count = np.bincount(entry)
        source_total = totals_by_key(source_keys[rows], count)
        totals = np.stack([source_total, totals_by_key(target_keys[rows], count)])
        channels = np.log((count - discount) / totals).T

        kept = (run[rows] == 1) | (count >= min_composed_count)
        if readings is not None:
            suspects = np.flatnonzero(kept & (count == 1) & (source_total >= _WELL_ATTESTED))
            sides = sources.take(rows[suspects]).strings(), targets.take(rows[suspects]).strings()
            kept[suspects] = _agree_with_pinyin(readings, *sides)
        entries = np.flatnonzero(kept)
        entries = entries[np.lexsort((-count[entries], run[rows[entries]] > 1))]
        sides = sources.take(rows[entries]).strings(), targets.take(rows[entries]).strings()
        spare_sources, spare_targets = _lone_letters(*sides)
        operations, order = OperationTable.of(
            Strings.join([sides[0], spare_sources]), Strings.join([sides[1], spare_targets])
        )

        number = np.zeros(len(rows), np.int32)
        place = np.argsort(order)
        number[entries] = place[: len(entries)] + 1
        lengths = run[rows[entries]]
        parts = number[entry[ranges(first[rows[entries]], lengths)]]
        parts = np.append(parts, place[len(entries) :] + 1).astype(np.int32)
        lengths = np.append(lengths, np.ones(spare_sources.size, np.int64))
        channels = np.vstack([channels[entries], *[UNSEEN_CHANNELS] * spare_sources.size])
        parts_of = Strings(parts, offsets_of(lengths))
        return cls(operations, parts_of.take(order), rounded(channels[order]))

    def find(self, lists: Lists) -> np.ndarray:
        """The table's row for each operation of some segmented lists, or -1."""
        return self._index.find(lists.operation_keys)

    @cached_property
    def _index(self) -> KeyIndex:
        sides = self.operations.sources.spans(), self.operations.targets.spans()
        return KeyIndex(pair_keys(sides[0].keys(), sides[1].keys()))

    def simple_steps(self, paths: Strings) -> Strings:
        """Paths of table rows as runs of simple operations, in the symbols of `parts`."""
        return self.parts.take(paths.symbols).merged(paths.offsets)

    def segmentation(self, steps: Strings) -> Segmentation:
        taken, given = self.operations.sources.lengths, self.operations.targets.lengths
        simple = steps.symbols - 1
        return Segmentation(
            steps.offsets, taken.astype(np.int32)[simple], given.astype(np.int32)[simple]
        )

    def state(self) -> State:
        return {
            "options": self.operations.state(),
            "parts": self.parts.state(),
            "channels": self.channels,
        }

    @classmethod
    def restore(cls, saved: Saved) -> "PhraseTable":
        operations = OperationTable.restore(saved.part("options"))
        parts = Strings.restore(saved.part("parts"), operations.size, range(1, operations.size + 1))
        for side in (operations.sources, operations.targets):
            covered = offsets_of(side.lengths[parts.symbols - 1])[parts.offsets]
            saved.require((covered == side.offsets).all(), "parts")
        saved.require(operations.sources.lengths.all(), "options")
        channels = saved.array("channels", np.float32, (operations.size, len(CHANNELS)))
        return cls(operations, parts, channels)


def _agree_with_pinyin(readings: Readings, sources: Strings, targets: Strings) -> np.ndarray:
    chinese, other = (targets, sources) if readings.in_target else (sources, targets)
    spellings = zip(other.texts(), readings.pinyin(chinese).texts(), strict=True)
    return np.array(
        [not (a and b and (a + b).isascii()) or sound_alike(a, b) for a, b in spellings],
        dtype=np.bool_,
    )


def _lone_letters(sources: Strings, targets: Strings) -> tuple[Strings, Strings]:
    """An operation for each letter that never gives anything alone, so every name has a path.

    It gives what the commonest operation that holds the letter gives.
    """
    sounded = np.flatnonzero(targets.lengths)
    sources, targets = sources.take(sounded), targets.take(sounded)
    letters, at = np.unique(sources.symbols, return_index=True)
    missing = ~np.isin(letters, sources.symbols[sources.offsets[:-1][sources.lengths == 1]])
    commonest = np.searchsorted(sources.offsets, at[missing], side="right") - 1
    return Strings(letters[missing], np.arange(len(commonest) + 1)), targets.take(commonest)
