"""From typed names to lists, and from scored lists back to spelled candidates."""

import heapq
import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.data.records import Candidate, Result, candidates_of
from namerank.generation.search.beam import MAX_CANDIDATES
from namerank.orthography.alphabet import SplitName
from namerank.orthography.well_formed import without_ill_formed
from namerank.pipeline.model import Model

_Listed = tuple[list[str], list[float]]  # texts, and their probabilities


@dataclass(frozen=True)
class Decoded:
    """A batch of names, with a list for each of their words."""

    model: Model
    names: Sequence[str]
    plans: Sequence[SplitName]
    lists: Lists

    @classmethod
    def of(cls, model: Model, names: Sequence[str]) -> "Decoded":
        plans = list(map(model.alphabet.split, names))
        words = Strings.of([word for plan in plans for word in plan.words])
        lists = model.first_stage.generate(words)
        return cls(model, names, plans, without_ill_formed(lists))

    def copied(self) -> Counter[str]:
        """How many names had each character copied through."""
        copied = Counter(c for plan in self.plans for c in set(plan.copied))
        for word in self.lists.sources.take(
            np.flatnonzero(np.diff(self.lists.offsets) == 0)
        ).texts():
            copied.update(set(word))
        return copied

    def results(self, scores: np.ndarray, n: int) -> list[Result]:
        """Each name's n best candidates. Text is made only for those."""
        whole = all(plan.fixed == ("", "") for plan in self.plans)
        words = self._ranked(scores, n if whole else MAX_CANDIDATES)
        spell_all, results = self.model.speller.spell_all, []
        for name, plan in zip(self.names, self.plans, strict=True):
            if not plan.words:
                results.append(Result(name, [Candidate(name, 1.0)]))
                continue
            texts, probabilities = next(words) if plan.fixed == ("", "") else _joined(plan, words)
            results.append(Result(name, candidates_of(spell_all(texts[:n]), probabilities)))
        return results

    def _ranked(self, scores: np.ndarray, depth: int) -> Iterator[_Listed]:
        lists = self.lists
        rows = lists.order_by(scores)[lists.ranks < depth]
        probabilities = lists.probabilities(scores.astype(np.float32))[rows].tolist()
        texts = lists.targets.take(rows).texts()
        bounds = np.cumsum(np.append(0, np.minimum(np.diff(lists.offsets), depth))).tolist()
        for word, (start, end) in enumerate(pairwise(bounds)):
            if start < end:
                yield texts[start:end], probabilities[start:end]
            else:
                yield [lists.sources.spans().text(word)], [1.0]


def _joined(plan: SplitName, words: Iterator[_Listed]) -> _Listed:
    """The likeliest ways to put a name together from a candidate for each of its words."""
    best = {plan.fixed[0]: 1.0}
    for listed, after in zip(islice(words, len(plan.words)), plan.fixed[1:], strict=True):
        longer: Counter[str] = Counter()
        for rank, (start, probability) in enumerate(best.items(), 1):
            # A pairing at ranks i and j has i * j - 1 others ahead of it.
            for text, share in islice(zip(*listed, strict=True), MAX_CANDIDATES // rank):
                longer[start + text + after] += probability * share  # type: ignore[assignment]
        kept = heapq.nlargest(MAX_CANDIDATES, longer.items(), key=lambda item: item[1])
        total = sum(probability for _, probability in kept)
        best = {text: probability / total for text, probability in kept}
    return list(best), list(best.values())


def warn_of_copied(copied: Counter[str]) -> None:
    if copied:
        shown = " ".join(sorted(copied, key=lambda c: (-copied[c], c))[:20])
        logging.getLogger("namerank").warning(
            "Copied through %d character(s) that the model never saw in training: %s",
            *(len(copied), shown + (" ..." if len(copied) > 20 else "")),
        )
