"""Lists for full names, from both views: word by word, and as a whole."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from namerank.arrays.combinations import best_combinations
from namerank.arrays.dtypes import Float64Array
from namerank.arrays.keys import KeyIndex, pair_keys
from namerank.arrays.links import COPIED, PAIR_COUNT, SPELLED_OUT, SPELLING_COUNT, WORD_COUNT
from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings, offsets_of, owners_of, sum_runs
from namerank.generation.alignment.word_aligner import WordAligner
from namerank.generation.base import generate_all
from namerank.generation.combination import Combination
from namerank.generation.search.beam import MAX_CANDIDATES
from namerank.generation.words.layout import JOINERS, ORDER, LayoutModel
from namerank.generation.words.omissions import Omissions
from namerank.generation.words.spelling_counts import SpellingCounts
from namerank.generation.words.spellings import WORD_PROBABILITY, WordSpeller
from namerank.generation.words.whole_view import Found, WholeView
from namerank.generation.words.writing import laid_out, written_out
from namerank.learning.corpus import (
    Budget,
    Corpus,
    candidate_keys,
    correct,
    distinct_pairs,
    group_by_source,
)
from namerank.learning.softmax import fit_softmax
from namerank.orthography.words import Words
from namerank.plugins import Generator
from namerank.storage.state import Saved, State

_WHOLE_NAME = f"whole name: {SCORE}"
_INITIAL_WEIGHTS = {WORD_PROBABILITY: 0.8, _WHOLE_NAME: 0.2, ORDER: 1.0, JOINERS: 1.0}
_MIN_WEIGHT = 0.01
_MIN_TUNING_NAMES, _MAX_TUNING_NAMES = 50, 2000
_SPARE = 6  # candidates, since two can be written alike
_KEPT = (COPIED, SPELLED_OUT, PAIR_COUNT, WORD_COUNT, SPELLING_COUNT)


@dataclass(frozen=True)
class FullNameGenerator:
    """A candidate is a spelling for each word of the source, and a layout. It is nothing else."""

    aligner: WordAligner
    speller: WordSpeller
    whole_view: WholeView | None
    layout: LayoutModel
    weights: Float64Array  # of the scores in _INITIAL_WEIGHTS
    depth: int = MAX_CANDIDATES

    @classmethod
    def train(
        cls,
        wanted: Sequence[str | Generator],
        aligner: WordAligner,
        corpus: Corpus,
        budget: Budget,
        dev: Lists,
    ) -> "FullNameGenerator":
        combination = Combination.train(
            wanted, corpus, budget, _new_words(aligner, corpus, budget, dev)
        )
        initial = np.array(list(_INITIAL_WEIGHTS.values()))
        untuned = cls._estimate(aligner, combination, corpus, budget, initial)
        if not wanted or dev.size < _MIN_TUNING_NAMES:
            return untuned
        dev = dev.sample(_MAX_TUNING_NAMES)
        lists = generate_all(untuned.generate, dev.sources, budget.jobs)
        absent = np.zeros(lists.targets.size)
        scores = np.column_stack([lists.scores.get(name, absent) for name in _INITIAL_WEIGHTS])
        weights = fit_softmax(scores, lists.offsets, correct(lists, dev), initial)
        return replace(untuned, weights=np.maximum(weights, _MIN_WEIGHT))

    def refit(self, corpus: Corpus, budget: Budget) -> "FullNameGenerator":
        return self._estimate(
            self.aligner, self.combination.refit(corpus, budget), corpus, budget, self.weights
        )

    @classmethod
    def _estimate(
        cls,
        aligner: WordAligner,
        combination: Combination,
        corpus: Corpus,
        budget: Budget,
        weights: np.ndarray,
    ) -> "FullNameGenerator":
        names, settings = corpus.full_names, corpus.settings
        assert names is not None
        both_views = settings.words != "apart" and combination.generators
        return cls(
            aligner,
            WordSpeller(combination, SpellingCounts.learn(names), Omissions.learn(names)),
            WholeView.learn(combination, corpus, budget, names) if both_views else None,
            LayoutModel.learn(names, settings.seed),
            weights,
        )

    def narrowed(self, beam: int, margin: float) -> "FullNameGenerator":
        speller = replace(self.speller, combination=self.combination.narrowed(beam, margin))
        whole_view = self.whole_view and WholeView(
            self.whole_view.combination.narrowed(beam, margin)
        )
        return replace(self, speller=speller, whole_view=whole_view, depth=beam)

    @property
    def combination(self) -> Combination:
        return self.speller.combination

    def generate(self, sources: Strings) -> Lists:
        """Up to 50 distinct candidates a name, best first, with links."""
        words = Words.of(sources)
        spellings, offsets, chosen = self._spell(words)
        scores = {WORD_PROBABILITY: _totals(spellings.scores[WORD_PROBABILITY], chosen)}
        if self.whole_view:
            scores |= self.whole_view.score(words, spellings, offsets, chosen)
        layouts = self.layout.propose(words)

        # Each name has two slots to fill: its spellings, and its layout.
        owners = np.append(2 * owners_of(offsets), 2 * owners_of(layouts.offsets) + 1)
        order = np.argsort(owners, kind="stable")
        best = best_combinations(
            2 * np.arange(sources.size + 1),
            offsets_of(np.bincount(owners, minlength=2 * sources.size)),
            np.append(self._weighed(scores), self._weighed(layouts.scores))[order],
            self.depth + _SPARE,
        )
        spelled = order[best.chosen.symbols[::2]]
        used = order[best.chosen.symbols[1::2]] - chosen.size
        links = laid_out(words, spellings, chosen.take(spelled), layouts, used)
        scores = {name: column[spelled] for name, column in scores.items()}
        scores |= {name: column[used] for name, column in layouts.scores.items()}
        lists = Lists(
            sources, best.offsets, written_out(links), scores | {SCORE: best.scores}, links=links
        )
        return _with_word_scores(_distinct(lists, self.depth))

    def rescore(self, lists: Lists) -> Lists:
        """Other lists, with links, and with the scores that our own candidates have."""
        words, links = Words.of(lists.sources), self.aligner.link(lists).word_links
        spellings = self.speller.score(words, links.spellings)
        lists = replace(lists, links=replace(links, spellings=spellings))
        gains = self.aligner.gains(self.aligner.joint.segment(spellings))
        gains *= spellings.scores[SPELLED_OUT]
        scores = self.layout.score(lists) | {
            WORD_PROBABILITY: links.total(spellings.scores[WORD_PROBABILITY]),
            "word alignment": links.total(gains),
            "unlike words": links.total(gains < 0),
        }
        if self.whole_view:
            chosen = Strings(links.chosen, links.offsets)
            scores |= self.whole_view.score(words, spellings, lists.offsets, chosen)
        return _with_word_scores(replace(lists, scores={**lists.scores, **scores}))

    def _spell(self, words: Words) -> tuple[Lists, np.ndarray, Strings]:
        """The words' spellings, and for each name the combinations that either view favours."""
        found = self.whole_view.propose(words) if self.whole_view else None
        spellings = self.speller.propose(words, [] if found is None else [_by_word(words, found)])
        scores = spellings.scores[WORD_PROBABILITY]
        best = best_combinations(words.offsets, spellings.offsets, scores, self.depth)
        owners, chosen = owners_of(best.offsets), best.chosen
        if found is not None:
            keys = pair_keys(found.words, found.spellings.spans().keys())
            rows = Strings(KeyIndex(candidate_keys(spellings)).find(keys), found.offsets)
            ill_formed = sum_runs(rows.symbols < 0, rows.offsets)
            whole = np.flatnonzero(ill_formed == 0)
            owners = np.append(owners, found.owners[whole])
            chosen = Strings.join([chosen, rows.take(whole)])
        kept = np.unique(chosen.spans().keys(), return_index=True)[1]
        kept = kept[_totals(spellings.targets.lengths, chosen)[kept] > 0]  # some word must stay
        kept = kept[np.lexsort((kept, owners[kept]))]
        offsets = offsets_of(np.bincount(owners[kept], minlength=len(words.counts)))
        return spellings, offsets, chosen.take(kept)

    def _weighed(self, scores: dict[str, np.ndarray]) -> np.ndarray:
        weights = zip(_INITIAL_WEIGHTS, self.weights, strict=True)
        return np.sum([weight * scores[name] for name, weight in weights if name in scores], axis=0)

    def top_weights(self) -> list[tuple[str, float]]:
        named = zip(_INITIAL_WEIGHTS, self.weights.tolist(), strict=True)
        return [(name, weight) for name, weight in named if self.whole_view or name != _WHOLE_NAME]

    def state(self) -> State:
        """Without the generators of words, which a model holds where it holds any others."""
        return {
            "aligner": self.aligner.state(),
            "counts": self.speller.counts.state(),
            "omissions": self.speller.omissions.state(),
            "whole_view": self.whole_view.combination.state() if self.whole_view else None,
            "layout": self.layout.state(),
            "weights": self.weights,
        }

    @classmethod
    def restore(
        cls, saved: Saved, combination: Combination, restore: Callable[[Saved], Combination]
    ) -> "FullNameGenerator":
        """`restore` is for the whole view's generators."""
        counts = SpellingCounts.restore(saved.part("counts"))
        omissions = Omissions.restore(saved.part("omissions"))
        whole_view = WholeView(restore(saved.part("whole_view"))) if "whole_view" in saved else None
        return cls(
            WordAligner.restore(saved.part("aligner")),
            WordSpeller(combination, counts, omissions),
            whole_view,
            LayoutModel.restore(saved.part("layout")),
            saved.array("weights", np.float64, (len(_INITIAL_WEIGHTS),)),
        )


def _new_words(aligner: WordAligner, corpus: Corpus, budget: Budget, dev: Lists) -> Lists:
    """The dev words that the corpus lacks: the counts answer for the others."""
    spellings = aligner.joint.segment(aligner.link(dev, budget.jobs).word_links.spellings)
    known = np.isin(spellings.candidate_sources.keys(), corpus.pairs.sources.spans().keys())
    usable = ~known & (spellings.targets.lengths > 0) & (aligner.gains(spellings) > 0)
    return group_by_source(distinct_pairs(spellings, np.flatnonzero(usable)))


def _totals(values: np.ndarray, chosen: Strings) -> np.ndarray:
    return sum_runs(values[chosen.symbols], chosen.offsets)


def _by_word(words: Words, found: Found) -> Lists:
    offsets = offsets_of(np.bincount(found.words, minlength=words.offsets[-1]))
    rows = np.argsort(found.words, kind="stable")
    return Lists(words.spans.strings(), offsets, found.spellings.take(rows))


def _distinct(lists: Lists, depth: int) -> Lists:
    """The first so many of each list that are written differently."""
    rows = np.sort(np.unique(candidate_keys(lists), return_index=True)[1])
    owners = lists.owners[rows]
    ranks = np.arange(len(rows)) - np.searchsorted(owners, owners)
    return lists.select(rows[ranks < depth])


def _with_word_scores(lists: Lists) -> Lists:
    """Add up the generators' scores of each candidate's words. The spellings keep their counts."""
    links = lists.word_links
    own = links.spellings.scores
    scores = {name: column.astype(np.float32) for name, column in lists.scores.items()}
    for name in own:
        if name not in (*_KEPT, WORD_PROBABILITY):
            scores[f"words: {name}"] = links.total_spelled_out(own[name])
    spellings = replace(links.spellings, scores={name: own[name] for name in _KEPT if name in own})
    return replace(lists, scores=scores, links=replace(links, spellings=spellings))
