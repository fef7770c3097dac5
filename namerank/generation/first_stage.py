"""From typed names to lists of candidates: the one path that training and use both take."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.generation.combination import Combination
from namerank.learning.corpus import Corpus
from namerank.orthography.alphabet import Alphabet, SplitName
from namerank.orthography.well_formed import without_ill_formed
from namerank.plugins import Generator


class Decoded(NamedTuple):
    """A batch of names, with a list for each of their words."""

    names: Sequence[str]  # as typed
    splits: Sequence[SplitName]
    lists: Lists


@dataclass(frozen=True)
class FirstStage:
    """Its methods take names as they were typed."""

    alphabet: Alphabet
    combination: Combination

    @classmethod
    def train(
        cls, generators: Sequence[str | Generator], alphabet: Alphabet, corpus: Corpus, dev: Lists
    ) -> "FirstStage":
        """Learn from the corpus, and tune on other names with their references."""
        return cls(alphabet, Combination.train(generators, corpus, _normalised(dev, alphabet)))

    def refit(self, corpus: Corpus) -> "FirstStage":
        """Estimate the generators on another corpus. Their tuning and the alphabet stay."""
        return replace(self, combination=self.combination.refit(corpus))

    def decode(self, names: Sequence[str], *, whole: bool = False) -> Decoded:
        """With `whole`, a name is never cut into words, so its list compares with its reference."""
        splits = [self.alphabet.split(name, whole=whole) for name in names]
        words = Strings.of([word for split in splits for word in split.words])
        return Decoded(names, splits, without_ill_formed(self.combination.generate(words)))

    def rescore(self, lists: Lists) -> Lists:
        """Another system's lists, segmented and with our generators' scores. No candidate goes."""
        return self.combination.rescore(_normalised(lists, self.alphabet))


def _normalised(lists: Lists, alphabet: Alphabet) -> Lists:
    return replace(lists, sources=Strings.of(list(map(alphabet.normalise, lists.sources.texts()))))
