"""A name's answer from its parses. Only a model with a `NameParser` has them.

The model's own two stages spell each word. Their candidates, and those of the dictionaries and
tables, are added up by their chances: for each word, and then over the parses of the whole name.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import compress
from operator import not_
from typing import NamedTuple

from namerank.data.lists import RankedList
from namerank.generation.search.beam import MAX_CANDIDATES
from namerank.model.answers import Answer, joined, transliterated
from namerank.model.decoding import Decoding
from namerank.model.guesses import chance_of_copy, characters_of
from namerank.model.name_confidence import Clues
from namerank.names.forms import NAME, affixed
from namerank.names.name import Name
from namerank.names.parse import Parse, Request, Word
from namerank.names.tables import capitalised

_WORD_DEPTH = 15  # for one of several words, or a later parse; the best 50 hardly reach deeper
_LEAST_REQUEST = 0.01
_MIXED_STYLES = 0.05  # how likely it is that two words of a name spell the same letters differently
_LEAST_CHANCE = 1e-9  # keeps the order of candidates in which there is no confidence at all

Answerer = Callable[[Sequence[Name], int], list[RankedList]]  # so many candidates for each name


class Parsed(NamedTuple):
    answer: Answer
    ways: Sequence[tuple[Parse, Answer]]  # each parse with its own answer, the likeliest first
    copied: str
    guessed: str

    def ranked(self, n: int) -> RankedList:
        answer = self.answer
        best = answer.texts[:n], answer.probabilities[:n]
        return RankedList(
            answer.source, *best, answer.confidence, self.origin, None, self.copied, self.guessed
        )

    @property
    def origin(self) -> str | None:
        """That of the parses which gave the first candidate most of its chance."""
        if len(origins := {parse.origin for parse, _ in self.ways}) == 1:
            return origins.pop()
        first, chances = bare(self.answer.texts[0]), Counter[str | None]()
        for parse, answer in self.ways:
            found = zip(answer.texts, answer.probabilities, strict=True)
            share = next((p for text, p in found if bare(text) == first), 0.0)
            chances.update({parse.origin: parse.odds * share})
        return chances.most_common(1)[0][0]


def answered(decoding: Decoding, names: Sequence[Name], n: int) -> list[RankedList]:
    """As `transliterated`, but through the model's parser if it has one."""
    if decoding.parser is None:
        return transliterated(decoding, names, n)
    parses = decoding.parser.parses(names, decoding.convention)
    lists = [
        each._replace(guessed=decoding.parser.strangers(each.guessed)) if each.guessed else each
        for each in _uncalibrated(decoding, names, parses, n)
    ]
    if decoding.name_calibrator is None or decoding.convention.standard:
        return lists
    confidences = decoding.name_calibrator.confidences(list(map(clues, lists, parses)))
    return [each._replace(confidence=c) for each, c in zip(lists, confidences, strict=True)]


def clues(ranked: RankedList, parses: Sequence[Parse]) -> Clues:
    own = sum(parse.odds for parse in parses if parse.is_own)
    return Clues(ranked.confidence or 0.0, own)


def _uncalibrated(
    decoding: Decoding, names: Sequence[Name], parses: Sequence[Sequence[Parse]], n: int
) -> list[RankedList]:
    plain = list(map(is_plain, names, parses))
    every = list(zip(names, parses, strict=True))
    words = [Name(name.text, each[0].origin) for name, each in compress(every, plain)]
    of_words = transliterated(decoding, words, n) if words else []
    found = parsed(decoding, list(compress(every, map(not_, plain))))
    streams = (each.ranked(n) for each in found), iter(of_words)
    return [next(streams[each]) for each in plain]


def is_plain(name: Name, parses: Sequence[Parse]) -> bool:
    """Whether it is one foreign word in one origin, to which the parser has nothing to add."""
    return len(parses) == 1 and list(parses[0].words) == [Word.for_model(name.text)]


def parsed(decoding: Decoding, names: Sequence[tuple[Name, Sequence[Parse]]]) -> list[Parsed]:
    spelled = _requested(decoding, [parse for _, parses in names for parse in parses], _depth)
    return [_of_name(name, parses, spelled) for name, parses in names]


def spelled_parses(decoding: Decoding, parses: Sequence[Parse]) -> list[list[Answer]]:
    """A short list for each word of each parse. They are not put together."""
    spelled = _requested(decoding, parses, lambda *_: _WORD_DEPTH).get(_WORD_DEPTH, {})
    return [
        [_of_word(word, parse.origin, spelled, _WORD_DEPTH) for word in parse.words]
        for parse in parses
    ]


def _requested(
    decoding: Decoding, parses: Sequence[Parse], depth_of: Callable[[Parse, Word], int]
) -> dict[int, dict[Name, RankedList]]:
    """What the model of words makes of each request, by the depth of its list."""
    wanted: dict[int, dict[Name, None]] = {_WORD_DEPTH: {}, MAX_CANDIDATES: {}}
    for parse in parses:
        for word in parse.words:
            depth = depth_of(parse, word)
            for request in _requests(word, depth):
                wanted[depth][Name(request.text, parse.origin)] = None
    return {
        depth: dict(zip(words, transliterated(decoding, list(words), depth), strict=True))
        for depth, words in wanted.items()
        if words
    }


def _depth(parse: Parse, word: Word) -> int:
    return MAX_CANDIDATES if len(parse.words) == 1 or word.marks else _WORD_DEPTH


def _requests(word: Word, depth: int) -> Sequence[Request]:
    """The model is spared those that could not reach a short list."""
    if depth == MAX_CANDIDATES or not word.listed:
        return word.requests
    return [each for each in word.requests if each.share >= _LEAST_REQUEST]


def _of_name(
    name: Name, parses: Sequence[Parse], spelled: Mapping[int, Mapping[Name, RankedList]]
) -> Parsed:
    ways, chances = [], []
    for parse in parses:
        depths = [_depth(parse, word) for word in parse.words]
        words = [
            _of_word(word, parse.origin, spelled.get(depth, {}), depth)
            for word, depth in zip(parse.words, depths, strict=True)
        ]
        answer = joined(parse.around, words, MAX_CANDIDATES if parse is parses[0] else _WORD_DEPTH)
        ways.append((parse, answer))
        sure = chance_of_copy(" ".join(parse.copies)) if parse.copies else 1.0
        own = chances_of(answer, parse.odds * parse.coverage * max(sure, _LEAST_CHANCE))
        chances += _in_one_style(parse, answer, own)
    first, answer = parses[0], added_up(name.text, chances, MAX_CANDIDATES)
    answer.confidence = round(answer.confidence, 8)
    if not first.around[0] and not first.words[0].text.islower():
        answer.texts = list(map(capitalised, answer.texts))  # as in Al-Assad
    return Parsed(answer, ways, *_unread(first, spelled))


def _unread(parse: Parse, spelled: Mapping[int, Mapping[Name, RankedList]]) -> tuple[str, str]:
    """The characters copied, and those guessed at, in words that only the model spells."""
    lists = [
        spelled[_depth(parse, word)][Name(request.text, parse.origin)]
        for word in parse.words
        if not word.listed
        for request in word.requests
    ]
    copied = characters_of([*parse.copies, *(each.copied for each in lists)])
    return copied, characters_of(each.guessed for each in lists)


def _of_word(
    word: Word, origin: str | None, spelled: Mapping[Name, RankedList], depth: int
) -> Answer:
    chances = list(word.listed.items())
    for text, share, form in _requests(word, depth):
        texts, probabilities, confidence = spelled[Name(text, origin)][1:4]
        answer = Answer(word.text, list(texts), list(probabilities), confidence or 0.0)
        if share == 1 and form == NAME and not word.marks:
            return answer
        found = chances_of(answer, share)
        chances += found if form == NAME else ((affixed(form, t), chance) for t, chance in found)
    if word.marks:
        merged = added_up(word.text, chances, len(chances))
        chances = list(word.marks.applied(dict(chances_of(merged, 1.0))).items())
    return added_up(word.text, chances, depth)


def chances_of(answer: Answer, share: float) -> list[tuple[str, float]]:
    """That each candidate is right: the first as the confidence says, the rest in proportion."""
    scale = share * max(answer.confidence, _LEAST_CHANCE) / answer.probabilities[0]
    return [(text, scale * p) for text, p in zip(answer.texts, answer.probabilities, strict=True)]


def _in_one_style(
    parse: Parse, answer: Answer, chances: list[tuple[str, float]]
) -> list[tuple[str, float]]:
    """Mikhaylova does not go with Mikhailovna. The chance that they lose goes to the others."""
    styles = [
        [word.styles.get(text.lower()) for text in part.texts] if len(word.styles) > 1 else None
        for word, part in zip(parse.words, answer.parts, strict=True)
    ]
    if len(styles) - styles.count(None) < 2:
        return chances
    kept = []
    for (text, chance), choice in zip(chances, answer.choices, strict=True):
        chosen = rejected = 0
        for of_word, at in zip(styles, choice, strict=True):
            if of_word and (style := of_word[at]):
                chosen, rejected = chosen | style.chosen, rejected | style.rejected
        kept.append((text, chance * _MIXED_STYLES if chosen & rejected else chance))
    scale = sum(chance for _, chance in chances) / sum(chance for _, chance in kept)
    return [(text, chance * scale) for text, chance in kept]


def added_up(source: str, chances: Iterable[tuple[str, float]], depth: int) -> Answer:
    """Candidates that differ only in case and joiners are one, written as the likeliest."""
    totals: dict[str, float] = {}
    written: dict[str, tuple[str, float]] = {}
    for text, chance in chances:
        if (key := bare(text)) not in totals:
            totals[key], written[key] = chance, (text, chance)
            continue
        totals[key] += chance
        if chance > written[key][1]:
            written[key] = text, chance
    kept = sorted(totals, key=totals.__getitem__, reverse=True)[:depth]
    weights = [totals[key] or _LEAST_CHANCE for key in kept]
    total = sum(weights)
    texts = [written[key][0] for key in kept]
    return Answer(source, texts, [each / total for each in weights], min(totals[kept[0]], 1.0))


def bare(text: str) -> str:
    """Without case and joiners. Outside Latin letters, an apostrophe is part of the spelling."""
    joined_up = text.lower().replace(" ", "").replace("-", "")
    return joined_up.replace("'" if text.isascii() else "\u200c", "")
