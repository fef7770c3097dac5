"""From typed names to lists of candidates: the one path that training and use both take."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings
from namerank.generation.combination import Combination
from namerank.learning.corpus import Corpus
from namerank.names.alphabet import Alphabet, SplitName
from namerank.orthography.transforms.well_formed import without_ill_formed, without_stray_vowels
from namerank.plugins import Generator

if TYPE_CHECKING:  # a model of single words starts sooner without these
    from namerank.generation.alignment.word_aligner import WordAligner
    from namerank.generation.words.generator import FullNameGenerator

_FAST_BEAM, _FAST_SEARCH_MARGIN, _FAST_MARGIN = 10, 8.0, 3.0


class Decoded(NamedTuple):
    """A batch of names, with a list for each of their parts."""

    names: Sequence[str]  # as typed
    splits: Sequence[SplitName]
    lists: Lists


@dataclass(frozen=True)
class FirstStage:
    """Its methods take names as they were typed."""

    alphabet: Alphabet
    generator: Combination | FullNameGenerator
    is_fast: bool = False

    @classmethod
    def train(
        cls,
        generators: Sequence[str | Generator],
        alphabet: Alphabet,
        corpus: Corpus,
        dev: Lists,
        word_aligner: WordAligner | None = None,
    ) -> FirstStage:
        """Learn from the corpus, and tune on other names with their references."""
        dev = _normalised(dev, alphabet)
        if word_aligner is None:
            return cls(alphabet, Combination.train(generators, corpus, dev))
        from namerank.generation.words.generator import FullNameGenerator

        return cls(alphabet, FullNameGenerator.train(generators, word_aligner, corpus, dev))

    def refit(self, corpus: Corpus) -> FirstStage:
        """Estimate the generators on another corpus. Their tuning and the alphabet stay."""
        return replace(self, generator=self.generator.refit(corpus))

    def fast(self) -> FirstStage:
        """With a narrower search, and lists that are cut short."""
        generator = self.generator.narrowed(_FAST_BEAM, _FAST_SEARCH_MARGIN)
        return FirstStage(self.alphabet, generator, is_fast=True)

    @property
    def full_names(self) -> FullNameGenerator | None:
        return None if isinstance(self.generator, Combination) else self.generator

    @property
    def combination(self) -> Combination:
        """The generators of words, or of names that are taken as one string."""
        generator = self.generator
        return generator if isinstance(generator, Combination) else generator.combination

    def decode(self, names: Sequence[str], *, whole: bool = False) -> Decoded:
        """With `whole`, a name is never cut in parts, so its list compares with its reference."""
        splits = [self.alphabet.split(name, whole=whole) for name in names]
        lists = self.generator.generate(
            Strings.of([part for each in splits for part in each.words])
        )
        if not self.full_names:
            lists = without_ill_formed(lists)
        if self.alphabet.notation.reorders_target:
            lists = without_stray_vowels(lists)
        if self.is_fast:
            lists = lists.select(np.flatnonzero(in_fast_list(lists)))
        return Decoded(names, splits, lists)

    def rescore(self, lists: Lists) -> Lists:
        """Another system's lists, aligned and with our generators' scores. No candidate goes."""
        return self.generator.rescore(_normalised(lists, self.alphabet))


def in_fast_list(lists: Lists) -> np.ndarray:
    """The second candidate always stays, since the confidence goes by how far behind it is."""
    return lists.leading(lists.scores[SCORE], _FAST_BEAM, _FAST_MARGIN) | (lists.ranks == 1)


def _normalised(lists: Lists, alphabet: Alphabet) -> Lists:
    return replace(lists, sources=Strings.of(list(map(alphabet.normalise, lists.sources.texts()))))
