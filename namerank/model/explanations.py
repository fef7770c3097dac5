"""Why a name's candidates rank as they do: a view of its answer."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from namerank.generation.search.beam import MAX_CANDIDATES
from namerank.model.answers import Answer, answers_of
from namerank.model.decoding import Decoding
from namerank.model.whole_names import Parsed, bare, is_plain, parsed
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
    origin: str | None = None  # that the whole name was read in


def explain(decoding: Decoding, name: Name, n: int) -> list[Explanation]:
    parses = decoding.parser.parses([name], decoding.convention)[0] if decoding.parser else None
    if parses is None:
        return _of_parts(decoding, name, n)
    if is_plain(name, parses):
        return _of_parts(decoding, Name(name.text, parses[0].origin), n)
    (found,) = parsed(decoding, [(name, parses)])
    return [replace(each, origin=found.origin) for each in _of_parsed(decoding, found, n)]


def _of_parts(decoding: Decoding, name: Name, n: int) -> list[Explanation]:
    """Those of each part. If training repeated a name that is split, its repeats come first."""
    decoded = decoding.decode([name])
    scored = decoding.scored(decoded.lists)
    (answer,) = answers_of(decoding, decoded, scored, n)
    found = list(_explained(answer, n, decoding.written_form, scored))
    joined = answer.without_repeats or answer
    choices = dict(zip(joined.texts, joined.choices, strict=False))
    own = set(choices).difference(answer.repeats or ())
    made_of = {rank: choices[text] for rank, text in enumerate(answer.texts[:n], 1) if text in own}
    for at, part in enumerate(joined.parts):
        for each in _explained(part, n, decoding.written_form, scored):
            ranks = [rank for rank, chosen in made_of.items() if chosen[at] + 1 == each.rank_after]
            found.append(replace(each, part_of=ranks))
    return [replace(each, origin=decoded.splits[0].name.origin_taken) for each in found]


def _explained(answer: Answer, n: int, form: WrittenForm, scored: Scored) -> Iterator[Explanation]:
    """Of the first n candidates, those that have a row of the scored lists, or were repeated."""
    own, repeats = answer.without_repeats or answer, answer.repeats or {}
    lists, notation, segments = scored.lists, form.notation, scored.lists.all_segment_texts()
    rows = dict(zip(own.texts, own.rows, strict=False))
    before = dict(zip(own.texts, own.probabilities, strict=True))
    relative, certain = _relative_shares(scored) if rows else {}, 0.0
    if rows:  # the score that a probability of 1 would have
        certain = sum(each[own.rows[0]] for each in relative.values()) - math.log(
            own.probabilities[0]
        )
    for rank, text in enumerate(answer.texts[:n], 1):
        if (row := rows.get(text)) is None and text not in repeats:
            continue
        source = answer.source if row is None else own.source
        shares = {
            group: 0.0 if row is None else float(each[row]) for group, each in relative.items()
        }
        score = sum(shares.values(), 0.0)
        if text in repeats:
            score = float(certain) + math.log(repeats[text] + before.get(text, 0.0))
        if repeats:
            shares["repeats"] = score - sum(shares.values())
        words = lists.links.word_texts(row) if lists.links and row is not None else [(source, text)]
        shown, *spellings = form.write([text, *(spelling for _, spelling in words)])
        yield Explanation(
            word=notation.source.text(source),
            text=shown,
            segments=notation.segment_texts(words if row is None else segments[row]),
            rank_before=1 + (len(rows) if row is None else int(lists.ranks[row])),
            rank_after=rank,
            probability=answer.probabilities[rank - 1],
            score=score,
            shares=shares,
            words=[(notation.source.text(words[at][0]), each) for at, each in enumerate(spellings)],
            part_of=[rank],
        )


def _of_parsed(decoding: Decoding, name: Parsed, n: int) -> Iterator[Explanation]:
    """Those of each word that one of the n best candidates has, over all parses with that word."""
    ranks = {bare(text): rank for rank, text in enumerate(name.answer.texts[:n], 1)}
    chances: defaultdict[tuple[int, str], Counter[str]] = defaultdict(Counter)
    part_of: defaultdict[tuple[int, str], dict[str, list[int]]] = defaultdict(dict)
    odds, written = Counter[tuple[int, str]](), dict[str, str]()
    for parse, answer in name.ways:
        words = [(at, word.text) for at, word in enumerate(parse.words)]
        odds.update(dict.fromkeys(words, parse.odds))
        for word, part in zip(words, answer.parts, strict=True):
            for text, probability in zip(part.texts, part.probabilities, strict=True):
                chances[word].update(
                    {written.setdefault(bare(text), text): parse.odds * probability}
                )
        for text, choice in zip(answer.texts, answer.choices, strict=True):
            if rank := ranks.pop(bare(text), None):
                for word, part, at in zip(words, answer.parts, choice, strict=True):
                    part_of[word].setdefault(written[bare(part.texts[at])], []).append(rank)
    for word in sorted(part_of, key=lambda word: word[0]):
        spellings = {text: chance / odds[word] for text, chance in chances[word].most_common(n)}
        yield from _of_word(decoding, Name(word[1], name.origin), spellings, part_of[word])


def _of_word(
    decoding: Decoding,
    typed: Name,
    spellings: Mapping[str, float],
    part_of: Mapping[str, list[int]],
) -> Iterator[Explanation]:
    """What dictionaries, tables and other origins add to the model's opinion is one more share."""
    source = decoding.written_form.notation.source
    word = source.text(source.encode(typed.text))
    own = [each for each in _of_parts(decoding, typed, MAX_CANDIDATES) if each.word == word]
    by_text = {bare(each.text): each for each in reversed(own)}
    certain = own[0].score - math.log(own[0].probability) if own else 0.0
    for rank, (text, probability) in enumerate(spellings.items(), 1):
        known, score = by_text.get(bare(text)), certain + math.log(probability)
        shares = known.shares if known else dict.fromkeys(own[0].shares if own else (), 0.0)
        yield Explanation(
            word=word,
            text=text,
            segments=known.segments if known else [(word, text.lower())],
            rank_before=known.rank_before if known else len(own) + 1,
            rank_after=rank,
            probability=probability,
            score=score,
            shares=shares | {"parses": score - sum(shares.values())},
            words=[(word, text)],
            part_of=sorted(part_of.get(text, ())),
        )


def _relative_shares(scored: Scored) -> dict[str, np.ndarray]:
    """Less the mean of each list, which leaves what tells its candidates apart."""
    owners, sizes = scored.lists.owners, np.diff(scored.lists.offsets)
    return {
        group: share - np.bincount(owners, share)[owners] / sizes[owners]
        for group, share in (scored.shares or {}).items()
    }
