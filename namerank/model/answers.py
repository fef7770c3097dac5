"""From scored lists back to spelled candidates for each name."""

import heapq
import logging
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice, pairwise

import numpy as np

from namerank.arrays.lists import Lists
from namerank.data.lists import ResultBlock
from namerank.data.text.plurals import count_of
from namerank.generation.first_stage import Decoded
from namerank.generation.search.beam import MAX_CANDIDATES
from namerank.model.guesses import chance_of_copied_words, chance_of_guesses, copied_words
from namerank.model.model import Model
from namerank.model.repeats import Listed, Repeats
from namerank.names.alphabet import SplitName
from namerank.orthography.notation import Notation
from namerank.orthography.transforms.kana import joined_kana

_Believed = tuple[Listed, float]  # with the confidence in its first text


def spelled_results(
    decoded: Decoded,
    scores: np.ndarray,
    confidences: np.ndarray,
    n: int,
    model: Model,
    repeats: Repeats | None = None,
) -> ResultBlock:
    """Each name's n best candidates. Text is made only for those. Each part has a confidence."""
    speller, notation, alphabet = model.speller, model.notation, model.first_stage.alphabet
    parts = iter(_parts(decoded, scores, confidences, n, notation, repeats))
    believed = [
        next(parts) if split.is_whole else _joined(split, parts) for split in decoded.splits
    ]
    # Spelling takes the whole batch at once.
    spelled = iter(speller.spell_all([text for (texts, _), _ in believed for text in texts[:n]]))
    results = ResultBlock(list(decoded.names), [], [], [], [])
    for name, split, own in zip(decoded.names, decoded.splits, believed, strict=True):
        (folded, probabilities), confidence = own
        texts = _with_copies(islice(spelled, min(n, len(folded))), split)
        repeated = repeats is not None and (key := notation.source(name)) in repeats
        if not (repeated and split.is_whole):
            confidence *= chance_of_guesses(name, split, alphabet)
        if repeats and repeated and not split.is_whole:
            listed = texts + _with_copies(speller.spell_all(folded[n:]), split), probabilities
            listed, confidence = _weighed(repeats, key, listed, confidence, speller.spell)
            texts, probabilities = listed[0][:n], listed[1]
        results.sizes.append(len(texts))
        results.texts.extend(texts)
        results.probabilities.extend(probabilities[: len(texts)])
        results.confidences.append(confidence)
    return results


def _parts(
    decoded: Decoded,
    scores: np.ndarray,
    confidences: np.ndarray,
    n: int,
    notation: Notation,
    repeats: Repeats | None,
) -> list[_Believed]:
    """Each part's list. It is cut at n unless it will be joined to others, or weighed again."""
    keys = enumerate(repeats.keys_of(decoded, notation) if repeats else ())
    repeated = {part: key for part, key in keys if repeats and key in repeats}
    whole = np.array([split.is_whole for split in decoded.splits for _ in split.words], bool)
    depths = np.where(whole, min(n, MAX_CANDIDATES), MAX_CANDIDATES)
    depths[list(repeated)] = MAX_CANDIDATES
    ranked = _ranked(decoded.lists, scores, depths, notation)
    confidences = confidences * chance_of_copied_words(decoded.lists)
    parts = list(zip(ranked, confidences.tolist(), strict=True))
    if repeats:
        for part, key in repeated.items():
            parts[part] = _weighed(repeats, key, *parts[part])
    return parts


def _weighed(
    repeats: Repeats, key: str, own: Listed, confidence: float, spell: Callable[[str], str] = str
) -> _Believed:
    listed = repeats.weighed(key, *own, spell)
    return listed, repeats.confidence(key, listed[0][0], own, confidence, spell)


def _with_copies(texts: Iterable[str], split: SplitName) -> list[str]:
    if not split.copies:
        return list(texts)
    return [" ".join(split.with_copies(text).split()) for text in texts]


def _ranked(
    lists: Lists, scores: np.ndarray, depths: np.ndarray, notation: Notation
) -> Iterator[Listed]:
    rows = lists.order_by(scores)[lists.ranks < depths[lists.owners]]
    probabilities = lists.probabilities(scores.astype(np.float32))[rows].tolist()
    texts = lists.targets.take(rows).texts()
    bounds = np.cumsum(np.append(0, np.minimum(np.diff(lists.offsets), depths))).tolist()
    for word, (start, end) in enumerate(pairwise(bounds)):
        if start < end:
            yield texts[start:end], probabilities[start:end]
        else:
            unread = notation.source_text(lists.sources.spans().text(word))
            yield [notation.spoken_target(unread)], [1.0]


def _joined(split: SplitName, parts: Iterator[_Believed]) -> _Believed:
    """The likeliest ways to put a name together from the next parts, one for each of its words."""
    words = list(islice(parts, len(split.words)))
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
    return (list(best), list(best.values())), math.prod(confidence for _, confidence in words)


def copied_characters(decoded: Decoded) -> Counter[str]:
    """How many names had each character copied through."""
    copies = ("".join(split.copies) for split in decoded.splits if split.copies)
    copied = Counter(c for text in copies for c in set(text) - {" "})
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
