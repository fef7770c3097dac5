"""Matching the words of full names with the words of their transliterations, in any order."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, product
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings, sum_runs
from namerank.generation.alignment.em import align_by_em
from namerank.generation.alignment.forced import ForcedAligner
from namerank.generation.alignment.mining import find_non_transliterations
from namerank.generation.alignment.word_matches import (
    LinkedWord,
    Match,
    WordedPair,
    as_links,
    worded_pairs,
)
from namerank.learning.ngram import NgramModel
from namerank.orthography.transforms.well_formed import nearest_word_start
from namerank.runtime.parallel import chunks, in_threads
from namerank.runtime.progress import without_progress
from namerank.runtime.streaming import in_batches
from namerank.storage.state import Saved, State, rounded

_SEED_NAMES, _SAMPLE = 4000, 12_000
_MIN_NAMES_TO_CROSS = 100  # with fewer, any pairing would be learned by heart
_MOST_WORDS_TO_CROSS = 3
_MATCHES_AT_ONCE, _PAIRINGS_AT_ONCE = 8192, 100_000
_MIN_TOGETHER, _MIN_DICE = 3, 0.3
_ASSOCIATED_GAIN = 4.0  # of words that never occur apart

_Associated = dict[tuple[str, str], float]
"""The least that a match gains for the company that its words keep, whatever their letters."""


@dataclass(frozen=True)
class WordAligner:
    """A match gains what a joint model explains of it, beyond two independent letter models."""

    joint: ForcedAligner
    source_letters: NgramModel
    target_letters: NgramModel
    associated: _Associated

    @classmethod
    def learn(cls, names: Lists, jobs: int = 1) -> "WordAligner":
        """Every pairing of words seeds a first model, and the matches that it picks a second."""
        associated = _associated(worded_pairs(names))
        seeds = _seeds(worded_pairs(names.sample(_SEED_NAMES)))
        first = cls._estimate(Lists.of_text_pairs(seeds) if seeds else names, associated, jobs)
        spellings = first.link(names.sample(_SAMPLE), jobs).word_links.spellings
        linked = zip(
            spellings.candidate_sources.strings().texts(), spellings.targets.texts(), strict=True
        )
        words = [pair for pair in linked if pair[1]]
        return cls._estimate(Lists.of_text_pairs(words), associated, jobs) if words else first

    @classmethod
    def _estimate(cls, words: Lists, associated: _Associated, jobs: int) -> "WordAligner":
        with without_progress():
            aligned = replace(words, segmentation=align_by_em(words, jobs))
        sure, doubtful = find_non_transliterations(aligned)
        usable = (np.diff(aligned.segments.offsets) > 0) & ~(sure | doubtful)
        kept = aligned.take(np.flatnonzero(usable)) if usable.any() else aligned.fully_segmented()
        sources, targets = (NgramModel.estimate(side, 1) for side in (words.sources, words.targets))
        return cls(ForcedAligner.of(kept), sources, targets, associated)

    def link(self, lists: Lists, jobs: int = 1) -> Lists:
        """The lists with links. Their spellings have no segmentation and no scores."""
        pairs = worded_pairs(lists)
        batches = in_batches(pairs, attrgetter("pairings"), _PAIRINGS_AT_ONCE)
        linked = [words for batch in batches for words in self._linked(batch, jobs)]
        return replace(lists, links=as_links(lists, pairs, linked))

    def _linked(self, pairs: Sequence[WordedPair], jobs: int) -> list[list[LinkedWord]]:
        numbers: dict[tuple[str, str], int] = {}
        rows = [
            [numbers.setdefault(pair.letters(match), len(numbers)) for match in pair.matches]
            for pair in pairs
        ]
        parts = chunks(list(numbers), _MATCHES_AT_ONCE) or [[]]
        segmented = Lists.join(
            list(
                in_threads(lambda part: self.joint.segment(Lists.of_text_pairs(part)), parts, jobs)
            )
        )
        least = [self.associated.get(letters, -np.inf) for letters in numbers]
        scored = _ScoredMatches(segmented, np.maximum(self.gains(segmented), least).tolist())
        return [list(scored.choose(*each)) for each in zip(pairs, rows, strict=True)]

    def gains(self, segmented: Lists) -> np.ndarray:
        """Positive for a likely transliteration."""
        sources, targets = segmented.sources, segmented.targets
        by_chance = [
            sum_runs(model.unigrams(side.symbols), side.offsets)
            for model, side in ((self.source_letters, sources), (self.target_letters, targets))
        ]
        joint = self.joint.log_probabilities(segmented)
        return joint - by_chance[0][segmented.owners] - by_chance[1]

    def state(self) -> State:
        associated = Lists.of_text_pairs(self.associated)
        return {
            "joint": self.joint.state(),
            "source_letters": self.source_letters.state(),
            "target_letters": self.target_letters.state(),
            "associated_sources": associated.sources.state(),
            "associated_targets": associated.targets.state(),
            "associated_gains": np.array(list(self.associated.values()), np.float32),
        }

    @classmethod
    def restore(cls, saved: Saved) -> "WordAligner":
        sources = Strings.restore(saved.part("associated_sources"))
        targets = Strings.restore(saved.part("associated_targets"), sources.size)
        gains = saved.array("associated_gains", np.float32, (sources.size,))
        pairs = zip(sources.texts(), targets.texts(), strict=True)
        return cls(
            ForcedAligner.restore(saved.part("joint")),
            NgramModel.restore(saved.part("source_letters")),
            NgramModel.restore(saved.part("target_letters")),
            dict(zip(pairs, gains.tolist(), strict=True)),
        )


class _ScoredMatches(NamedTuple):
    segmented: Lists  # the letters of each distinct match
    gains: list[float]

    def choose(self, pair: WordedPair, rows: Sequence[int]) -> Iterator[LinkedWord]:
        """Greedily, so that the clearest matches leave the doubtful words little choice."""
        matches = pair.matches
        losses = [match.cost - self.gains[row] for match, row in zip(matches, rows, strict=True)]
        sources, targets = set(range(len(pair.sources))), set(range(len(pair.targets)))
        for at in sorted(range(len(matches)), key=losses.__getitem__):
            match = matches[at]
            if sources.issuperset(match.sources) and targets.issuperset(match.targets):
                if linked := self._linked(pair, match, rows[at]):
                    yield from linked
                    sources.difference_update(match.sources)
                    targets.difference_update(match.targets)
                if not (sources and targets):
                    return

    def _linked(self, pair: WordedPair, match: Match, row: int) -> list[LinkedWord]:
        """None, if one of several words that are written together would give nothing."""
        first, *others = match.targets
        if len(match.sources) == 1:
            rest = "".join((pair.gaps[word] or " ") + pair.targets[word] for word in others)
            return [LinkedWord(match.sources[0], pair.targets[first] + rest, match.targets, 0)]
        offsets, taken, given = self.segmented.segments
        operations = slice(offsets[row], offsets[row + 1])
        ends = accumulate(len(pair.sources[word]) for word in match.sources[:-1])
        passed = np.cumsum(given[operations])[
            np.searchsorted(np.cumsum(taken[operations]), [*ends])
        ]
        text = pair.targets[first]
        cuts = [0, *(nearest_word_start(text, at) for at in passed.tolist()), len(text)]
        linked = [
            LinkedWord(word, text[start:end], match.targets, start)
            for word, start, end in zip(match.sources, cuts, cuts[1:], strict=False)
        ]
        return linked if all(each.spelling for each in linked) else []


def _seeds(pairs: Sequence[WordedPair]) -> list[tuple[str, str]]:
    """Words of names that have as many on both sides, and names that have one word on a side."""
    crossing = len(pairs) >= _MIN_NAMES_TO_CROSS
    seeds: list[tuple[str, str]] = []
    for pair in pairs:
        sizes = len(pair.sources), len(pair.targets)
        if sizes[0] == sizes[1]:
            cross = crossing and sizes[0] <= _MOST_WORDS_TO_CROSS
            seeds += (product if cross else zip)(pair.sources, pair.targets)
        elif min(sizes):
            whole = [m for m in pair.matches if (len(m.sources), len(m.targets)) == sizes]
            in_order = "".join(pair.sources), "".join(pair.targets)
            seeds += map(pair.letters, whole[:2]) if crossing and whole else [in_order]
    return seeds


def _associated(pairs: Sequence[WordedPair]) -> _Associated:
    """By Dice's coefficient. It links numerals and titles, whose letters say nothing."""
    sources = Counter(word for pair in pairs for word in pair.sources)
    targets = Counter(word for pair in pairs for word in pair.targets)
    together = Counter(both for pair in pairs for both in product(pair.sources, pair.targets))
    dice = {
        (source, target): 2 * count / (sources[source] + targets[target])
        for (source, target), count in together.items()
        if count >= _MIN_TOGETHER
    }
    gains = rounded(_ASSOCIATED_GAIN * np.array(list(dice.values()))).tolist()
    return {both: gain for both, gain in zip(dice, gains, strict=True) if dice[both] >= _MIN_DICE}
