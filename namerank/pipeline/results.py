"""From scored lists back to spelled candidates for each name."""

import heapq
import logging
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise

import numpy as np

from namerank.arrays.lists import Lists
from namerank.data.records import Result, candidates_of
from namerank.data.text.plurals import count_of
from namerank.generation.first_stage import Decoded
from namerank.generation.search.beam import MAX_CANDIDATES
from namerank.orthography.alphabet import SplitName
from namerank.orthography.notation import Notation
from namerank.orthography.spelling import Speller
from namerank.pipeline.repeats import Listed, Repeats


def spelled_results(
    decoded: Decoded, scores: np.ndarray, n: int, speller: Speller, repeats: Repeats | None = None
) -> list[Result]:
    """Each name's n best candidates. Text is made only for those."""
    notation = speller.notation
    whole = all(split.is_whole for split in decoded.splits)
    parts = _ranked(decoded.lists, scores, n if whole and not repeats else MAX_CANDIDATES, notation)
    if repeats:
        listed = zip(repeats.keys_of(decoded, notation), parts, strict=True)
        parts = (repeats.weighed(key, *own) if key in repeats else own for key, own in listed)
    results = []
    for name, split in zip(decoded.names, decoded.splits, strict=True):
        texts, probabilities = next(parts) if split.is_whole else _joined(split, parts)
        if repeats and not split.is_whole and (folded := notation.source(name)) in repeats:
            texts = _written(texts, split, speller)
            texts, probabilities = repeats.weighed(folded, texts, probabilities, speller.spell)
        else:
            texts = _written(texts[:n], split, speller)
        results.append(Result(name, candidates_of(texts[:n], probabilities)))
    return results


def _written(folded: list[str], split: SplitName, speller: Speller) -> list[str]:
    texts = speller.spell_all(folded)
    return [" ".join(split.with_copies(text).split()) for text in texts] if split.copies else texts


def _ranked(lists: Lists, scores: np.ndarray, depth: int, notation: Notation) -> Iterator[Listed]:
    rows = lists.order_by(scores)[lists.ranks < depth]
    probabilities = lists.probabilities(scores.astype(np.float32))[rows].tolist()
    texts = lists.targets.take(rows).texts()
    bounds = np.cumsum(np.append(0, np.minimum(np.diff(lists.offsets), depth))).tolist()
    for word, (start, end) in enumerate(pairwise(bounds)):
        if start < end:
            yield texts[start:end], probabilities[start:end]
        else:
            yield [notation.source_text(lists.sources.spans().text(word))], [1.0]


def _joined(split: SplitName, words: Iterator[Listed]) -> Listed:
    """The likeliest ways to put a name together from a candidate for each of its words."""
    best = {split.fixed[0]: 1.0}
    for listed, after in zip(islice(words, len(split.words)), split.fixed[1:], strict=True):
        longer: Counter[str] = Counter()
        for rank, (start, probability) in enumerate(best.items(), 1):
            # A pairing at ranks i and j has i * j - 1 others ahead of it.
            for text, share in islice(zip(*listed, strict=True), MAX_CANDIDATES // rank):
                longer[start + text + after] += probability * share  # type: ignore[assignment]
        kept = heapq.nlargest(MAX_CANDIDATES, longer.items(), key=lambda item: item[1])
        total = sum(probability for _, probability in kept)
        best = {text: probability / total for text, probability in kept}
    return list(best), list(best.values())


def copied_characters(decoded: Decoded) -> Counter[str]:
    """How many names had each character copied through."""
    copied = Counter(c for split in decoded.splits for c in set("".join(split.copies)) - {" "})
    without_candidates = np.flatnonzero(np.diff(decoded.lists.offsets) == 0)
    for word in decoded.lists.sources.take(without_candidates).texts():
        copied.update(set(word))
    return copied


def warn_of_copied(copied: Counter[str]) -> None:
    if copied:
        shown = " ".join(sorted(copied, key=lambda c: (-copied[c], c))[:20])
        logging.getLogger("namerank").warning(
            "Copied through %s that the model never saw in training, or takes for no name: %s",
            *(count_of(len(copied), "character"), shown + (" ..." if len(copied) > 20 else "")),
        )
