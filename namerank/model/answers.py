"""A name's way to its answer. `transliterated` decodes and scores it, and five stages follow:

    ranked → joined → with_guesses → with_repeats → written

`answers_of` runs the first four. Each takes and gives an `Answer`, in the model's letters.
"""

import heapq
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise

import numpy as np

from namerank.data.lists import RankedList
from namerank.generation.first_stage import Decoded
from namerank.generation.search.beam import MAX_CANDIDATES
from namerank.model.decoding import Decoding
from namerank.model.guesses import (
    copied_characters,
    discount_for_copied_words,
    discount_for_guesses,
)
from namerank.names.name import Name, SplitName
from namerank.orthography.writing.written_form import WrittenForm
from namerank.reranking.confidence import Scored


@dataclass(slots=True)
class Answer:
    """The candidates of a name or of one part of it, best first, and what they were made from."""

    source: str
    texts: list[str]
    probabilities: list[float]
    confidence: float  # in the first
    # Of a part: each candidate's row of the scored lists, which have its alignment.
    rows: Sequence[int] = ()
    # Of a name that was joined: its parts, and the candidate that each of its own takes from each.
    parts: Sequence["Answer"] = ()
    choices: Sequence[tuple[int, ...]] = ()
    # Of one that training repeated: the count of each text, and the answer without them.
    repeats: Mapping[str, float] | None = None
    without_repeats: "Answer | None" = None


def transliterated(decoding: Decoding, names: Sequence[Name], n: int) -> list[RankedList]:
    """A batch's whole way from names to text."""
    decoded = decoding.decode(names)
    answers = answers_of(decoding, decoded, decoding.scored(decoded.lists), n)
    return written(decoding.written_form, decoded, answers, n)


def answers_of(decoding: Decoding, decoded: Decoded, scored: Scored, n: int) -> list[Answer]:
    """One for each name, with at least n candidates if it has so many."""
    encode, repeats = decoding.written_form.notation.source.encode, decoding.repeats or ()
    names = [encode(split.name.text) if repeats else "" for split in decoded.splits]
    # Only a list that is neither joined nor reordered can be cut now, which spares making texts.
    depths = [
        min(n, MAX_CANDIDATES)
        if split.is_whole and name not in repeats and part not in repeats
        else MAX_CANDIDATES
        for name, split in zip(names, decoded.splits, strict=True)
        for part in split.parts
    ]
    parts, answers = ranked(decoding, decoded, scored, depths), []
    for name, split in zip(names, decoded.splits, strict=True):
        # A whole name that training repeated is known as it was typed, so nothing in it is a guess.
        origin = split.name.origin
        if split.is_whole and decoding.repeated(name, origin):
            answer = next(parts)
        else:
            own = [with_repeats(decoding, next(parts), part, origin) for part in split.parts]
            answer = with_guesses(joined(split.around, own) if split.around else own[0], split)
        answers.append(with_repeats(decoding, answer, name, origin, split))
    return answers


def ranked(
    decoding: Decoding, decoded: Decoded, scored: Scored, depths: Sequence[int]
) -> Iterator[Answer]:
    """Each part's list in the order of its scores. A part that has none stands for itself."""
    lists, notation = scored.lists, decoding.written_form.notation
    sizes = np.minimum(np.diff(lists.offsets), np.array(depths, np.int64))
    rows = lists.order_by(scored.scores)[lists.ranks < sizes[lists.owners]]
    probabilities = lists.probabilities(scored.scores.astype(np.float32))[rows].tolist()
    confidences = decoding.calibrator.confidences(scored) * discount_for_copied_words(lists)
    texts = lists.targets.take(rows).texts()
    sources = [part for split in decoded.splits for part in split.parts]
    spans = pairwise(np.cumsum(np.append(0, sizes)).tolist())
    for source, (start, end), confidence in zip(sources, spans, confidences.tolist(), strict=True):
        if start == end:
            yield Answer(source, [notation.target.apply(notation.source.text(source))], [1.0], 0.0)
        else:
            own = slice(start, end)
            yield Answer(source, texts[own], probabilities[own], confidence, rows[own])


def joined(around: Sequence[str], parts: Sequence[Answer], depth: int = MAX_CANDIDATES) -> Answer:
    """The likeliest ways to put a name together from its parts."""
    best, choices = {around[0]: 1.0}, {around[0]: tuple[int, ...]()}
    for part, after in zip(parts, around[1:], strict=True):
        longer: dict[str, float] = {}
        made_of = {}
        endings = [(at, text + after, part.probabilities[at]) for at, text in enumerate(part.texts)]
        for rank, (start, probability) in enumerate(best.items(), 1):
            # A pairing at ranks i and j has i * j - 1 others ahead of it.
            for at, ending, share in endings[: depth // rank]:
                if (text := start + ending) in longer:
                    longer[text] += probability * share
                else:
                    longer[text], made_of[text] = probability * share, (start, at)
        kept = heapq.nlargest(depth, longer, key=longer.__getitem__)
        total = sum(map(longer.__getitem__, kept))
        best = {text: longer[text] / total for text in kept}
        choices = {text: (*choices[made_of[text][0]], made_of[text][1]) for text in kept}
    confidence = math.prod(part.confidence for part in parts)
    whole = " ".join(part.source for part in parts), list(best), list(best.values()), confidence
    return Answer(*whole, parts=parts, choices=list(choices.values()))


def with_guesses(answer: Answer, split: SplitName) -> Answer:
    """Less sure, if something was copied or read as another letter."""
    discount = discount_for_guesses(split)
    return answer if discount == 1 else replace(answer, confidence=answer.confidence * discount)


def with_repeats(
    decoding: Decoding,
    answer: Answer,
    source: str,
    origin: str | None,
    split: SplitName | None = None,
) -> Answer:
    """Each repeat of a training pair weighs as much as the model's whole opinion of the source."""
    if not (counts := decoding.repeated(source, origin)):
        return answer
    if split and split.copies:
        answer = _as_repeated(answer, list(counts), split, decoding.written_form)
    own = dict(zip(answer.texts, answer.probabilities, strict=True))
    weights = own | {text: own.get(text, 0.0) + count for text, count in counts.items()}
    texts = sorted(weights, key=lambda text: -weights[text])[:MAX_CANDIDATES]
    total = sum(map(weights.__getitem__, texts))
    vote = answer.confidence * (own.get(texts[0], 0.0) / answer.probabilities[0])
    confidence = min((counts.get(texts[0], 0.0) + vote) / (1 + sum(counts.values())), 1.0)
    probabilities = [weights[text] / total for text in texts]
    return Answer(source, texts, probabilities, confidence, repeats=counts, without_repeats=answer)


def _as_repeated(answer: Answer, targets: list[str], split: SplitName, form: WrittenForm) -> Answer:
    """Candidates hold marks in place of copies, so they match these targets only once written."""
    by_form = dict(zip(form.write(targets), targets, strict=True))
    forms = map(split.with_copies, form.write(answer.texts))
    return replace(answer, texts=list(map(by_form.get, forms, answer.texts)))


def written(
    form: WrittenForm, decoded: Decoded, answers: Sequence[Answer], n: int
) -> list[RankedList]:
    """Each name's n best candidates as people write them, with what was copied put back."""
    texts, lists = iter(form.write([text for each in answers for text in each.texts[:n]])), []
    copies = copied_characters(decoded, form.notation)
    for split, answer, copied in zip(decoded.splits, answers, copies, strict=True):
        probabilities = answer.probabilities[:n]
        own = islice(texts, len(probabilities))
        shown = list(map(split.with_copies, own) if split.copies else own)
        best = split.name.text, shown, probabilities, answer.confidence
        lists.append(RankedList(*best, split.name.origin_taken, None, copied, split.stand_ins))
    return lists
