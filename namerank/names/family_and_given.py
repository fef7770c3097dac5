"""A compatriot's name where the family name comes first, and nothing need part it from the given.

Each cut of the name is a parse, as likely as its parts are in their roles. A part is listed whole,
or is made of pieces: characters with their readings, or the syllables of Latin letters.
"""

import heapq
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from namerank.learning.pair_counts import PairCounts
from namerank.names.cutting import Cut, Cutter, Token
from namerank.names.language import Language
from namerank.names.parse import Convention, Parse, Word
from namerank.names.tables import RuleTable, capitalised
from namerank.orthography.words import HYPHENS

FAMILY, GIVEN, PLACE = "family", "given", "place"
PIECE, LAST_PIECE = "{} piece", "{} last piece"  # of a role

_LONGEST_SYLLABLE = 7  # in Latin letters
_MOST_READINGS = 12
_UNLIKELY = 1e-3  # of the likeliest parse or reading
_BESIDE_LISTED = 0.2  # a part that is listed seldom has a reading that is not
_UNLISTED_PLACE = 0.6  # the chance that a name which fits nothing else is a place at all

_Readings = dict[str, float]  # each with its probability


class _Way(NamedTuple):
    """One way to make a part of a name."""

    probability: float
    pieces: list[tuple[PairCounts, str]]  # each with the dictionary that reads it


class FamilyAndGiven:
    def __init__(
        self,
        language: Language,
        into_english: bool,
        cutter: Cutter,
        dictionaries: Mapping[str, PairCounts],
    ) -> None:
        self._language, self._into_english = language, into_english
        self._cutter, self._dictionaries = cutter, dictionaries
        settings = language.family_and_given
        self._forms: Mapping[str, float] = settings["forms" if into_english else "forms_in_english"]
        self._pieces: Mapping[str, Sequence[float]] = settings["pieces"]
        self._joiner: str = settings["piece_joiner"] if into_english else ""
        self._spaced: float = settings["spaced"] if into_english else 1.0

    def parses(
        self,
        cuts: Sequence[Cut],
        foreign: Mapping[str, float],
        convention: Convention,
        least: float,
    ) -> Iterator[list[Parse]]:
        """For each name, with odds against its being foreign; none if those are under `least`."""
        for cut in cuts:
            as_foreign = math.exp(max(sum(foreign[token.key] for token in cut.tokens), -600))
            found = self.parses_of(cut, convention, least * as_foreign)
            yield [parse._replace(odds=parse.odds / as_foreign) for parse in found]

    def parses_of(self, cut: Cut, convention: Convention, least: float = 0.0) -> list[Parse]:
        """With their probabilities as odds."""
        standard, given_first = convention
        table = self._language.standard_tables[standard] if standard else self._language.usual_table
        parses = []
        for odds, parts, ways, gap in self._likely_divisions(cut, least):
            roles = sorted(parts, key=lambda role: (role == GIVEN) != given_first)
            words = [self._word(parts[role], ways[role], table) for role in roles]
            between = "" if not self._into_english else " " if given_first else gap
            around = [cut.around[0], *[between] * (len(words) - 1), cut.around[-1]]
            coverage = self._language.coverage
            if PLACE in ways and ways[PLACE][0].pieces[0][0] is not self._dictionaries[PLACE]:
                coverage *= _UNLISTED_PLACE
            parses.append(Parse(odds, words, around, coverage, cut.copies))
        return parses

    def probability_of(self, cut: Cut) -> float:
        """That of all its parses. This spells none of them out."""
        return sum(odds for odds, *_ in self._likely_divisions(cut, 0.0))

    def _likely_divisions(
        self, cut: Cut, least: float
    ) -> list[tuple[float, dict[str, str], dict[str, list[_Way]], str]]:
        """As `_divisions`, with the probability of each and the ways to make its parts."""
        if any(gap.strip(" -,") for gap in cut.gaps[1:-1]):  # as the dot of a foreigner's name
            return []
        found = []
        for odds, parts, gap in self._divisions(cut):
            ways = {}
            for role, text in parts.items():
                ways[role] = list(self._ways(role, text))
                if not (odds := odds * sum(way.probability for way in ways[role])):
                    break
            else:
                found.append((odds, parts, ways, gap))
        least = max(least, _UNLIKELY * max((odds for odds, *_ in found), default=0))
        return [each for each in found if each[0] >= least]

    def _divisions(self, cut: Cut) -> Iterator[tuple[float, dict[str, str], str]]:
        """Each way to give the text roles: its prior, each role's text, and what parts the two."""
        keys, gaps = list(map(self._syllables, cut.tokens)), cut.gaps[1:-1]
        prior = self._spaced if gaps else 1.0
        for role in (FAMILY, GIVEN, PLACE):
            if role in self._forms and not any(gap.startswith(",") for gap in gaps):
                in_one = prior * _UNLIKELY ** gaps.count(" ")
                yield in_one * self._forms[role], {role: " ".join(keys)}, ""
        if not gaps and self._into_english:
            for at in range(1, min(len(keys[0]), len(self._pieces[GIVEN]) + 3)):
                yield self._forms["family given"], {FAMILY: keys[0][:at], GIVEN: keys[0][at:]}, " "
        for at, gap in enumerate(gaps, 1):
            first, second = " ".join(keys[:at]), " ".join(keys[at:])
            if gap not in HYPHENS:
                written = cut.around[at] if "," in cut.around[at] else " "
                yield prior * self._forms["family given"], {FAMILY: first, GIVEN: second}, written
                if written == " ":
                    yield prior * self._forms["given family"], {FAMILY: second, GIVEN: first}, " "

    def _syllables(self, token: Token) -> str:
        """An apostrophe parts two, as in Xi'an."""
        if "'" not in token.folded:
            return token.key
        return " ".join(map(self._cutter.key, token.folded.split("'")))

    def _ways(self, role: str, text: str) -> Iterator[_Way]:
        """The part as the role's dictionary lists it, and then as made of pieces."""
        by_count, key = self._pieces.get(role, ()), text.replace(" ", "")
        prior = 1.0
        if (whole := self._dictionaries.get(role)) and key in whole:
            yield _Way((1 - sum(by_count)) * whole.share(key), [(whole, key)])
            prior = _BESIDE_LISTED
        if not (inner := self._dictionaries.get(PIECE.format(role))):
            return
        last = self._dictionaries.get(LAST_PIECE.format(role), inner)
        longest, begun = 1 if self._into_english else _LONGEST_SYLLABLE, [(_Way(prior, []), text)]
        for count, share in enumerate(by_count, 1):
            longer = []
            for (probability, pieces), rest in begun:
                if len(rest) <= longest and rest in last:
                    yield _Way(probability * share * last.share(rest), [*pieces, (last, rest)])
                for end in range(1, min(longest + 1, len(rest))):
                    piece, after = rest[:end], rest[end:].lstrip()
                    if len(after) <= (longest + 1) * (len(by_count) - count) and piece in inner:
                        way = _Way(probability * inner.share(piece), [*pieces, (inner, piece)])
                        longer.append((way, after))
            begun = heapq.nlargest(_MOST_READINGS, longer, key=lambda each: each[0].probability)

    def _readings(self, ways: Sequence[_Way]) -> _Readings:
        found, total = dict[str, float](), sum(way.probability for way in ways)
        for probability, pieces in (way for way in ways if way.probability >= _UNLIKELY * total):
            heads = {"": probability / total}
            for dictionary, key in pieces:
                tails = _likeliest(counts := dictionary.of(key))
                scale, longer = 1 / sum(counts.values()), dict[str, float]()
                for (head, before), (tail, count) in product(heads.items(), tails.items()):
                    text = head + self._joiner + tail if head else tail
                    longer[text] = longer.get(text, 0.0) + before * count * scale
                heads = _likeliest(longer)
            for text, share in heads.items():
                found[text] = found.get(text, 0.0) + share
        return _likeliest(found)

    def _word(self, text: str, ways: Sequence[_Way], table: RuleTable) -> Word:
        listed: dict[str, float] = {}
        for reading, probability in self._readings(ways).items():
            if not self._into_english or reading[0].isupper():  # it is a spelling already
                listed[reading] = listed.get(reading, 0.0) + probability
                continue
            for spelling, (share, *_) in table.spellings(reading).items():
                if written := capitalised(spelling):
                    listed[written] = listed.get(written, 0.0) + share * probability
        return Word(text, listed or {text: 0.0})


def _likeliest(readings: _Readings) -> _Readings:
    if len(readings) == 1:
        return readings
    kept = sorted(readings, key=readings.__getitem__, reverse=True)[:_MOST_READINGS]
    least = _UNLIKELY * readings[kept[0]]
    return {text: readings[text] for text in kept if readings[text] >= least}
