"""Whether a candidate has as many syllables as its source."""

from typing import Self

import numpy as np

from namerank.features import vowels
from namerank.features.base import Group, Resources
from namerank.learning.corpus import Corpus
from namerank.learning.lists import Lists
from namerank.learning.scripts import HAN, main_script
from namerank.learning.state import Saved, State
from namerank.learning.strings import Strings, sum_runs
from namerank.learning.units import Units

_SYLLABARIES = (HAN, "KATAKANA", "HIRAGANA", "ETHIOPIC")


class _Counter:
    """Counts runs of vowels, or the characters of a syllabary, or else learned units."""

    def __init__(self, script: str, units: Units | None) -> None:
        self.script, self.units = script, units

    @classmethod
    def learn(cls, names: Strings) -> "_Counter":
        script = main_script(names)
        has_rule = script in vowels.SCRIPTS or script in _SYLLABARIES
        return cls(script, None if has_rule else Units.learn(names))

    def count(self, names: Strings) -> np.ndarray:
        if self.units is not None:
            begins = self.units.starts(names)
        elif self.script in vowels.SCRIPTS:
            vowel = vowels.is_vowel(names.symbols)
            follows_vowel = np.roll(vowel, 1)
            follows_vowel[names.offsets[:-1]] = False
            begins = vowel & ~follows_vowel
        else:
            return names.lengths
        return sum_runs(begins.astype(np.int64), names.offsets)

    def state(self) -> State:
        return {"script": self.script, "units": self.units.state() if self.units else None}

    @classmethod
    def restore(cls, saved: Saved) -> "_Counter":
        units = Units.restore(saved.part("units")) if "units" in saved else None
        return cls(saved.value("script", str), units)


class Syllable(Group):
    name = "syllable"

    def __init__(self, source: _Counter, target: _Counter) -> None:
        self._source, self._target = source, target

    @classmethod
    def learn(cls, corpus: Corpus) -> Self:
        return cls(_Counter.learn(corpus.pairs.sources), _Counter.learn(corpus.pairs.targets))

    def numeric(self, lists: Lists) -> dict[str, np.ndarray]:
        extra = self._target.count(lists.targets) - self._source.count(lists.sources)[lists.owners]
        return {"equal": extra == 0, "more": np.maximum(extra, 0), "fewer": np.maximum(-extra, 0)}

    def state(self) -> State:
        return {"source": self._source.state(), "target": self._target.state()}

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        return cls(_Counter.restore(saved.part("source")), _Counter.restore(saved.part("target")))
