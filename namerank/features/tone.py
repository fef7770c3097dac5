"""Chains of tones in a Chinese target, and tones at its start, middle and end."""

from typing import Self

from namerank.arrays.strings import Spans
from namerank.features.base import Group, Resources
from namerank.features.columns import CHARACTER_PLACE, characters, letters
from namerank.features.templates import Column, FeatureBatch
from namerank.learning.corpus import Budget, Corpus
from namerank.orthography.readings import Readings
from namerank.storage.state import Saved


class Tone(Group):
    name = "tone"

    def __init__(self, readings: Readings) -> None:
        self._readings = readings
        tone = Column("tone", characters, self._tones)
        self.templates = (
            (tone, CHARACTER_PLACE),
            (tone.at(-2), tone.at(-1), tone, tone.at(1)),
        )

    @classmethod
    def learn(cls, corpus: Corpus, budget: Budget) -> Self | None:
        return cls(corpus.readings) if corpus.readings and corpus.readings.in_target else None

    @classmethod
    def restore(cls, saved: Saved, resources: Resources) -> Self:
        return cls(saved.needing(resources.readings))

    def _tones(self, batch: FeatureBatch) -> Spans:
        return letters(self._readings.tones(batch.lists.targets).symbols)
