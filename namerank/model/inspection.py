"""Looking inside a model, and inside one of its decisions."""

import math
import re
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from namerank.arrays.lists import SCORE
from namerank.features.extraction import extract_features
from namerank.features.words import WordLayout
from namerank.model.model import Model
from namerank.orthography.notation import Notation

_WHOLE_WORD = re.compile(r"\b(word|spelling)(\[[-+]\d\])?=[^=]*")  # in a feature's name


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """Why one candidate ranks as it does."""

    word: str  # the name, or a part of it, as the model reads it
    text: str
    segments: list[tuple[str, str]]  # in the model's letters and its order, but with kana whole
    rank_before: int
    rank_after: int
    probability: float
    score: float
    shares: dict[str, float]  # by feature group; they add up to the score
    # Each word of the source with what it became, which is "" if it was left out.
    words: list[tuple[str, str]] = field(default_factory=list)


def explain(model: Model, name: str, n: int) -> list[Explanation]:
    """Scores are relative to the mean of the list, which leaves what tells candidates apart."""
    decoded = model.first_stage.decode([name])
    lists = decoded.lists
    if model.ranker is None:
        shares = {"generator": lists.scores[SCORE].astype(np.float64)}
    else:
        shares = model.ranker.shares(extract_features(lists, model.groups))
    scores = sum(shares.values(), np.zeros(lists.targets.size))
    probabilities = lists.probabilities(scores.astype(np.float32))
    sizes = np.diff(lists.offsets)[lists.owners]
    relative = {
        group: share - np.bincount(lists.owners, share)[lists.owners] / sizes
        for group, share in shares.items()
    }
    words, texts, segments = lists.sources.texts(), lists.targets.texts(), lists.all_segment_texts()
    spelled, notation = model.speller.spell, model.notation
    linked = [
        lists.links.word_texts(row) if lists.links else [(words[owner], texts[row])]
        for row, owner in enumerate(lists.owners)
    ]
    by_part: list[dict[str, Explanation]] = [{} for _ in words]
    for rank, row in zip(lists.ranks, lists.order_by(scores), strict=True):
        by_part[lists.owners[row]][texts[row]] = Explanation(
            word=notation.source_text(words[lists.owners[row]]),
            text=spelled(texts[row]),
            segments=notation.segment_texts(segments[row]),
            rank_before=int(lists.ranks[row]) + 1,
            rank_after=int(rank) + 1,
            probability=float(probabilities[row]),
            score=float(sum(share[row] for share in relative.values())),
            shares={group: float(share[row]) for group, share in relative.items()},
            words=[
                (notation.source_text(word), spelled(spelling)) for word, spelling in linked[row]
            ],
        )
    keys = list(model.repeats.keys_of(decoded, notation)) if model.repeats else words
    if not decoded.splits[0].is_whole:  # its repeats, if any, come before its parts
        keys, by_part = [notation.source(name), *keys], [{}, *by_part]
    parts = map(partial(_with_repeats, model), keys, by_part)
    return [each for explanations in parts for each in explanations[:n]]


def _with_repeats(model: Model, word: str, listed: dict[str, Explanation]) -> list[Explanation]:
    """What a name's repeats add to its candidates' scores is a share of its own."""
    if not (model.repeats and word in model.repeats):
        return list(listed.values())
    counts, first = model.repeats.of(word), next(iter(listed.values()), None)
    certain = first.score - math.log(first.probability) if first else 0.0  # the score of a P of 1
    own = [each.probability for each in listed.values()] or [1.0]
    texts, probabilities = model.repeats.weighed(word, list(listed) or [word], own)
    explanations = []
    for rank, (text, probability) in enumerate(zip(texts, probabilities, strict=True), 1):
        if text not in listed and text not in counts:  # it stands for all that the model would say
            continue
        each = listed.get(text) or Explanation(
            word=model.notation.source_text(word),
            text=model.speller.spell(text),
            segments=[model.notation.segment_text((word, text))],
            rank_before=len(listed) + 1,
            rank_after=rank,
            probability=0.0,
            score=0.0,
            shares=dict.fromkeys(first.shares if first else (), 0.0),
            words=[(model.notation.source_text(word), model.speller.spell(text))],
        )
        score = (
            certain + math.log(counts[text] + each.probability) if text in counts else each.score
        )
        shares = each.shares | {"repeats": score - each.score}
        explanations.append(
            replace(each, rank_after=rank, probability=probability, score=score, shares=shares)
        )
    return explanations


def inspect(model: Model, top: int) -> dict[str, Any]:
    stage, record = model.first_stage.combination, model.record
    numeric = model.ranker.numeric if model.ranker else {}
    chosen = {"generators": list(stage.generators), "groups": [g.name for g in model.groups]}
    weights = {
        f"{name} generator": [list(each) for each in generator.top_weights(top)]
        for name, generator in stage.generators.items()
    }
    if len(stage.generators) > 1:
        weights["combination"] = list(
            map(list, zip(stage.generators, stage.weights.tolist(), strict=True))
        )
    if full_names := model.first_stage.full_names:
        weights["full names"] = [list(each) for each in full_names.top_weights()[:top]]
    if model.ranker:
        chosen["epoch picked"] = model.ranker.epoch  # type: ignore[assignment]
        largest = sorted(numeric.items(), key=lambda item: -abs(item[1]))[:top]
        weights["reranker, numeric"] = [[f"{g}: {name}", weight] for (g, name), weight in largest]
        weights["reranker, indicators"] = [
            [f"{group}: {_with_written_words(group, name, model.notation)}", weight]
            for group, name, weight in record["indicators"][:top]
        ]
    return {
        "settings": chosen | record["settings"],
        "data": record["data"],
        "weights": model.notation.with_symbols(weights),
    }


def _with_written_words(group: str, feature: str, notation: Notation) -> str:
    """Whole words go back to written form. Pieces of words stay in the model's letters."""

    def written(cell: re.Match[str]) -> str:
        return (notation.written_source if cell[1] == "word" else notation.written_target)(cell[0])

    return _WHOLE_WORD.sub(written, feature) if group == WordLayout.name else feature
