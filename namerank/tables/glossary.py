"""A user's fixed spellings, for whole names and for words within names."""

import logging
import math
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from namerank.data.lists import RankedList
from namerank.data.records import Pair
from namerank.data.text.cleaning import clean_text
from namerank.model.guesses import characters_of
from namerank.orthography.words import GAPS, WORD_SEPARATORS
from namerank.tables.spans import chances_by_letters, is_unspaced, letters_only, spans_of, widened

_log = logging.getLogger("namerank")
_NOT_IN_WORDS = WORD_SEPARATORS + '\xa0\u3000.()[]/;:"«»“”'
_WORD = re.compile(f"[^{re.escape(_NOT_IN_WORDS)}]+")


class Stretch(NamedTuple):
    start: int
    end: int
    spelling: str | None = None  # if the glossary has it


class Division(NamedTuple):
    """A name cut into the words that the glossary has and the stretches between them."""

    pieces: list[Stretch]
    is_tentative: bool  # it cuts a run of letters, and holds only if the answer has a space there


class Glossary:
    def __init__(self, pairs: Iterable[Pair] = ()) -> None:
        self._names: dict[str, str] = {}
        self._phrases: dict[tuple[str, ...], str] = {}
        for source, target in pairs:
            if (first := self._names.setdefault(_key(source), target)) != target:
                _log.warning("The glossary has %r twice; took %r, not %r.", source, first, target)
            self._phrases.setdefault(tuple(_WORD.findall(_key(source))), target)
        self._longest = max(map(len, self._phrases), default=0)

    def spelling(self, name: str) -> str | None:
        """Of a whole name."""
        return self._names.get(_key(name)) if self._names else None

    def divisions(self, name: str) -> list[Division]:
        """The ways to try, in order. None if the glossary has no word of the name."""
        words = list(_WORD.finditer(name)) if self._names else []
        keys = [_key(word[0]) for word in words]
        firm: list[Stretch] = []
        tentative: list[Stretch] = []
        at = 0
        while at < len(words):
            ends = range(min(len(words), at + self._longest), at, -1)
            if end := next((end for end in ends if tuple(keys[at:end]) in self._phrases), None):
                spelling = self._phrases[tuple(keys[at:end])]
                firm.append(Stretch(words[at].start(), words[end - 1].end(), spelling))
            elif is_unspaced(words[at][0][0]):
                tentative += self._ends_of(words[at])
            at = end or at + 1
        found = [(firm + tentative, True)] if tentative else []
        found += [(firm, False)] if firm else []
        return [Division(_with_the_rest(name, sorted(each)), guess) for each, guess in found]

    def _ends_of(self, word: re.Match[str]) -> Iterator[Stretch]:
        """The longest start and end that it has, as of a family name and a given name."""
        (start, end), name = word.span(), word.string
        for cut in range(end - 1, start, -1):
            if spelling := self.spelling(name[start:cut]):
                yield Stretch(start, cut, spelling)
                start = cut - 1
                break
        for cut in range(start + 1, end):
            if spelling := self.spelling(name[cut:end]):
                yield Stretch(cut, end, spelling)
                break


def _key(text: str) -> str:
    return clean_text(text).casefold().replace("’", "'")


def _with_the_rest(name: str, listed: list[Stretch]) -> list[Stretch]:
    pieces = []
    for before, after in pairwise([Stretch(0, 0), *listed, Stretch(len(name), 0)]):
        words = [w for w in _WORD.finditer(name, before.end, after.start) if letters_only(w[0])]
        pieces += [Stretch(words[0].start(), words[-1].end())] if words else []
        pieces += [after] if after.spelling else []
    return pieces


def respelled(text: str, changes: Iterable[tuple[slice, str]]) -> str:
    for place, spelling in sorted(changes, key=lambda change: -change[0].start):
        after = text[place.stop :]
        text = text[: place.start] + spelling + after.removeprefix("." * spelling.endswith("."))
    return text


def with_glossary(
    whole: RankedList, name: str, divisions: list[Division], alone: Callable[[str], RankedList]
) -> RankedList | None:
    """The answer with the glossary's words put in. `alone` has each piece's own candidates."""
    answer = whole.texts[0]
    for pieces, is_tentative in divisions:
        lists = [alone(name[start:end]) for start, end, _ in pieces]
        rest = [at for at, piece in enumerate(pieces) if not piece.spelling]
        if spans := spans_of(answer, [*map(chances_by_letters, lists)], at_spaces=is_tentative):
            changes = (
                (widened(answer, span, _NOT_IN_WORDS), piece.spelling)
                for piece, span in zip(pieces, spans, strict=True)
                if piece.spelling
            )
            text = respelled(answer, changes)
            confidence = max(math.prod(spans[at].chance for at in rest), whole.confidence or 0.0)
        elif is_tentative:
            continue
        else:
            text = _piece_by_piece(name, pieces, lists, answer)
            confidence = math.prod(lists[at].confidence or 0.0 for at in rest)
        return whole._replace(
            texts=[text],
            probabilities=[1.0],
            confidence=confidence,
            model=whole.model if rest else None,
            copied=characters_of(lists[at].copied for at in rest),
            guessed=characters_of(lists[at].guessed for at in rest),
        )
    return None


def _piece_by_piece(name: str, pieces: list[Stretch], lists: list[RankedList], answer: str) -> str:
    """In the name's own order, with the gap that the whole's answer has between its words."""
    gap = next((each for each in answer if each in GAPS), "" if is_unspaced(answer[:1]) else " ")
    changes = [
        (slice(start, end), spelling or own.texts[0])
        for (start, end, spelling), own in zip(pieces, lists, strict=True)
    ]
    changes += [
        (between, gap)
        for a, b in pairwise(pieces)
        if not name[between := slice(a.end, b.start)].strip(GAPS + "\xa0\u3000")
    ]
    return respelled(name, changes)
