"""The groups that count a candidate's vowels and syllables."""

import functools
import unicodedata
from typing import Self

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, sum_runs
from namerank.data.text.scripts import HAN
from namerank.features.base import Group, Resources
from namerank.features.units import Units
from namerank.learning.corpus import Budget, Corpus
from namerank.orthography.side import Side
from namerank.orthography.transforms.syllable_parts import is_second_half, main_script
from namerank.storage.state import Saved, State

_ALPHABETS = ("LATIN", "GREEK", "CYRILLIC")  # that write their vowels
_SYLLABARIES = (HAN, "KATAKANA", "HIRAGANA", "ETHIOPIC")
_PLAIN_VOWELS = "aeiouyæøœıəαεηιουωаеиоуыэюяіє"
_LAST_LETTER = 0x1FFF


@functools.cache
def _vowel_table() -> np.ndarray:
    bases = (unicodedata.normalize("NFD", chr(code))[0] for code in range(_LAST_LETTER + 1))
    return np.array([base in _PLAIN_VOWELS for base in bases])


def _is_vowel(symbols: np.ndarray) -> np.ndarray:
    return _vowel_table().take(symbols, mode="clip")


class Vowel(Group):
    """A candidate with no vowel, in an alphabet that writes them."""

    name = "vowel"

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self | None:
        return cls() if main_script(corpus.pairs.targets) in _ALPHABETS else None

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        symbols, offsets = lists.targets
        count = sum_runs(_is_vowel(symbols), offsets)
        return {
            "no vowel": count == 0,
            "share of vowels": count / np.maximum(lists.targets.lengths, 1),
        }


class _SyllableCounter:
    """Counts runs of vowels, or the characters of a syllabary, or else learned units."""

    def __init__(self, script: str, units: Units | None) -> None:
        self.script, self.units = script, units

    @classmethod
    def learn(cls, names: Strings, side: Side) -> "_SyllableCounter":
        script = main_script(names)
        has_rule = script in _ALPHABETS or script in _SYLLABARIES
        return cls(script, None if has_rule else Units.learn(names, side))

    def count(self, names: Strings) -> np.ndarray:
        if self.units is not None:
            begins = self.units.starts(names)
        elif self.script in _ALPHABETS:
            vowel = _is_vowel(names.symbols)
            follows_vowel = np.roll(vowel, 1)
            follows_vowel[names.offsets[:-1][names.lengths > 0]] = False
            begins = vowel & ~follows_vowel
        else:
            begins = ~is_second_half(names.symbols)
        return sum_runs(begins, names.offsets)

    def state(self) -> State:
        return {"script": self.script, "units": self.units.state() if self.units else None}

    @classmethod
    def restore(cls, saved: Saved) -> "_SyllableCounter":
        units = Units.restore(saved.part("units")) if "units" in saved else None
        return cls(saved.value("script", str), units)


class Syllable(Group):
    """Whether a candidate has as many syllables as its source."""

    name = "syllable"

    def __init__(self, source: _SyllableCounter, target: _SyllableCounter) -> None:
        self._source, self._target = source, target

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self:
        return cls(
            _SyllableCounter.learn(corpus.pairs.sources, corpus.notation.source),
            _SyllableCounter.learn(corpus.pairs.targets, corpus.notation.target),
        )

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        extra = self._target.count(lists.targets) - self._source.count(lists.sources)[lists.owners]
        return {"equal": extra == 0, "more": np.maximum(extra, 0), "fewer": np.maximum(-extra, 0)}

    def state(self) -> State:
        return {"source": self._source.state(), "target": self._target.state()}

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        return cls(
            _SyllableCounter.restore(saved.part("source")),
            _SyllableCounter.restore(saved.part("target")),
        )
