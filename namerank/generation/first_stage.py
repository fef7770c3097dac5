"""From typed names to lists of candidates: the one path that training and use both take."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.generation.combination import Combination
from namerank.learning.corpus import Budget, Corpus
from namerank.names.alphabet import Alphabet
from namerank.names.name import Name, SplitName
from namerank.orthography.transforms.registry import SPOKEN_ORDER
from namerank.orthography.transforms.well_formed import without_ill_formed, without_stray_vowels
from namerank.plugins import Generator

if TYPE_CHECKING:  # a model of single words starts sooner without these
    from namerank.generation.alignment.word_aligner import WordAligner
    from namerank.generation.words.generator import FullNameGenerator


class Decoded(NamedTuple):
    """A batch of names, with a list for each of their parts."""

    splits: Sequence[SplitName]
    lists: Lists


@dataclass(frozen=True)
class FirstStage:
    """Its methods take names as they were typed."""

    alphabet: Alphabet
    generator: Combination | FullNameGenerator

    @classmethod
    def train(
        cls,
        generators: Sequence[str | Generator],
        alphabet: Alphabet,
        corpus: Corpus,
        budget: Budget,
        dev: Lists,
        word_aligner: WordAligner | None = None,
    ) -> FirstStage:
        """Learn from the corpus, and tune on other names with their references."""
        dev = _normalised(dev, alphabet)
        if word_aligner is None:
            return cls(alphabet, Combination.train(generators, corpus, budget, dev))
        from namerank.generation.words.generator import FullNameGenerator

        return cls(alphabet, FullNameGenerator.train(generators, word_aligner, corpus, budget, dev))

    def refit(self, corpus: Corpus, budget: Budget) -> FirstStage:
        """Estimate the generators on another corpus. Their tuning and the alphabet stay."""
        return replace(self, generator=self.generator.refit(corpus, budget))

    @property
    def full_names(self) -> FullNameGenerator | None:
        return None if isinstance(self.generator, Combination) else self.generator

    @property
    def combination(self) -> Combination:
        """The generators of words, or of names that are taken as one string."""
        generator = self.generator
        return generator if isinstance(generator, Combination) else generator.combination

    def decode(self, names: Sequence[Name], *, whole: bool = False) -> Decoded:
        """With `whole`, a name is never cut in parts, so its list compares with its reference."""
        splits = [self.alphabet.split(name, whole=whole) for name in names]
        lists = self.generator.generate(
            Strings.of([part for each in splits for part in each.parts])
        )
        if not self.full_names:
            lists = without_ill_formed(lists)
        if SPOKEN_ORDER in self.alphabet.notation.target:
            lists = without_stray_vowels(lists)
        return Decoded(splits, lists)

    def rescore(self, lists: Lists) -> Lists:
        """Another system's lists, aligned and with our generators' scores. No candidate goes."""
        return self.generator.rescore(_normalised(lists, self.alphabet))


def _normalised(lists: Lists, alphabet: Alphabet) -> Lists:
    return replace(lists, sources=Strings.of(list(map(alphabet.normalise, lists.sources.texts()))))
