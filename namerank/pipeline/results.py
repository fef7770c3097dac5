"""From scored lists back to spelled candidates for each name."""

import heapq
import logging
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, pairwise

import numpy as np

from namerank.arrays.lists import Lists
from namerank.data.records import Result, candidates_of
from namerank.data.text.plurals import count_of
from namerank.generation.first_stage import Decoded
from namerank.generation.search.beam import MAX_CANDIDATES
from namerank.orthography.alphabet import SplitName
from namerank.orthography.kana import joined_kana
from namerank.orthography.notation import Notation
from namerank.orthography.spelling import Speller
from namerank.pipeline.guesses import chance_of_copied_words, chance_of_guesses, copied_words
from namerank.pipeline.model import Model
from namerank.pipeline.repeats import Listed, Repeats

_Believed = tuple[Listed, float]  # with the confidence in its first text


def spelled_results(
    decoded: Decoded,
    scores: np.ndarray,
    confidences: np.ndarray,
    n: int,
    model: Model,
    repeats: Repeats | None = None,
) -> list[Result]:
    """Each name's n best candidates. Text is made only for those. Each part has a confidence."""
    speller, notation = model.speller, model.notation
    whole = all(split.is_whole for split in decoded.splits)
    ranked = _ranked(
        decoded.lists, scores, n if whole and not repeats else MAX_CANDIDATES, notation
    )
    confidences = confidences * chance_of_copied_words(decoded.lists)
    parts: Iterator[_Believed] = zip(ranked, confidences.tolist(), strict=True)
    if repeats:
        keyed = zip(repeats.keys_of(decoded, notation), parts, strict=True)
        parts = (_weighed(repeats, key, *own) if key in repeats else own for key, own in keyed)
    results = []
    for name, split in zip(decoded.names, decoded.splits, strict=True):
        own = list(islice(parts, len(split.words)))
        texts, probabilities = own[0][0] if split.is_whole else _joined(split, own)
        confidence = math.prod(each for _, each in own)
        repeated = repeats is not None and (folded := notation.source(name)) in repeats
        if not (repeated and split.is_whole):
            confidence *= chance_of_guesses(name, split, model.first_stage.alphabet)
        if repeats and repeated and not split.is_whole:
            listed = _written(texts, split, speller), probabilities
            listed, confidence = _weighed(repeats, folded, listed, confidence, speller.spell)
            texts, probabilities = listed
        else:
            texts = _written(texts[:n], split, speller)
        results.append(Result(name, candidates_of(texts[:n], probabilities), confidence=confidence))
    return results


def _weighed(
    repeats: Repeats, key: str, own: Listed, confidence: float, spell: Callable[[str], str] = str
) -> _Believed:
    listed = repeats.weighed(key, *own, spell)
    return listed, repeats.confidence(key, listed[0][0], own, confidence, spell)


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
            unread = notation.source_text(lists.sources.spans().text(word))
            yield [notation.spoken_target(unread)], [1.0]


def _joined(split: SplitName, words: Sequence[_Believed]) -> Listed:
    """The likeliest ways to put a name together from a candidate for each of its words."""
    best = {split.fixed[0]: 1.0}
    for (listed, _), after in zip(words, split.fixed[1:], strict=True):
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
    unspelled = decoded.lists.sources.take(without_candidates).texts()
    for word in unspelled + [word for _, word in copied_words(decoded.lists)]:
        copied.update(set(joined_kana(word)))
    return copied


def warn_of_copied(copied: Counter[str]) -> None:
    if copied:
        shown = " ".join(sorted(copied, key=lambda c: (-copied[c], c))[:20])
        logging.getLogger("namerank").warning(
            "Copied through %s that the model never saw in training, or takes for no name: %s",
            *(count_of(len(copied), "character"), shown + (" ..." if len(copied) > 20 else "")),
        )
