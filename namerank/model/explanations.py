"""Why a name's candidates rank as they do: a view of its answer."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from namerank.model.answers import Answer, answers_of
from namerank.model.decoding import Decoding
from namerank.names.name import Name
from namerank.orthography.writing.written_form import WrittenForm
from namerank.reranking.confidence import Scored


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """Why one candidate ranks as it does."""

    word: str  # the name, or a part of it, as the model reads it
    text: str
    segments: list[tuple[str, str]]  # in the model's letters and its order, but with none split
    rank_before: int
    rank_after: int
    probability: float
    score: float
    shares: dict[str, float]  # by feature group; they add up to the score
    # Each word of the source with what it became, which is "" if it was left out.
    words: list[tuple[str, str]] = field(default_factory=list)
    # The ranks, from 1 to n, of the whole name's candidates that are made with this one.
    part_of: list[int] = field(default_factory=list)


def explain(decoding: Decoding, name: Name, n: int) -> list[Explanation]:
    """Those of each part. If training repeated a name that is split, its repeats come first."""
    decoded = decoding.decode([name])
    scored = decoding.scored(decoded.lists)
    (answer,) = answers_of(decoding, decoded, scored, n)
    explained = _Explainer(decoding.written_form, scored).explained
    found = [replace(each, part_of=[each.rank_after]) for each in explained(answer, n)]
    joined = answer.without_repeats or answer
    choices = dict(zip(joined.texts, joined.choices, strict=False))
    own = set(choices).difference(answer.repeats or ())
    made_of = {rank: choices[text] for rank, text in enumerate(answer.texts[:n], 1) if text in own}
    for at, part in enumerate(joined.parts):
        for each in explained(part, n):
            ranks = [rank for rank, chosen in made_of.items() if chosen[at] + 1 == each.rank_after]
            found.append(replace(each, part_of=ranks))
    return found


class _Explainer:
    """Scores are relative to the mean of the list, which leaves what tells candidates apart."""

    def __init__(self, form: WrittenForm, scored: Scored) -> None:
        self._form = form
        self._lists = lists = scored.lists
        self._segments, sizes = lists.all_segment_texts(), np.diff(lists.offsets)[lists.owners]
        self._shares = {
            group: share - np.bincount(lists.owners, share)[lists.owners] / sizes
            for group, share in (scored.shares or {}).items()
        }

    def explained(self, answer: Answer, n: int) -> Iterator[Explanation]:
        """Of the first n candidates, those that have a row of their own, or were repeated."""
        own, repeats = answer.without_repeats or answer, answer.repeats or {}
        rows = dict(zip(own.texts, own.rows, strict=False))
        before = dict(zip(own.texts, own.probabilities, strict=True))
        # The score that a probability of 1 would have.
        first = sum(self._shares_of(own.rows[0]).values()) if rows else None
        certain = 0.0 if first is None else first - math.log(own.probabilities[0])
        for rank, text in enumerate(answer.texts[:n], 1):
            if text in rows:
                each = self._of_row(own.source, text, rows[text])
            elif text in repeats:
                each = self._of_repeat(answer.source, text, own)
            else:
                continue
            if repeats:
                weight = repeats.get(text, 0.0) + before.get(text, 0.0)
                score = certain + math.log(weight) if text in repeats else each.score
                each = replace(
                    each, score=score, shares=each.shares | {"repeats": score - each.score}
                )
            yield replace(each, rank_after=rank, probability=answer.probabilities[rank - 1])

    def _of_row(self, source: str, text: str, row: int) -> Explanation:
        links = self._lists.links
        words = links.word_texts(row) if links else [(source, text)]
        rank, shares = int(self._lists.ranks[row]) + 1, self._shares_of(row)
        return self._explanation(source, text, words, self._segments[row], rank, shares)

    def _of_repeat(self, source: str, text: str, own: Answer) -> Explanation:
        """No generator proposed it as a whole."""
        whole, shares = [(source, text)], dict.fromkeys(self._shares if len(own.rows) else (), 0.0)
        return self._explanation(source, text, whole, whole, len(own.rows) + 1, shares)

    def _explanation(
        self,
        source: str,
        text: str,
        words: list[tuple[str, str]],
        segments: list[tuple[str, str]],
        rank: int,
        shares: dict[str, float],
    ) -> Explanation:
        notation = self._form.notation
        shown, *spellings = self._form.write([text, *(spelling for _, spelling in words)])
        return Explanation(
            word=notation.source.text(source),
            text=shown,
            segments=notation.segment_texts(segments),
            rank_before=rank,
            rank_after=rank,
            probability=0.0,
            score=sum(shares.values(), 0.0),
            shares=shares,
            words=list(
                zip((notation.source.text(word) for word, _ in words), spellings, strict=True)
            ),
        )

    def _shares_of(self, row: int) -> dict[str, float]:
        return {group: float(share[row]) for group, share in self._shares.items()}
