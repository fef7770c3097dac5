"""Where a name comes from, by its words. All of them count, and no single one decides."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.origins import Chances, label_keys
from namerank.arrays.strings import Strings, offsets_of, sum_runs
from namerank.learning.vocabulary import Vocabulary
from namerank.orthography.words import WORD_SEPARATORS
from namerank.storage.state import Saved, State

_WORD = re.compile(f"[^{re.escape(WORD_SEPARATORS)}.]+")
_BORROWED = 0.03  # the chance that a word of a name is of some other origin
_MOST_ORIGINS, _UNLIKELY = 3, 0.15  # of a name; and a share of its likeliest one's chance


@dataclass(frozen=True)
class Origins:
    """It takes names in a model's letters."""

    labels: Sequence[str]
    priors: np.ndarray  # the share of each among names of which nothing is known
    vocabularies: Sequence[Vocabulary]

    @classmethod
    def of_names(cls, names: Lists, labels: Sequence[str]) -> Self | None:
        """From those of some names that have one of these labels, if any has."""
        if names.origins is None:
            return None
        counts: dict[int, Counter[str]] = {key: Counter() for key in label_keys(labels).tolist()}
        keys = names.origins["key"][:, 0].tolist()
        for name, key in zip(names.sources.texts(), keys, strict=True):
            if key:
                counts[key].update(_WORD.findall(name) or [name])
        words = {label: each for label, each in zip(labels, counts.values(), strict=True) if each}
        return cls.learn(words, {a: each.total() for a, each in words.items()}) if words else None

    @classmethod
    def learn(cls, words: Mapping[str, Mapping[str, float]], priors: Mapping[str, float]) -> Self:
        """From each label's words with their counts. A word with none only shows its letters."""
        words = {label: each for label, each in words.items() if any(each.values())}
        vocabularies = [
            Vocabulary.learn({word: {"": count} for word, count in each.items() if count}, each)
            for each in words.values()
        ]
        weights = np.array([priors[label] for label in words], np.float64)
        return cls(list(words), weights / weights.sum(), vocabularies)

    def label(self, typed: str) -> str | None:
        """As training wrote it."""
        return self._by_folded.get(typed.strip().casefold())

    def posteriors(self, names: Sequence[str], priors: np.ndarray | None = None) -> np.ndarray:
        """A row for each name, and a column for each label. `priors` has the same shape."""
        words = [_WORD.findall(name) for name in names]
        numbers: dict[str, int] = {}
        rows = [numbers.setdefault(word, len(numbers)) for each in words for word in each]
        distinct = list(numbers)
        letters = Strings.of(distinct)
        scores = np.column_stack([each.scores(distinct, letters) for each in self.vocabularies])
        own = np.exp(scores - scores.max(axis=1, keepdims=True))
        anywhere = (own * self.priors).sum(axis=1, keepdims=True)
        evidence = np.log(own + _BORROWED * anywhere)[np.array(rows, np.int64)]
        totals = sum_runs(evidence, offsets_of(np.array(list(map(len, words)), np.int64)))
        chances = np.exp(totals - totals.max(axis=1, keepdims=True))
        chances *= self.priors if priors is None else priors
        posteriors: np.ndarray = chances / np.maximum(chances.sum(axis=1, keepdims=True), 1e-300)
        return posteriors

    def likeliest(self, names: Sequence[str], priors: np.ndarray | None = None) -> list[Chances]:
        """For each name, the few that are worth a reading, in order. They add up to 1."""
        posteriors = self.posteriors(names, priors)
        best = np.argsort(-posteriors, axis=1, kind="stable")[:, :_MOST_ORIGINS]
        chances = np.take_along_axis(posteriors, best, axis=1)
        chances *= chances >= _UNLIKELY * chances[:, :1]
        chances /= np.maximum(chances.sum(axis=1, keepdims=True), 1e-300)
        return [
            [(self.labels[at], chance) for at, chance in zip(*each, strict=True) if chance]
            for each in zip(best.tolist(), chances.tolist(), strict=True)
        ]

    @cached_property
    def _by_folded(self) -> dict[str, str]:
        return {label.casefold(): label for label in self.labels}

    def state(self) -> State:
        vocabularies = [each.state() for each in self.vocabularies]
        return {"labels": list(self.labels), "priors": self.priors, "vocabularies": vocabularies}

    @classmethod
    def restore(cls, saved: Saved) -> Self:
        labels, parts = saved.texts("labels"), saved.parts("vocabularies")
        saved.require(labels and all(labels) and len(labels) == len(parts), "labels")
        priors = saved.array("priors", np.float64, (len(labels),))
        saved.require((priors > 0).all(), "priors")
        return cls(labels, priors, list(map(Vocabulary.restore, parts)))
