"""How the ready-made models into English cut a piece of a name into words, and spell each."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from heapq import nlargest
from typing import NamedTuple

from namerank.model.answers import Answer
from namerank.model.decoding import Decoding
from namerank.model.whole_names import spelled_parses
from namerank.names.name import Name
from namerank.names.parse import Parse, Word
from namerank.names.tables import RuleTable, Spelling
from namerank.ready_made.auto import AutoDecoding, AutoModel, by_language
from namerank.search.cutting import (
    has_model,
    is_read_whole,
    letters_of,
    pieces_of,
    spelling_of,
)
from namerank.search.forms import COST_UNIT, SpelledWord
from namerank.search.rules import word_rules

_SPELLINGS, _LEAST_SPELLING = 16, 1e-3
_CUTS, _LEAST_CUT = 3, 0.02
# Two languages of one alphabet spell a word much alike, but read a Chinese character their own way.
_LEAST_LANGUAGE, _LEAST_LANGUAGE_OF_WHOLE = 0.5, 0.002
_NAMED_LETTER = 0.3  # the chance that a word which is the name of a letter is an initial
_WITHOUT_ARTICLE, _HYPHEN_OR_SPACE = 0.25, re.compile("[- ]")


class PieceCut(NamedTuple):
    """One way to take a piece."""

    words: tuple[SpelledWord, ...]
    cost: int = 0


_AUTO = AutoModel()  # all indexes share its models


def read_pieces(pieces: Sequence[str]) -> list[list[PieceCut]]:
    """The ways to take each, the likeliest first."""
    modelled = list(filter(has_model, pieces))
    read = dict(zip(modelled, _by_models(modelled), strict=True))
    return [read.get(piece) or [_as_spelled(piece)] for piece in pieces]


def _as_spelled(piece: str) -> PieceCut:
    text = spelling_of(piece)
    return PieceCut((SpelledWord(text, (text,), (0,)),) if text else ())


class _AlikeParses:
    """What all the parses say that cut a piece into the same words."""

    def __init__(self, words: int) -> None:
        self.chance = self.own = 0.0
        self.spellings = [defaultdict[str, float](float) for _ in range(words)]


def _by_models(pieces: Sequence[str]) -> Iterator[list[PieceCut]]:
    least = [_LEAST_LANGUAGE_OF_WHOLE if is_read_whole(p) else _LEAST_LANGUAGE for p in pieces]
    languages = _AUTO.languages(list(map(Name, pieces)), least)
    found: list[dict[tuple[str, ...], _AlikeParses]] = [{} for _ in pieces]
    for code, places in by_language(languages).items():
        decoding = AutoDecoding(_AUTO, fast=True).decoding(code)
        assert decoding.parser
        parses = _parses(decoding, code, [pieces[at] for at in places])
        answers = iter(spelled_parses(decoding, [each for own in parses for each in own]))
        for at, parse in (
            (at, each) for at, own in zip(places, parses, strict=True) for each in own
        ):
            copied = [word for copy in parse.copies for word in pieces_of(copy)]
            letters = tuple(map(letters_of, [*(word.text for word in parse.words), *copied]))
            way = found[at].setdefault(letters, _AlikeParses(len(letters)))
            chance = parse.odds * languages[at][code]
            is_own = parse.is_own and decoding.parser.orders_names
            way.chance += chance
            way.own += chance * is_own
            lacking = None if parse.is_own else word_rules().lacking_letters.get(code)
            for spellings, answer in zip(way.spellings, next(answers), strict=False):
                for text, share in _spellings_in(answer, lacking, has_articles=not is_own):
                    spellings[text] += chance * share
    return map(_likeliest_cuts, found)


def _spellings_in(
    answer: Answer, lacking: RuleTable | None, has_articles: bool
) -> Iterator[tuple[str, float]]:
    """Other scripts join an article to its word, and a list may leave it out: al-Assad is Assad."""
    for text, probability in zip(answer.texts, answer.probabilities, strict=True):
        shares, (article, *rest) = {text: 1.0}, _HYPHEN_OR_SPACE.split(text, 1)
        if rest and has_articles and spelling_of(article) in word_rules().particles:
            shares = {text: 1 - _WITHOUT_ARTICLE, rest[0]: _WITHOUT_ARTICLE}
        for spelling, share in zip(map(spelling_of, shares), shares.values(), strict=True):
            others = lacking.spellings(spelling) if lacking else {spelling: Spelling(1.0)}
            for other, each in others.items():
                yield other, probability * share * each.probability


def _parses(decoding: Decoding, code: str, pieces: Sequence[str]) -> list[list[Parse]]:
    """Compatriots' names have the language's other spellings too."""
    assert decoding.parser
    parse = partial(decoding.parser.parses, convention=decoding.convention)
    found, other = parse(list(map(Name, pieces))), word_rules().other_spellings.get(code)
    if other is None:
        return found
    places = [at for at, parses in enumerate(found) if any(each.is_own for each in parses)]
    if other.table:
        others = [
            [_by_table(each, other.table) for each in found[at] if each.is_own] for at in places
        ]
    else:
        others = parse([Name(pieces[at], other.country) for at in places])
    for at, parses in zip(places, others, strict=True):
        own = [each for each in parses if each.is_own]
        share = sum(each.odds for each in found[at] if each.is_own) * other.share
        total = sum(each.odds for each in own)
        found[at] += [each._replace(odds=each.odds / total * share) for each in own]
    return found


def _by_table(parse: Parse, table: RuleTable) -> Parse:
    def spelled(word: Word) -> Word:
        if table.unread(word.text):
            return word
        spellings = table.spellings(word.text).items()
        return Word(word.text, {text: each.probability for text, each in spellings})

    return parse._replace(words=list(map(spelled, parse.words)))


def _likeliest_cuts(ways: Mapping[tuple[str, ...], _AlikeParses]) -> list[PieceCut]:
    cuts: list[PieceCut] = []
    for letters, way in sorted(ways.items(), key=lambda each: -each[1].chance)[:_CUTS]:
        if way.chance >= _LEAST_CUT or not cuts:
            is_own = 2 * way.own > way.chance
            words = (_word(each, way.spellings[at], is_own) for at, each in enumerate(letters))
            cuts.append(PieceCut(tuple(filter(None, words)), _cost(way.chance)))
    return cuts


def _word(letters: str, found: Mapping[str, float], is_own: bool) -> SpelledWord | None:
    """None for one that has no spelling at all."""
    chances = {text: p for text, p in found.items() if text and p} or {spelling_of(letters): 1.0}
    if not letters or "" in chances:
        return None
    if initials := word_rules().initials.get(letters):
        share = sum(chances.values()) * (len(initials) if len(letters) == 1 else _NAMED_LETTER)
        for at, initial in enumerate(initials):
            chances[initial] = chances.get(initial, 0.0) + share / 2**at
    total = sum(chances.values())
    best = [
        (text, chances[text] / total) for text in nlargest(_SPELLINGS, chances, chances.__getitem__)
    ]
    texts, probabilities = zip(*(each for each in best if each[1] >= _LEAST_SPELLING), strict=True)
    return SpelledWord(letters, texts, tuple(map(_cost, probabilities)), is_own)


def _cost(probability: float) -> int:
    return round(-math.log(min(probability, 1.0)) / COST_UNIT)
