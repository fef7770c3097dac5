"""Names as search compares them: runs of words, each with the ways to spell it in Latin letters."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from namerank.arrays.combinations import best_combinations
from namerank.arrays.dtypes import BoolArray, Int32Array, Int64Array
from namerank.arrays.keys import distinct
from namerank.arrays.strings import Strings, offsets_of, owners_of, ranges
from namerank.storage.state import Saved, State

COST_UNIT = 0.25  # of a negative log probability. Costs are whole numbers of these.
ASCII = 128
_MOST_JOINED, _JOINED_SPELLINGS = 3, 4


class SpelledWord(NamedTuple):
    letters: str  # in its own script. Those of a Latin word are its one spelling.
    spellings: tuple[str, ...]  # the likeliest first
    costs: tuple[int, ...]
    is_own: bool = False  # whether it is a family or given name that a dictionary read


class SpelledWords(NamedTuple):
    """Many of them, in flat arrays. Each has letters and a spelling, and none is empty."""

    letters: Strings
    offsets: Int64Array  # the spellings of each
    spellings: Strings
    costs: Int32Array
    is_own: BoolArray

    @classmethod
    def of(cls, words: Sequence[SpelledWord]) -> "SpelledWords":
        return cls(
            Strings.of([word.letters for word in words]),
            offsets_of(np.array([len(word.spellings) for word in words], np.int64)),
            Strings.of([text for word in words for text in word.spellings]),
            np.array([cost for word in words for cost in word.costs], np.int32),
            np.array([word.is_own for word in words], np.bool_),
        )

    @classmethod
    def join(cls, batches: Sequence["SpelledWords"]) -> "SpelledWords":
        return cls(
            Strings.join([each.letters for each in batches]),
            offsets_of(np.concatenate([np.diff(each.offsets) for each in batches])),
            Strings.join([each.spellings for each in batches]),
            np.concatenate([each.costs for each in batches]),
            np.concatenate([each.is_own for each in batches]),
        )

    @property
    def size(self) -> int:
        return self.letters.size

    @property
    def first_letters(self) -> np.ndarray:
        return self.letters.symbols[self.letters.offsets[:-1]]

    @property
    def are_initials(self) -> np.ndarray:
        return (self.spellings.lengths[self.offsets[:-1]] == 1) & ~self.is_own

    def take(self, rows: np.ndarray, depth: int | None = None) -> "SpelledWords":
        """With so many spellings each, at most."""
        counts = (self.offsets[rows + 1] - self.offsets[rows]).clip(max=depth)
        kept = ranges(self.offsets[rows], counts)
        spellings = offsets_of(counts), self.spellings.take(kept), self.costs[kept]
        return SpelledWords(self.letters.take(rows), *spellings, self.is_own[rows])

    def joined(self, runs: Strings) -> "SpelledWords":
        """Each run of words written as one."""
        parts = self.take(runs.symbols, _JOINED_SPELLINGS)
        best = best_combinations(runs.offsets, parts.offsets, -parts.costs, _JOINED_SPELLINGS)
        return SpelledWords(
            parts.letters.merged(runs.offsets),
            best.offsets,
            parts.spellings.take(best.chosen.symbols).merged(best.chosen.offsets),
            (-best.scores).astype(np.int32),
            parts.is_own[runs.offsets[:-1]],
        )

    def state(self) -> State:
        return {
            "letters": self.letters.state(),
            "counts": np.diff(self.offsets),
            "spellings": self.spellings.state(),
            "costs": self.costs,
            "is_own": self.is_own,
        }

    @classmethod
    def restore(cls, saved: Saved) -> "SpelledWords":
        letters = Strings.restore(saved.part("letters"))
        spellings = Strings.restore(saved.part("spellings"), within=range(ord("0"), ASCII))
        offsets = saved.offsets("counts", spellings.size, letters.size)
        sizes = letters.lengths, spellings.lengths, np.diff(offsets)
        saved.require(all(map(np.all, sizes)), "a word")
        costs = saved.array("costs", np.int32, (spellings.size,), range(256))
        is_own = saved.array("is_own", np.uint8, (letters.size,)).astype(np.bool_)
        return cls(letters, offsets, spellings, costs, is_own)


class Runs(NamedTuple):
    """Each word of some forms, and each run of two or three that might be written as one."""

    offsets: Int64Array  # the runs of each form
    starts: Int64Array  # within its form
    lengths: Int64Array
    numbers: Int64Array  # among the distinct runs, of which the single words come first
    singles: Int32Array  # those words
    longer: Strings  # the words of each other distinct run

    @classmethod
    def of(cls, forms: Strings) -> "Runs":
        remaining = forms.offsets[1:][owners_of(forms.offsets)] - np.arange(len(forms.symbols))
        by_word = offsets_of(remaining.clip(max=_MOST_JOINED))
        firsts, offsets = owners_of(by_word), by_word[forms.offsets]
        lengths = np.arange(len(firsts)) - by_word[firsts] + 1
        spans = forms.spans()._replace(starts=firsts, ends=firsts + lengths)
        by_length = np.argsort(lengths > 1, kind="stable")
        numbers = np.empty(len(firsts), np.int64)
        numbers[by_length], rows = distinct(spans.keys()[by_length])
        rows = by_length[rows]
        singles, longer = rows[lengths[rows] == 1], rows[lengths[rows] > 1]
        starts = firsts - forms.offsets[owners_of(offsets)]
        words = forms.symbols[firsts[singles]], spans.take(longer).strings()
        return cls(offsets, starts, lengths, numbers, *words)

    def spelled(self, words: SpelledWords) -> SpelledWords:
        """The distinct runs."""
        return SpelledWords.join([words.take(self.singles), words.joined(self.longer)])


class Forms(NamedTuple):
    """The ways to take some names. A name has several if it can be cut in several places."""

    words: SpelledWords
    sequences: Strings  # the words of each form, of which it has at least one
    costs: Int32Array  # among the forms of its name

    @property
    def size(self) -> int:
        return self.sequences.size

    def take(self, rows: np.ndarray) -> "Forms":
        return Forms(self.words, self.sequences.take(rows), self.costs[rows])

    def state(self) -> State:
        sequences = self.sequences.state()
        return {"words": self.words.state(), "sequences": sequences, "costs": self.costs}

    @classmethod
    def restore(cls, saved: Saved) -> "Forms":
        words = SpelledWords.restore(saved.part("words"))
        sequences = Strings.restore(saved.part("sequences"), within=range(words.size))
        saved.require(sequences.lengths.all(), "a form")
        return cls(words, sequences, saved.array("costs", np.int32, (sequences.size,), range(256)))
